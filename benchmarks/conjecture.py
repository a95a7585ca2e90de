#!/usr/bin/python3
"""Puts the linear conjecture on trial over seeded parameter sets of the resistance model.

It can be stopped and started again. Prints the table of docs/validation.md, and leaves that page's conjecture.csv and
conjecture.png in its folder.
"""
import argparse
import csv
import os
from pathlib import Path

from matplotlib.figure import Figure

from program import PROGRAM, ROOT, Json, output_of, resfront, table

# Two more parameters place each set where it is wanted: the resident's alpha1, and z = alpha2/alpha1 - 1.
EXTRA_PARAMETERS = "[parameters]\nresident_alpha = 2\nz = 0.3\n"
SCENARIO = """model = "resistance-by-z.toml"
[parameters]
a1 = "resident_alpha*b1*muv1/av1"
a2 = "(1 + z)*resident_alpha*b2*muv2/av2"
abar1 = "a1*p_immune/p"
abar2 = "a2*p_immune/p"
"""

WIDE = {"z": "0.03:10:log", "resident_alpha": "1.1:20:log", "f": "0:1", "b_partial": "0.001:0.1:log",
        "c": "0.003:0.1:log", "muv1": "0.05:0.5:log", "muv2": "0.05:0.5:log", "T1": "2:15", "T2": "2:15",
        "d": "0.01:100:log", "k": "0.1:1:log", "e": "0.001:0.03:log", "b_immune": "0.005:0.1:log", "p_immune": "0:0.5"}

# The hunt: a front is pushed if the invader eases its own way. Here the resident reaches far beyond the invader's edge
# (long-lived mosquitoes) and holds much down (a high alpha1), so its retreat should free hosts ahead of the front.
HUNT = {"z": "0.02:1:log", "resident_alpha": "3:50:log", "muv1": "0.01:0.1:log", "muv2": "0.2:1:log",
        "e": "0.005:0.1:log"}

GROUPS: dict[str, tuple[int, dict[str, str]]] = {
    "wide": (260, WIDE),
    "human diffusion": (120, {**WIDE, "d": "0.1:10:log", "d_human": "0.01:10:log"}),
    "near the threshold": (50, {**WIDE, "z": "0.003:0.03:log"}),
    "hunt": (90, {**WIDE, **HUNT}),
}


def run_group(name: str, seed: int, folder: Path, ranks: int) -> list[Json]:
    count, ranges = GROUPS[name]
    axes = [word for key, extent in ranges.items() for word in ("--vary", f"{key}={extent}")]
    result = resfront("sweep", folder / "trial.toml", *axes, "--samples", str(count), "--seed", str(seed), "--measure",
                      "--invader", "partial", "--resident", "sensitive", "-o", folder / name.replace(" ", "-"),
                      "--resume", ranks=ranks)
    return [{"group": name, "index": index, **point, **(point["fronts"] or [{"verdict": "failed"}])[0]}
            for index, point in enumerate(result["points"])]


def summary_row(name: str, points: list[Json]) -> list[object]:
    pulled = [point for point in points if point["verdict"] == "pulled"]
    errors = sorted(abs(relative(point, "difference")) for point in pulled)
    within = sum(abs(point["difference"]) <= point["uncertainty"] for point in pulled)
    pushed = sum(point["verdict"] == "pushed" for point in points)
    spread = [f"{errors[round(share * (len(errors) - 1))]:.1e}" for share in (0.5, 0.95, 1)]
    return [name, len(points), len(pulled), pushed, len(points) - len(pulled) - pushed, *spread,
            f"{100 * within / len(pulled):.1f}%"]


def relative(point: Json, key: str) -> float:
    return float(point[key] / point["predicted"])


def write_sets(points: list[Json], path: Path) -> None:
    names = sorted({name for point in points for name in point["set"]})
    results = ("predicted", "measured", "uncertainty", "lag")
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["group", "point", *names, *results, "verdict"])
        for point in points:
            numbers = [*(point["set"].get(name) for name in names), *(point.get(key) for key in results)]
            cells = ["" if number is None else f"{number:.7g}" for number in numbers]
            writer.writerow([point["group"], point["index"], *cells, point["verdict"]])


def draw(points: list[Json], path: Path) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for verdict, colour, marker in (("pulled", "#0072b2", "."), ("pushed", "#d55e00", "^"), ("unresolved", "k", "x")):
        own = [point for point in points if point["verdict"] == verdict and point.get("measured") is not None]
        if own:
            axes.plot([point["set"]["muv2"] / point["set"]["muv1"] for point in own],
                      [abs(relative(point, "difference")) for point in own],
                      marker, color=colour, markersize=5, label=f"{verdict} ({len(own)})")
    axes.axvline(0.2 / 0.12, color="grey", linestyle="--", label="the published ratio")
    axes.set(xscale="log", yscale="log", xlabel="death rate of the invader's mosquitoes over the resident's, muv2/muv1",
             ylabel="|measured - predicted| / predicted")
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ranks", type=int, default=os.cpu_count())
    parser.add_argument("--folder", type=Path, default=ROOT / "results" / "conjecture")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    model = output_of([PROGRAM, "models", "resistance"]).replace("[parameters]\n", EXTRA_PARAMETERS)
    (options.folder / "resistance-by-z.toml").write_text(model)
    (options.folder / "trial.toml").write_text(SCENARIO)

    groups = {name: run_group(name, seed, options.folder, options.ranks) for seed, name in enumerate(GROUPS, 1)}
    everything = [point for points in groups.values() for point in points]
    print(table(["group", "sets", "pulled", "pushed", "unresolved", "median error", "95th percentile", "largest",
                 "within uncertainty"], [summary_row(*group) for group in {**groups, "all": everything}.items()]))
    write_sets(everything, options.folder / "conjecture.csv")
    draw(everything, options.folder / "conjecture.png")


if __name__ == "__main__":
    main()
