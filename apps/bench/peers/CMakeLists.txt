add_executable(bench_rebuild rebuild.c)
target_link_libraries(bench_rebuild PRIVATE knotwork_bench)

add_executable(bench_dragging dragging.c)
target_link_libraries(bench_dragging PRIVATE knotwork_studio)

add_executable(bench_frames frames.c)
target_link_libraries(bench_frames PRIVATE knotwork::engine PkgConfig::KNOTWORK_GRAPHICS)

add_executable(bench_threads threads.c)
target_link_libraries(bench_threads PRIVATE knotwork::fit Threads::Threads)

find_library(SISL_LIBRARY sisl)
if(SISL_LIBRARY)
  add_executable(bench_fitting fitting.c)
  target_link_libraries(bench_fitting PRIVATE knotwork::fit ${SISL_LIBRARY})
endif()
