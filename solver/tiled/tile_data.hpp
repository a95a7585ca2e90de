// The coefficients and diffusion weights that vary from cell to cell, copied into the layout of the tiles, margins
// included, so that the kernel reads them in order.
#pragma once

#include "solver/equations/system.hpp"
#include "solver/tiled/tiling.hpp"

namespace resfront {

class TileData {
 public:
  /// Collective.
  TileData(const System& system, const Tiling& tiling);

  /// One row's share: the varying coefficients, then the weights of each group that diffuses.
  [[nodiscard]] std::span<const double> of(std::size_t tile, std::size_t row) const {
    return {values_.data() + starts_[tile][row], starts_[tile][row + 1] - starts_[tile][row]};
  }

  /// Points the kernel's task at that share. `weights` has a place for each group.
  void aim(kernel::Row& task, std::size_t tile, std::size_t row, const double** weights) const;

 private:
  [[nodiscard]] std::size_t weights_in(const Tile& tile, const TileRow& row) const;
  template <class Fill>
  void for_each_row(Fill fill);
  void place_by_cell(std::span<const double> owned, const Halo& halo, std::size_t strides_before);

  const System& system_;
  const Tiling& tiling_;
  std::vector<int> active_groups_;
  std::vector<std::vector<std::size_t>> starts_;
  Buffer values_;
};

}  // namespace resfront
