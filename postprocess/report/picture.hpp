// Fields reduced to a few thousand values for the report.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "meshes/domain.hpp"

namespace resfront {

/// Row by row from the south; one row on a line.
struct Picture {
  int width = 0, height = 0;
  double low = 0, high = 0;
  std::vector<std::uint8_t> codes{};  ///< two bytes a pixel, low first: 0 is no value, 1 `low`, 65535 `high`

  [[nodiscard]] double at(std::size_t pixel) const;
};

class Camera {
 public:
  explicit Camera(const Domain& domain);

  /// Collective.
  [[nodiscard]] Picture take(const double* field) const;

 private:
  struct Sample {
    int pixel;
    std::array<int, 3> cells;
    std::array<double, 3> weights;
  };
  [[nodiscard]] Point centre(int column, int row) const;
  void aim_at_triangle(const Triangle& triangle);

  const Domain& domain_;
  int width_ = 0, height_ = 1;
  Halo halo_;
  std::vector<Sample> samples_;
};

/// A PNG as a data: URL, transparent where there is no value.
std::string png_url(const Picture& picture, double low, double high);

}  // namespace resfront
