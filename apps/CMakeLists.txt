find_package(glfw3 3.3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.c studio/*.c)
add_executable(knotwork ${sources})
target_include_directories(knotwork PRIVATE . cli)
target_link_libraries(knotwork PRIVATE knotwork::engine glfw PkgConfig::JANSSON)
