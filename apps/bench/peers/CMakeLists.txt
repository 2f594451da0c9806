add_executable(bench_rebuild rebuild.c)
target_link_libraries(bench_rebuild PRIVATE knotwork_bench)

add_executable(bench_dragging dragging.c)
target_link_libraries(bench_dragging PRIVATE knotwork_studio)
