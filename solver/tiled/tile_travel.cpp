#include "solver/tiled/tile_travel.hpp"

#include <algorithm>
#include <numeric>

namespace resfront {
namespace {

std::vector<kernel::Stay> stays_in(const TileRow& row, std::span<const double> numbers) {
  std::vector<kernel::Stay> stays;
  for (const CellRun& run : row.loads) {
    for (int k = 0; k < run.length; ++k) {
      const int position = run.position + k;
      const kernel::Stay stay{position - position % kernel::chunk, static_cast<int>(numbers[run.cell + k])};
      const auto is_the_same = [&](const kernel::Stay& other) {
        return other.position == stay.position && other.zone == stay.zone;
      };
      const auto recent = std::span(stays).last(std::min<std::size_t>(stays.size(), kernel::chunk));
      if (stay.zone > 0 && std::ranges::none_of(recent, is_the_same)) stays.push_back(stay);
    }
  }
  return stays;
}

}  // namespace

TileTravel::TileTravel(const System& system, const Tiling& tiling, RowStore& store)
    : system_(system),
      travel_(*system.travel()),
      zones_(travel_.zones()),
      tiling_(tiling),
      store_(store),
      zone_array_(store.add_by_cell(1)),
      people_array_(store.add_by_cell(1)),
      touched_{-1},
      number_of_(zones_.size()) {}

void TileTravel::lay_out() {
  const Domain& domain = system_.domain();
  std::vector<double> numbers = Halo(domain.comm, domain.size(), tiling_.ghosts)
                                    .extended(std::vector<double>(zones_.of_cell.begin(), zones_.of_cell.end()));
  for (double& entry : numbers) {
    const auto zone = static_cast<int>(entry);
    if (zone >= 0 && number_of_[zone] == 0) {
      number_of_[zone] = static_cast<int>(touched_.size());
      touched_.push_back(zone);
    }
    entry = zone >= 0 ? number_of_[zone] : 0;
  }
  store_.place_with_ghosts(zone_array_, numbers);
  store_.place_in_own_cells(people_array_, zones_.people);
  for (const Tile& tile : tiling_.tiles) {
    auto& rows = stays_.emplace_back();
    for (const TileRow& row : tile.rows) rows.push_back(stays_in(row, numbers));
  }

  ZoneFlows choice(std::ssize(touched_), zones_.size());
  for (int number = 1; number < std::ssize(touched_); ++number)
    choice.insert(number, touched_[number]) = zones_.per_person(touched_[number]);
  sparse_shares_ = choice * zones_.flows;
  if (4 * sparse_shares_.nonZeros() > sparse_shares_.size()) dense_shares_ = std::exchange(sparse_shares_, {});
}

void TileTravel::restrict_to(const std::vector<int>& computed) {
  fields_.clear();
  columns_.clear();
  for (int n = 0; n < std::ssize(travel_.fields()); ++n) {
    if (std::ranges::count(computed, travel_.fields()[n]) == 0) continue;
    fields_.push_back(travel_.fields()[n]);
    columns_.push_back(n);
  }
  history_.clear();
  sums_ = Buffer(touched_.size() * fields_.size() * kernel::chunk);
}

ByZone TileTravel::arriving_from(const ByZone& means) const {
  return dense_shares_.size() > 0 ? ByZone(dense_shares_ * means) : ByZone(sparse_shares_ * means);
}

void TileTravel::begin(const TrialInput& input) {
  decltype(history_) history;
  for (const ZoneMeans& means : input.zone_history) {
    const auto known = std::ranges::find_if(history_, [&](const auto& entry) { return entry.first == means; });
    const Eigen::Map<const ByZone> all(means.values.data(), zones_.size(), std::ssize(travel_.fields()));
    history.emplace_back(means, known != history_.end() ? known->second : arriving_from(all(Eigen::all, columns_)));
  }
  history_ = std::move(history);
  hold_where_negative(input);
  weights_ = input.scheme.rate_weights();
  next_stage_ = 0;
  paid_.setZero(std::ssize(touched_), std::ssize(fields_));
  std::ranges::fill(sums_.span(), 0);
}

// Lagrange's form.
ByZone TileTravel::foreseen_at(double time) const {
  ByZone arriving = ByZone::Zero(std::ssize(touched_), std::ssize(fields_));
  for (const auto& [means, then] : history_) {
    double weight = 1;
    for (const auto& other : history_) {
      if (other.first.time != means.time) weight *= (time - other.first.time) / (means.time - other.first.time);
    }
    arriving += weight * then;
  }
  for (Eigen::Index number = 0; number < std::ssize(is_held_); ++number) {
    if (is_held_[number]) arriving.row(number) = history_.back().second.row(number);
  }
  return arriving;
}

// For all of a zone's fields alike, so that they keep their sum.
void TileTravel::hold_where_negative(const TrialInput& input) {
  is_held_.clear();
  const double last = std::ranges::max(input.scheme.stages, {}, &Stage::time).time * input.step;
  const ByZone least = foreseen_at(input.time + last / 2).cwiseMin(foreseen_at(input.time + last));
  is_held_.resize(touched_.size());
  for (Eigen::Index n = 0; n < least.cols(); ++n) {
    if (system_.model().compartments[fields_[n]].is_signed) continue;
    for (Eigen::Index number = 0; number < least.rows(); ++number)
      is_held_[number] = is_held_[number] || least(number, n) < 0;
  }
}

void TileTravel::set_stage(int stage, const TrialInput& input) {
  const Stage& own = input.scheme.stages[next_stage_];
  const double time = input.time + own.time * input.step, exchanged = input.step * travel_.rate(system_.moment(time));
  const ByZone arriving = foreseen_at(time);
  auto& [rates, weight] = stages_[stage];
  rates.setZero(arriving.rows(), arriving.cols() + 1);
  for (Eigen::Index number = 1; number < rates.rows(); ++number) rates(number, 0) = travel_.leaving()[touched_[number]];
  rates.rightCols(arriving.cols()) = arriving;
  rates *= own.step * exchanged;
  weight = weights_[next_stage_++] * exchanged;
  paid_ += weight * arriving;
}

void TileTravel::add_to_row(const kernel::Kernel& code, const kernel::Row& task, int stage, RowIndex at) {
  const auto& stays = stays_[at.tile][at.row];
  code.travel({task.u.centre, task.out, task.stride, fields_.data(), static_cast<int>(fields_.size()), stays.data(),
               static_cast<int>(stays.size()), store_.by_cell(at, zone_array_), store_.by_cell(at, people_array_),
               stages_[stage].rates.data(), stages_[stage].weight, sums_.data()});
}

/// Summed over the stages, with their weights.
ByZone TileTravel::true_means() const {
  const auto count = std::ssize(fields_);
  ByZone sums = ByZone::Zero(zones_.size(), count);
  for (Eigen::Index number = 1; number < std::ssize(touched_); ++number) {
    for (Eigen::Index n = 0; n < count; ++n) {
      const double* lanes = sums_.data() + (number * count + n) * kernel::chunk;
      sums(touched_[number], n) = std::accumulate(lanes, lanes + kernel::chunk, 0.0);
    }
  }
  return zones_.means_from(system_.domain().comm, std::move(sums));
}

void TileTravel::settle(const TrialInput& input, TrialStep& trial) {
  pay(arriving_from(true_means()) - paid_, input, trial);
}

void TileTravel::pay(const ByZone& owed, const TrialInput& input, TrialStep& trial) const {
  ByZone sums = ByZone::Zero(zones_.size(), std::ssize(travel_.fields()));
  for (Eigen::Index n = 0; n < std::ssize(fields_); ++n) {
    const int k = fields_[n];
    double* field = trial.result.data() + k * zones_.of_cell.size();
    const double* people = zones_.people.data();
    const double least = system_.model().compartments[k].is_signed ? -infinity : 0;
    double lowest = infinity, highest = -infinity;
    for (const ZoneRun& run : zones_.runs) {
      const double amount = owed(number_of_[run.zone], n);
      const int begin = run.cells.begin, end = run.cells.end;
      double sum = 0;
#pragma omp simd reduction(+ : sum) reduction(min : lowest) reduction(max : highest)
      for (int i = begin; i < end; ++i) {
        const double value = field[i] + amount;
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
        field[i] = value < least ? least : value;
        sum += people[i] * field[i];
      }
      sums(run.zone, columns_[n]) += sum;
    }
    trial.extremes[k].lowest = std::min(trial.extremes[k].lowest, lowest);
    trial.extremes[k].highest = std::max(trial.extremes[k].highest, highest);
  }
  const ByZone means = zones_.means_from(system_.domain().comm, std::move(sums));
  trial.zone_means.assign(means.data(), means.data() + means.size());

  for (Eigen::Index n = 0; n < std::ssize(fields_); ++n) {
    double& error = trial.extremes[fields_[n]].error;
    for (Eigen::Index number = 1; number < std::ssize(touched_); ++number)
      error = std::max(error, std::abs(owed(number, n)) /
                                  (std::abs(means(touched_[number], columns_[n])) + input.floors[fields_[n]]));
  }
}

}  // namespace resfront
