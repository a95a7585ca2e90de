#include "studies/forecast/sampling.hpp"

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "core/progress.hpp"
#include "formats/number_file.hpp"
#include "scenario/fingerprint.hpp"

namespace resfront {
namespace {

/// Changes with anything that makes a stored state of the sampler mean something else.
constexpr std::string_view sampler_format = "sampler 1";

void restore(MPI_Comm comm, Sampler& sampler, const Path& file) {
  std::vector<double> stored;
  on_root(comm, [&] {
    stored = read_numbers(file, sampler_format).value_or(stored);
    if (stored.empty() && exists(file))
      warn(fmt::format("'{}' is damaged, so sampling starts anew; the result is the same", file.string()));
  });
  stored = gather_values(comm, stored);
  if (!stored.empty()) sampler.restore(Eigen::Map<const Vector>(stored.data(), std::ssize(stored)));
}

}  // namespace

std::string status_of(const SamplerReport& report, std::int64_t samples) {
  if (!std::isfinite(report.mixing.r_hat))
    return fmt::format("{} trials; the data have {:.3g}% of their weight", report.trials, 100 * report.temperature);
  return fmt::format("{} trials; split R-hat {:.3f} (at most {}), {:.0f} effective samples (at least {})",
                     report.trials, report.mixing.r_hat, Sampler::most_r_hat, report.mixing.effective_samples, samples);
}

void require_same_likelihood(const Posterior& posterior, const ForecastRequest& request, const ResultFolder& folder) {
  constexpr double solver_error = 0.1;  // Another release may take other time steps.
  Sampler sampler(MPI_COMM_SELF, posterior, request.samples, request.seed);
  restore(MPI_COMM_SELF, sampler, folder.path() / sampler_file);
  const double change = sampler.change_in_log_likelihood();
  if (change <= solver_error) return;
  refuse_changed_input(fmt::format("the log-likelihood of a stored sample differs by {:.3g}, so initial.from is not "
                                   "the state that the job began from",
                                   change),
                       folder.path());
}

Sampled sample_posterior(MPI_Comm comm, const Posterior& posterior, const ForecastRequest& request,
                         ResultFolder& folder, const std::function<bool()>& has_time) {
  constexpr std::int64_t moves_of_a_chain = 15'000;
  constexpr double seconds_between_saves = 30;
  Sampler sampler(comm, posterior, request.samples, request.seed);
  restore(comm, sampler, folder.path() / sampler_file);
  const SamplerReport& report = sampler.report();
  const std::int64_t budget = request.budget > 0 ? request.budget : moves_of_a_chain * report.chains;
  const std::int64_t first_round = report.rounds;
  // However short its time, an attempt gets a round further than the one before.
  const auto may_go_on = [&] { return has_time() || (report.rounds == first_round && !stop_signalled()); };
  const auto save = [&] {
    on_root(comm, [&] { write_numbers(folder.reserve_file(sampler_file), span_of(sampler.saved()), sampler_format); });
  };

  Progress progress("trial", static_cast<double>(report.trials), static_cast<double>(budget), Progress::End::at_most);
  bool is_interrupted = false;
  double next_save = elapsed_seconds() + seconds_between_saves;
  while (!report.has_converged && report.trials < budget && !is_interrupted) {
    is_interrupted = !sampler.advance(may_go_on);
    progress.update(static_cast<double>(report.trials));
    if (reduce(comm, elapsed_seconds() - next_save, MPI_MAX) < 0) continue;
    save();
    next_save = elapsed_seconds() + seconds_between_saves;
  }
  if (report.rounds > first_round) save();
  return {report, report.has_converged ? std::optional(sampler.draws()) : std::nullopt, is_interrupted};
}

}  // namespace resfront
