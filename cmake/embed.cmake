# Writes the files in INPUTS, one after another, as the C string cs_opencl_source.
set(bytes "")
foreach(input IN LISTS INPUTS)
  file(READ "${input}" hex HEX)
  string(APPEND bytes "${hex}")
endforeach()
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE "${OUTPUT}" "const unsigned char cs_opencl_source[] = {${bytes}0};\n")
