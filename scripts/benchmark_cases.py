"""The cases of benchmark.csv, read without feederlab so that its lengths can be checked."""

import csv
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Tours = list[list[int]]


@dataclass
class Case:
    path: Path
    row: dict[str, str]
    ids: list[str]
    distances: Matrix
    feeders: int
    min_tour: float
    max_tour: float

    @property
    def hub(self) -> int:
        return self.ids.index(self.row["hub"])

    @property
    def name(self) -> str:
        limits = "-".join(filter(None, [self.row["min_tour"], self.row["max_tour"]]))
        return f"{self.path.stem} M={self.feeders} {limits}".strip()

    def length(self, tours: Tours | None) -> float | None:
        """The true length of a route, or None unless it is feasible."""
        tours = [tour for tour in tours or [] if tour]
        visits = sorted([self.hub, *(port for tour in tours for port in tour)])
        lengths = [self.distances[[self.hub, *tour], [*tour, self.hub]].sum() for tour in tours]
        keeps_limits = all(self.min_tour - 1e-6 <= it <= self.max_tour + 1e-6 for it in lengths)
        is_route = visits == list(range(len(self.ids))) and len(tours) <= self.feeders
        return float(sum(lengths)) if is_route and keeps_limits else None


def read_cases(folder: Path) -> list[Case]:
    cases = []
    with (folder / "benchmark.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            path = folder / row["file"]
            ids, distances = read_matrix(path) if path.suffix == ".csv" else read_tsplib(path)
            limits = float(row["min_tour"] or 0), float(row["max_tour"] or math.inf)
            cases.append(Case(path, row, ids, distances, int(row["feeders"] or len(ids)), *limits))
    return cases


def read_matrix(path: Path) -> tuple[list[str], Matrix]:
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    return header[1:], np.array([row[1:] for row in rows], dtype=float)


def read_tsplib(path: Path) -> tuple[list[str], Matrix]:
    text = path.read_text(encoding="utf-8")
    keys = dict(re.findall(r"^([A-Z_]+) *[:=] *(\S+)", text, re.MULTILINE))
    size, kind = int(keys["DIMENSION"]), keys["EDGE_WEIGHT_TYPE"]
    ids = [str(port + 1) for port in range(size)]
    if kind != "EXPLICIT":
        nodes = np.array(text.split("NODE_COORD_SECTION")[1].split()[: 3 * size], dtype=float)
        return ids, from_coordinates(kind, nodes.reshape(size, 3)[:, 1:])
    rows, columns = {
        "FULL_MATRIX": np.divmod(np.arange(size * size), size),
        "UPPER_ROW": np.triu_indices(size, 1),
        "UPPER_DIAG_ROW": np.triu_indices(size),
        "LOWER_ROW": np.tril_indices(size, -1),
        "LOWER_DIAG_ROW": np.tril_indices(size),
    }[keys["EDGE_WEIGHT_FORMAT"]]
    distances = np.zeros((size, size))
    weights = np.array(text.split("EDGE_WEIGHT_SECTION")[1].split()[: len(rows)], dtype=float)
    distances[rows, columns] = distances[columns, rows] = weights
    return ids, distances


def from_coordinates(kind: str, points: Matrix) -> Matrix:
    """TSPLIB's distance functions, with their own rounding and constants."""
    if kind == "GEO":
        degrees = np.trunc(points)
        north, east = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
        q1, q2 = np.cos(east[:, None] - east), np.cos(north[:, None] - north)
        cosine = ((1 + q1) * q2 - (1 - q1) * np.cos(north[:, None] + north)) / 2
        distances: Matrix = np.floor(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)
        np.fill_diagonal(distances, 0)
        return distances
    squares = ((points[:, None] - points) ** 2).sum(axis=2)
    if kind == "EUC_2D":
        return np.asarray(np.floor(np.sqrt(squares) + 0.5))
    return np.asarray(np.ceil(np.sqrt(squares / {"CEIL_2D": 1, "ATT": 10}[kind])))
