#include "app/commands.hpp"

#include <memory>

namespace resfront {
namespace {

// The parser writes to a request after `declare` has returned, so each study shares the ownership of its own.

void add_direction_option(CLI::App& app, double& degrees) {
  app.add_option("--direction", degrees, "That fronts face, in degrees: 0 is +x and 90 is +y. It matters in wind")
      ->capture_default_str();
}

void add_front_options(CLI::App& app, FrontRequest& fronts) {
  add_repeatable(app, "--invader", fronts.invaders, "The invading strain (default: all but the resident)")
      ->delimiter(',');
  app.add_option("--resident", fronts.resident, "The strain invaded, or disease-free");
  app.add_option("--tolerance", fronts.tolerance, "The relative uncertainty to reach")->capture_default_str();
  add_direction_option(app, fronts.direction);
}

CLI::Option* add_data_option(CLI::App& app, Path& data, const char* about) {
  return app.add_option_function<std::string>(
      "--data", [&data](const std::string& path) { data = path; }, about);
}

Study declare_run(CLI::App&) {
  return [](const Call& call) { return run(call.comm, call.input, *call.folder, call.walltime); };
}

Study declare_analyze(CLI::App& app) {
  const auto skips = std::make_shared<bool>();
  app.add_flag("--skip-domain", *skips, "Leave out R0 and growth on the scenario's own maps and boundaries");
  const auto direction = std::make_shared<double>();
  add_direction_option(app, *direction);
  return [=](const Call& call) { return analyze(call.comm, call.input, call.folder, *skips, *direction); };
}

Study declare_validate(CLI::App& app) {
  const auto fronts = std::make_shared<FrontRequest>();
  const auto together = std::make_shared<bool>();
  add_front_options(app, *fronts);
  app.add_flag("--together", *together, "Introduce all invaders at once, and follow stacked fronts");
  return [=](const Call& call) { return validate(call.comm, call.input, *fronts, *together, call.folder); };
}

Study declare_sweep(CLI::App& app) {
  const auto request = std::make_shared<SweepRequest>();
  add_front_options(app, request->fronts);
  add_repeatable(app, "--vary", request->vary,
                 "NAME=FROM:TO:COUNT[:log], NAME=A,B,C, or NAME=FROM:TO[:log] with --samples")
      ->required();
  app.add_flag("--measure", request->measure, "Also measure each speed, as validate does");
  app.add_option("--samples", request->samples, "Take this many points of a Latin hypercube");
  app.add_option("--seed", request->seed, "The hypercube's seed")->capture_default_str();
  return [=](const Call& call) { return sweep(call.comm, call.input, *request, *call.folder, call.walltime); };
}

Study declare_bifurcate(CLI::App& app) {
  const auto ranges = std::make_shared<std::vector<std::string>>();
  add_repeatable(app, "--vary", *ranges, "NAME=FROM:TO")->required();
  return [=](const Call& call) {
    if (ranges->size() != 1) reject({"--vary"}, "bifurcate follows one parameter; give one range");
    return bifurcate(call.comm, call.input, ranges->front(), call.folder);
  };
}

Study declare_fit(CLI::App& app) {
  const auto request = std::make_shared<FitRequest>();
  add_data_option(app, request->data, "A table of times and observed values")->required();
  add_repeatable(app, "--free", request->free, "Parameters or compartments, as NAME,NAME or NAME=MIN:MAX")
      ->delimiter(',')
      ->required();
  const auto start_from = [=](const std::string& source) { request->start_from_data = source == "data"; };
  app.add_option_function<std::string>("--start", start_from,
                                       "Take initial values from the data's row at time 0 (the default), or the model")
      ->check(CLI::IsMember({"data", "model"}));
  return [=](const Call& call) { return fit(call.comm, call.input, *request, call.folder); };
}

Study declare_check(CLI::App& app) {
  const auto data = std::make_shared<Path>();
  add_data_option(app, *data, "Also check this table for a fit");
  return [=](const Call& call) { return check(call.comm, call.input, *data); };
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> all{
      {"run", "Simulate a scenario", declare_run, FolderUse::resumable},
      {"analyze", "Reproduction numbers, equilibria, sensitivity and predicted speeds", declare_analyze,
       FolderUse::if_asked},
      {"validate", "Measure front speeds and compare them with the prediction", declare_validate, FolderUse::always},
      {"sweep", "Predict or measure speeds over many parameter values", declare_sweep, FolderUse::resumable, true},
      {"bifurcate", "Follow branches of equilibria", declare_bifurcate, FolderUse::always},
      {"fit", "Fit parameters and initial values to data", declare_fit, FolderUse::always, true},
      {"check", "Check the input, and print what was understood of it and the size of the run", declare_check,
       FolderUse::none},
  };
  return all;
}

CLI::Option* add_repeatable(CLI::App& app, const char* name, std::vector<std::string>& values, const char* about) {
  return app.add_option(name, values, about)->allow_extra_args(false);
}

}  // namespace resfront
