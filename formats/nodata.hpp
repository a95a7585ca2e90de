// Numbers that stand for no value.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace resfront {

/// Fill values, such as netCDF's 9.97e36, climate models' 1e20 and the least float, are at least this large.
inline bool is_fill_value(double value) { return std::abs(value) >= 0.99e20; }

/// The marks that are customary, and that no quantity of a model is likely to equal by chance.
inline bool is_usual_nodata(double value) {
  constexpr std::array marks{-999.0F,    -999.9F,   -9999.0F,  -9999.9F,      -99999.0F,
                             -999999.0F, -32767.0F, -32768.0F, -2147483648.0F};
  return is_fill_value(value) || (value <= -999 && std::ranges::count(marks, static_cast<float>(value)) > 0);
}

}  // namespace resfront
