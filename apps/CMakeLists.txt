pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_subdirectory(pipeline)

# The spelling of requests as command lines. The studio uses it to copy and to recover its work.
file(GLOB sources CONFIGURE_DEPENDS cli/flags/*.c)
add_library(knotwork_flags STATIC ${sources})
target_link_libraries(knotwork_flags PUBLIC knotwork_pipeline knotwork::engine)

file(GLOB sources CONFIGURE_DEPENDS bench/*.c bench/*.cpp)
add_library(knotwork_bench STATIC ${sources})
target_link_libraries(knotwork_bench PUBLIC knotwork_flags PkgConfig::KNOTWORK_GRAPHICS
                      PkgConfig::JANSSON PRIVATE ${CMAKE_DL_LIBS})

add_subdirectory(studio)

file(GLOB sources CONFIGURE_DEPENDS cli/*.c cli/commands/*.c cli/output/*.c)
add_executable(knotwork ${sources})
target_link_libraries(knotwork PRIVATE knotwork_bench knotwork_studio)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET knotwork POST_BUILD
    COMMAND knotwork --manual > ${PROJECT_BINARY_DIR}/knotwork.1
    COMMAND knotwork --completion > ${PROJECT_BINARY_DIR}/knotwork.bash)
endif()
