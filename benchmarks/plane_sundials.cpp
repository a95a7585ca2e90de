// The plane benchmark as a SUNDIALS user would tune it: field after field, with a vectorised right-hand side.
// Usage: plane_sundials BENCHMARK erk ORDER STEP, or plane_sundials BENCHMARK bdf TOLERANCE, for the benchmark plane,
// season or three-strains. Prints the mean of I2 and the solve time.
#include <arkode/arkode_erkstep.h>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <string>
#include <vector>

namespace {

constexpr long n = 512, cells = n * n;
enum Field { S, I1, I2, I3, R, J, Sv, Iv1, fields = 10 };
constexpr double days = 365, c = 0.03, e = 0.002, mu = 5.5e-5, nu = 1e-4, b_immune = 0.02;
constexpr std::array muv{0.12, 0.2, 0.22}, cure{0.4 * 0.005 + 0.6 * 0.1, 0.005, 0.0}, latency{10.0, 8.0, 7.0};

std::vector<double> mosquitoes;  // m/10 by cell; empty without a season

/// One row of cells. Short loops over few arrays keep clear of the cache conflicts of a power-of-two stride.
template <bool has_season>
void react(const double* __restrict u, double* __restrict f, const double* __restrict map, double season) {
  const double *s = u + S * cells, *r = u + R * cells, *j = u + J * cells, *sv = u + Sv * cells;
  std::array<std::array<double, n + 8>, 4> rate{};  // of S, R, J and Sv
  for (long i = 0; i < n; ++i) {
    rate[0][i] = mu * (1 - s[i]) + e * r[i];
    rate[1][i] = b_immune * j[i] - (e + mu) * r[i];
    rate[2][i] = -(b_immune + mu) * j[i];
  }
  for (int k = 0; k < 3; ++k) {
    const double exit = cure[k] + c + mu + nu, to_human = 1.5 * season * std::exp(-10 * muv[k]),
                 to_vector = 0.15 * season * std::exp(-latency[k] * exit);
    const double *hosts = u + (I1 + k) * cells, *vectors = u + (Iv1 + k) * cells;
    for (long i = 0; i < n; ++i) {
      const double bites = (has_season ? to_human * map[i] : to_human) * vectors[i],
                   uptake = to_vector * sv[i] * hosts[i] - muv[k] * vectors[i];
      f[(I1 + k) * cells + i] = bites * s[i] - exit * hosts[i];
      f[(Iv1 + k) * cells + i] = uptake;
      rate[0][i] += (cure[k] + nu) * hosts[i] - bites * s[i];
      rate[1][i] += c * hosts[i] - 0.5 * bites * r[i];
      rate[2][i] += 0.5 * bites * r[i];
      rate[3][i] -= uptake;
    }
  }
  const std::array order{S, R, J, Sv};
  for (int k = 0; k < 4; ++k) std::copy_n(rate[k].begin(), n, f + order[k] * cells);
}

int rates(double time, N_Vector state, N_Vector change, void*) {
  for (long row = 0; row < n; ++row) {
    double *u_row = NV_DATA_S(state) + row * n, *f_row = NV_DATA_S(change) + row * n;
    if (mosquitoes.empty()) {
      react<false>(u_row, f_row, nullptr, 1);
    } else {
      react<true>(u_row, f_row, &mosquitoes[row * n], 1 + 0.2 * std::sin(2 * M_PI * time / 365));
    }
    for (long k = Sv; k < fields; ++k) {
      const double *u = NV_DATA_S(state) + k * cells + row * n, *below = row > 0 ? u - n : u,
                   *above = row + 1 < n ? u + n : u;
      double* __restrict f = NV_DATA_S(change) + k * cells + row * n;
      for (long i = 1; i + 1 < n; ++i) f[i] += u[i - 1] + u[i + 1] + below[i] + above[i] - 4 * u[i];
      for (const long i : {0L, n - 1}) f[i] += u[i == 0 ? 1 : i - 1] + below[i] + above[i] - 3 * u[i];
    }
  }
  return 0;
}

void seed(double* u, double third) {
  const std::array<double, fields> start{0.417 - third, 0.032, 0, third, 0.468, 0.083, 0.984, 0.016, 0, 0};
  const auto wave = [](long i) { return std::sin(M_PI * (static_cast<double>(i) + 0.5) / 64); };
  for (long k = 0; k < fields; ++k) std::fill_n(u + k * cells, cells, start[k]);
  for (long i = 0; i < cells; ++i) {
    u[I2 * cells + i] = 0.01 * std::pow(wave(i % n) * wave(i / n), 8);
    u[i] -= u[I2 * cells + i];
  }
}

template <class Entry>
void assign(N_Vector z, Entry entry) {
  double* values = NV_DATA_S(z);
#pragma omp simd
  for (long i = 0; i < fields * cells; ++i) values[i] = entry(i);
}

template <class Term>
double sum(Term term) {
  double total = 0;
#pragma omp simd reduction(+ : total)
  for (long i = 0; i < fields * cells; ++i) total += term(i);
  return total;
}

/// Debian's serial vector is several times slower than these loops, compiled for this processor.
void tune_operations(N_Vector_Ops ops) {
  using V = N_Vector;
  ops->nvlinearsum = [](double a, V x, double b, V y, V z) {
    assign(z, [=, p = NV_DATA_S(x), q = NV_DATA_S(y)](long i) { return a * p[i] + b * q[i]; });
  };
  ops->nvconst = [](double a, V z) { assign(z, [=](long) { return a; }); };
  ops->nvscale = [](double a, V x, V z) { assign(z, [=, p = NV_DATA_S(x)](long i) { return a * p[i]; }); };
  ops->nvaddconst = [](V x, double a, V z) { assign(z, [=, p = NV_DATA_S(x)](long i) { return a + p[i]; }); };
  ops->nvabs = [](V x, V z) { assign(z, [p = NV_DATA_S(x)](long i) { return std::abs(p[i]); }); };
  ops->nvinv = [](V x, V z) { assign(z, [p = NV_DATA_S(x)](long i) { return 1 / p[i]; }); };
  ops->nvprod = [](V x, V y, V z) { assign(z, [p = NV_DATA_S(x), q = NV_DATA_S(y)](long i) { return p[i] * q[i]; }); };
  ops->nvdiv = [](V x, V y, V z) { assign(z, [p = NV_DATA_S(x), q = NV_DATA_S(y)](long i) { return p[i] / q[i]; }); };
  ops->nvdotprod = [](V x, V y) { return sum([p = NV_DATA_S(x), q = NV_DATA_S(y)](long i) { return p[i] * q[i]; }); };
  ops->nvwrmsnorm = [](V x, V w) {
    return std::sqrt(sum([p = NV_DATA_S(x), q = NV_DATA_S(w)](long i) { return p[i] * q[i] * p[i] * q[i]; }) /
                     (fields * cells));
  };
}

int solve_explicitly(N_Vector u, int order, double step, SUNContext context) {
  void* solver = ERKStepCreate(rates, 0, u, context);
  // The midpoint rule: with its own table for Heun's, ARKODE 6.4 diverges at this step.
  std::array<double, 4> matrix{0, 0, 0.5, 0};
  std::array<double, 2> nodes{0, 0.5}, weights{0, 1};
  ERKStepSetOrder(solver, order);
  if (order == 2)
    ERKStepSetTable(solver, ARKodeButcherTable_Create(2, 2, 0, nodes.data(), matrix.data(), weights.data(), nullptr));
  ERKStepSetFixedStep(solver, step);
  ERKStepSetMaxNumSteps(solver, -1);
  ERKStepSetStopTime(solver, days);
  double reached = 0;
  return ERKStepEvolve(solver, days, u, &reached, ARK_NORMAL);
}

int solve_implicitly(N_Vector u, double tolerance, SUNContext context) {
  void* solver = CVodeCreate(CV_BDF, context);
  CVodeInit(solver, rates, 0, u);
  CVodeSStolerances(solver, tolerance, tolerance / 100);
  CVodeSetLinearSolver(solver, SUNLinSol_SPGMR(u, SUN_PREC_NONE, 5, context), nullptr);
  CVodeSetMaxNumSteps(solver, -1);
  double reached = 0;
  return CVode(solver, days, u, &reached, CV_NORMAL);
}

}  // namespace

int main(int count, char** words) {
  const bool is_explicit = count == 5 && std::string(words[2]) == "erk";
  if (!is_explicit && count != 4) return 2;
  const std::string benchmark = words[1];
  const auto wave = [](long i) { return std::cos(M_PI * (static_cast<double>(i) + 0.5) / 32); };
  for (long i = 0; benchmark == "season" && i < cells; ++i) mosquitoes.push_back(1 + 0.3 * wave(i % n) * wave(i / n));
  SUNContext context = nullptr;
  SUNContext_Create(nullptr, &context);
  N_Vector u = N_VNew_Serial(fields * cells, context);
  tune_operations(u->ops);
  seed(NV_DATA_S(u), benchmark == "three-strains" ? 1e-4 : 0);
  const auto start = std::chrono::steady_clock::now();
  const int status = is_explicit ? solve_explicitly(u, std::stoi(words[3]), std::stod(words[4]), context)
                                 : solve_implicitly(u, std::stod(words[3]), context);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  const double* infected = NV_DATA_S(u) + I2 * cells;
  std::printf("{\"mean_I2\": %.12e, \"solve_seconds\": %.3f}\n",
              std::accumulate(infected, infected + cells, 0.0) / cells, taken.count());
  return status < 0 ? 1 : 0;
}
