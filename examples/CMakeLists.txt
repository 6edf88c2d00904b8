cmake_minimum_required(VERSION 3.20)
project(examples C)
find_package(commasim 0.1 REQUIRED)

add_executable(main_job main_job.c)
target_link_libraries(main_job PRIVATE commasim::commasim)

add_library(plugin MODULE plugin.c)
target_link_libraries(plugin PRIVATE commasim::commasim)
