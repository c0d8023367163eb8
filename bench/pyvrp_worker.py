"""Solve one instance with PyVRP's default parameters, and write its plan for fleetbound to check.

This runs in the peer's environment. PyVRP takes only integers, so the instance is scaled as PyVRP's
own copies of the mixed-fleet X instances are read: distances and loads by 1,000, and rates by 100.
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
}


def read_instance(converter: str, path: str, flags: list[str], folder: Path) -> dict[str, Any]:
    converted = folder / "instance.json"
    command = [converter, "convert", path, "--out", str(converted), *flags]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    instance: dict[str, Any] = json.loads(converted.read_bytes())
    parts = [instance, instance.get("depot", {}), *instance["customers"], *instance["vehicle_types"]]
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


def build_data(instance: dict[str, Any]) -> pyvrp.ProblemData:
    customers = instance["customers"]
    points = np.array([(place["x"], place["y"]) for place in (instance["depot"], *customers)], dtype=float)
    distances = np.linalg.norm(points[:, np.newaxis] - points, axis=2)
    if instance.get("rounding") == "nearest":
        distances = np.floor(distances + 0.5)
    matrix = np.rint(distances * DISTANCE_SCALE).astype(np.int64)
    demands = [customer.get("demand", 0) for customer in customers]
    kinds = [
        pyvrp.VehicleType(
            num_available=count,
            capacity=[whole(kind["capacity"], LOAD_SCALE)],
            fixed_cost=round(kind.get("fixed_cost", 0) * DISTANCE_SCALE * RATE_SCALE),
            unit_distance_cost=whole(kind.get("cost_per_distance", 1), RATE_SCALE),
            name=kind["name"],
        )
        for kind in instance["vehicle_types"]
        if (count := min(kind.get("max_count", len(demands)), vehicles_needed(kind["capacity"], demands)))
    ]
    clients = [pyvrp.Client(at, delivery=[whole(demand, LOAD_SCALE)]) for at, demand in enumerate(demands, 1)]
    locations = [pyvrp.Location(x, y) for x, y in points]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], kinds, [matrix], [np.zeros_like(matrix)])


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
