#include "solver/tiled/tile_data.hpp"

#include <algorithm>

namespace resfront {

std::size_t TileData::weights_in(const Tile& tile, const TileRow& row) const {
  return system_.domain().mesh ? row.tap_links.size() : 4 * tile.stride;
}

template <class Fill>
void TileData::for_each_row(Fill fill) {
  for (std::size_t t = 0; t < tiling_.tiles.size(); ++t) {
    const Tile& tile = tiling_.tiles[t];
    for (std::size_t r = 0; r < tile.rows.size(); ++r) fill(tile, tile.rows[r], values_.data() + starts_[t][r]);
  }
}

void TileData::place_by_cell(std::span<const double> owned, const Halo& halo, std::size_t strides_before) {
  const auto values = halo.extended(owned);
  for_each_row([&](const Tile& tile, const TileRow& row, double* data) {
    for (const CellRun& run : row.loads)
      std::copy_n(&values[run.cell], run.length, data + strides_before * tile.stride + run.position);
  });
}

TileData::TileData(const System& system, const Tiling& tiling) : system_(system), tiling_(tiling) {
  const Domain& domain = system.domain();
  const std::size_t varying = system.reaction().varying().size();
  for (int g = 0; g < std::ssize(system.diffusion()); ++g) {
    if (system.diffusion()[g].is_active()) active_groups_.push_back(g);
  }
  std::size_t size = 0;
  for (const Tile& tile : tiling.tiles) {
    starts_.push_back({size});
    for (const TileRow& row : tile.rows) {
      if (!row.loads.empty()) size += varying * tile.stride + active_groups_.size() * weights_in(tile, row);
      starts_.back().push_back(size);
    }
  }
  values_ = Buffer(size);

  const Halo cells(domain.comm, domain.size(), tiling.ghosts);
  for (std::size_t v = 0; v < varying; ++v) place_by_cell(system.reaction().varying_values(v), cells, v);

  const Halo links(domain.comm, static_cast<int>(domain.links.to.size()), tiling.ghost_links);
  for (std::size_t a = 0; a < active_groups_.size(); ++a) {
    const auto weights = links.extended(system.diffusion()[active_groups_[a]].weights());
    for_each_row([&](const Tile& tile, const TileRow& row, double* data) {
      std::ranges::transform(row.tap_links, data + varying * tile.stride + a * row.tap_links.size(),
                             [&](int l) { return l < 0 ? 0 : weights[l]; });
    });
    for (int direction = 0; domain.grid && direction < 4; ++direction) {
      std::vector<double> towards(domain.size());
      for (int i = 0; i < domain.size(); ++i) {
        for (int l = domain.links.first[i]; l < domain.links.first[i + 1]; ++l) {
          if (domain.links.direction[l] == direction) towards[i] = weights[l];
        }
      }
      place_by_cell(towards, cells, varying + 4 * a + direction);
    }
  }
}

void TileData::aim(kernel::Row& task, std::size_t tile, std::size_t row, const double** weights) const {
  const TileRow& layout = tiling_.tiles[tile].rows[row];
  task.varying_rows = of(tile, row).data();
  const double* next = task.varying_rows + task.varying_count * task.stride;
  for (const int g : active_groups_) weights[g] = std::exchange(next, next + weights_in(tiling_.tiles[tile], layout));
  task.weights = weights;
  task.taps = layout.taps.data();
  task.first_tap = layout.first_tap.data();
}

}  // namespace resfront
