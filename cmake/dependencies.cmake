# Finds the libraries that we link, and lists them in wardrop_dependencies.
find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
pkg_check_modules(IGRAPH REQUIRED IMPORTED_TARGET igraph>=0.10)
pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl>=2.5)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(HDF5 REQUIRED IMPORTED_TARGET hdf5)
pkg_check_modules(LIBXML2 REQUIRED IMPORTED_TARGET libxml-2.0)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(READOSM REQUIRED IMPORTED_TARGET readosm)
find_library(GLPK_LIBRARY glpk REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

set(wardrop_dependencies
    PkgConfig::IGRAPH PkgConfig::GSL PkgConfig::JANSSON PkgConfig::INIH PkgConfig::HDF5
    PkgConfig::LIBXML2 PkgConfig::ZLIB PkgConfig::READOSM
    ${GLPK_LIBRARY} ${CSV_LIBRARY} OpenMP::OpenMP_C m)
