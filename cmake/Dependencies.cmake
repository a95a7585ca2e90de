set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)

# A site's own PETSc is found through PETSC_DIR and PETSC_ARCH.
find_package(PkgConfig REQUIRED)
if(DEFINED ENV{PETSC_DIR})
  list(PREPEND CMAKE_PREFIX_PATH "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}" "$ENV{PETSC_DIR}")
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18 petsc>=3.18)

find_package(VTK 9.1 REQUIRED COMPONENTS IOXML)
set(HDF5_PREFER_PARALLEL ON) # the one that PETSc links, as a rule; a serial one serves as well
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Eigen3 3.4 REQUIRED)
find_package(Boost 1.70 REQUIRED) # the headers of Boost.Math
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
if(RESFRONT_GDAL)
  find_package(GDAL 3.4)
endif()
if(NOT RESFRONT_GDAL OR NOT GDAL_FOUND)
  set(GDAL_FOUND OFF)
  message(STATUS "Building without GDAL: maps and rasters will be refused")
endif()
