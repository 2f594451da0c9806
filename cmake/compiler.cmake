set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include_directories(${PROJECT_SOURCE_DIR}) # for common/
add_compile_definitions(_DEFAULT_SOURCE _XOPEN_SOURCE=700 KNOTWORK_EGL=$<BOOL:${KNOTWORK_EGL}>
                        KNOTWORK_DISPATCH=$<BOOL:${KNOTWORK_DISPATCH}>)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow)
# These let loops be vectorised. Unlike -ffast-math, they keep NaN and the order of sums.
add_compile_options(-fno-math-errno -fno-trapping-math -ffp-contract=fast)
add_compile_options($<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>) # loops left scalar
if(KNOTWORK_WERROR)
  add_compile_options(-Werror)
endif()
if(KNOTWORK_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(KNOTWORK_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
