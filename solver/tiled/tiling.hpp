// Cuts a rank's cells into tiles for the wavefront. A tile is a stack of rows in which every cell's neighbours lie in
// its own row or the two beside it: rows of a grid, or breadth-first levels of a mesh. Each tile repeats the work of a
// margin `tile_depth` cells deep, so that it can take that many stages without hearing from any other.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "meshes/domain.hpp"
#include "models/kernel/abi.hpp"

namespace resfront {

inline constexpr int tile_depth = 10;

/// Rows that each register keeps: one for each stage under way, and a neighbour at both ends.
inline constexpr int ring_rows = tile_depth + 2;

/// Cells that are consecutive both in a row and in the state. From `owned` upwards, `cell` counts through the ghosts.
struct CellRun {
  int cell = 0;
  int position = 0;
  int length = 0;
};

struct TileRow {
  std::vector<CellRun> loads{};
  std::vector<CellRun> stores{};  ///< the tile's own cells
  /// needed[d]: the positions that the tile's own cells depend on when d stages are still to come.
  std::array<Span, tile_depth + 1> needed{};
  /// On a grid: the longest stretch of whole chunks in which no cell has a closed face.
  Span open{};

  std::vector<kernel::Tap> taps{};
  std::vector<int> first_tap{};
  std::vector<int> tap_links{};  ///< for each lane of each tap, the link that it follows, or -1
};

struct Tile {
  std::vector<TileRow> rows{};
  long stride = kernel::grid_stride;
  bool reads_ghosts = false;
};

struct Tiling {
  std::vector<Tile> tiles{};
  std::vector<Address> ghosts{};
  std::vector<Address> ghost_links{};  ///< on a mesh: the links of the ghosts, numbered after the domain's own
  int lag = 1;                         ///< rows between one stage and the next; 0 on a line

  /// The greatest stride.
  [[nodiscard]] long widest() const {
    return tiles.empty() ? 0 : std::ranges::max_element(tiles, {}, &Tile::stride)->stride;
  }
};

/// With `mirrored`, closed sides reflect the cells inside, so that the plain five-point stencil holds up to the edge.
Tiling tile_grid(const Domain& domain, bool mirrored);

/// Collective.
Tiling tile_mesh(const Domain& domain, int fields);

/// Those of one domain and one model, each made when it is first wanted.
class Tilings {
 public:
  /// Collective.
  const Tiling& of(const Domain& domain, int fields, bool mirrored) {
    std::optional<Tiling>& tiling = mirrored ? mirrored_ : plain_;
    if (!tiling) tiling = domain.mesh ? tile_mesh(domain, fields) : tile_grid(domain, mirrored);
    return *tiling;
  }

 private:
  std::optional<Tiling> plain_, mirrored_;
};

/// Lengthens the last run if the cell continues it.
void append_cell(std::vector<CellRun>& runs, int cell, int position, int owned);

/// The least span that holds both.
inline Span hull(Span a, Span b) {
  if (a.size() == 0) return b;
  if (b.size() == 0) return a;
  return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

}  // namespace resfront
