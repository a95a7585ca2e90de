// The default TS type: explicit steps that are held inside their stability bound, with error control.
// Where diffusion is stiff it takes Legendre steps of as many stages as stability needs. Where accuracy asks for steps
// so short that stiffness is no burden, the fourth-order SSP scheme does more for the same work.
#include <algorithm>
#include <map>

#include "solver/tiled/sweep.hpp"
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
    Stepping& run = stepping_of(ts);
    StepMemory& memory = run.memory;
    prepare(run);
    bool bound_is_fresh = run.renew_reaction_bound();
    const auto floors = error_floors(run.system.model(), run.extremes);

    for (int attempt = 0;; ++attempt, ++memory.rejected, ++ts->reject) {
      const Plan plan = choose(ts, run);
      if (attempt > 100 || plan.step < 1e-14 * std::abs(ts->ptime))
        explain_divergence(run.system, ts->ptime, run.state.data());
      Trial trial = attempt_step(run, {scheme(plan.stages), ts->ptime, plan.step, run.state.data(), floors});

      if (is_acceptable(ts, run, plan, trial, floors, attempt)) {
        pool_->give_back(run.state.exchange(std::move(trial.result)));
        run.extremes = trial.extremes;
        --memory.bound_expires_in;
        memory.positive_step *= 1.1;
        if (memory.positive_step > 10 * plan.step) memory.positive_step = 0;
        return run.commit(ts, plan.step);
      }
      pool_->give_back(std::move(trial.result));
      if (!bound_is_fresh) memory.bound_expires_in = 0;
      bound_is_fresh = run.renew_reaction_bound() || bound_is_fresh;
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

  void prepare(Stepping& run) {
    if (pool_) return;
    pool_.emplace(run.system.size());
    run.is_tiled = tiled_option == PETSC_TRUE && Sweep::suits(run.system);
    run.ghosts = run.is_tiled ? sweep_.emplace(run.system).ghosts() : run.system.domain().ghosts;
  }

  const Scheme& scheme(int stages) {
    if (!schemes_.contains(stages)) schemes_[stages] = stages == 0 ? ssp_scheme() : legendre_scheme(stages);
    return schemes_[stages];
  }

  Trial attempt_step(Stepping& run, const TrialInput& input) {
    Trial trial = sweep_ ? sweep_->trial(input, *pool_) : plain_trial(run.system, input, *pool_);
    combine(run.system.domain().comm, trial.extremes);
    run.memory.stages += std::ssize(input.scheme.stages);
    run.exchanges = sweep_ ? sweep_->exchanges() : run.memory.stages;
    return trial;
  }

  Plan choose(TS ts, Stepping& run) const {
    StepMemory& memory = run.memory;
    const double left = ts->max_time - ts->ptime,
                 horizon = 2 * std::min(left, std::max(run.fixed_step, 4 * memory.last_step));
    // At the very limit the finest mode would not decay.
    const double radius = 1.02 * run.system.diffusion_bound(ts->ptime, ts->ptime + horizon) + memory.reaction_bound;
    const auto legendre = [&](double step) {
      step = landing_step(ts, std::min(step, legendre_limit(most_stages) / radius));
      return Plan{step, std::max(legendre_stages(step * radius), run.least_stages)};
    };
    const auto ssp = [&](double step) { return Plan{landing_step(ts, std::min(step, ssp_limit / radius)), 0}; };
    if (run.fixed_step > 0) return scheme_option == "ssp" ? ssp(run.fixed_step) : legendre(run.fixed_step);

    if (memory.wanted_step == 0) {
      memory.last_step = std::min(1 / radius, left / 100);
      memory.wanted_step = memory.last_step / ssp_advantage(run.tolerance);
    }
    double cap = std::min(5 * memory.last_step, ts->adapt->dt_max);
    if (memory.positive_step > 0) cap = std::min(cap, memory.positive_step);
    const double step = std::min(memory.wanted_step, cap);
    const bool is_stiff = run.system.domain().dimension > 0 && step * radius >= legendre_pays_from;
    if (scheme_option == "ssp" || (scheme_option == "auto" && !is_stiff))
      return ssp(std::min(memory.wanted_step * ssp_advantage(run.tolerance), cap));

    // One stage fewer, at its stability limit, may cover more time for the work.
    const int stages = legendre_stages(std::min(step * radius, legendre_limit(most_stages)));
    const double shorter = legendre_limit(stages - 1) / radius;
    return legendre(stages > 3 && (stages - 1 + stages_per_pass) / shorter < (stages + stages_per_pass) / step ? shorter
                                                                                                               : step);
  }

  static bool is_acceptable(TS ts, Stepping& run, const Plan& plan, const Trial& trial,
                            const std::vector<double>& floors, int attempt) {
    const auto& compartments = run.system.model().compartments;
    const auto is_negative = [&](int k) {
      return !compartments[k].is_signed &&
             trial.extremes[k].lowest < -rounding * (trial.extremes[k].highest + floors[k]);
    };
    bool any_negative = false;
    for (int k = 0; k < run.system.fields(); ++k) any_negative = any_negative || is_negative(k);
    run.error =
        std::ranges::max(trial.extremes, {}, &FieldExtremes::error).error / threshold(run.tolerance, plan.stages == 0);
    const double advantage = plan.stages == 0 ? ssp_advantage(run.tolerance) : 1, end = ts->ptime + plan.step;

    if (run.fixed_step > 0) {
      if (run.error == infinity) explain_divergence(run.system, end, trial.result.data());
      if (!any_negative) return true;
      fail_at_worst(
          run.system, end,
          [&](int k, std::size_t at) { return is_negative(k) && trial.result.data()[at] == 0 ? 1 : 0; },
          "turns negative", "take smaller steps, or let resfront choose them");
    }
    if (run.error == infinity) {
      run.memory.last_step = plan.step / 20;
      return false;
    }
    const auto [accepted, next_step] = Stepping::judge(ts, plan.step, attempt > 0);
    run.memory.wanted_step = next_step / advantage;
    if (!accepted) run.memory.last_step = std::min(run.memory.last_step, plan.step / 6);  // whichever scheme is next
    if (!any_negative) return accepted;
    // Long Legendre steps can undershoot at a sharp edge. If short ones do too, the model is to blame.
    if (attempt >= 6 || plan.step < 1e-7 * std::abs(end)) require_no_drain(run.system, end, trial.result.data());
    run.memory.positive_step = plan.step / 2;
    return false;
  }

  std::optional<BufferPool> pool_;
  std::optional<Sweep> sweep_;
  std::map<int, Scheme> schemes_;
};

Stabilised& stabilised_of(TS ts) { return *static_cast<Stabilised*>(ts->data); }

PetscErrorCode read_options(TS ts, PetscOptionItems* PetscOptionsObject) {
  const std::array<const char*, 3> schemes{"auto", "legendre", "ssp"};
  PetscInt chosen = 0;
  PetscCall(PetscOptionsEList("-ts_stabilised_scheme", "The scheme; auto chooses at each step", "", schemes.data(), 3,
                              schemes[0], &chosen, nullptr));
  stabilised_of(ts).scheme_option = schemes[chosen];
  return PetscOptionsBool("-ts_stabilised_tiled", "Sweep tiles; otherwise use the plain right-hand side", "",
                          PETSC_TRUE, &stabilised_of(ts).tiled_option, nullptr);
}

}  // namespace

PetscErrorCode create_stabilised(TS ts) {
  ts->ops->setfromoptions = read_options;
  return become_own_type<Stabilised>(ts);
}

}  // namespace resfront
