// ESRI ASCII grids, checked before GDAL reads them: it takes any word for 0, and a first "nan" for part of the header.
#pragma once

#include <string>
#include <string_view>

#include "formats/files.hpp"

namespace resfront {

/// From the start of a file.
bool is_ascii_grid(std::string_view text);

/// Whether it holds plain numbers alone, and as many as its header says. The file is never held whole.
bool is_plain_ascii_grid(const Path& path);

/// With decimal points, and one numeric mark for nodata however that was spelt. Rejects anything else.
std::string mend_ascii_grid(const std::string& text, const std::string& file_name);

}  // namespace resfront
