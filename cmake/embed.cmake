# Turns a file into a C array that ends with a zero. Run with -DINPUT=file -DOUTPUT=file.c
# -DNAME=symbol -P. With -DSHADER=ON, its includes are put in place first, as OpenGL has none.
if(SHADER)
  get_filename_component(folder ${INPUT} DIRECTORY)
  file(READ ${INPUT} text)
  string(REPLACE "#extension GL_GOOGLE_include_directive : require" "" text "${text}")
  while(text MATCHES "#include \"([^\"]+)\"")
    file(READ ${folder}/${CMAKE_MATCH_1} part)
    string(REPLACE "${CMAKE_MATCH_0}" "${part}" text "${text}")
  endwhile()
  string(HEX "${text}" bytes)
else()
  file(READ ${INPUT} bytes HEX)
endif()
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE ${OUTPUT} "const unsigned char ${NAME}[] = {${bytes} 0};\n"
                     "const int ${NAME}_size = sizeof ${NAME} - 1;\n")
