// Values that stand still, laid out as the rows of tiles are, margins included. Each row of a tile has its arrays by
// cell, and then its arrays by link.
#pragma once

#include "solver/equations/buffer.hpp"
#include "solver/tiled/tiling.hpp"

namespace resfront {

struct RowIndex {
  std::size_t tile, row;
};

class RowStore {
 public:
  static constexpr int directions = 4;  ///< of a grid's links, each of which has a stride of an array by link

  RowStore(const Domain& domain, const Tiling& tiling) : domain_(domain), tiling_(tiling) {}

  /// These two come first, and return the number of the first of the new arrays.
  std::size_t add_by_cell(std::size_t count) { return std::exchange(by_cell_, by_cell_ + count); }
  std::size_t add_by_link(std::size_t count) { return std::exchange(by_link_, by_link_ + count); }
  /// Collective, as are those that place.
  void allocate();

  void place_by_cell(std::size_t array, std::span<const double> owned);
  /// Leaves the margins at zero.
  void place_in_own_cells(std::size_t array, std::span<const double> owned);
  void place_by_link(std::size_t array, std::span<const double> owned);
  /// On a grid: each cell's link in one direction, as an array by cell.
  void place_direction(std::size_t array, std::span<const double> by_link, int direction);

  /// Zeros, for a row that has no cells. One value before the start may be read.
  [[nodiscard]] const double* by_cell(RowIndex at, std::size_t array) const;
  [[nodiscard]] const double* by_link(RowIndex at, std::size_t array) const {
    return by_cell(at, by_cell_) + array * links_in(at);
  }
  /// All of a row's arrays.
  [[nodiscard]] std::span<const double> all_of(RowIndex at) const;

  /// The length of an array by link.
  [[nodiscard]] long links_in(RowIndex at) const;
  [[nodiscard]] long most_links() const;

 private:
  template <class Visit>
  void for_each_row(Visit visit) const;

  const Domain& domain_;
  const Tiling& tiling_;
  std::size_t by_cell_ = 0, by_link_ = 0;
  std::optional<Halo> cells_, links_;
  std::vector<std::vector<std::size_t>> starts_;  // by tile and row, with the end
  Buffer values_;                                 // a row of zeros comes first
};

}  // namespace resfront
