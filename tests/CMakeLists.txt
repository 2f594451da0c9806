pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Debian's SciPy belongs to the system's Python, which may not be the first on the path.
find_program(KNOTWORK_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(KNOTWORK_PYTHON python3 REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC SHARED_DATA="${PROJECT_SOURCE_DIR}/../shared/data"
                           RELEASES="${CMAKE_CURRENT_SOURCE_DIR}/release")
target_link_libraries(test_support PUBLIC knotwork::fit PkgConfig::CMOCKA)

# LeakSanitizer guesses where Mesa's thread-local storage lies, and crashes when it guesses wrong.
set(environment ASAN_OPTIONS=intercept_tls_get_addr=0
  LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt:print_suppressions=0
                OMP_WAIT_POLICY=passive PYTHONDONTWRITEBYTECODE=1)

set(private_folders "base|solve|spline|points|topology|mesh")
file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source ${programs})
  string(REGEX REPLACE "/test_(.*)\\.c$" "_\\1" name ${source})
  file(STRINGS ${source} private_includes REGEX "^#include \"(${private_folders}|overlay)/")
  if(BUILD_SHARED_LIBS AND private_includes) # a shared library hides the private functions
    continue()
  endif()
  add_executable(test_${name} ${source})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(test_${name} PRIVATE test_support)
  if(source MATCHES "^(${private_folders})/") # these reach private functions
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/fit)
    target_link_libraries(test_${name} PRIVATE knotwork::algebra OpenMP::OpenMP_C)
  endif()
  if(source MATCHES "^(engine|api)/")
    target_link_libraries(test_${name} PRIVATE knotwork::engine PkgConfig::KNOTWORK_GRAPHICS)
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/engine)
  endif()
  if(source MATCHES "^pipeline/")
    target_link_libraries(test_${name} PRIVATE knotwork_pipeline)
  endif()
  if(source MATCHES "^cli/")
    target_link_libraries(test_${name} PRIVATE knotwork_flags)
  endif()
  if(source MATCHES "^studio/")
    target_link_libraries(test_${name} PRIVATE knotwork_document)
    target_compile_definitions(test_${name} PRIVATE ASSETS="${PROJECT_SOURCE_DIR}/assets"
                               PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  endif()
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()

file(GLOB tables CONFIGURE_DEPENDS api/*.c)
list(FILTER tables EXCLUDE REGEX "/test_[^/]*$")
target_sources(test_api_arguments PRIVATE ${tables})
target_compile_definitions(test_api_arguments PRIVATE SOURCES="${PROJECT_SOURCE_DIR}")

target_compile_definitions(test_engine_limits PRIVATE _GNU_SOURCE)
target_link_libraries(test_engine_limits PRIVATE ${CMAKE_DL_LIBS})
target_link_libraries(test_points_threads PRIVATE Threads::Threads)
target_link_options(test_points_allocation PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
if(BUILD_SHARED_LIBS) # the linker cannot reach into a shared library
  set_tests_properties(points_allocation PROPERTIES DISABLED ON)
endif()

# Each kernel is compiled for several instruction sets, and the machine would use only its best.
# Under sanitizers, the largest cases are left out: smaller ones reach the same code.
set(kernel_tests spline_evaluate points_scattered)
if(NOT BUILD_SHARED_LIBS)
  list(APPEND kernel_tests solve_band solve_cholesky solve_multigrid solve_norms)
endif()
if(KNOTWORK_SANITIZE)
  set(kernel_tests spline_evaluate)
  set(selection -m "not large")
  list(APPEND environment KNOTWORK_TEST_CONSTRUCTIONS=10)
  set_property(TEST engine_adaptive engine_cad engine_scene APPEND PROPERTY ENVIRONMENT KNOTWORK_TEST_CAMERAS=4)
endif()
foreach(isa portable avx2)
  foreach(name ${kernel_tests})
    add_test(NAME ${name}_${isa} COMMAND test_${name})
    set_tests_properties(${name}_${isa} PROPERTIES ENVIRONMENT "${environment};KNOTWORK_ISA=${isa}")
  endforeach()
endforeach()

# The engine's tests also run on a driver that offers nothing past OpenGL 4.1, and on Zink.
set(strict_driver MESA_GL_VERSION_OVERRIDE=4.1FC MESA_GLSL_VERSION_OVERRIDE=410 "KNOTWORK_TEST_DRIVER=, 4.1")
set(zink_driver LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=zink MESA_LOADER_DRIVER_OVERRIDE=zink KNOTWORK_TEST_DRIVER=zink)
foreach(driver strict zink)
  foreach(name adaptive axes cad figures frames host limits materials picking pictures scene vertices)
    if(TARGET test_engine_${name} AND NOT KNOTWORK_SANITIZE)
      add_test(NAME engine_${name}_${driver} COMMAND test_engine_${name})
      set_tests_properties(engine_${name}_${driver} PROPERTIES
                           ENVIRONMENT "${environment};KNOTWORK_TEST_CAMERAS=4;${${driver}_driver}")
    endif()
  endforeach()
endforeach()

# And with grids, on a driver that is held to OpenGL 3.3.
foreach(name adaptive cad materials scene)
  if(NOT KNOTWORK_SANITIZE)
    add_test(NAME engine_${name}_old COMMAND test_engine_${name})
    set_tests_properties(engine_${name}_old PROPERTIES ENVIRONMENT
      "${environment};KNOTWORK_TEST_CAMERAS=6;MESA_GL_VERSION_OVERRIDE=3.3;MESA_GLSL_VERSION_OVERRIDE=330;KNOTWORK_TEST_DRIVER=, 3.3")
  endif()
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE "/test_(.*)\\.py$" "_\\1" name ${script})
  add_test(NAME ${name} COMMAND ${KNOTWORK_PYTHON} -m pytest -q -rs -p no:cacheprovider ${selection} ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 5 # pytest's, when all are left out
    ENVIRONMENT "${environment};KNOTWORK=$<TARGET_FILE:knotwork>")
endforeach()

add_subdirectory(release)

add_library(fuzz_target OBJECT fuzz/fuzz_reader.c)
target_link_libraries(fuzz_target PUBLIC knotwork::fit)
if(KNOTWORK_FUZZ)
  add_executable(fuzz_reader)
  target_link_libraries(fuzz_reader PRIVATE fuzz_target -fsanitize=fuzzer)
endif()
