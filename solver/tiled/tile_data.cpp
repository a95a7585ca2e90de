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
  const auto& groups = system.transport();
  for (const bool is_uniform : {false, true}) {
    arrays_in_the_open_ = arrays_;
    for (int g = 0; g < std::ssize(groups); ++g) {
      const auto& drift = groups[g].drift();
      if (drift && drift->uniform_wind().has_value() == is_uniform) add_link_values(g, true, link_wind(system, *drift));
    }
  }
  for (int g = 0; has_weights && g < std::ssize(groups); ++g) {
    const Diffusion& diffusion = groups[g].diffusion();
    if (!diffusion.is_active()) continue;
    add_link_values(g, false,
                    diffusion.has_moving_weights() ? std::optional(link_weight(system, diffusion)) : std::nullopt);
  }

  std::size_t size = 0;
  for (const Tile& tile : tiling.tiles) {
    starts_.push_back({size});
    for (const TileRow& row : tile.rows) {
      if (!row.loads.empty()) size += pattern_count() * tile.stride + arrays_ * links_in(tile, row);
      starts_.back().push_back(size);
    }
  }
  values_ = Buffer(size);
  if (pattern_count() + arrays_ > 0) cells_.emplace(domain.comm, domain.size(), tiling.ghosts);
  if (domain.mesh) links_.emplace(domain.comm, static_cast<int>(domain.links.to.size()), tiling.ghost_links);
}

void TileData::add_link_values(int group, bool is_wind, const std::optional<Expr>& formula) {
  long most_links = 0;
  for (const Tile& tile : tiling_.tiles) {
    for (const TileRow& row : tile.rows) most_links = std::max(most_links, links_in(tile, row));
  }
  LinkValues& values = link_values_.emplace_back(LinkValues{group, is_wind, arrays_});
  if (formula) values.tiered.emplace(system_.domain(), std::vector{*formula}, link_tiers(system_), most_links);
  arrays_ += values.arrays();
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

  for (const LinkValues& values : link_values_) {
    const Diffusion& diffusion = system_.transport()[values.group].diffusion();
    if (values.tiered) {
      const auto arrays = evaluate_on_links(system_, values.tiered->patterns(), time);
      for (std::size_t a = 0; a < values.arrays(); ++a)
        place_by_link(std::span(arrays).subspan(a * links, links), values.arrays_before + a);
    } else if (is_first || diffusion.reads_slices()) {
      place_by_link(diffusion.weights(), values.arrays_before);
    }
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
  winds_[stage].resize(system_.transport().size());
  for (LinkValues& values : link_values_) {
    if (values.tiered) values.tiered->set_stage(stage, symbols);
    if (!values.is_wind) continue;
    const Transport& group = system_.transport()[values.group];
    const Point wind = group.drift()->uniform_wind().value_or(Point());
    const double two_cells = 2 * system_.domain().spacing;
    winds_[stage][values.group] = {nullptr, wind.x / two_cells, wind.y / two_cells, 1, group.most_kept()};
  }
}

kernel::Varying TileData::on_links(TieredValues& tiered, int stage, const double* arrays, const Tile& tile,
                                   const TileRow& row, Span span) const {
  const auto compute = [&](Span links) { return tiered.on_row(stage, arrays, links_in(tile, row), links)[0]; };
  if (system_.domain().mesh) {
    return compute({row.first_tap[span.begin / kernel::chunk] * kernel::chunk,
                    row.first_tap[(span.end - 1) / kernel::chunk + 1] * kernel::chunk});
  }
  for (int side = 1; side < directions && tiered.has_moving_rows(); ++side) {
    const auto start = static_cast<int>(side * tile.stride);
    compute({start + span.begin, start + span.end});
  }
  return compute(span);
}

std::span<const double> TileData::wanted(std::size_t tile, std::size_t row, bool with_weights) const {
  const auto all = values_.span().subspan(starts_[tile][row], starts_[tile][row + 1] - starts_[tile][row]);
  if (with_weights || all.empty()) return all;
  const Tile& own = tiling_.tiles[tile];
  return all.first(pattern_count() * own.stride + arrays_in_the_open_ * links_in(own, own.rows[row]));
}

void TileData::aim_at_coefficients(kernel::Row& task, int stage, std::size_t tile, std::size_t row, Span span) {
  task.coefficients = coefficients_.uniform(stage);
  if (pattern_count() == 0) return;
  const auto varying =
      coefficients_.on_row(stage, values_.data() + starts_[tile][row], tiling_.tiles[tile].stride, span);
  task.varying = varying.data();
  task.varying_count = static_cast<int>(varying.size());
}

void TileData::aim_at_links(kernel::Row& task, int stage, std::size_t tile_number, std::size_t row_number, Span span,
                            bool is_open) {
  const Tile& tile = tiling_.tiles[tile_number];
  const TileRow& row = tile.rows[row_number];
  for (LinkValues& values : link_values_) {
    kernel::Wind& wind = winds_[stage][values.group];
    if (values.is_wind) wind.links = nullptr;
    if (is_open && values.arrays_before >= arrays_in_the_open_) continue;
    const double* arrays = values_.data() + starts_[tile_number][row_number] + pattern_count() * tile.stride +
                           values.arrays_before * links_in(tile, row);
    const kernel::Varying links =
        values.tiered ? on_links(*values.tiered, stage, arrays, tile, row, span) : kernel::Varying{0, 1, arrays};
    if (values.is_wind) {
      wind.links = links.row;
      wind.scale = links.scale;
    } else {
      weights_by_group_[values.group] = links.row;
    }
  }
  task.weights = weights_by_group_.data();
  task.winds = winds_[stage].data();
  task.taps = row.taps.data();
  task.first_tap = row.first_tap.data();
}

}  // namespace resfront
