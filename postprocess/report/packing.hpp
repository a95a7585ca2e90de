// Pictures as text that a page can hold.
#pragma once

#include "postprocess/report/colours.hpp"
#include "postprocess/report/picture.hpp"

namespace resfront {

/// A PNG as a data: URL. Where the picture has no value it is transparent, or grey if `land` is of its size and has
/// one.
std::string png_url(const Picture& picture, const Picture& land, const ColourScale& scale);

/// For map.js. The codes run from 1 to `levels`, with 0 for no value. Each is stored less the one before, the low bytes
/// first and then the high ones, deflated and in base 64.
std::string packed_codes(const Picture& picture, int levels);

}  // namespace resfront
