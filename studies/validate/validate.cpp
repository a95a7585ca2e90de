#include "studies/validate/validate.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "models/kernel/loader.hpp"
#include "scenario/uniform_model.hpp"

namespace resfront {
namespace {

std::vector<std::string> introduced_strains(const Model& model, const Node& scenario) {
  std::vector<std::string> names;
  for (const Node& entry : scenario.list_or_empty("introduce")) {
    const Node& to = entry.at("to");
    for (const int strain : model.compartments[model.compartment_named(to.as_text(), to.origin)].strains) {
      if (std::ranges::count(names, model.strain_name(strain)) == 0) names.push_back(model.strain_name(strain));
    }
  }
  return names;
}

Json thinned(const std::vector<double>& values, std::size_t most) {
  Json kept = Json::array();
  for (std::size_t k = 0; k < values.size(); k += values.size() / most + 1) kept.push_back(values[k]);
  return kept;
}

}  // namespace

void require_measurable(const Model& model, const FrontRequest& request) {
  if (!Range{0, 0.1, true}.contains(request.tolerance))
    reject({"--tolerance"}, "it must be greater than 0 and at most 0.1, but is {}", request.tolerance);
  if (model.is_fractional())
    reject({model.name}, "Caputo (fractional) orders run well mixed only, so there is no front; set the orders to 1");
  if (model.strains.empty())
    reject({model.name},
           "no compartment has a 'strain', so nothing can invade; mark the invader's, as in u = {{ strain = \"u\" }}");
  if (std::ranges::all_of(model.compartments, [](const Compartment& c) { return c.diffusion.is(0); })) {
    reject({model.name}, "nothing diffuses, so there is no front; give a compartment a 'diffusion'");
  }
}

std::vector<Invasion> requested_invasions(Backgrounds& backgrounds, const FrontRequest& request, const Node& scenario) {
  const Model& model = backgrounds.ode().model();
  std::vector<int> invaders;
  for (const std::string& name : request.invaders) {
    const int strain = model.strain_named(name, {"--invader"});
    if (strain < 0) reject({"--invader"}, "'{}' is no strain; a retreat shows as a negative speed of the strain", name);
    if (std::ranges::count(invaders, strain) == 0) invaders.push_back(strain);
  }
  const Node* start = scenario.table_or_empty("initial").find("equilibrium");
  int resident = !request.resident.empty()                      ? model.strain_named(request.resident, {"--resident"})
                 : start != nullptr && model.strains.size() > 1 ? model.strain_named(start->as_text(), start->origin)
                                                                : -2;
  if (resident == -2 || (request.resident.empty() && resident >= 0 && backgrounds.of(resident) == nullptr))
    resident = backgrounds.default_resident();
  if (std::ranges::count(invaders, resident) > 0) {
    if (!request.resident.empty())
      reject({"--invader"}, "'{}' cannot invade itself; name another resident", request.resident);
    resident = -1;
  }
  for (int s = 0; request.invaders.empty() && s < std::ssize(model.strains); ++s) {
    if (s != resident) invaders.push_back(s);
  }
  if (invaders.empty())
    reject({"--resident"}, "no strain is left to invade '{}'; name another resident", request.resident);

  const bool exists = backgrounds.of(resident) != nullptr;
  if (!exists && resident < 0)
    reject({model.name}, "{}, so there is nothing to invade",
           EquilibriumFinder(backgrounds.ode()).why_no_disease_free());
  if (!exists)
    reject({"--resident"}, "'{}' does not persist at these parameters; name another, or {}", request.resident,
           disease_free_name);
  std::vector<Invasion> invasions;
  invasions.reserve(invaders.size());
  for (const int invader : invaders) invasions.push_back(predict_invasion(backgrounds, invader, resident));
  return invasions;
}

Json to_json(const Model& model, const Measurement& m) {
  const Invasion& prediction = m.prediction;
  const double predicted = prediction.speed();
  Json levels = Json::array();
  for (const Level& level : m.levels)
    levels.push_back({{"spacing", level.spacing}, {"step", level.step}, {"speed", level.speed}});
  Json json{{"invader", model.strain_name(prediction.invader)},
            {"resident", model.strain_name(prediction.resident)},
            {"predicted", predicted},
            {"measured", m.speed},
            {"difference", m.speed - predicted},
            {"uncertainty", m.uncertainty},
            {"verdict", m.verdict.empty() ? Json() : Json(m.verdict)},
            {"reason", m.reason},
            {"growth_rate", prediction.growth},
            {"period", prediction.period > 0 ? prediction.period : undefined},
            {"arises_from", prediction.arises_from},
            {"takeover_time", prediction.takeover_time},
            {"lag", m.lag},
            {"pulse", m.is_pulse},
            {"measured_together", m.speed_together},
            {"duration", m.duration},
            {"levels", levels}};
  json.update(to_json(prediction.cardan));
  return json;
}

Json curves_of(const Model& model, const Measurement& m) {
  Json curves{{"times", thinned(m.track.times, 400)},
              {"positions", thinned(m.track.positions, 400)},
              {"x", thinned(m.profile_x, 600)},
              {"profiles", Json::object()}};
  for (std::size_t k = 0; k < m.profiles.size(); ++k) {
    curves["profiles"][model.symbols[m.prediction.members[k]].name] = thinned(m.profiles[k], 600);
  }
  return curves;
}

Outcome validate(MPI_Comm comm, const Input& input, const FrontRequest& asked, bool together,
                 const OptionalFolder& where) {
  const UniformModel uniform = uniform_model(comm, input, Variation::in_time);
  const Model& model = uniform.model;
  require_measurable(model, asked);
  FrontRequest request = asked;
  if (const auto introduced = introduced_strains(model, input.scenario);
      request.invaders.empty() && introduced.size() > 1)
    request.invaders = introduced;
  together = together || request.invaders.size() > 1;
  Backgrounds backgrounds(uniform.ode());
  const auto invasions = requested_invasions(backgrounds, request, input.scenario);
  const Background& background = *backgrounds.of(invasions.front().resident);
  const Ode& ode = *background.ode;
  std::vector<std::string> assumptions = uniform.assumptions;
  if (together && (background.cycle || !background.is_settled())) {
    together = false;
    assumptions.emplace_back("each invader comes alone; fronts are stacked only in a steady resident");
  }
  const auto folder = open_if_asked(comm, where, input.files);
  load_kernel(comm, KernelPlan(ode.model()));

  // A front's runs are too small to share out, so each rank takes whole fronts.
  Json own = Json::object();
  const auto keep = [&](std::size_t index, const Measurement& m) {
    own[std::to_string(index)] = {to_json(model, m), curves_of(model, m)};
  };
  agree(comm, [&] {
    if (together && rank_of(comm) == 0) {
      for (const Measurement& m : measure_stacked_fronts(ode, invasions, request.tolerance)) keep(own.size(), m);
    }
    for (std::size_t k = rank_of(comm); !together && k < invasions.size(); k += size_of(comm))
      keep(k, measure_front(ode, invasions[k], request.tolerance));
  });
  for (const std::string& text : gather_all(comm, to_json_text(own, -1))) own.update(Json::parse(text));

  Json json = result_document("validate", model), curves;
  json.update({{"tolerance", request.tolerance}, {"assumptions", assumptions}});
  for (std::size_t k = 0; k < invasions.size(); ++k) {
    json["fronts"].push_back(own[std::to_string(k)][0]);
    curves.push_back(own[std::to_string(k)][1]);
  }
  const bool is_open =
      std::ranges::any_of(json["fronts"], [](const Json& front) { return front["verdict"] == "unresolved"; });
  if (folder) folder->clear();
  return conclude(comm, json, validation_report(model, json, curves), folder.get(), is_open ? unresolved : done);
}

}  // namespace resfront
