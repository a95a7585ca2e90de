// The default TS type: explicit steps that are held inside their stability bound, with error control.
// Where diffusion is stiff it takes Legendre steps of as many stages as stability needs. Where accuracy asks for steps
// so short that stiffness is no burden, the fourth-order SSP scheme does more for the same work.
#include <algorithm>
#include <map>

#include "solver/tiled/wavefront.hpp"
#include "solver/time/stepping.hpp"

namespace resfront {
namespace {

constexpr int most_stages = 200;          // beyond this, rounding grows as stages²
constexpr double stages_per_pass = 4;     // what copying and finishing cost, in stages
constexpr double legendre_pays_from = 8;  // hρ
constexpr double rounding = 1e-14;        // a negative value under this share of its field's peak is set to zero

class Stabilised {
 public:
  std::string scheme_option = "auto";
  PetscBool tiled_option = PETSC_TRUE;

  void step(TS ts) {
    Stepping& stepping = stepping_of(ts);
    StepMemory& memory = stepping.memory;
    prepare(stepping);
    bool bound_is_fresh = stepping.renew_reaction_bound();
    const auto floors = error_floors(stepping.system.model(), stepping.extremes);

    for (int attempt = 0;; ++attempt, ++memory.rejected, ++ts->reject) {
      const Plan plan = choose(ts, stepping);
      if (attempt > 100 || plan.step < 1e-14 * std::abs(ts->ptime))
        explain_divergence(stepping.system, ts->ptime, stepping.state.data());
      TrialStep trial =
          attempt_step(stepping, {scheme(plan.stages), ts->ptime, plan.step, stepping.state.data(), floors});

      if (is_acceptable(ts, stepping, plan, trial, floors, attempt)) {
        pool_->give_back(stepping.state.exchange(std::move(trial.result)));
        stepping.extremes = trial.extremes;
        --memory.bound_expires_in;
        memory.positive_step *= 1.1;
        if (memory.positive_step > 10 * plan.step) memory.positive_step = 0;
        return stepping.commit(ts, plan.step);
      }
      pool_->give_back(std::move(trial.result));
      if (!bound_is_fresh) memory.bound_expires_in = 0;
      bound_is_fresh = stepping.renew_reaction_bound() || bound_is_fresh;
    }
  }

 private:
  struct Plan {
    double step;
    int stages;  ///< of the Legendre scheme; 0: the SSP scheme
  };

  // Both schemes estimate h³u'''. A scheme of order p errs in proportion to that to the power p/3 over a run, so these
  // thresholds make the error of a run follow the tolerance.
  static double threshold(double tolerance, bool is_ssp) {
    return is_ssp ? 10 * std::pow(tolerance, 0.75) : 40 * std::pow(tolerance, 1.5);
  }
  static double ssp_advantage(double tolerance) {
    return std::cbrt(threshold(tolerance, true) / threshold(tolerance, false));
  }

  void prepare(Stepping& stepping) {
    if (pool_) return;
    pool_.emplace(stepping.system.size());
    stepping.is_tiled = tiled_option == PETSC_TRUE && Wavefront::suits(stepping.system);
    stepping.ghosts =
        stepping.is_tiled ? wavefront_.emplace(stepping.system).ghosts() : stepping.system.domain().ghosts;
  }

  const Scheme& scheme(int stages) {
    if (!schemes_.contains(stages)) schemes_[stages] = stages == 0 ? ssp_scheme() : legendre_scheme(stages);
    return schemes_[stages];
  }

  TrialStep attempt_step(Stepping& stepping, const TrialInput& input) {
    TrialStep trial = wavefront_ ? wavefront_->trial(input, *pool_) : plain_trial(stepping.system, input, *pool_);
    combine(stepping.system.domain().comm, trial.extremes);
    stepping.memory.stages += std::ssize(input.scheme.stages);
    stepping.exchanges = wavefront_ ? wavefront_->exchanges() : stepping.memory.stages;
    return trial;
  }

  Plan choose(TS ts, Stepping& stepping) const {
    StepMemory& memory = stepping.memory;
    const double left = ts->max_time - ts->ptime,
                 horizon = 2 * std::min(left, std::max(stepping.fixed_step, 4 * memory.last_step));
    // At the very limit the finest mode would not decay.
    const double radius =
        1.02 * stepping.system.diffusion_bound(ts->ptime, ts->ptime + horizon) + memory.reaction_bound;
    const auto legendre = [&](double step) {
      step = landing_step(ts, std::min(step, legendre_limit(most_stages) / radius));
      return Plan{step, std::max(legendre_stages(step * radius), stepping.least_stages)};
    };
    const auto ssp = [&](double step) { return Plan{landing_step(ts, std::min(step, ssp_limit / radius)), 0}; };
    if (stepping.fixed_step > 0)
      return scheme_option == "ssp" ? ssp(stepping.fixed_step) : legendre(stepping.fixed_step);

    if (memory.wanted_step == 0) {
      memory.last_step = std::min(1 / radius, left / 100);
      memory.wanted_step = memory.last_step / ssp_advantage(stepping.tolerance);
    }
    double cap = std::min(5 * memory.last_step, ts->adapt->dt_max);
    if (memory.positive_step > 0) cap = std::min(cap, memory.positive_step);
    const double step = std::min(memory.wanted_step, cap);
    const bool is_stiff = stepping.system.domain().dimension > 0 && step * radius >= legendre_pays_from;
    if (scheme_option == "ssp" || (scheme_option == "auto" && !is_stiff))
      return ssp(std::min(memory.wanted_step * ssp_advantage(stepping.tolerance), cap));

    // One stage fewer, at its stability limit, may cover more time for the work.
    const int stages = legendre_stages(std::min(step * radius, legendre_limit(most_stages)));
    const double shorter = legendre_limit(stages - 1) / radius;
    return legendre(stages > 3 && (stages - 1 + stages_per_pass) / shorter < (stages + stages_per_pass) / step ? shorter
                                                                                                               : step);
  }

  static bool is_acceptable(TS ts, Stepping& stepping, const Plan& plan, const TrialStep& trial,
                            const std::vector<double>& floors, int attempt) {
    const auto& compartments = stepping.system.model().compartments;
    const auto is_negative = [&](int k) {
      return !compartments[k].is_signed &&
             trial.extremes[k].lowest < -rounding * (trial.extremes[k].highest + floors[k]);
    };
    bool any_negative = false;
    for (int k = 0; k < stepping.system.fields(); ++k) any_negative = any_negative || is_negative(k);
    stepping.error = std::ranges::max(trial.extremes, {}, &FieldExtremes::error).error /
                     threshold(stepping.tolerance, plan.stages == 0);
    const double advantage = plan.stages == 0 ? ssp_advantage(stepping.tolerance) : 1, end = ts->ptime + plan.step;

    if (stepping.fixed_step > 0) {
      if (stepping.error == infinity) explain_divergence(stepping.system, end, trial.result.data());
      if (!any_negative) return true;
      fail_at_worst(
          stepping.system, end,
          [&](int k, std::size_t at) { return is_negative(k) && trial.result.data()[at] == 0 ? 1 : 0; },
          "turns negative", "take smaller steps, or let resfront choose them");
    }
    if (stepping.error == infinity) {
      stepping.memory.last_step = plan.step / 20;
      return false;
    }
    const auto [accepted, next_step] = Stepping::judge(ts, plan.step, attempt > 0);
    stepping.memory.wanted_step = next_step / advantage;
    if (!accepted)
      stepping.memory.last_step = std::min(stepping.memory.last_step, plan.step / 6);  // whichever scheme is next
    if (!any_negative) return accepted;
    // Long Legendre steps can undershoot at a sharp edge. If short ones do too, the model is to blame.
    if (attempt >= 6 || plan.step < 1e-7 * std::abs(end)) require_no_drain(stepping.system, end, trial.result.data());
    stepping.memory.positive_step = plan.step / 2;
    return false;
  }

  std::optional<BufferPool> pool_;
  std::optional<Wavefront> wavefront_;
  std::map<int, Scheme> schemes_;
};

Stabilised& stabilised_of(TS ts) { return *static_cast<Stabilised*>(ts->data); }

PetscErrorCode read_options(TS ts, PetscOptionItems* PetscOptionsObject) {
  const std::array<const char*, 3> schemes{"auto", "legendre", "ssp"};
  PetscInt chosen = 0;
  PetscCall(PetscOptionsEList("-ts_stabilised_scheme", "The scheme; auto chooses at each step", "", schemes.data(), 3,
                              schemes[0], &chosen, nullptr));
  stabilised_of(ts).scheme_option = schemes[chosen];
  return PetscOptionsBool("-ts_stabilised_tiled", "Step tile by tile; otherwise use the plain right-hand side", "",
                          PETSC_TRUE, &stabilised_of(ts).tiled_option, nullptr);
}

}  // namespace

PetscErrorCode create_stabilised(TS ts) {
  ts->ops->setfromoptions = read_options;
  return become_own_type<Stabilised>(ts);
}

}  // namespace resfront
