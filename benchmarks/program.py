"""Calls the built resfront from a benchmark."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any, Optional, Sequence, Union

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("RESFRONT", str(ROOT / "build" / "resfront"))
ENVIRONMENT = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
               "OMPI_MCA_rmaps_base_oversubscribe": "1", "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}

Json = dict[str, Any]
Word = Union[str, Path]


def output_of(command: Sequence[Word], variables: Optional[dict[str, str]] = None,
              statuses: Sequence[int] = (0,)) -> str:
    """Any exit status but those is an error."""
    done = subprocess.run([str(word) for word in command], env={**ENVIRONMENT, **(variables or {})},
                          stdout=subprocess.PIPE, text=True)
    if done.returncode not in statuses:
        raise subprocess.CalledProcessError(done.returncode, done.args, done.stdout)
    return done.stdout


def launcher(ranks: int) -> list[Word]:
    return ["mpirun", "-n", str(ranks)] if ranks > 1 else []


def resfront(*words: Word, ranks: int = 1, variables: Optional[dict[str, str]] = None) -> Json:
    result: Json = json.loads(output_of([*launcher(ranks), PROGRAM, words[0], "--json", *words[1:]], variables))
    return result


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """As Markdown."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
