"""Speed, scaling and memory. Started by benchmarks/run; every figure is a ratio within this one run."""
import json
import math
import sys
from pathlib import Path

import peers
from program import PROGRAM, ROOT, Json, launcher, output_of, resfront, table

FOLDER = ROOT / "results" / "benchmarks"
COUNTRY = ROOT / "examples" / "country"

# The plane benchmark's waves, at its spacing, on other ground. The country is the example's, enlarged.
MAP = ["domain={kind='map', file='country.geojson', spacing=1}",
       f"f={{raster='{COUNTRY / 'coverage.asc'}', crs='EPSG:4326', scale=0.01, missing='nearest'}}"]
MESH = ["domain={kind='mesh', file='square.msh'}"]
FLOPS_PER_CELL_AND_STAGE = 160  # of the resistance kernel, counting a fused multiply-add as two
STATE_BYTES = 80


def words_for(settings: list[str]) -> list[str]:
    located = [text.replace("file='", f"file='{FOLDER}/") for text in settings]
    return [str(peers.PLANE), "-o", str(FOLDER / "run"), "--overwrite", *(w for s in located for w in ("--set", s))]


def best_run(settings: list[str], ranks: int = 1, tries: int = 2, simd: str = "avx512", petsc: str = "") -> Json:
    runs = [resfront("run", *words_for(settings), "--", *petsc.split(), ranks=ranks, variables={"RESFRONT_SIMD": simd})
            for _ in range(tries)]
    return min(runs, key=lambda run: float(run["solve_seconds"] + run["output_seconds"]))


def nanoseconds(run: Json) -> float:
    """Per cell and stage."""
    return float(1e9 * run["solve_seconds"] / run["cells"] / run["stages"])


def peak_bytes(settings: list[str], ranks: int) -> int:
    """Of the largest rank."""
    log = FOLDER / "memory.txt"
    log.write_text("")
    output_of([*launcher(ranks), "/usr/bin/time", "-f", "%M", "-a", "-o", log, PROGRAM, "run", *words_for(settings)])
    return 1024 * max(map(int, log.read_text().split()))


def make_ground() -> None:
    (FOLDER / "square.geo").write_text('SetFactory("OpenCASCADE");\nRectangle(1) = {0, 0, 0, 512, 512};\n'
                                       "Mesh.MeshSizeMin = 1.075;\nMesh.MeshSizeMax = 1.075;\n")
    if not (FOLDER / "square.msh").exists():
        output_of(["gmsh", "-2", "-bin", FOLDER / "square.geo"])
    outline = json.loads((COUNTRY / "outline.geojson").read_text())
    for polygon in outline["coordinates"]:
        polygon[0] = [[2.2 * lon, -8 + 2.2 * (lat + 8)] for lon, lat in polygon[0]]
    (FOLDER / "country.geojson").write_text(json.dumps(outline))


def projection(plane: Json, two_ranks: Json) -> str:
    """Africa at 1 km for 30 years, on square parts, each rank as fast as one here with a map's weights."""
    cells, years, latency, bandwidth, depth = 30e6, 30, 3e-6, 0.4e9, 10
    steps, stages = years * plane["steps"], years * plane["stages"]
    rows = []
    for ranks in (64, 256, 1024, 4096):
        side = math.sqrt(cells / ranks)
        repeated = ((side + stages / steps) / side) ** 2
        compute = stages * side**2 * repeated * nanoseconds(plane) * 1e-9
        halo = ((side + 2 * depth) ** 2 - side**2) * STATE_BYTES
        exchanges = two_ranks["halo"]["exchanges"] / two_ranks["steps"]
        talk = steps * (exchanges * (8 * latency + halo / bandwidth) + 2 * 2 * math.log2(ranks) * latency)
        ideal = stages * side**2 * nanoseconds(plane) * 1e-9
        rows.append([ranks, f"{halo / 1e3:.0f}", f"{compute:.1f}", f"{talk:.1f}", f"{ideal / (compute + talk):.0%}"])
    return table(["ranks", "halo (kB a step)", "computing (s)", "communication (s)", "efficiency"], rows)


def scaling() -> str:
    grounds: dict[str, list[str]] = {"rectangle": [], "map with a raster": MAP, "mesh": MESH}
    one = {name: best_run([*settings, "output.maps=false"]) for name, settings in grounds.items()}
    two = {name: best_run([*settings, "output.maps=false"], ranks=2) for name, settings in grounds.items()}
    alike = {name: nanoseconds(best_run([*settings, "output.maps=false"], petsc="-ts_adapt_type none -ts_dt 2.5"))
             for name, settings in grounds.items()}
    plane = one["rectangle"]
    text = table(["domain", "cells", "steps", "stages", "ns per cell and stage", "against the rectangle",
                  "the same, at equal steps", "two ranks are faster by", "exchanges", "ghost cells"],
                 [[name, run["cells"], run["steps"], run["stages"], f"{nanoseconds(run):.2f}",
                   f"{nanoseconds(run) / nanoseconds(plane):.2f}", f"{alike[name] / alike['rectangle']:.2f}",
                   f"{run['solve_seconds'] / two[name]['solve_seconds']:.2f}", two[name]["halo"]["exchanges"],
                   two[name]["halo"]["ghost_cells"]] for name, run in one.items()])

    large, small = ["domain.size=[1280, 2048]"], ["domain.size=[64, 64]"]
    brief = ["time.end=100", "output.every=50"]
    framed = best_run(["output.every=40.56"])
    machine = json.loads(output_of([peers.BUILT / "machine"]))
    rate = FLOPS_PER_CELL_AND_STAGE / nanoseconds(plane)
    traffic = 3 * STATE_BYTES * plane["steps"] / plane["stages"] / nanoseconds(plane)
    many = best_run([], ranks=16, tries=1)["final"]["I2"]["mean"]
    facts = [
        ["time per cell at ten times the cells", f"{nanoseconds(best_run(large, tries=1)) / nanoseconds(plane):.2f}"],
        *[[f"bytes per cell on the largest of {ranks} rank(s)",
           f"{(peak_bytes(large + brief, ranks) - peak_bytes(small + brief, ranks)) / (1280 * 2048):.0f}"]
          for ranks in (1, 2, 4)],
        ["time added by ten frames", f"{total(framed) / total(plane) - 1:.0%}"],
        ["the map's time with arrival maps, against without",
         f"{nanoseconds(best_run(MAP)) / nanoseconds(one['map with a raster']):.2f}"],
        *[[f"time with {simd} vectors, against the widest",
           f"{nanoseconds(best_run([], tries=1, simd=simd)) / nanoseconds(plane):.2f}"]
          for simd in ("avx2", "baseline")],
        ["a user's copy of the model, against the bundled one", f"{nanoseconds(own_copy()) / nanoseconds(plane):.2f}"],
        ["arithmetic, of one core's peak", f"{rate:.0f} of {machine['gigaflops']:.0f} Gflop/s"],
        ["memory traffic, of one core's triad", f"{traffic:.0f} of {machine['gigabytes_per_second']:.0f} GB/s"],
        ["16 ranks against one, in the mean of I2", f"{abs(many / plane['final']['I2']['mean'] - 1):.0e}"]]
    return "\n".join([text, table(["quantity", "measured"], facts),
                      projection(one["map with a raster"], two["map with a raster"])])


def total(run: Json) -> float:
    return float(run["solve_seconds"] + run["output_seconds"])


def own_copy() -> Json:
    """With one product reordered, so that it matches no bundled kernel."""
    path: Path = FOLDER / "own.toml"
    path.write_text(output_of([PROGRAM, "models", "resistance"]).replace('"e*R"', '"R*e"'))
    scenario = FOLDER / "own-plane.toml"
    scenario.write_text(peers.PLANE.read_text().replace('"resistance"', '"own.toml"'))
    runs = [resfront("run", scenario, "-o", FOLDER / "run", "--overwrite") for _ in range(3)]
    assert runs[-1]["kernel"] == "cached"
    return min(runs, key=total)


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    parts = sys.argv[1:] or ["peers", "scaling"]
    if "peers" in parts:
        print(peers.report(FOLDER), flush=True)
    if "scaling" in parts:
        make_ground()
        print(scaling())
