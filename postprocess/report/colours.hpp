// The colours of maps. Each scale is ordered by lightness, so it reads with any colour vision, and in grey.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace resfront {

using Rgb = std::array<int, 3>;

std::string hex_of(Rgb colour);

/// Of a share from 0 to 1, from pale yellow to dark purple.
Rgb colour_of(double share);

struct ColourScale {
  /// Dark for high values, dark for low ones, or orange and purple on either side of white.
  enum class Kind { rising, falling, diverging };

  /// Places in the palette. The shades follow, from `low` to `high`.
  enum Entry { off_the_ground, no_value, far_below, far_above, first_shade };
  static constexpr int entries = 256;

  Kind kind = Kind::rising;
  double low = 0, high = 1;

  /// A value that is a tenth of the range outside it stands for a class of its own. map.js has the same rule.
  [[nodiscard]] int entry_of(double value) const;
  [[nodiscard]] std::vector<Rgb> palette() const;
};

}  // namespace resfront
