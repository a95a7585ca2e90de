/* The plane benchmark as a PETSc user would write it: DMDA, ten interleaved fields, a stock TS.
   Build: mpicc -O3 -march=native plane_petsc.c $(pkg-config --cflags --libs PETSc) -lm
   Takes -cells N, -days T, -season, -three_strains and any -ts_* option.
   Prints the mean of I2 and the solve time. */
#include <petscdmda.h>
#include <petscts.h>

typedef struct {
  double S, Ih[3], R, J, Sv, Iv[3];
} Cell;
typedef struct {
  double cure[3], exit[3], to_human[3], to_immune[3], to_vector[3];
  double* map; /* m/10 by cell, row by row; NULL without -season */
} Rates;

static const double c = 0.03, e = 0.002, mu = 5.5e-5, nu = 1e-4, b_immune = 0.02, d = 1.0;
static const double muv[3] = {0.12, 0.2, 0.22};

static Rates default_rates(void) {
  const double cure[3] = {0.4 * 0.005 + 0.6 * 0.1, 0.005, 0}, latency[3] = {10, 8, 7};
  Rates r = {.map = NULL};
  for (int n = 0; n < 3; n++) {
    r.cure[n] = cure[n];
    r.exit[n] = cure[n] + c + mu + nu;
    r.to_human[n] = 0.3 * 10 * 0.5 * exp(-10 * muv[n]);
    r.to_immune[n] = r.to_human[n] / 2;
    r.to_vector[n] = 0.3 * 0.5 * exp(-latency[n] * r.exit[n]);
  }
  return r;
}

/* Cells of 1 km, no flux through the edges. */
static PetscErrorCode rhs(DMDALocalInfo* g, PetscReal t, Cell** u, Cell** f, const Rates* rates) {
  const Rates r = *rates;
  const double bites = r.map ? 1 + 0.2 * sin(2 * M_PI * t / 365) : 1;
  for (int j = g->ys; j < g->ys + g->ym; j++)
    for (int i = g->xs; i < g->xs + g->xm; i++) {
      const Cell q = u[j][i];
      const Cell *W = &u[j][i - (i > 0)], *E = &u[j][i + (i < g->mx - 1)];
      const Cell *S = &u[j - (j > 0)][i], *N = &u[j + (j < g->my - 1)][i];
      const double bitten = r.map ? bites * r.map[j * g->mx + i] : 1;
      Cell o = {.S = mu * (1 - q.S) + e * q.R,
                .R = b_immune * q.J - (e + mu) * q.R,
                .J = -(b_immune + mu) * q.J,
                .Sv = d * (W->Sv + E->Sv + S->Sv + N->Sv - 4 * q.Sv)};
      for (int n = 0; n < 3; n++) {
        const double risk = bitten * q.Iv[n];
        const double human = r.to_human[n] * q.S * risk, immune = r.to_immune[n] * q.R * risk;
        const double vector = r.to_vector[n] * bites * q.Sv * q.Ih[n] - muv[n] * q.Iv[n];
        o.S += (r.cure[n] + nu) * q.Ih[n] - human;
        o.Ih[n] = human - r.exit[n] * q.Ih[n];
        o.R += c * q.Ih[n] - immune;
        o.J += immune;
        o.Sv -= vector;
        o.Iv[n] = vector + d * (W->Iv[n] + E->Iv[n] + S->Iv[n] + N->Iv[n] - 4 * q.Iv[n]);
      }
      f[j][i] = o;
    }
  return 0;
}

static PetscErrorCode seed(DM grid, Vec state, double I3) {
  DMDALocalInfo g;
  Cell** u;
  PetscCall(DMDAGetLocalInfo(grid, &g));
  PetscCall(DMDAVecGetArray(grid, state, &u));
  for (int j = g.ys; j < g.ys + g.ym; j++)
    for (int i = g.xs; i < g.xs + g.xm; i++) {
      const double I2 = 0.01 * pow(sin(M_PI * (i + 0.5) / 64) * sin(M_PI * (j + 0.5) / 64), 8);
      u[j][i] = (Cell){0.417 - I2 - I3, {0.032, I2, I3}, 0.468, 0.083, 0.984, {0.016, 0, 0}};
    }
  return DMDAVecRestoreArray(grid, state, &u);
}

int main(int argc, char** argv) {
  PetscInt cells = 512, steps;
  PetscReal days = 365;
  PetscScalar sums[10];
  Rates rates = default_rates();
  PetscBool season, three_strains;
  DM grid;
  TS ts;
  Vec u;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-cells", &cells, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-days", &days, NULL));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-season", &season));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-three_strains", &three_strains));
  if (season) PetscCall(PetscMalloc1(cells * cells, &rates.map));
  for (int j = 0; season && j < cells; j++)
    for (int i = 0; i < cells; i++)
      rates.map[j * cells + i] = 1 + 0.3 * cos(M_PI * (i + 0.5) / 32) * cos(M_PI * (j + 0.5) / 32);
  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, cells, cells,
                         PETSC_DECIDE, PETSC_DECIDE, 10, 1, NULL, NULL, &grid));
  PetscCall(DMSetUp(grid));
  PetscCall(DMDATSSetRHSFunctionLocal(grid, INSERT_VALUES, (DMDATSRHSFunctionLocal)rhs, &rates));
  PetscCall(DMCreateGlobalVector(grid, &u));
  PetscCall(seed(grid, u, three_strains ? 1e-4 : 0));
  PetscCall(TSCreate(PETSC_COMM_WORLD, &ts));
  PetscCall(TSSetDM(ts, grid));
  PetscCall(TSSetType(ts, TSRK));
  PetscCall(TSSetMaxTime(ts, days));
  PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
  PetscCall(TSSetFromOptions(ts));
  const double start = MPI_Wtime();
  PetscCall(TSSolve(ts, u));
  const double seconds = MPI_Wtime() - start;
  PetscCall(TSGetStepNumber(ts, &steps));
  PetscCall(VecStrideSumAll(u, sums));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "{\"mean_I2\": %.12e, \"steps\": %d, \"solve_seconds\": %.3f}\n",
                        sums[2] / cells / cells, (int)steps, seconds));
  PetscCall(TSDestroy(&ts));
  PetscCall(VecDestroy(&u));
  PetscCall(DMDestroy(&grid));
  PetscCall(PetscFree(rates.map));
  return PetscFinalize();
}
