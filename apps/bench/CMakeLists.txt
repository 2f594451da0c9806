find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
pkg_check_modules(GLEW REQUIRED IMPORTED_TARGET glew)

add_executable(bench_glu glu.c stage.c)
target_link_libraries(bench_glu PRIVATE knotwork::engine PkgConfig::GLEW OpenGL::EGL OpenGL::GLU)

add_executable(bench_rebuild rebuild.c stage.c)
target_link_libraries(bench_rebuild PRIVATE knotwork::engine PkgConfig::GLEW OpenGL::EGL)
