// GDAL's virtual rasters (.vrt), as far as they are mosaics or stacks of local files.
#pragma once

#include "meshes/gdal/access.hpp"

namespace resfront {

/// A .vrt file may name any address, so its driver may open nothing by itself, and no side file or source can be
/// one. This checks the text first, and opens it directly. Null if GDAL cannot.
GDALDataset* open_mosaic(const std::string& name, const GeoFile& file);

}  // namespace resfront
