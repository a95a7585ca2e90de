#include "solver/tiled/tile_data.hpp"

#include <algorithm>

#include "solver/tiled/link_weights.hpp"

namespace resfront {
TileData::TileData(const System& system, const Tiling& tiling, bool has_weights)
    : system_(system),
      tiling_(tiling),
      coefficients_(system.domain(), system.model().expand(system.reaction().plan().coefficients),
                    tiers_of(system.model()), tiling.widest()),
      weights_by_group_(system.transport().size()) {
  const Domain& domain = system.domain();
  long most_links = 0;
  for (const Tile& tile : tiling.tiles) {
    for (const TileRow& row : tile.rows) most_links = std::max(most_links, links_in(tile, row));
  }
  std::size_t arrays = 0;
  for (int g = 0; has_weights && g < std::ssize(system.transport()); ++g) {
    const Diffusion& group = system.transport()[g].diffusion();
    if (!group.is_active()) continue;
    Weights& weights = weights_.emplace_back(Weights{g});
    if (group.has_moving_weights())
      weights.moving.emplace(domain, std::vector{link_weight(system, group)}, link_tiers(system), most_links);
    arrays += weights.arrays();
  }

  std::size_t size = 0;
  for (const Tile& tile : tiling.tiles) {
    starts_.push_back({size});
    for (const TileRow& row : tile.rows) {
      if (!row.loads.empty()) size += pattern_count() * tile.stride + arrays * links_in(tile, row);
      starts_.back().push_back(size);
    }
  }
  values_ = Buffer(size);
  if (pattern_count() + arrays > 0) cells_.emplace(domain.comm, domain.size(), tiling.ghosts);
  if (domain.mesh) links_.emplace(domain.comm, static_cast<int>(domain.links.to.size()), tiling.ghost_links);
}

long TileData::links_in(const Tile& tile, const TileRow& row) const {
  return system_.domain().mesh ? std::ssize(row.tap_links) : directions * tile.stride;
}

template <class Fill>
void TileData::for_each_row(Fill fill) {
  for (std::size_t t = 0; t < tiling_.tiles.size(); ++t) {
    const Tile& tile = tiling_.tiles[t];
    for (std::size_t r = 0; r < tile.rows.size(); ++r) fill(tile, tile.rows[r], values_.data() + starts_[t][r]);
  }
}

void TileData::place_by_cell(std::span<const double> owned, std::size_t strides_before) {
  const auto values = cells_->extended(owned);
  for_each_row([&](const Tile& tile, const TileRow& row, double* data) {
    for (const CellRun& run : row.loads)
      std::copy_n(&values[run.cell], run.length, data + strides_before * tile.stride + run.position);
  });
}

void TileData::place_by_link(std::span<const double> owned, std::size_t arrays_before) {
  const Domain& domain = system_.domain();
  if (domain.mesh) {
    const auto values = links_->extended(owned);
    return for_each_row([&](const Tile& tile, const TileRow& row, double* data) {
      std::ranges::transform(row.tap_links, data + pattern_count() * tile.stride + arrays_before * row.tap_links.size(),
                             [&](int l) { return l < 0 ? 0 : values[l]; });
    });
  }
  for (int direction = 0; direction < directions; ++direction) {
    std::vector<double> towards(domain.size());
    for (int i = 0; i < domain.size(); ++i) {
      for (int l = domain.links.first[i]; l < domain.links.first[i + 1]; ++l) {
        if (domain.links.direction[l] == direction) towards[i] = owned[l];
      }
    }
    place_by_cell(towards, pattern_count() + directions * arrays_before + direction);
  }
}

void TileData::renew(double time) {
  if (slices_ == system_.slices()) return;
  const bool is_first = !std::exchange(slices_, system_.slices());
  const std::size_t cells = system_.domain().size(), links = system_.domain().links.to.size();
  const auto patterns = coefficients_.patterns().results(system_.environment().columns(system_.moment(time)), cells);
  for (std::size_t p = 0; p < pattern_count(); ++p) place_by_cell(std::span(patterns).subspan(p * cells, cells), p);

  std::size_t before = 0;
  for (const Weights& weights : weights_) {
    const Diffusion& group = system_.transport()[weights.group].diffusion();
    if (weights.moving) {
      const auto arrays = evaluate_on_links(system_, weights.moving->patterns(), time);
      for (std::size_t a = 0; a < weights.arrays(); ++a)
        place_by_link(std::span(arrays).subspan(a * links, links), before + a);
    } else if (is_first || group.reads_slices()) {
      place_by_link(group.weights(), before);
    }
    before += weights.arrays();
  }
}

std::vector<int> TileData::restrict_to(const KernelPlan& plan) {
  std::vector<int> read;
  for (int k = 0; k < std::ssize(plan.coefficients); ++k) {
    if (plan.rates.reads(plan.fields + k)) read.push_back(k);
  }
  return coefficients_.restrict_to(read);
}

void TileData::set_stage(int stage, double time) {
  const auto symbols = system_.environment().symbols(system_.moment(time));
  coefficients_.set_stage(stage, symbols);
  for (Weights& weights : weights_) {
    if (weights.moving) weights.moving->set_stage(stage, symbols);
  }
}

const double* TileData::moving_weights(TieredValues& moving, int stage, const double* arrays, const Tile& tile,
                                       const TileRow& row, Span span) const {
  const auto compute = [&](Span links) { return moving.on_row(stage, arrays, links_in(tile, row), links)[0].row; };
  if (system_.domain().mesh) {
    return compute({row.first_tap[span.begin / kernel::chunk] * kernel::chunk,
                    row.first_tap[(span.end - 1) / kernel::chunk + 1] * kernel::chunk});
  }
  const double* weights = nullptr;
  for (int start = 0; start < directions * tile.stride; start += static_cast<int>(tile.stride))
    weights = compute({start + span.begin, start + span.end});
  return weights;
}

std::span<const double> TileData::wanted(std::size_t tile, std::size_t row, bool with_weights) const {
  const auto all = values_.span().subspan(starts_[tile][row], starts_[tile][row + 1] - starts_[tile][row]);
  return with_weights || all.empty() ? all : all.first(pattern_count() * tiling_.tiles[tile].stride);
}

void TileData::aim(kernel::Row& task, int stage, std::size_t tile_number, std::size_t row_number, Span span) {
  task.coefficients = coefficients_.uniform(stage);
  if (values_.size() == 0 && !system_.domain().mesh) return;
  const Tile& tile = tiling_.tiles[tile_number];
  const TileRow& row = tile.rows[row_number];
  const double* next = values_.data() + starts_[tile_number][row_number];
  const auto varying = coefficients_.on_row(stage, next, tile.stride, span);
  task.varying = varying.data();
  task.varying_count = static_cast<int>(varying.size());

  next += pattern_count() * tile.stride;
  for (Weights& weights : weights_) {
    weights_by_group_[weights.group] =
        weights.moving ? moving_weights(*weights.moving, stage, next, tile, row, span) : next;
    next += weights.arrays() * links_in(tile, row);
  }
  task.weights = weights_by_group_.data();
  task.taps = row.taps.data();
  task.first_tap = row.first_tap.data();
}

}  // namespace resfront
