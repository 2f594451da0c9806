find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
pkg_check_modules(GLEW REQUIRED IMPORTED_TARGET glew)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(CGLM REQUIRED cglm)
include(../cmake/embedding.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.c)
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)

embed(${KNOTWORK_FONT} kw_font OFF)
foreach(shader ${shaders})
  get_filename_component(name ${shader} NAME)
  string(MAKE_C_IDENTIFIER kw_shader_${name} symbol)
  if(NOT name MATCHES "glsl$")
    embed(${shader} ${symbol} ON ${shaders})
  endif()
endforeach()

add_library(knotwork_engine ${sources})
add_library(knotwork::engine ALIAS knotwork_engine)
target_include_directories(knotwork_engine PUBLIC include)
target_include_directories(knotwork_engine SYSTEM PRIVATE ${CGLM_INCLUDE_DIRS})
target_link_libraries(knotwork_engine PUBLIC knotwork::fit
  PRIVATE PkgConfig::GLEW PkgConfig::STB OpenGL::EGL)
