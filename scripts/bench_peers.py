"""Runs DIR/benchmark.csv with feederlab, PyVRP and OR-Tools, and checks feederlab's targets."""

import argparse
import math
import sys
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

from benchmark_cases import Case, Tours, read_cases
from benchmarking import NO_ROUTE, Target, report_targets, solve_case
from peers import solve_with_or_tools, solve_with_pyvrp

# Known lengths are given to about this many percent.
TOLERANCE = 2e-5


class Row(NamedTuple):
    case: Case
    # For each solver that ran, each seed's gap in percent; None without a feasible route.
    gaps: dict[str, list[float | None]]


def feederlab(case: Case, *options: object) -> dict[str, Any] | None:
    """The answer, or None on the exit status for no feasible route."""
    status, answer = solve_case(case.path, case.row, *options)
    return None if status == NO_ROUTE else answer


def solve_with_feederlab(case: Case, seed: int, seconds: float) -> Tours | None:
    answer = feederlab(case, "--seed", seed, "--time-limit", seconds)
    if answer is None:
        return None
    if answer["lower_bound"] > float(case.row["best_known"]) * (1 + TOLERANCE / 100):
        raise SystemExit(f"{case.name}: feederlab's bound exceeds the best known length")
    tours = [[case.ids.index(port) for port in tour["ports"]] for tour in answer["tours"]]
    if not math.isclose(case.length(tours) or math.nan, answer["length"], rel_tol=1e-8):
        raise SystemExit(f"{case.name}: feederlab's route is infeasible or its length is wrong")
    return tours


SOLVERS = {
    "feederlab": solve_with_feederlab,
    "PyVRP": solve_with_pyvrp,
    "OR-Tools": solve_with_or_tools,
}


def gaps_of(case: Case, solver: str, seeds: range, seconds: float) -> list[float | None]:
    lengths = [case.length(SOLVERS[solver](case, seed, seconds)) for seed in seeds]
    best = float(case.row["best_known"])
    gaps = [None if length is None else 100 * (length / best - 1) for length in lengths]
    if case.row["basis"] == "optimal" and any((gap or 0) < -TOLERANCE for gap in gaps):
        raise SystemExit(f"{case.name}: {solver} is below the proven optimum {best}: {lengths}")
    return gaps


def shown(gaps: list[float | None]) -> str:
    found = [gap for gap in gaps if gap is not None]
    missed = f" ({len(gaps) - len(found)} missed)" if len(found) < len(gaps) else ""
    return (f"{round(mean(found), 2) + 0.0:.2f}" if found else "-") + missed


def targets(rows: list[Row], infeasible: list[Case], seeds: range) -> list[Target]:
    def ours(rows: list[Row]) -> list[float]:
        return [math.inf if gap is None else gap for row in rows for gap in row.gaps["feederlab"]]

    def all_of(results: list[bool], what: str) -> Target:
        return all(results), f"{sum(results)} of {len(results)} {what}"

    small = [row for row in rows if len(row.case.ids) <= 300]
    known = [row for row in rows if row.case.row["basis"] == "optimal" and len(row.case.ids) <= 100]
    tours = [row.case for row in known if row.case.feeders == 1 and len(row.case.ids) <= 70]
    results = [
        all_of([gap < math.inf for gap in ours(rows)], "runs feasible where a route is known"),
        all_of([feederlab(case) is None for case in infeasible], "infeasible cases exit with 3"),
        all_of([it < TOLERANCE for it in ours(known)], "runs at a proven optimum up to 100 ports"),
        all_of([(feederlab(it) or {}).get("optimal", False) for it in tours], "tours proven"),
        (mean(ours(small)) <= 0.3, f"mean gap {mean(ours(small)):.3f} % up to 300 ports"),
    ]
    for peer in [name for name in SOLVERS if name != "feederlab"]:
        pairs = [zip(it.gaps["feederlab"], it.gaps.get(peer, []), strict=False) for it in small]
        both = [(a, b) for pair in pairs for a, b in pair if a is not None and b is not None]
        if both:
            own, theirs = mean(a for a, _ in both), mean(b for _, b in both)
            text = f"mean gap {own:.3f} % against {peer}'s {theirs:.3f} %"
            results.append((own < theirs, f"{text}, on its {len(both)} feasible runs up to 300"))
    for case in [row.case for row in rows if row.case.path.stem == "pr1002"]:
        worst = max(math.inf if it is None else it for it in gaps_of(case, "feederlab", seeds, 10))
        results.append((worst <= 2, f"pr1002 at most {worst:.2f} % above the optimum in 10 s"))
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    if not (arguments.folder / "benchmark.csv").is_file():
        parser.error(f"{arguments.folder} has no benchmark.csv")
    cases = read_cases(arguments.folder)
    seeds = range(1, arguments.seeds + 1)
    rows = []
    print(f"Mean gap to the best known length, %: one thread, {arguments.seconds} s a seed.")
    print(f"{'case':<36}{'ports':>6}" + "".join(f"{name:>18}" for name in SOLVERS))
    for case in [case for case in cases if case.row["best_known"]]:
        # The peers know no minimum tour.
        names = ["feederlab"] if case.min_tour > 0 or arguments.no_peers else list(SOLVERS)
        gaps = {name: gaps_of(case, name, seeds, arguments.seconds) for name in names}
        rows.append(Row(case, gaps))
        cells = "".join(f"{shown(each):>18}" for each in gaps.values())
        print(f"{case.name:<36}{len(case.ids):>6}{cells}", flush=True)
    results = targets(rows, [case for case in cases if not case.row["best_known"]], seeds)
    return 0 if report_targets(results) else 1


if __name__ == "__main__":
    sys.exit(main())
