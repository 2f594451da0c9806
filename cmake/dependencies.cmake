find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PNG REQUIRED)
find_package(EXPAT REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(PHOTOS REQUIRED IMPORTED_TARGET libturbojpeg libexif)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)

# OpenBLAS built with OpenMP shares our threads, and runs serially inside our parallel loops.
# Debian keeps that build in a folder of its own.
find_library(OPENBLAS_LIBRARY openblas PATH_SUFFIXES openblas-openmp REQUIRED)
find_library(LAPACKE_LIBRARY lapacke REQUIRED)
find_path(CBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas-openmp openblas REQUIRED)
add_library(knotwork_algebra INTERFACE IMPORTED)
target_include_directories(knotwork_algebra INTERFACE ${CBLAS_INCLUDE_DIR})
target_link_libraries(knotwork_algebra INTERFACE ${OPENBLAS_LIBRARY} ${LAPACKE_LIBRARY})
