# Makes knotwork::NAME from the sources, with its public headers in include/. Options structs may
# grow in a minor release, so the shared library's name has both numbers.
function(knotwork_library name)
  add_library(knotwork_${name} ${ARGN})
  add_library(knotwork::${name} ALIAS knotwork_${name})
  target_include_directories(knotwork_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(knotwork_${name} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  if(BUILD_SHARED_LIBS AND on_linux) # Clang's OpenMP would export a lock
    target_link_options(knotwork_${name} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
endfunction()
