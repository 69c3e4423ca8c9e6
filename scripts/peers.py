"""PyVRP and OR-Tools on a benchmark case, each on one thread and with its usual settings."""

import math
import warnings

import numpy as np
import pyvrp
from benchmark_cases import Case, Tours
from numpy.typing import NDArray
from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from pyvrp.stop import MaxRuntime

NO_LIMIT = 2**60


def in_whole_numbers(case: Case) -> tuple[NDArray[np.int64], int]:
    """Distances are rounded up and d_max down, so that a peer's feasible route is truly so."""
    scale = 1 if (case.distances % 1 == 0).all() else 1000
    limit = math.floor(case.max_tour * scale) if math.isfinite(case.max_tour) else NO_LIMIT
    return np.ceil(case.distances * scale).astype(np.int64), limit


def solve_with_pyvrp(case: Case, seed: int, seconds: float) -> Tours | None:
    distances, limit = in_whole_numbers(case)
    ports = [port for port in range(len(case.ids)) if port != case.hub]
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in case.ids],
        [pyvrp.Client(port) for port in ports],
        [pyvrp.Depot(case.hub)],
        [pyvrp.VehicleType(case.feeders, max_distance=limit)],
        [distances],
        [np.zeros_like(distances)],
    )
    with warnings.catch_warnings():
        # It warns when it struggles for feasibility, which the table shows anyway.
        warnings.simplefilter("ignore")
        best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    schedules = [route.schedule() for route in best.routes()]
    return [[ports[stop.idx] for stop in stops if stop.is_client()] for stops in schedules]


def solve_with_or_tools(case: Case, seed: int, seconds: float) -> Tours | None:
    """Its search takes no seed, so the seed shuffles the order of the ports."""
    distances, limit = in_whole_numbers(case)
    order = [int(port) for port in np.random.default_rng(seed).permutation(len(case.ids))]
    nodes = pywrapcp.RoutingIndexManager(len(order), case.feeders, order.index(case.hub))
    model = pywrapcp.RoutingModel(nodes)
    legs = model.RegisterTransitMatrix(distances[np.ix_(order, order)].tolist())
    model.SetArcCostEvaluatorOfAllVehicles(legs)
    if limit < NO_LIMIT:
        model.AddDimension(legs, 0, limit, True, "length")
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = model.SolveWithParameters(search)
    if solution is None:
        return None
    tours: Tours = [[] for _ in range(case.feeders)]
    for feeder, tour in enumerate(tours):
        index = solution.Value(model.NextVar(model.Start(feeder)))
        while not model.IsEnd(index):
            tour.append(order[nodes.IndexToNode(index)])
            index = solution.Value(model.NextVar(index))
    return tours
