find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
pkg_check_modules(GLEW REQUIRED IMPORTED_TARGET glew)
pkg_check_modules(CGLM REQUIRED cglm)

file(GLOB sources CONFIGURE_DEPENDS *.c)
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
foreach(shader ${shaders})
  get_filename_component(name ${shader} NAME)
  string(MAKE_C_IDENTIFIER kw_shader_${name} symbol)
  add_custom_command(OUTPUT ${symbol}.c
    COMMAND ${CMAKE_COMMAND} -DINPUT=${shader} -DOUTPUT=${symbol}.c -DNAME=${symbol}
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${shader} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  list(APPEND sources ${symbol}.c)
endforeach()

add_library(knotwork_engine ${sources})
add_library(knotwork::engine ALIAS knotwork_engine)
target_include_directories(knotwork_engine PUBLIC include)
target_include_directories(knotwork_engine SYSTEM PRIVATE ${CGLM_INCLUDE_DIRS})
target_link_libraries(knotwork_engine PUBLIC knotwork::fit PRIVATE PkgConfig::GLEW OpenGL::EGL)
