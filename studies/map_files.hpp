// The lines of a report's map, for other programs.
#pragma once

#include "formats/files.hpp"
#include "postprocess/report/atlas.hpp"

namespace resfront {

/// Writes each arrival layer's lines to maps/NAME.geojson, and for ParaView the outline, lakes and places to
/// maps/maps_ground.json.
void write_map_lines(const Path& folder, const Atlas& atlas, const Plane& plane);

}  // namespace resfront
