# The peers are compiled for this very processor, which resfront itself is not.
add_compile_options(-O3 -march=native -ffp-contract=fast -fopenmp-simd)

add_executable(plane_petsc plane_petsc.c)
target_compile_options(plane_petsc PRIVATE -Wno-unused-parameter)
target_link_libraries(plane_petsc PRIVATE PkgConfig::PETSC MPI::MPI_C m)

add_executable(plane_sundials plane_sundials.cpp)
target_link_libraries(plane_sundials PRIVATE sundials_arkode sundials_cvode sundials_nvecserial MPI::MPI_CXX)

add_executable(machine machine.cpp)
