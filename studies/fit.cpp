#include <algorithm>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "core/random.hpp"
#include "formats/csv.hpp"
#include "formats/text.hpp"
#include "inference/least_squares.hpp"
#include "inference/observations.hpp"
#include "inference/trials.hpp"
#include "scenario/initial_state.hpp"
#include "studies/presentation.hpp"
#include "studies/progress.hpp"

namespace resfront {
namespace {

struct Unknown {
  std::string name, key;  ///< as the user wrote it, and as a key of the scenario
  Range bounds;
  double start;
};

Unknown read_unknown(const std::string& text, const Scenario& scenario) {
  const Origin origin{"--free " + text};
  const Model& model = scenario.model();
  const auto sides = split(text, '=');
  const std::string written(trim(sides[0]));
  const std::string name = written.starts_with("initial.") ? written.substr(written.rfind('.') + 1) : written;
  const int slot =
      model.find(name).value_or(model.size()) < model.size() ? *model.find(name) : model.value_named(name, origin);

  Unknown unknown{written, name, model.symbols[slot].range, 0};
  if (slot < model.size()) {
    unknown = {written, "initial.values." + name, model.compartments[slot].is_signed ? Range{} : non_negative,
               scenario.problem.domain().mean(initial_state(scenario).data() +
                                              static_cast<std::size_t>(slot) * scenario.problem.domain().size())};
  } else if (const Expr value = model.expand(Expr::symbol(slot)); value.is_constant()) {
    unknown.start = value.value();
  } else {
    reject(origin, "'{}' is not a constant; free the parameters that it is made of", name);
  }
  if (sides.size() > 1) {
    const auto ends = split(sides[1], ':');
    const double low = parse_number(ends[0]).value_or(undefined), high = parse_number(ends.back()).value_or(undefined);
    unknown.bounds = {std::max(low, unknown.bounds.min), std::min(high, unknown.bounds.max)};
    if (ends.size() != 2 || !(unknown.bounds.min < unknown.bounds.max))
      reject(origin, "write bounds as NAME=MIN:MAX, within the model's own");
    unknown.start = std::clamp(unknown.start, unknown.bounds.min, unknown.bounds.max);
  }
  return unknown;
}

struct Effort {
  std::int64_t trials = 0;
  double seconds = 0, solve_seconds = 0;  ///< of this rank's simulations: in all, and stepping
};

class Fit {
 public:
  Fit(MPI_Comm comm, Input input, const FitRequest& request)
      : comm_(comm),
        input_(std::move(input)),
        scenario_(read_scenario(comm, input_, shelf_)),
        trials_(comm, scenario_, shelf_) {
    agree(comm, [&] { data_ = read_observations(request.data, scenario_); });
    Node& time = input_.scenario.child("time");
    if (!(data_.times.back() > 0)) reject({request.data.string()}, "all rows are at time 0; add later ones");
    time.set("end", Node::of(data_.times.back()));
    if (time.find("tolerance") == nullptr) time.set("tolerance", Node::of(tolerance_for_differences()));
    input_.scenario.erase("output");
    is_start_.resize(data_.columns.size());
    if (request.start_from_data) take_start_from_data();
    scenario_ = read_scenario(comm, input_, shelf_);
    load_kernel(comm, KernelPlan(model()));

    for (const std::string& text : request.free) {
      const Unknown unknown = read_unknown(text, scenario_);
      if (std::ranges::count(unknowns_, unknown.key, &Unknown::key) > 0)
        reject({"--free"}, "'{}' is named twice; keep one", unknown.name);
      for (std::size_t c = 0; c < is_start_.size(); ++c)
        is_start_[c] = is_start_[c] && unknown.key != "initial.values." + data_.columns[c].name;
      unknowns_.push_back(unknown);
      problem_.bounds.push_back(unknown.bounds);
    }
    std::vector<std::string> fixed;
    for (std::size_t c = 0; c < is_start_.size(); ++c) {
      if (is_start_[c]) fixed.push_back(data_.columns[c].name);
    }
    if (!fixed.empty())
      inform(join(fixed) + " start at the first row of the data; --start model keeps the model's initial values");

    const Vector observed = -differences(std::vector(data_.columns.size(), std::vector(data_.times.size(), 0.0)));
    if (observed.size() < std::ssize(unknowns_)) {
      reject({request.data.string()}, "{} value(s) cannot determine {} unknowns; add data or free fewer",
             observed.size(), unknowns_.size());
    }
    usual_steps_ =
        static_cast<double>(simulate(scenario_, data_, data_.times, infinity).steps);  // or it says why it fails
    problem_.data_size = std::max(observed.squaredNorm(), 1e-300);
    observations_ = observed.size();
    problem_.residuals = [this](const std::vector<Vector>& points) { return residuals(points, false); };
  }

  [[nodiscard]] const Model& model() const { return scenario_.model(); }
  [[nodiscard]] const Effort& effort() const { return effort_; }
  [[nodiscard]] const Observations& data() const { return data_; }
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }

  [[nodiscard]] std::vector<std::vector<double>> curves(const Vector& x, const std::vector<double>& times) const {
    return curves(comm_, shelf_, x, times, false);
  }

  /// Descends from the given values, and from the best of a seeded scatter round them, which may be decades out.
  [[nodiscard]] Optimum solve() const {
    Vector given(unknowns_.size());
    std::ranges::transform(unknowns_, given.begin(), &Unknown::start);
    std::vector<Vector> points;
    Random random(1);
    for (std::size_t trial = 0; is_mixed() && !model().is_fractional() && trial < 40 * unknowns_.size(); ++trial) {
      Vector x = given;
      for (Eigen::Index k = 0; k < x.size(); ++k)
        x[k] = std::clamp(x[k] * random.log_uniform(0.01, 100), problem_.bounds[k].min, problem_.bounds[k].max);
      points.push_back(x);
    }
    const std::vector<Residuals> found = residuals(points, true);
    std::vector<std::pair<double, Vector>> scatter;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (found[k]) scatter.emplace_back(found[k]->squaredNorm(), points[k]);
    }
    std::ranges::stable_sort(scatter, {}, [](const auto& entry) { return entry.first; });

    // Rough solutions lead each descent most of the way. Of equally good ends, the one from the given values wins.
    LeastSquares rough = problem_;
    rough.residuals = [this](const std::vector<Vector>& at) { return residuals(at, true); };
    auto best = scatter.empty() ? Optimum{given} : minimise(rough, given);
    for (std::size_t k = 0; k < std::min<std::size_t>(scatter.size(), 2); ++k) {
      const auto other = minimise(rough, scatter[k].second);
      if (other &&
          (!best || other->residuals.squaredNorm() < 0.99 * best->residuals.squaredNorm() - 1e-8 * problem_.data_size))
        best = other;
    }
    best = minimise(problem_, best ? best->x : given);
    if (!best) fail("the model gives no finite value for the data's columns; check their expressions");
    return *best;
  }

 private:
  [[nodiscard]] bool is_mixed() const { return scenario_.problem.domain().dimension == 0; }

  [[nodiscard]] std::vector<std::vector<double>> curves(MPI_Comm comm, Shelf& shelf, const Vector& x,
                                                        const std::vector<double>& times, bool is_rough) const {
    const double began = elapsed_seconds();
    Input input = input_;
    if (is_rough) input.scenario.child("time").set("tolerance", Node::of(1e-4));
    for (Eigen::Index k = 0; k < x.size(); ++k) apply_setting(input.scenario, unknowns_[k].key, Node::of(x[k]));
    Simulated simulated = simulate(read_scenario(comm, std::move(input), shelf), data_, times,
                                   (is_rough ? 1 : 100) * (usual_steps_ + 1000));
    effort_.solve_seconds += simulated.solve_seconds;
    effort_.seconds += elapsed_seconds() - began;
    return std::move(simulated.means);
  }

  /// Far below the step of the differences, as far as that is affordable.
  [[nodiscard]] double tolerance_for_differences() const {
    if (!is_mixed()) return 1e-7;
    return model().is_fractional() ? 1e-8 : 1e-10;
  }

  /// Only where the scenario says nothing of a compartment's start.
  void take_start_from_data() {
    if (!is_mixed() || data_.times[0] != 0 || scenario_.initial.equilibrium || scenario_.initial.from ||
        !scenario_.problem.introductions.empty())
      return;
    for (std::size_t c = 0; c < data_.columns.size(); ++c) {
      const auto& [name, values] = data_.columns[c];
      const int slot = model().find(name).value_or(model().size());
      if (slot >= model().size() || !(values[0] >= 0) ||
          std::ranges::count(scenario_.initial.values, slot, &InitialSection::Value::field) > 0)
        continue;
      apply_setting(input_.scenario, "initial.values." + name, Node::of(values[0]));
      is_start_[c] = true;
    }
  }

  /// Model less data. A value that fixes the start is no observation.
  [[nodiscard]] Vector differences(const std::vector<std::vector<double>>& modelled) const {
    std::vector<double> all;
    for (std::size_t c = 0; c < modelled.size(); ++c) {
      for (std::size_t k = is_start_[c] ? 1 : 0; k < data_.times.size(); ++k) {
        if (!std::isnan(data_.columns[c].values[k])) all.push_back(modelled[c][k] - data_.columns[c].values[k]);
      }
    }
    return Eigen::Map<const Vector>(all.data(), std::ssize(all));
  }

  [[nodiscard]] std::vector<Residuals> residuals(const std::vector<Vector>& points, bool is_rough) const {
    effort_.trials += std::ssize(points);
    return trials_.run(std::ssize(points), observations_, [&](MPI_Comm group, Shelf& shelf, std::int64_t k) {
      return differences(curves(group, shelf, points[k], data_.times, is_rough));
    });
  }

  MPI_Comm comm_;
  Input input_;
  mutable Shelf shelf_;
  Scenario scenario_;
  mutable Trials trials_;
  mutable Effort effort_;
  Observations data_;
  std::vector<bool> is_start_;  // by column
  std::vector<Unknown> unknowns_;
  LeastSquares problem_;
  Eigen::Index observations_ = 0;
  double usual_steps_ = 0;
};

void warn_of_doubts(const std::vector<Unknown>& unknowns, const Optimum& optimum, const Uncertainty& uncertainty) {
  if (!optimum.has_converged)
    warn("the fit did not converge; start from other values with --set, or bound the unknowns");
  std::vector<std::string> names;
  for (const int k : uncertainty.undetermined) names.push_back(unknowns[k].name);
  if (!names.empty())
    warn(fmt::format("not identifiable from these data: {}; other values fit as well, so fix one or observe more",
                     join(names)));
  for (int k = 0; k < std::ssize(unknowns); ++k) {
    const Unknown& unknown = unknowns[k];
    if (optimum.x[k] == unknown.bounds.min || optimum.x[k] == unknown.bounds.max) {
      warn(fmt::format("{} ends at its bound, {}, where its standard error means little", unknown.name, optimum.x[k]));
    } else if (uncertainty.standard_errors[k] > std::abs(optimum.x[k])) {
      warn(fmt::format("{} is barely identifiable: its standard error exceeds its value", unknown.name));
    }
    for (int j = 0; j < k && names.empty(); ++j) {
      if (std::abs(uncertainty.correlation(j, k)) < 0.9995) continue;
      warn(fmt::format("{} and {} are barely identifiable apart: their correlation is {:.5f}", unknowns[j].name,
                       unknown.name, uncertainty.correlation(j, k)));
    }
  }
}

Plot fit_plot(const Fit& fit, const Vector& x) {
  std::vector<double> times(201);
  for (std::size_t k = 0; k < times.size(); ++k) times[k] = fit.data().times.back() * static_cast<double>(k) / 200;
  const auto curves = fit.curves(x, times);
  Plot plot{"The fit over its data", time_label(fit.model()), "value"};
  for (int c = 0; c < std::ssize(curves); ++c) {
    const auto& [name, values] = fit.data().columns[c];
    plot.curves.push_back({name + ", fitted", times, curves[c], Curve::Style::line, c});
    plot.curves.push_back({name + ", data", fit.data().times, values, Curve::Style::points, c});
  }
  return plot;
}

std::string fit_csv(const Fit& fit, const Vector& x) {
  const Observations& data = fit.data();
  const auto fitted = fit.curves(x, data.times);
  std::vector<std::string> names{"time"};
  for (const auto& column : data.columns) names.insert(names.end(), {column.name + "_data", column.name + "_fitted"});
  std::string csv = csv_header(names);
  for (std::size_t k = 0; k < data.times.size(); ++k) {
    std::vector<double> row{data.times[k]};
    for (std::size_t c = 0; c < fitted.size(); ++c) row.insert(row.end(), {data.columns[c].values[k], fitted[c][k]});
    csv += csv_line(row);
  }
  return csv;
}

}  // namespace

// Every rank follows the same descent, and they share its trials.
Outcome fit(MPI_Comm comm, const Input& input, const FitRequest& request, const OptionalFolder& where) {
  const Fit fit(comm, input, request);
  auto inputs = input.files;
  inputs.push_back(request.data);
  const auto folder = open_if_asked(comm, where, inputs);
  const Optimum optimum = fit.solve();
  const Uncertainty uncertainty = uncertainty_of(optimum);
  warn_of_doubts(fit.unknowns(), optimum, uncertainty);

  Json json = result_document("fit", fit.model());
  std::vector<std::string> findings;
  TextTable table{{"unknown", "value", "standard error", "started at"}};
  for (int k = 0; k < optimum.x.size(); ++k) {
    const Unknown& unknown = fit.unknowns()[k];
    const double error = uncertainty.standard_errors[k];
    json["parameters"][unknown.name] = {{"value", optimum.x[k]},
                                        {"standard_error", error},
                                        {"identifiable", std::ranges::count(uncertainty.undetermined, k) == 0}};
    findings.push_back(fmt::format("{} = {}{}", unknown.name, show(optimum.x[k]),
                                   std::isnan(error) ? " (undetermined)" : " ± " + show(error, 2)));
    table.push_back({unknown.name, show(optimum.x[k], 8), show(error, 3), show(unknown.start)});
  }
  json.update({{"sum_of_squares", optimum.residuals.squaredNorm()},
               {"observations", optimum.residuals.size()},
               {"converged", optimum.has_converged},
               {"trials", fit.effort().trials},
               {"trial_seconds", fit.effort().seconds},
               {"solve_seconds", fit.effort().solve_seconds},
               {"inputs", to_json(std::vector{fit.data().reading})}});

  Report report(fmt::format("Fit of {} to {}", fit.model().name, request.data.filename().string()),
                fmt::format("The best fit has {}, with a sum of squares of {} over {} values.", join(findings),
                            show(optimum.residuals.squaredNorm(), 7), optimum.residuals.size()));
  report.figure("fit", to_svg(fit_plot(fit, optimum.x)));
  report.heading("Estimates");
  report.table(table);
  if (folder) {
    const std::string csv = fit_csv(fit, optimum.x);
    folder->clear();
    on_root(comm, [&] { write_file(folder->path() / "fit.csv", csv); });
  }
  return conclude(comm, json, report, folder.get());
}

}  // namespace resfront
