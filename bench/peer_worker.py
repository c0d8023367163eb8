"""Solve one classic or Solomon instance with VRPSolverEasy, and print the result in fleetbound's shape.

This runs in the peer's environment. The model and the parameters are those of the peer's own
demonstration for mixed fleets: CLP, undirected links, and distances of three decimals. Solomon's
instances have windows and times, and their distances are cut to one decimal.
"""

import argparse
import contextlib
import itertools
import json
import math
import os
import sys
import tempfile
import time
from pathlib import Path

from VRPSolverEasy.src import solver

DISTANCE_DECIMALS = 3
# The peer's codes 2 and 3 say that it has no plan under the upper bound, with and without a proof.
STATUS_OF_CODE = {0: "optimal", 1: "feasible", 2: "infeasible", 3: "unknown"}


def build_solomon_model(text: str) -> solver.Model:
    numbers = [float(word) for word in text.split()[1:] if word.isdecimal()]
    (count, capacity), places = numbers[:2], [numbers[at : at + 7] for at in range(2, len(numbers), 7)]
    model = solver.Model()
    hours = {"tw_begin": places[0][4], "tw_end": places[0][5]}
    fleet = {"capacity": int(capacity), "max_number": int(count), "var_cost_dist": 1}
    model.add_vehicle_type(id=1, start_point_id=0, end_point_id=0, **fleet, **hours)
    model.add_depot(id=0, **hours)
    for i, (_, _, _, demand, ready, due, service) in enumerate(places[1:], 1):
        # The peer's window closes when the service ends.
        model.add_customer(
            id=i, demand=int(demand), service_time=service, tw_begin=ready, tw_end=due + service
        )
    for i, j in itertools.combinations(range(len(places)), 2):
        distance = math.floor(10 * math.dist(places[i][1:3], places[j][1:3])) / 10
        model.add_link(start_point_id=i, end_point_id=j, distance=distance, time=distance)
    return model


def build_model(path: Path) -> tuple[solver.Model, float]:
    """Return the model, and the most by which its rounded distances can move a plan's cost."""
    text = path.read_text(encoding="utf-8")
    if "VEHICLE" in text:
        return build_solomon_model(text), 0
    numbers = map(float, text.split())
    customers = int(next(numbers))
    places = [list(itertools.islice(numbers, 4)) for _ in range(customers + 1)]
    types = [list(itertools.islice(numbers, 5)) for _ in range(int(next(numbers)))]

    model = solver.Model()
    for k, (capacity, fixed_cost, cost_per_distance, min_count, max_count) in enumerate(types, 1):
        if min_count:
            sys.exit(f"{path}: VRPSolverEasy has no minimum count of vehicles")
        model.add_vehicle_type(
            id=k,
            start_point_id=0,
            end_point_id=0,
            capacity=int(capacity),
            max_number=int(max_count),
            fixed_cost=fixed_cost,
            var_cost_dist=cost_per_distance,
        )
    model.add_depot(id=0)
    for i in range(1, customers + 1):
        model.add_customer(id=i, demand=int(places[i][3]))
    for i, j in itertools.combinations(range(customers + 1), 2):
        distance = round(math.dist(places[i][1:3], places[j][1:3]), DISTANCE_DECIMALS)
        model.add_link(start_point_id=i, end_point_id=j, distance=distance)

    most_links = 2 * customers
    return model, most_links * max(t[2] for t in types) * 0.5 * 10**-DISTANCE_DECIMALS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", type=Path)
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--upper-bound", type=float)
    options = parser.parse_args()

    model, rounding_error = build_model(options.instance)
    cutoff = {} if options.upper_bound is None else {"upper_bound": options.upper_bound}
    model.set_parameters(time_limit=options.time_limit, solver_name="CLP", **cutoff)

    # The library writes its log to standard output, where only the result may go.
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as output:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        # It also leaves a drawing of its tree in the working directory.
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            start = time.monotonic()
            model.solve()
            seconds = time.monotonic() - start
        if model.status not in STATUS_OF_CODE:
            sys.exit(f"VRPSolverEasy ended with status {model.status}: {model.message}")
        result = {
            "status": STATUS_OF_CODE[model.status],
            "cost": model.solution.value if model.solution.is_defined() else None,
            "lower_bound": model.statistics.best_lb,
            "solver_seconds": seconds,
            "rounding_error": rounding_error,
        }
        json.dump(result, output)


if __name__ == "__main__":
    main()
