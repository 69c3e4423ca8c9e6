"""Runs DIR/binding.csv on one thread, and checks feederlab's proofs and its targets for them."""

import argparse
import csv
import math
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

from benchmarking import Target, report_targets, solve_case

# Known lengths are given to about this share of their size.
TOLERANCE = 2e-7

README_EXAMPLE = {
    "file": str(Path(__file__).resolve().parent.parent / "examples" / "black-sea.csv"),
    "hub": "Istanbul",
    "feeders": "4",
    "min_tour": "600",
    "max_tour": "1500",
    "best_known": "",
    "basis": "",
}
PROVEN_BY_DEFAULT = ("black-sea", "Baltic", "WAF", "ManP-20-")

# The target is 43 of 50 cases.
PERCENT_TO_PROVE = 86

Case = dict[str, str]


class Result(NamedTuple):
    case: Case
    answer: dict[str, Any]
    seconds: float

    @property
    def name(self) -> str:
        limits = "-".join(filter(None, [self.case["min_tour"], self.case["max_tour"]]))
        return f"{Path(self.case['file']).stem} M={self.case['feeders']} {limits}"

    @property
    def ports(self) -> int:
        """Counted from the route, so a case without one counts as small."""
        return 1 + sum(len(tour["ports"]) for tour in self.answer["tours"])

    @property
    def is_proven(self) -> bool:
        return bool(self.answer["optimal"] or self.answer["proven_impossible"])

    @property
    def gap(self) -> float:
        """How far the route is above the bound, in percent."""
        if self.is_proven:
            return 0
        return float(100 * ((self.answer["length"] or math.inf) / self.answer["lower_bound"] - 1))

    def fault(self) -> str | None:
        """What contradicts the known length, if anything does."""
        length, bound = self.answer["length"], self.answer["lower_bound"]
        if self.case["basis"] == "infeasible":
            return "a route for an infeasible case" if length is not None else None
        if not self.case["best_known"]:
            return None
        known = float(self.case["best_known"])
        if self.answer["proven_impossible"]:
            return f"called impossible, though a route of {known} is known"
        if bound > known * (1 + TOLERANCE):
            return f"the bound {bound} exceeds the known length {known}"
        if self.case["basis"] == "optimal" and (length or math.inf) < known * (1 - TOLERANCE):
            return f"the length {length} is below the known optimum {known}"
        return None


def solve(folder: Path, case: Case, *options: str) -> Result:
    start = time.perf_counter()
    _, answer = solve_case(folder / case["file"], case, *options)
    result = Result(case, answer, time.perf_counter() - start)
    figures = f"{result.ports:>6}{result.seconds:>9.2f}{result.gap:>8.2f}"
    print(f"{result.name:<40}{figures}  {result.answer['proof']['ending']}", flush=True)
    return result


def targets(by_default: list[Result], timed: list[Result]) -> list[Target]:
    def all_proven(results: list[Result], within: float, what: str) -> Target:
        count = sum(it.is_proven and it.seconds <= within for it in results)
        slowest = max((it.seconds for it in results), default=0)
        text = f"{count} of {len(results)} {what}; the slowest took {slowest:.2f} s"
        return count == len(results), text

    rest = [it for it in timed if not it.is_proven]
    proven = len(timed) - len(rest)
    wanted = math.ceil(PERCENT_TO_PROVE * len(timed) / 100)
    widest = max((it.gap for it in rest), default=0)
    return [
        all_proven(by_default, math.inf, "regional cases proven by default"),
        all_proven([it for it in timed if it.ports <= 30], 5, "up to 30 ports proven in 5 s"),
        (proven >= wanted, f"{proven} of {len(timed)} cases proven; the target is {wanted}"),
        (widest <= 4, f"a gap of at most {widest:.2f} % on the rest; the target is 4 %"),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--only", default="", metavar="TEXT", help="files with this in their name")
    arguments = parser.parse_args()
    folder = arguments.folder
    if not (folder / "binding.csv").is_file():
        parser.error(f"{folder} has no binding.csv")
    with (folder / "binding.csv").open(encoding="utf-8") as file:
        cases = [case for case in csv.DictReader(file) if arguments.only in case["file"]]
    if not cases:
        parser.error("there is no such case")
    heading = f"{'ports':>6}{'seconds':>9}{'gap %':>8}  ending"
    print(f"{'the default budget, one thread':<40}{heading}")
    regional = [
        case
        for case in [README_EXAMPLE, *cases]
        if Path(case["file"]).name.startswith(PROVEN_BY_DEFAULT)
    ]
    by_default = [solve(folder, case) for case in regional]
    print(f"\n{f'--time-limit {arguments.seconds:g}, one thread':<40}{heading}")
    timed = [solve(folder, case, "--time-limit", str(arguments.seconds)) for case in cases]
    all_met = report_targets(targets(by_default, timed))
    faults = [f"{it.name}: {fault}" for it in by_default + timed if (fault := it.fault())]
    print("\n".join(f"{'FALSE':<8}{it}" for it in faults) or "No known length is contradicted.")
    return 0 if all_met and not faults else 1


if __name__ == "__main__":
    sys.exit(main())
