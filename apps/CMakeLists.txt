find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
pkg_check_modules(GLEW REQUIRED IMPORTED_TARGET glew)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)

file(GLOB sources CONFIGURE_DEPENDS bench/*.c)
add_library(knotwork_bench STATIC ${sources})
target_include_directories(knotwork_bench PUBLIC .)
target_link_libraries(knotwork_bench PUBLIC knotwork::engine PkgConfig::GLEW PkgConfig::JANSSON
  PRIVATE OpenGL::EGL ${CMAKE_DL_LIBS})

add_subdirectory(studio)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.c)
add_executable(knotwork ${sources})
target_include_directories(knotwork PRIVATE . cli)
target_link_libraries(knotwork PRIVATE knotwork_bench knotwork_studio PkgConfig::MUPARSER)
