#include "solver/tiled/wavefront.hpp"

#include <algorithm>
#include <numeric>

namespace resfront {
namespace {

constexpr std::size_t ring_padding = 4 * std::size_t{kernel::chunk};  // stencils and taps read a little past a row

std::vector<int> first_numbers(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// Whether register `which` is read by `stages`, or by the result after them, before it is next written.
bool is_read(int which, std::span<const Stage> stages, bool result_follows) {
  for (const Stage& stage : stages) {
    if (stage.from == which || stage.other == which) return true;
    if (stage.to == which) return false;
  }
  return result_follows;
}

}  // namespace

bool Wavefront::suits(const System& system) {
  const auto is_plain = [](const Diffusion& group) { return group.has_fixed_weights() && !group.has_conditions(); };
  return system.reaction().kernel().code != nullptr && !system.reaction().varies_in_space_and_time() &&
         std::ranges::any_of(system.diffusion(), &Diffusion::is_active) &&
         std::ranges::all_of(system.diffusion(), is_plain);
}

Wavefront::Wavefront(System& system)
    : system_(system),
      fields_(system.fields()),
      cells_(system.domain().size()),
      has_equal_weights_(std::ranges::all_of(system.diffusion(), &Diffusion::is_uniform)),
      is_uniform_(has_equal_weights_ && system.reaction().varying().empty() && is_box(system.domain().kind)),
      tiling_(system.domain().mesh ? tile_mesh(system.domain(), fields_) : tile_grid(system.domain(), is_uniform_)),
      halo_(system.domain().comm, system.domain().size(), tiling_.ghosts, first_numbers(fields_)),
      weights_(system.diffusion().size()) {
  if (!is_uniform_) data_.emplace(system, tiling_);
  for (const Tile& tile : tiling_.tiles)
    ring_size_ = std::max<std::size_t>(ring_size_, tile.stride * fields_ * ring_rows + ring_padding);
  rings_ = Buffer(ring_padding + register_count * ring_size_);
}

double* Wavefront::ring(int which, const Tile& tile, int r) const {
  return rings_.data() + ring_padding + which * ring_size_ + (r + ring_rows) % depths_[which] * tile.stride * fields_;
}

TrialStep Wavefront::trial(const TrialInput& input, BufferPool& pool) {
  kernel::Extremes none{};
  std::ranges::fill(none.highest, -infinity);
  std::ranges::fill(none.lowest, infinity);
  extremes_.assign(fields_, none);

  TrialStep trial;
  std::array<Buffer, register_count> kept;
  std::span<const Stage> rest = input.scheme.stages;
  for (std::size_t passes = (rest.size() + tile_depth - 1) / tile_depth; passes > 0; --passes) {
    Pass pass{rest.first(rest.size() / passes)};
    rest = rest.subspan(pass.stages.size());
    // Tiles read each other's old values, so a pass never writes where it reads.
    std::array<Buffer, register_count> fresh;
    for (int which = 0; which < register_count; ++which) {
      if (is_read(which, pass.stages, rest.empty() && input.scheme.ends_with(which)))
        pass.loaded[which] = which == 0 ? input.start : kept[which].data();
      if (rest.empty() || std::ranges::count(pass.stages, which, &Stage::to) == 0 ||
          !is_read(which, rest, input.scheme.ends_with(which)))
        continue;
      fresh[which] = pool.take();
      pass.stored[which] = fresh[which].data();
    }
    if (rest.empty()) trial.result = pool.take();
    pass.result = trial.result.data();
    run(pass, input);
    for (int which = 1; which < register_count; ++which) {
      if (rest.empty() || pass.stored[which] != nullptr)
        pool.give_back(std::exchange(kept[which], std::move(fresh[which])));
    }
  }

  for (const kernel::Extremes& lanes : extremes_) {
    const bool is_finite = std::isfinite(std::accumulate(std::begin(lanes.total), std::end(lanes.total), 0.0));
    trial.extremes.push_back({is_finite ? std::ranges::max(lanes.error) : infinity, std::ranges::max(lanes.highest),
                              std::ranges::min(lanes.lowest)});
  }
  return trial;
}

void Wavefront::run(const Pass& pass, const TrialInput& input) {
  for (int which = 0; which < register_count; ++which) {
    if (pass.loaded[which] == nullptr) continue;
    ghosts_[which].resize(fields_ * tiling_.ghosts.size());
    halo_.begin(pass.loaded[which], ghosts_[which].data());
    ++exchanges_;
  }

  // A row is live from the stage that first writes its register to the end of the pass. The fewer rows a ring
  // cycles through, the more stays in cache; a mesh's taps, though, have their places fixed.
  for (int which = 0; which < register_count; ++which) {
    const auto born =
        pass.loaded[which] != nullptr ? -1 : std::ranges::find(pass.stages, which, &Stage::to) - pass.stages.begin();
    depths_[which] =
        system_.domain().mesh ? ring_rows : std::max(3, static_cast<int>(std::ssize(pass.stages) - born) + 1);
  }

  coefficients_.clear();
  factors_.clear();
  plain_factors_.clear();
  for (const Stage& stage : pass.stages) {
    system_.update(input.time + stage.time * input.step);
    const auto& now = system_.reaction().uniform_coefficients();
    coefficients_.insert(coefficients_.end(), now.begin(), now.end());
    for (const Diffusion& group : system_.diffusion()) {
      factors_.push_back(group.factor());
      plain_factors_.push_back(group.factor() / std::pow(system_.domain().spacing, 2));
    }
  }

  for (const bool after_halo : {false, true}) {
    for (int which = 0; after_halo && which < register_count; ++which) {
      if (pass.loaded[which] != nullptr) halo_.end(pass.loaded[which], ghosts_[which].data());
    }
    for (std::size_t index = 0; index < tiling_.tiles.size(); ++index) {
      if (tiling_.tiles[index].reads_ghosts == after_halo) run_tile(index, pass, input);
    }
  }
}

void Wavefront::run_tile(std::size_t index, const Pass& pass, const TrialInput& input) {
  const Tile& tile = tiling_.tiles[index];
  const int rows = static_cast<int>(tile.rows.size()), stages = static_cast<int>(pass.stages.size()), lag = tiling_.lag;
  kernel::Row task{};
  task.stride = tile.stride;
  task.varying = system_.reaction().varying().data();
  task.varying_count = static_cast<int>(system_.reaction().varying().size());

  for (int front = 0; front < rows + stages * lag; ++front) {
    if (front < rows) load_row(tile, front, pass);
    for (int j = 0; j < stages; ++j) {
      const int r = front - (j + 1) * lag;
      const Span span = r >= 0 && r < rows ? tile.rows[r].needed[stages - 1 - j] : Span{};
      if (span.size() == 0) continue;
      const Stage& stage = pass.stages[j];
      task.centre = ring(stage.from, tile, r);
      task.below = ring(stage.from, tile, r - lag);
      task.above = ring(stage.from, tile, r + lag);
      task.ring = ring(stage.from, tile, 0);
      task.other = ring(stage.other, tile, r);
      task.out = ring(stage.to, tile, r);
      task.blend = stage.blend;
      task.step = stage.step * input.step;
      task.coefficients = coefficients_.data() + j * system_.reaction().uniform_coefficients().size();
      if (data_) data_->aim(task, index, r, weights_.data());
      run_row(task, j, {span.begin - span.begin % kernel::chunk, span.end}, tile.rows[r].open);
    }
    if (front >= stages * lag) store_row(tile, front - stages * lag, pass, input);
  }
}

// Away from a coast a map needs no weights, which would cost as much to read as the fields that they act on.
void Wavefront::run_row(kernel::Row& task, int stage, Span span, Span open) const {
  const auto run_part = [&](void (*code)(const kernel::Row&), const std::vector<double>& factors, Span part) {
    if (part.size() == 0) return;
    task.begin = part.begin;
    task.end = part.end;
    task.diffusion = factors.data() + stage * system_.diffusion().size();
    code(task);
  };
  const kernel::Kernel& code = *system_.reaction().kernel().code;
  if (is_uniform_) return run_part(code.uniform, plain_factors_, span);
  if (system_.domain().mesh) return run_part(code.linked, factors_, span);
  open = open.within(span);
  if (!has_equal_weights_ || open.size() == 0) return run_part(code.weighted, factors_, span);
  run_part(code.weighted, factors_, {span.begin, open.begin});
  run_part(task.varying_count > 0 ? code.open : code.uniform, plain_factors_, open);
  run_part(code.weighted, factors_, {open.end, span.end});
}

void Wavefront::load_row(const Tile& tile, int r, const Pass& pass) {
  const TileRow& row = tile.rows[r];
  const int owned = static_cast<int>(cells_);
  for (int which = 0; which < register_count; ++which) {
    if (pass.loaded[which] == nullptr) continue;
    for (const CellRun& run : row.loads) {
      const Span part = row.needed[pass.stages.size()].within({run.position, run.position + run.length});
      if (part.size() == 0) continue;
      const std::size_t stride = run.cell < owned ? cells_ : tiling_.ghosts.size();
      const double* from = (run.cell < owned ? pass.loaded[which] + run.cell : &ghosts_[which][run.cell - owned]) +
                           (part.begin - run.position);
      double* to = ring(which, tile, r) + part.begin;
      system_.reaction().kernel().code->copy(from, static_cast<long>(stride), to, tile.stride, part.size());
    }
  }
}

void Wavefront::store_row(const Tile& tile, int r, const Pass& pass, const TrialInput& input) {
  const Scheme& scheme = input.scheme;
  const auto [result, error] = std::pair(scheme.result_weights, scheme.error_weights);
  std::array<const double*, register_count> y{};
  for (int which = 0; which < register_count; ++which) y[which] = ring(which, tile, r);
  for (const CellRun& run : tile.rows[r].stores) {
    for (int k = 0; k < fields_; ++k) {
      const std::size_t in_ring = k * tile.stride + run.position, in_state = k * cells_ + run.cell;
      for (int which = 0; which < register_count; ++which) {
        if (pass.stored[which] != nullptr) std::copy_n(y[which] + in_ring, run.length, pass.stored[which] + in_state);
      }
      if (pass.result == nullptr) continue;
      system_.reaction().kernel().code->finish({y[0] + in_ring,
                                                y[scheme.middle] + in_ring,
                                                y[scheme.probe] + in_ring,
                                                y[scheme.last] + in_ring,
                                                pass.result + in_state,
                                                run.length,
                                                {result[0], result[1]},
                                                {error[0], error[1], error[2]},
                                                input.floors[k],
                                                system_.model().compartments[k].is_signed ? -infinity : 0},
                                               extremes_[k]);
    }
  }
}

}  // namespace resfront
