// What GDAL's view of a netCDF variable as bands leaves out, or gets wrong without a word.
#pragma once

#include "meshes/gdal/access.hpp"

namespace resfront {

struct NetcdfAxes {
  bool are_lonlat = false;   ///< by the CF conventions their units say so, and often no system is named
  bool are_swapped = false;  ///< the last dimension is y, which GDAL takes for x
};

/// Rejects a file that is shorter than its variables: the netCDF library would read zeros for the rest.
NetcdfAxes inspect_netcdf(const GeoFile& file, const std::string& variable);

}  // namespace resfront
