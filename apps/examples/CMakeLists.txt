# Also a project of its own, on an installed Knotwork: cmake -S apps/examples -B build/own
cmake_minimum_required(VERSION 3.21)
project(knotwork_examples C)

if(NOT TARGET knotwork::fit)
  find_package(knotwork 1.0 REQUIRED)
endif()

foreach(name fit_heights make_vase)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE knotwork::fit)
endforeach()

if(TARGET knotwork::engine)
  find_package(glfw3 3.3 REQUIRED)
  find_package(OpenGL REQUIRED)
  add_executable(own_window own_window.c)
  target_link_libraries(own_window PRIVATE knotwork::engine glfw OpenGL::GL)

  find_package(GLEW REQUIRED)
  find_path(CGLM_HEADERS cglm/cglm.h REQUIRED)
  foreach(name host_scene instances animation picking)
    add_executable(${name} ${name}.c)
    target_include_directories(${name} SYSTEM PRIVATE ${CGLM_HEADERS})
    target_link_libraries(${name} PRIVATE knotwork::engine glfw GLEW::GLEW OpenGL::GL m)
  endforeach()
endif()
