"""What the benchmarks share: starting feederlab, and saying which targets are met."""

import json
import os
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

BINARY = os.environ.get("FEEDERLAB", "target/release/feederlab")
NO_ROUTE = 3

# Whether a target is met, and the sentence that says what was measured.
Target = tuple[bool, str]


def solve_case(path: Path, row: Mapping[str, str], *options: object) -> tuple[int, dict[str, Any]]:
    """The exit status and the answer of `solve` on one thread, with the row's hub and limits."""
    command = [BINARY, "solve", str(path), "--json", "--threads", "1", *map(str, options)]
    for key in filter(row.get, ["hub", "feeders", "min_tour", "max_tour"]):
        command += [f"--{key.replace('_', '-')}", row[key]]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, NO_ROUTE):
        raise SystemExit(f"failed: {' '.join(command)}\n{done.stderr}")
    return done.returncode, json.loads(done.stdout)


def report_targets(targets: list[Target]) -> bool:
    """Prints a line for each target, and returns whether all are met."""
    print("\n" + "\n".join(f"{'met' if met else 'MISSED':<8}{text}" for met, text in targets))
    return all(met for met, _ in targets)
