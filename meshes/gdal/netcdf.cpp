#include "meshes/gdal/netcdf.hpp"

#include <fstream>

#include "formats/text.hpp"

namespace resfront {
namespace {

enum class Axis { other, x, y, longitude, latitude };

Axis axis_of(const GDALDimension& dimension) {
  const auto values = dimension.GetIndexingVariable();
  const std::string unit = to_lower(values ? values->GetUnit() : ""), name = to_lower(dimension.GetName());
  const bool may_be_degrees = unit.empty() || unit.starts_with("deg");
  if (may_be_degrees && (unit.ends_with("east") || name == "lon" || name == "longitude")) return Axis::longitude;
  if (may_be_degrees && (unit.ends_with("north") || name == "lat" || name == "latitude")) return Axis::latitude;
  if (dimension.GetType() == GDAL_DIM_TYPE_HORIZONTAL_X || name == "x") return Axis::x;
  return dimension.GetType() == GDAL_DIM_TYPE_HORIZONTAL_Y || name == "y" ? Axis::y : Axis::other;
}

/// The classic formats store every value plainly. The later one is HDF5, which checks its own length.
void require_whole(const GDALGroup& root, const GeoFile& file) {
  std::string start(3, '\0');
  std::ifstream(file.path, std::ios::binary).read(start.data(), 3);
  if (start != "CDF") return;
  std::uintmax_t needed = 0;
  for (const std::string& name : root.GetMDArrayNames()) {
    const auto array = root.OpenMDArray(name);
    if (array && array->GetDataType().GetClass() == GEDTC_NUMERIC)
      needed += array->GetTotalElementsCount() * array->GetDataType().GetSize();
  }
  if (file_size(file.path) >= needed) return;
  reject(file.origin, "'{}' is cut short: it has {} bytes, and its variables need {}; copy it again",
         file.path.string(), file_size(file.path), needed);
}

}  // namespace

NetcdfAxes inspect_netcdf(const GeoFile& file, const std::string& variable) {
  const std::array<const char*, 2> drivers{"netCDF", nullptr};
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open(absolute(file.path).c_str(), GDAL_OF_MULTIDIM_RASTER, drivers.data()));
  const auto root = dataset ? dataset->GetRootGroup() : nullptr;
  const auto array = root ? root->ResolveMDArray(variable, "") : nullptr;
  if (!array || array->GetDimensionCount() < 2)
    reject(file.origin, "cannot tell the axes of '{}' in '{}'; unpack it, or convert it with gdal_translate", variable,
           file.path.string());
  require_whole(*root, file);

  const auto& dimensions = array->GetDimensions();
  const Axis rows = axis_of(*dimensions[dimensions.size() - 2]), columns = axis_of(*dimensions.back());
  if ((rows == Axis::other) != (columns == Axis::other)) {
    reject(file.origin,
           "the last two dimensions of '{}' in '{}' are not both of space; put time first, as with ncpdq -a", variable,
           file.path.string());
  }
  return {std::min(rows, columns) == Axis::longitude && std::max(rows, columns) == Axis::latitude,
          columns == Axis::latitude || columns == Axis::y};
}

}  // namespace resfront
