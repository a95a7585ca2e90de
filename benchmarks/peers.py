"""The benchmarks on one rank, by resfront and by its peers, and the work-precision plot."""
import json
import sys
from pathlib import Path
from typing import NamedTuple

import matplotlib

from program import ROOT, Word, output_of, resfront, table

PLANE = ROOT / "benchmarks" / "plane.toml"
BUILT = ROOT / "build" / "benchmarks"
# The mean of I2 at the end, good to 4e-10 of itself: by plane_petsc -cells 64 -ts_rk_type 5dp -ts_dt 0.1.
EXACT = {"plane": 0.01232314584, "season": 0.002161917525, "three-strains": 0.01218248606}


class Timing(NamedTuple):
    solver: str
    settings: str
    seconds: float
    error: float


Peer = tuple[str, str, list[Word]]


def peers_for(benchmark: str) -> list[Peer]:
    """Explicit ones step at their stability limit, which is as fast as they can go, whatever the accuracy asked."""
    def petsc(settings: str, options: str) -> Peer:
        flags = [] if benchmark == "plane" else ["-" + benchmark.replace("-", "_")]
        return "PETSc", settings, [BUILT / "plane_petsc", "-ts_adapt_type", "none", *options.split(), *flags]

    def cvode(tolerance: str) -> Peer:
        return "SUNDIALS", f"CVODE BDF-GMRES, {tolerance}", [BUILT / "plane_sundials", benchmark, "bdf", tolerance]

    contenders = [petsc("Heun, step 0.24", "-ts_rk_type 2a -ts_dt 0.24"), cvode("1e-5"), cvode("3e-6"), cvode("1e-6")]
    if benchmark != "plane":
        return contenders
    return [petsc("Euler, step 0.24", "-ts_type euler -ts_dt 0.24"),
            petsc("third order, step 0.3", "-ts_rk_type 3 -ts_dt 0.3"), *contenders, cvode("1e-7"), cvode("1e-8"),
            ("SUNDIALS", "ARKODE midpoint, step 0.24", [BUILT / "plane_sundials", benchmark, "erk", "2", "0.24"]),
            ("Numba", "Heun, step 0.24", [sys.executable, ROOT / "benchmarks" / "plane_numba.py"])]


def time_everyone(benchmark: str, folder: Path) -> list[Timing]:
    """A peer's run is long enough to even out the machine's moods. Ours is the median of runs spread among theirs."""
    def ours(tolerance: str) -> Timing:
        run = resfront("run", PLANE.with_stem(benchmark), "--set", f"time.tolerance={tolerance}",
                       "-o", folder / "plane", "--overwrite")
        return Timing("resfront", f"tolerance {tolerance}", run["solve_seconds"], error(run["final"]["I2"]["mean"]))

    def error(mean: float) -> float:
        return abs(mean / EXACT[benchmark] - 1)

    tolerances = ["1e-3", "1e-4", *(["1e-5", "1e-6", "1e-7"] if benchmark == "plane" else [])]
    own: dict[str, list[Timing]] = {tolerance: [] for tolerance in tolerances}
    theirs: list[Timing] = []
    for solver, settings, command in peers_for(benchmark):
        for tolerance in tolerances if len(theirs) in (1, 3, 5) else tolerances[:2]:
            own[tolerance].append(ours(tolerance))
        result = json.loads(output_of(command))
        theirs.append(Timing(solver, settings, result["solve_seconds"], error(result["mean_I2"])))
    return [sorted(runs, key=lambda run: run.seconds)[len(runs) // 2] for runs in own.values()] + theirs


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


def lead(timings: list[Timing], bound: float) -> list[str]:
    fit = sorted((timing for timing in timings if timing.error < bound), key=lambda timing: timing.seconds)
    ours, best = (next(timing for timing in fit if (timing.solver == "resfront") == own) for own in (True, False))
    usual = next((timing for timing in fit if timing.settings == "tolerance 1e-4"), None)
    return [f"{bound:.0e}", f"{best.solver}, {best.settings}", f"{best.seconds / ours.seconds:.1f}",
            f"{best.seconds / usual.seconds:.1f}" if usual else ""]


def report(folder: Path) -> str:
    timings = {benchmark: time_everyone(benchmark, folder) for benchmark in EXACT}
    plot(timings["plane"], folder / "work-precision.svg")
    leads = [[benchmark, *lead(timings[benchmark], 1e-4)] for benchmark in EXACT]
    leads += [["plane", *lead(timings["plane"], bound)] for bound in (1e-3, 1e-5, 1e-6, 1e-7)]
    rows = [[benchmark, timing.solver, timing.settings, f"{timing.seconds:.2f}", f"{timing.error:.1e}"]
            for benchmark in EXACT for timing in timings[benchmark]]
    return "\n".join([
        table(["benchmark", "error under", "fastest peer", "resfront is faster by", "at its default tolerance"], leads),
        table(["benchmark", "solver", "settings", "seconds", "error"], rows)])
