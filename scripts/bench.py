"""Wall time and peak memory of whole feederlab processes."""

import argparse
import json
import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

BINARY = os.environ.get("FEEDERLAB", "target/release/feederlab")
ONE_READING = ["reproduce", "table-1", "--reading", "printed"]


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(*arguments: object) -> Measured:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        command = [BINARY, *map(str, arguments)]
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            raise SystemExit(f"failed: {' '.join(command)}")
        output.seek(0)
        # Linux counts kibibytes, and macOS bytes.
        unit = 1 if os.uname().sysname == "Darwin" else 1024
        return Measured(seconds, usage.ru_maxrss * unit / 1e6, output.read())


def show(name: str, runs: list[Measured], remark: str = "") -> float:
    """Prints and returns the median time."""
    times = [run.seconds for run in runs]
    median, peak = statistics.median(times), max(run.megabytes for run in runs)
    spread = f"({min(times):.2f} to {max(times):.2f})" if len(runs) > 1 else ""
    print(f"{name:<42}{median:8.2f} s {spread:<18}{peak:6.0f} MB  {remark}".rstrip(), flush=True)
    return median


def table_1(work: Path) -> None:
    runs: dict[int, list[Measured]] = {1: [], 2: []}
    for repeat in range(15):
        for threads, measured in runs.items():
            out = work / f"{repeat}-{threads}"
            measured.append(measure(*ONE_READING, "--threads", threads, "--out", out))
    one = show("Table 1, one reading, 1 thread", runs[1])
    two = show("Table 1, one reading, 2 threads", runs[2])
    print(f"Two threads are {one / two:.2f} times as fast as one.")


def paper(work: Path) -> None:
    for target in ["all", "studies"]:
        show(f"reproduce {target}", [measure("reproduce", target, "--out", work / target)])


def optima(work: Path) -> None:
    measure(*ONE_READING, "--out", work)
    run = measure("export", work, "--out", work / "csv")
    rows = (work / "csv" / "optima.csv").read_text().splitlines()[1:]
    proven = sum(",true," in row for row in rows)
    show("export with a series' optima", [run], f"{proven} of {len(rows)} optimal")


def scale(work: Path) -> None:
    for series, repeats in [(1, 7), (10, 3), (100, 1)]:
        outs = [work / f"{series}-{repeat}" for repeat in range(repeats)]
        runs = [measure(*ONE_READING, "--series", f"1-{series}", "--out", out) for out in outs]
        each = statistics.median(run.seconds for run in runs) / series
        show(f"Table 1 of {series} series", runs, f"{each:.2f} s a series")
    stored = [*ONE_READING, "--series", "1-100", "--out", work / "100-0"]
    show("Table 1 from 100 stored series", [measure(*stored)])
    show("compare on 100 series, with optima", [measure("compare", work / "100-0")])
    show("report on 100 series", [measure("report", work / "100-0")])


def large(work: Path) -> None:
    draw = random.Random(1)
    for ports in [200, 1000, 5000]:
        rows = [f"{port},{draw.uniform(0, 1e4)},{draw.uniform(0, 1e4)}" for port in range(ports)]
        (work / "ports.csv").write_text("\n".join(["id,x,y", *rows]))
        run = measure("solve", work / "ports.csv", "--json")
        answer = json.loads(run.output)
        excess = 100 * (answer["length"] / answer["lower_bound"] - 1)
        show(f"solve {ports} random ports", [run], f"{excess:.1f} % above its bound")


SECTIONS: dict[str, Callable[[Path], None]] = {
    "table-1": table_1,
    "paper": paper,
    "optima": optima,
    "scale": scale,
    "large": large,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="+", choices=SECTIONS)
    for section in parser.parse_args().sections:
        with tempfile.TemporaryDirectory() as folder:
            SECTIONS[section](Path(folder))
