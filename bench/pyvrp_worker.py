"""Solve one instance with PyVRP's default parameters, and write its plan for fleetbound to check.

This runs in the peer's environment. PyVRP takes only integers, so the instance is scaled as PyVRP's
own copies of the mixed-fleet X instances are read: distances, times and loads by 1,000, and rates by 100.
"""

import argparse
import json
import subprocess
import sys
import time
from itertools import groupby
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
    *("time_unit", "distances", "speed", "max_distance", "open_routes", "max_trips"),
    *("demands", "capacities", "pickup", "pickups", "penalty", "cost_per_duration"),
}
# Under any of these, two routes that fit into one vehicle may be better apart.
UNJOINABLE = {"distances", "max_distance", "open_routes", "demands", "pickup", "pickups"}
# PyVRP's own number for no limit, and for no road.
NO_LIMIT, NO_ROAD = np.iinfo(np.int64).max, 2**44

Matrix = np.ndarray[Any, Any]


def depots_of(instance: dict[str, Any]) -> list[dict[str, Any]]:
    depots: list[dict[str, Any]] = instance.get("depots") or [instance.get("depot", {})]
    return depots


def fields_of(instance: dict[str, Any]) -> set[str]:
    parts = [instance, *depots_of(instance), *instance["customers"], *instance["vehicle_types"]]
    return {field for part in parts for field in part}


def read_instance(converter: str, path: str, flags: list[str], folder: Path) -> dict[str, Any]:
    converted = Path(path)
    if flags or converted.suffix != ".json":
        converted = folder / "instance.json"
        command = [converter, "convert", path, "--out", str(converted), *flags]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    instance: dict[str, Any] = json.loads(converted.read_bytes())
    if others := fields_of(instance) - MODELLED:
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


def loads(part: dict[str, Any], first: str, further: str, kinds: list[str]) -> list[int]:
    amounts = [part.get(first, 0), *(part.get(further, {}).get(kind, 0) for kind in kinds)]
    return [whole(amount, LOAD_SCALE) for amount in amounts]


def scaled_distances(instance: dict[str, Any]) -> Matrix:
    """The matrix over the depots and the customers, not yet whole."""
    if "distances" in instance:
        return np.asarray(np.array(instance["distances"]) * DISTANCE_SCALE)
    points = np.array([(p["x"], p["y"]) for p in (*depots_of(instance), *instance["customers"])], dtype=float)
    distances = np.linalg.norm(points[:, np.newaxis] - points, axis=2)
    if instance.get("rounding") == "nearest":
        distances = np.floor(distances + 0.5)
    elif instance.get("rounding") == "dimacs":
        distances = np.floor(10 * distances) / 10
    return np.asarray(distances * DISTANCE_SCALE)


def round_up(matrix: Matrix) -> Matrix:
    """What keeps a limit for PyVRP in these numbers also keeps it for the checker."""
    return np.ceil(matrix - 1e-6).astype(np.int64)


def build_data(instance: dict[str, Any]) -> pyvrp.ProblemData:
    depots, customers, types = depots_of(instance), instance["customers"], instance["vehicle_types"]
    fields, places, is_open = fields_of(instance), [*depots, *customers], instance.get("open_routes", False)
    # An open route ends at a further depot, which is no distance from anywhere.
    distances = np.pad(scaled_distances(instance), (0, int(is_open)))
    matrix = round_up(distances) if "max_distance" in fields else np.rint(distances).astype(np.int64)
    timed = bool({"latest", "max_duration", "cost_per_duration"} & fields)
    # Where vehicles cost only their distance, PyVRP's own files leave the rate at 1.
    rate_scale = RATE_SCALE if {"cost_per_distance", "cost_per_duration", "fixed_cost"} & fields else 1
    demands, further = [c.get("demand", 0) for c in customers], sorted(types[0].get("capacities", {}))
    joinable = not timed and len(depots) == 1 and not fields & UNJOINABLE
    kinds = []
    profiles: dict[tuple[float, tuple[int, ...]], int] = {}
    for kind in types:
        enough = vehicles_needed(kind["capacity"], demands) if joinable else len(demands)
        depot = [d.get("id") for d in depots].index(kind["start"]) if "start" in kind else 0
        name, reloads = kind["name"], kind.get("max_trips", 1) - 1
        barred = tuple(
            at for at, place in enumerate(places) if name not in place.get("allowed_types", [name])
        )
        if count := min(kind.get("max_count", len(demands)), enough):
            kinds.append(
                pyvrp.VehicleType(
                    num_available=count,
                    capacity=loads(kind, "capacity", "capacities", further),
                    start_depot=depot,
                    end_depot=len(depots) if is_open else depot,
                    fixed_cost=round(kind.get("fixed_cost", 0) * DISTANCE_SCALE * rate_scale),
                    unit_distance_cost=whole(kind.get("cost_per_distance", 1), rate_scale),
                    unit_duration_cost=whole(kind.get("cost_per_duration", 0), rate_scale),
                    shift_duration=scaled_time(kind, "max_duration", NO_LIMIT),
                    max_distance=scaled_time(kind, "max_distance", NO_LIMIT),
                    reload_depots=[depot] if reloads else [],
                    max_reloads=reloads,
                    profile=profiles.setdefault((kind.get("speed", 1), barred), len(profiles)),
                    name=name,
                    **window(depots[depot] | kind),
                )
            )
    clients = [
        pyvrp.Client(
            at,
            delivery=loads(customer, "demand", "demands", further),
            pickup=loads(customer, "pickup", "pickups", further),
            service_duration=scaled_time(customer, "service_time", 0),
            prize=round(customer.get("penalty", 0) * DISTANCE_SCALE * rate_scale),
            required="penalty" not in customer,
            **window(customer),
        )
        for at, customer in enumerate(customers, len(depots))
    ]
    locations = [pyvrp.Location(place.get("x", 0), place.get("y", 0)) for place in places]
    homes = [pyvrp.Depot(at, **window(depot)) for at, depot in enumerate(depots)]
    if is_open:
        locations.append(pyvrp.Location(0, 0))
        homes.append(pyvrp.Depot(len(places)))
    roads: list[Matrix] = [
        np.where(np.isin(np.arange(len(matrix)), barred), NO_ROAD, matrix) for _, barred in profiles
    ]
    for road in roads:
        np.fill_diagonal(road, 0)
    times = [round_up(distances / speed) * timed for speed, _ in profiles]
    return pyvrp.ProblemData(locations, clients, homes, kinds, roads, times)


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
            "vehicle": vehicle,
            "customers": [instance["customers"][stop.idx]["id"] for stop in stops],
        }
        for vehicle, route in enumerate(result.best.routes(), 1)
        for is_trip, stops in groupby(route, lambda stop: stop.is_client())
        if is_trip
    ]
    options.plan.write_text(json.dumps({"routes": routes}), encoding="utf-8")
    json.dump({"solver_seconds": seconds, "iterations": result.num_iterations}, sys.stdout)


if __name__ == "__main__":
    main()
