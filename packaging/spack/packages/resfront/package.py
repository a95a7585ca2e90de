"""Untested: no Spack has built this yet. docs/installing.md says how to use it."""

from spack.package import CMakePackage, depends_on, variant, version


class Resfront(CMakePackage):  # type: ignore[misc]
    """Reaction-diffusion solver for the spread of drug resistance."""

    version("1.2.0")

    variant("gdal", default=True, description="Read outlines, rasters and workbooks")

    depends_on("cmake@3.22:", type="build")
    depends_on("pkgconfig", type="build")
    depends_on("mpi")
    depends_on("petsc@3.18:3.22 +mpi +double ~complex")
    depends_on("vtk@9.1:")
    depends_on("hdf5")
    depends_on("zlib-api")
    depends_on("eigen@3.4")
    depends_on("boost@1.70:", type="build")
    depends_on("fmt")
    depends_on("tomlplusplus")
    depends_on("cli11")
    depends_on("nlohmann-json@3.11:")
    depends_on("gdal@3.4: +netcdf +sqlite3 +expat", when="+gdal")

    def cmake_args(self) -> list[str]:
        return [self.define("RESFRONT_TESTS", False), self.define_from_variant("RESFRONT_GDAL", "gdal")]
