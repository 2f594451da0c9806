# Turns a file into a C string. Run with -DINPUT=file -DOUTPUT=file.c -DNAME=symbol -P.
file(READ ${INPUT} bytes HEX)
string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
file(WRITE ${OUTPUT} "const char ${NAME}[] = {${bytes} 0};\n")
