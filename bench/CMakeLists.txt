# The yardstick gets its own flags, and none of the project's.
add_executable(baseline EXCLUDE_FROM_ALL baseline.c)
set_target_properties(baseline PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-Wall;-Wextra"
                      POSITION_INDEPENDENT_CODE OFF)
target_link_libraries(baseline PRIVATE m)

add_executable(random_floor EXCLUDE_FROM_ALL random_floor.c)
target_link_libraries(random_floor PRIVATE core)

add_custom_target(bench)
add_dependencies(bench baseline random_floor commasim_cli)
