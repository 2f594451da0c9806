find_file(KNOTWORK_FONT DejaVuSans.ttf PATHS /usr/share/fonts
          PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF REQUIRED)

# Adds a file to the caller's `sources`, as an array. Further arguments are files that it includes.
function(embed file symbol is_shader)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT ${symbol}.c
    COMMAND ${CMAKE_COMMAND} -DINPUT=${file} -DOUTPUT=${symbol}.c -DNAME=${symbol}
            -DSHADER=${is_shader} -P ${script}
    DEPENDS ${file} ${script} ${ARGN})
  set(sources ${sources} ${symbol}.c PARENT_SCOPE)
endfunction()
