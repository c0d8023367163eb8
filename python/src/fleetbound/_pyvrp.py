"""States PyVRP's instances and solutions in the program's terms, or names the rule that prevents it."""

import re
from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from . import _vrplib
from ._errors import InputError, unsupported
from ._values import Document, is_a, is_list

PLACE = "PyVRP instance"
# PyVRP's value for no limit.
UNLIMITED = 2**63 - 1

# The attributes that the conversion accounts for. Any other, also one that a later PyVRP adds,
# must have its default.
CLIENT_FIELDS = {"name", "location", "delivery", "service_duration"}
DEPOT_FIELDS = {"name", "location"}
VEHICLE_FIELDS = {
    *("name", "num_available", "capacity", "fixed_cost", "unit_distance_cost", "max_distance", "profile"),
    *("shift_duration", "max_overtime", "max_duration", "reload_depots", "max_reloads", "max_trips"),
}
COUNTS = {"num_clients", "num_locations", "num_vehicles", "num_vehicle_types", "num_profiles"}
AT_MOST_ONE = {"num_depots", "num_load_dimensions"}

RULES = {
    "tw_early": "time windows",
    "tw_late": "time windows",
    "start_late": "time windows",
    "release_time": "release times",
    "pickup": "pickups",
    "prize": "prizes and optional customers",
    "required": "prizes and optional customers",
    "service_duration": "service times at the depot",
    "unit_duration_cost": "costs of duration",
    "unit_overtime_cost": "costs of overtime",
    "initial_load": "initial loads",
    "num_depots": "several depots",
    "num_load_dimensions": "several load dimensions",
    "num_groups": "groups of customers",
    "num_shipments": "shipments from a pickup to a delivery",
}


def is_instance(value: object) -> bool:
    return is_a(value, "pyvrp", "ProblemData") or is_a(value, "pyvrp", "Model")


def instance_document(given: Any) -> Document:
    """Returns a ProblemData or a Model with PyVRP's own matrix, so that every plan costs the same."""
    _require_version()
    data = given.data() if is_a(given, "pyvrp", "Model") else given
    _refuse_other_rules(data)
    clients, kinds = data.clients(), data.vehicle_types()
    stops = [data.depot(0).location, *(client.location for client in clients)]
    points = [{"x": data.location(stop).x, "y": data.location(stop).y} for stop in stops]

    distances = data.distance_matrix(kinds[0].profile)[stops][:, stops]
    vehicle_types = []
    for at, (kind, name) in enumerate(zip(kinds, _names(kinds), strict=True)):
        place = f"{PLACE}: vehicle type {at}"
        if (data.distance_matrix(kind.profile)[stops][:, stops] != distances).any():
            raise unsupported(f"{place}: profile", "routing profiles with different distances")
        fields = {"name": name} | _vehicle_type(kind, len(clients))
        if kind.max_duration < UNLIMITED:
            durations = data.duration_matrix(kind.profile)[stops][:, stops]
            fields |= {"max_duration": kind.max_duration, "speed": _speed(distances, durations, place)}
        vehicle_types.append(fields)

    customers = [
        {"id": name, **point, "demand": sum(client.delivery), "service_time": client.service_duration}
        for client, name, point in zip(clients, _names(clients), points[1:], strict=True)
    ]
    return {
        "depot": points[0],
        "customers": customers,
        "vehicle_types": vehicle_types,
        "distances": distances,
    }


def _vehicle_type(kind: Any, clients: int) -> Document:
    return {
        # With no load dimension every demand is 0, and any capacity will do.
        "capacity": kind.capacity[0] if kind.capacity else 1,
        "fixed_cost": kind.fixed_cost,
        "cost_per_distance": kind.unit_distance_cost,
        "max_count": kind.num_available,
        "max_distance": kind.max_distance if kind.max_distance < UNLIMITED else None,
        # Every trip serves a client, so this many are as good as no limit.
        "max_trips": min(kind.max_reloads + 1, max(clients, 1)) if kind.reload_depots else 1,
    }


def _names(items: list[Any]) -> list[str]:
    """Returns the user's names if they tell the items apart, and otherwise their positions from 1."""
    names = [item.name for item in items]
    # pyvrp.read names a type by the list of its vehicles' indices.
    generated = all(
        is_a(item, "pyvrp", "VehicleType") and re.fullmatch(r"[\d,]+", item.name) for item in items
    )
    if all(name.strip() for name in names) and len(set(names)) == len(names) and not generated:
        return names
    return [str(position) for position in range(1, len(items) + 1)]


def _speed(distances: Any, durations: Any, place: str) -> float:
    """Returns the speed at which every distance takes exactly its duration."""
    longest = distances.argmax()
    distance, duration = int(distances.flat[longest]), int(durations.flat[longest])
    if distance > 0 and duration > 0:
        speed = Fraction(distance, duration)
        # As Python's integers, the products cannot overflow.
        if (distances.astype(object) * speed.denominator == durations.astype(object) * speed.numerator).all():
            return float(speed)
    elif not distances.any() and not durations.any():
        return 1
    raise unsupported(f"{place}: shift_duration", "travel times that are not a distance over a speed")


def _refuse_other_rules(data: Any) -> None:
    import pyvrp

    for name in _attributes(data, COUNTS):
        if name.startswith("num_") and getattr(data, name) > (1 if name in AT_MOST_ONE else 0):
            raise _refusal(PLACE, name)
    for noun, items, default, accounted_for in (
        ("client", data.clients(), pyvrp.Client(location=0), CLIENT_FIELDS),
        ("depot", data.depots(), pyvrp.Depot(location=0), DEPOT_FIELDS),
        ("vehicle type", data.vehicle_types(), pyvrp.VehicleType(), VEHICLE_FIELDS),
    ):
        for name in _attributes(default, accounted_for):
            usual = getattr(default, name)
            for at, item in enumerate(items):
                value = getattr(item, name)
                # An amount has a zero for each load dimension.
                if any(value) if usual == [] else value != usual:
                    raise _refusal(f"{PLACE}: {noun} {at}", name)


def _attributes(item: object, accounted_for: Collection[str]) -> list[str]:
    names = (name for name in dir(item) if not name.startswith("_") and name not in accounted_for)
    return [name for name in names if not callable(getattr(item, name))]


def _refusal(place: str, attribute: str) -> InputError:
    return unsupported(f"{place}: {attribute}", RULES.get(attribute, f"values of {attribute}"))


def _require_version() -> None:
    import pyvrp

    # Earlier versions number clients and depots together, so their routes would be misread.
    if not hasattr(pyvrp, "Activity") or not hasattr(pyvrp, "Location"):
        raise InputError(
            "objects of PyVRP before 0.14 are not supported: upgrade it, or give the VRPLIB files"
        )


def routes_of(value: Any) -> list[Any] | None:
    """Returns the routes of a Result, a Solution or a list of Routes, and None for anything else."""
    if is_a(value, "pyvrp", "Result"):
        value = value.best
    if is_a(value, "pyvrp", "Solution"):
        return list(value.routes())
    if is_list(value) and (routes := list(value)) and all(is_a(route, "pyvrp", "Route") for route in routes):
        return routes
    return None


def solution_text(routes: list[Any]) -> str:
    """Returns a solution file with a line for each trip, and PyVRP's cost as its claim."""
    _require_version()
    trips: list[list[int]] = []
    types, vehicles = [], []
    used: Counter[int] = Counter()
    for at, route in enumerate(routes):
        used[route.vehicle_type()] += 1
        for trip in _trips(route, f"PyVRP solution: route {at}"):
            trips.append(trip)
            types.append(route.vehicle_type() + 1)
            vehicles.append(used[route.vehicle_type()])
    cost = sum(route.fixed_vehicle_cost() + route.distance_cost() + route.duration_cost() for route in routes)
    return _vrplib.solution_text(trips, {"cost": cost, "vehicle types": types, "vehicle numbers": vehicles})


def _trips(route: Any, place: str) -> list[list[int]]:
    trips: list[list[int]] = [[]]
    for activity in route:
        if activity.is_client():
            trips[-1].append(activity.idx + 1)
        elif not activity.is_depot():
            raise unsupported(place, RULES["num_shipments"])
        elif activity.idx != 0:
            raise unsupported(place, RULES["num_depots"])
        else:
            trips.append([])
    return [trip for trip in trips if trip]
