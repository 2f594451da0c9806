cmake_minimum_required(VERSION 3.21)
project(knotwork VERSION 0.1.0 LANGUAGES C)

option(KNOTWORK_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(KNOTWORK_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(KNOTWORK_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_definitions(_DEFAULT_SOURCE _XOPEN_SOURCE=700)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -fno-math-errno -ffp-contract=fast)
if(KNOTWORK_WERROR)
  add_compile_options(-Werror)
endif()
if(KNOTWORK_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/dependencies.cmake)

add_subdirectory(fit)
add_subdirectory(engine)
add_subdirectory(apps)
