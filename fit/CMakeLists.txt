file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(knotwork_fit ${sources})
add_library(knotwork::fit ALIAS knotwork_fit)
target_include_directories(knotwork_fit PUBLIC include PRIVATE .)
target_compile_definitions(knotwork_fit PRIVATE KNOTWORK_VERSION="${PROJECT_VERSION}")
target_link_libraries(knotwork_fit
  PRIVATE knotwork_algebra OpenMP::OpenMP_C PkgConfig::JANSSON PkgConfig::ZIP PNG::PNG
          PkgConfig::PHOTOS EXPAT::EXPAT
  PUBLIC m)
set_source_files_properties(io/file.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE) # for O_TMPFILE
