"""Solve one instance with PyVRP's default parameters, and write its plan for fleetbound to check.

This runs in the peer's environment. PyVRP takes only integers, so the instance is scaled as PyVRP's
own copies of the mixed-fleet X instances are read: distances, times and loads by 1,000, and rates by 100.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

DISTANCE_SCALE, RATE_SCALE, LOAD_SCALE = 1000, 100, 1000
MODELLED = {
    *("format_version", "name", "depot", "customers", "vehicle_types", "rounding", "id", "x", "y"),
    *("demand", "capacity", "fixed_cost", "cost_per_distance", "max_count"),
    *("depots", "start", "earliest", "latest", "service_time", "max_duration", "allowed_types"),
}
# PyVRP's own number for no limit, and for no road.
NO_LIMIT, NO_ROAD = np.iinfo(np.int64).max, 2**44


def depots_of(instance: dict[str, Any]) -> list[dict[str, Any]]:
    depots: list[dict[str, Any]] = instance.get("depots") or [instance.get("depot", {})]
    return depots


def read_instance(converter: str, path: str, flags: list[str], folder: Path) -> dict[str, Any]:
    converted = folder / "instance.json"
    command = [converter, "convert", path, "--out", str(converted), *flags]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    instance: dict[str, Any] = json.loads(converted.read_bytes())
    parts = [instance, *depots_of(instance), *instance["customers"], *instance["vehicle_types"]]
    if others := {field for part in parts for field in part} - MODELLED:
        sys.exit(f"{path}: the model for PyVRP has no {', '.join(sorted(others))}")
    return instance


def whole(value: float, scale: int) -> int:
    """Scale a number that must not change by it."""
    if abs(value * scale - round(value * scale)) > 1e-6:
        sys.exit(f"{value} is not whole when multiplied by {scale}")
    return round(value * scale)


def vehicles_needed(capacity: float, demands: list[float]) -> int:
    """Two routes of a type that fit into one can be joined at no loss, so more are never needed."""
    fitting = [demand for demand in demands if demand <= capacity]
    return min(len(fitting), int(2 * sum(fitting) / capacity) + 1)


def scaled_time(part: dict[str, Any], field: str, default: int) -> int:
    return whole(part[field], DISTANCE_SCALE) if field in part else default


def window(part: dict[str, Any]) -> dict[str, Any]:
    return {"tw_early": scaled_time(part, "earliest", 0), "tw_late": scaled_time(part, "latest", NO_LIMIT)}


def build_data(instance: dict[str, Any]) -> pyvrp.ProblemData:
    depots, customers, types = depots_of(instance), instance["customers"], instance["vehicle_types"]
    points = np.array([(place["x"], place["y"]) for place in (*depots, *customers)], dtype=float)
    distances = np.linalg.norm(points[:, np.newaxis] - points, axis=2)
    if instance.get("rounding") == "nearest":
        distances = np.floor(distances + 0.5)
    elif instance.get("rounding") == "dimacs":
        distances = np.floor(10 * distances) / 10
    matrix = np.rint(distances * DISTANCE_SCALE).astype(np.int64)
    timed = any({"latest", "max_duration"} & part.keys() for part in (*depots, *customers, *types))
    # Times are rounded up, so that a plan that is on time for PyVRP is so for the checker.
    times = np.ceil(distances * DISTANCE_SCALE - 1e-6).astype(np.int64) * timed
    demands = [customer.get("demand", 0) for customer in customers]
    kinds, roads = [], [matrix]
    for kind in types:
        enough = len(demands) if timed or len(depots) > 1 else vehicles_needed(kind["capacity"], demands)
        depot = [d.get("id") for d in depots].index(kind["start"]) if "start" in kind else 0
        barred = [kind["name"] not in c.get("allowed_types", [kind["name"]]) for c in customers]
        if any(barred):
            roads.append(np.where(np.array([False] * len(depots) + barred), NO_ROAD, matrix))
            np.fill_diagonal(roads[-1], 0)
        if count := min(kind.get("max_count", len(demands)), enough):
            kinds.append(
                pyvrp.VehicleType(
                    num_available=count,
                    capacity=[whole(kind["capacity"], LOAD_SCALE)],
                    start_depot=depot,
                    end_depot=depot,
                    fixed_cost=round(kind.get("fixed_cost", 0) * DISTANCE_SCALE * rate_scale(types)),
                    unit_distance_cost=whole(kind.get("cost_per_distance", 1), rate_scale(types)),
                    shift_duration=scaled_time(kind, "max_duration", NO_LIMIT),
                    profile=len(roads) - 1 if any(barred) else 0,
                    name=kind["name"],
                    **window(depots[depot] | kind),
                )
            )
    clients = [
        pyvrp.Client(
            at,
            delivery=[whole(customer.get("demand", 0), LOAD_SCALE)],
            service_duration=scaled_time(customer, "service_time", 0),
            **window(customer),
        )
        for at, customer in enumerate(customers, len(depots))
    ]
    locations = [pyvrp.Location(x, y) for x, y in points]
    homes = [pyvrp.Depot(at, **window(depot)) for at, depot in enumerate(depots)]
    return pyvrp.ProblemData(locations, clients, homes, kinds, roads, [times] * len(roads))


def rate_scale(types: list[dict[str, Any]]) -> int:
    """Where vehicles cost only their distance, PyVRP's own files leave the rate at 1."""
    return RATE_SCALE if any({"cost_per_distance", "fixed_cost"} & kind.keys() for kind in types) else 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("instance")
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--converter", required=True, help="the fleetbound program")
    parser.add_argument("--plan", type=Path, required=True)
    options, instance_flags = parser.parse_known_args()

    instance = read_instance(options.converter, options.instance, instance_flags, options.plan.parent)
    data = build_data(instance)
    start = time.monotonic()
    result = pyvrp.solve(data, MaxRuntime(options.time_limit), options.seed, collect_stats=False)
    seconds = time.monotonic() - start
    # The plan is written even if PyVRP calls it infeasible: the checker decides.
    routes = [
        {
            "vehicle_type": data.vehicle_type(route.vehicle_type()).name,
            "customers": [instance["customers"][stop.idx]["id"] for stop in route if stop.is_client()],
        }
        for route in result.best.routes()
    ]
    options.plan.write_text(json.dumps({"routes": routes}), encoding="utf-8")
    json.dump({"solver_seconds": seconds, "iterations": result.num_iterations}, sys.stdout)


if __name__ == "__main__":
    main()
