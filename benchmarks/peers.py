"""The plane benchmark on one rank, by resfront and by its peers, and the work-precision plot."""
import json
import sys
from pathlib import Path
from typing import NamedTuple

import matplotlib

from program import ROOT, Word, output_of, resfront, table

PLANE = ROOT / "benchmarks" / "plane.toml"
BUILT = ROOT / "build" / "benchmarks"
EXACT = 0.01232314584  # the mean of I2 at the end, good to 4e-10 of itself


class Timing(NamedTuple):
    solver: str
    settings: str
    seconds: float
    error: float


def petsc(options: str) -> list[Word]:
    return [BUILT / "plane_petsc", "-ts_adapt_type", "none", *options.split()]


# Explicit peers step at their stability limit, which is as fast as they can go, whatever the accuracy asked.
PEERS: list[tuple[str, str, list[Word]]] = [
    ("PETSc", "Euler, step 0.24", petsc("-ts_type euler -ts_dt 0.24")),
    ("PETSc", "Heun, step 0.24", petsc("-ts_rk_type 2a -ts_dt 0.24")),
    ("PETSc", "third order, step 0.3", petsc("-ts_rk_type 3 -ts_dt 0.3")),
    ("Numba", "Heun, step 0.24", [sys.executable, ROOT / "benchmarks" / "plane_numba.py"]),
    ("SUNDIALS", "ARKODE midpoint, step 0.24", [BUILT / "plane_sundials", "erk", "2", "0.24"]),
]
for bdf_tolerance in ("1e-5", "3e-6", "1e-6", "1e-7", "1e-8"):
    PEERS.append(("SUNDIALS", f"CVODE BDF-GMRES, {bdf_tolerance}", [BUILT / "plane_sundials", "bdf", bdf_tolerance]))


def time_everyone(folder: Path) -> list[Timing]:
    timings = []
    for tolerance in ("1e-3", "1e-4", "1e-5", "1e-6", "1e-7"):
        run = resfront("run", PLANE, "--set", f"time.tolerance={tolerance}", "-o", folder / "plane", "--overwrite")
        error = abs(run["final"]["I2"]["mean"] / EXACT - 1)
        timings.append(Timing("resfront", f"tolerance {tolerance}", run["solve_seconds"], error))
    for solver, settings, command in PEERS:
        result = json.loads(output_of(command))
        timings.append(Timing(solver, settings, result["solve_seconds"], abs(result["mean_I2"] / EXACT - 1)))
    return timings


def plot(timings: list[Timing], path: Path) -> None:
    matplotlib.use("svg")
    from matplotlib import pyplot
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "resfront"})
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for solver, marker in zip(dict.fromkeys(timing.solver for timing in timings), "os^D"):
        own = [timing for timing in timings if timing.solver == solver]
        axes.loglog([timing.error for timing in own], [timing.seconds for timing in own],
                    marker + ("-" if solver == "resfront" else ""), label=solver)
    axes.set(xlabel="relative error in the mean of I2", ylabel="solve time (s)", title="The plane benchmark, one rank")
    axes.invert_xaxis()
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def report(folder: Path) -> str:
    timings = time_everyone(folder)
    plot(timings, folder / "work-precision.svg")
    leads = []
    for bound in (1e-3, 1e-4, 1e-5, 1e-6, 1e-7):
        fit = sorted((timing for timing in timings if timing.error < bound), key=lambda timing: timing.seconds)
        ours, best = (next(timing for timing in fit if (timing.solver == "resfront") == own) for own in (True, False))
        leads.append([f"{bound:.0e}", f"{best.solver}, {best.settings}", f"{best.seconds / ours.seconds:.1f}"])
    rows = [[timing.solver, timing.settings, f"{timing.seconds:.2f}", f"{timing.error:.1e}"] for timing in timings]
    return table(["solver", "settings", "seconds", "error"], rows) + "\n" + table(
        ["error under", "fastest peer", "resfront is faster by"], leads)
