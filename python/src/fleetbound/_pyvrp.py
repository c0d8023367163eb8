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
# Its distance for an edge that a Model lacks, or that a vehicle may not use.
MISSING_EDGE = 2**44

# The attributes that the conversion accounts for. Any other, also one that a later PyVRP adds,
# must have its default.
CLIENT_FIELDS = {
    *("name", "location", "delivery", "service_duration", "tw_early", "tw_late"),
    *("pickup", "prize", "required"),
}
DEPOT_FIELDS = {"name", "location", "service_duration", "tw_early", "tw_late"}
VEHICLE_FIELDS = {
    *("name", "num_available", "capacity", "fixed_cost", "unit_distance_cost", "max_distance", "profile"),
    *("shift_duration", "max_overtime", "max_duration", "reload_depots", "max_reloads", "max_trips"),
    *("start_depot", "end_depot", "tw_early", "tw_late", "start_late", "unit_duration_cost"),
}
COUNTS = {
    *("num_clients", "num_depots", "num_locations", "num_vehicles", "num_vehicle_types", "num_profiles"),
    "num_load_dimensions",
}

RULES = {
    "start_late": "latest starts of a shift",
    "reload_depots": "reloads at a depot other than the vehicle's own",
    "max_reloads": "trips with no client",
    "end_depot": "waits for the end depot to open",
    "release_time": "release times",
    "unit_overtime_cost": "costs of overtime",
    "initial_load": "initial loads",
    "num_groups": "groups of customers",
    "num_shipments": "shipments from a pickup to a delivery",
}


def is_instance(value: object) -> bool:
    return is_a(value, "pyvrp", "ProblemData") or is_a(value, "pyvrp", "Model")


def instance_document(given: Any) -> Document:
    """Returns a ProblemData or a Model with PyVRP's own matrices, so that every plan costs the same."""
    _require_version()
    data = given.data() if is_a(given, "pyvrp", "Model") else given
    _refuse_other_rules(data)
    depots, clients, kinds = data.depots(), data.clients(), data.vehicle_types()
    document: Document = {
        "customers": [
            {
                "id": name,
                **_place(data, client),
                "demand": sum(client.delivery[:1]),
                "demands": _further_kinds(client.delivery),
                "pickup": sum(client.pickup[:1]),
                "pickups": _further_kinds(client.pickup) if any(client.pickup[1:]) else None,
                # Every plan collects the prize of a required client, so that changes no cost.
                "penalty": None if client.required else client.prize,
                "service_time": client.service_duration,
            }
            for client, name in zip(clients, _names(clients), strict=True)
        ],
        "vehicle_types": [
            {"name": name} | _vehicle_type(kind, len(clients))
            for kind, name in zip(kinds, _names(kinds), strict=True)
        ],
    }
    if len(depots) == 1:
        document["depot"] = _place(data, depots[0])
    else:
        ids = _names(depots, "depot ", {customer["id"] for customer in document["customers"]})
        document["depots"] = [
            {"id": name, **_place(data, depot)} for depot, name in zip(depots, ids, strict=True)
        ]
        for fields, kind in zip(document["vehicle_types"], kinds, strict=True):
            fields |= {"start": ids[kind.start_depot], "end": ids[kind.end_depot]}
    _add_roads(document, data)
    return document


def _further_kinds(amounts: list[int]) -> Document | None:
    """Names the load dimensions after the first as the program does for a VRPLIB file."""
    return {f"load{dimension}": amount for dimension, amount in enumerate(amounts[1:], 2)} or None


def _is_timed(kind: Any) -> bool:
    return bool(kind.max_duration < UNLIMITED or kind.unit_duration_cost)


def _place(data: Any, place: Any) -> Document:
    location = data.location(place.location)
    return {"x": location.x, "y": location.y, **_window(place)}


def _window(item: Any) -> Document:
    return {"earliest": item.tw_early, "latest": _limit(item.tw_late)}


def _limit(value: int) -> int | None:
    return value if value < UNLIMITED else None


def _add_roads(document: Document, data: Any) -> None:
    """Gives the instance the distances of its first type, and a profile to each type whose roads differ."""
    places, kinds = data.depots() + data.clients(), data.vehicle_types()
    rows = [place.location for place in places]
    # Durations that restrict no plan are left out, so that every method takes the instance.
    timed = any(item.tw_early > 0 or item.tw_late < UNLIMITED for item in places + kinds)
    common = data.distance_matrix(kinds[0].profile)[rows][:, rows]
    document["distances"], profiles = _with_gaps(common, common), {}
    for profile in sorted({kind.profile for kind in kinds}):
        distances = data.distance_matrix(profile)[rows][:, rows]
        roads = {"distances": _with_gaps(distances, distances)} if (distances != common).any() else {}
        own = [at for at, kind in enumerate(kinds) if kind.profile == profile]
        fields: Document = {}
        if timed or any(_is_timed(kinds[at]) for at in own):
            durations = data.duration_matrix(profile)[rows][:, rows]
            # The service at a depot comes before each trip, and so is a part of the trip's first leg.
            for at, depot in enumerate(data.depots()):
                durations[at] += depot.service_duration
                durations[at, at] = 0
            if speed := _speed(distances[distances < MISSING_EDGE], durations[distances < MISSING_EDGE]):
                fields["speed"] = speed
            else:
                roads["durations"] = _with_gaps(durations, distances)
        if roads and len(own) == len(kinds):
            document |= roads
        elif roads:
            profiles[str(profile)], fields["profile"] = roads, str(profile)
        for at in own:
            document["vehicle_types"][at] |= fields
    document["profiles"] = profiles or None


def _with_gaps(values: Any, distances: Any) -> Any:
    """Returns a matrix with None for each missing edge."""
    if (missing := distances >= MISSING_EDGE).any():
        values = values.astype(object)
        values[missing] = None
    return values


def _vehicle_type(kind: Any, clients: int) -> Document:
    return {
        # With no load dimension every demand is 0, and any capacity will do.
        "capacity": kind.capacity[0] if kind.capacity else 1,
        "capacities": _further_kinds(kind.capacity),
        "fixed_cost": kind.fixed_cost,
        "cost_per_distance": kind.unit_distance_cost,
        "cost_per_duration": kind.unit_duration_cost,
        "max_count": kind.num_available,
        "max_distance": _limit(kind.max_distance),
        "max_duration": _limit(kind.max_duration),
        **_window(kind),
        # Every trip serves a client, so this many are as good as no limit.
        "max_trips": min(kind.max_reloads + 1, max(clients, 1)) if kind.reload_depots else 1,
    }


def _names(items: list[Any], prefix: str = "", taken: Collection[str] = ()) -> list[str]:
    """Returns the user's names if they tell the items apart, and otherwise their positions from 1."""
    names = [item.name for item in items]
    # pyvrp.read names a type by the list of its vehicles' indices.
    generated = all(
        is_a(item, "pyvrp", "VehicleType") and re.fullmatch(r"[\d,]+", item.name) for item in items
    )
    if (
        all(name.strip() for name in names)
        and len(set(names).difference(taken)) == len(names)
        and not generated
    ):
        return names
    return [f"{prefix}{position}" for position in range(1, len(items) + 1)]


def _speed(distances: Any, durations: Any) -> float | None:
    """Returns the speed at which every distance takes exactly its duration, if there is one."""
    if (distances == durations).all():
        return 1
    longest = distances.argmax()
    distance, duration = int(distances.flat[longest]), int(durations.flat[longest])
    if distance > 0 and duration > 0:
        speed = Fraction(distance, duration)
        # As Python's integers, the products cannot overflow.
        if (distances.astype(object) * speed.denominator == durations.astype(object) * speed.numerator).all():
            return float(speed)
    return None


def _refuse_other_days(data: Any, kind: Any, place: str) -> None:
    """Refuses the values of a type that would make its day differ from the one in the program's model."""
    start, end = data.depot(kind.start_depot), data.depot(kind.end_depot)
    if kind.start_late < min(kind.tw_late, start.tw_late, end.tw_late):
        raise _refusal(place, "start_late")
    if kind.max_reloads > 0 and set(kind.reload_depots) - {kind.start_depot}:
        raise _refusal(place, "reload_depots")
    # In PyVRP a day lasts until its end depot opens.
    may_wait = end.tw_early > max(kind.tw_early, start.tw_early)
    if may_wait and (_is_timed(kind) or kind.tw_late < end.tw_early):
        raise _refusal(place, "end_depot")
    # It may also go to its end by way of an empty reload, which matters if that is a short cut.
    if kind.reload_depots and kind.max_reloads > 0 and kind.start_depot != kind.end_depot:
        clients = [client.location for client in data.clients()]
        for roads in (data.distance_matrix(kind.profile), data.duration_matrix(kind.profile)):
            detours = roads[clients, start.location] + roads[start.location, end.location]
            if (detours < roads[clients, end.location]).any():
                raise _refusal(place, "max_reloads")


def _refuse_other_rules(data: Any) -> None:
    import pyvrp

    for name in _attributes(data, COUNTS):
        if name.startswith("num_") and getattr(data, name) > 0:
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
    for at, kind in enumerate(data.vehicle_types()):
        _refuse_other_days(data, kind, f"{PLACE}: vehicle type {at}")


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


def uncollected_prizes(plan: Any) -> int:
    """Returns what a Result or a Solution pays for the clients left out. Bare routes do not tell."""
    solution = plan.best if is_a(plan, "pyvrp", "Result") else plan
    return int(solution.uncollected_prizes()) if is_a(solution, "pyvrp", "Solution") else 0


def solution_text(routes: list[Any], depots: int, prizes: int) -> str:
    """Returns a solution file for so many depots, with a line for each trip and PyVRP's cost as its claim."""
    _require_version()
    trips: list[list[int]] = []
    types, vehicles = [], []
    used: Counter[int] = Counter()
    for at, route in enumerate(routes):
        used[route.vehicle_type()] += 1
        for trip in _trips(route, depots, f"PyVRP solution: route {at}"):
            trips.append(trip)
            types.append(route.vehicle_type() + 1)
            vehicles.append(used[route.vehicle_type()])
    cost = sum(route.fixed_vehicle_cost() + route.distance_cost() + route.duration_cost() for route in routes)
    return _vrplib.solution_text(
        trips, {"cost": cost + prizes, "vehicle types": types, "vehicle numbers": vehicles}
    )


def _trips(route: Any, depots: int, place: str) -> list[list[int]]:
    """Returns each trip as rows of a matrix, from depot to depot."""
    trips: list[list[int]] = [[]]
    for activity in route:
        if activity.is_client():
            trips[-1].append(depots + activity.idx)
        elif not activity.is_depot():
            raise unsupported(place, RULES["num_shipments"])
        elif activity.idx >= depots:
            raise InputError(f"{place}: the instance has no depot {activity.idx}")
        else:
            trips[-1].append(activity.idx)
            trips.append([activity.idx])
    if any(len(trip) == 2 for trip in trips) and route.start_depot() != route.end_depot():
        # Without it, the trip before it would drive straight to the end.
        raise unsupported(place, RULES["max_reloads"])
    return [trip for trip in trips if len(trip) > 2]
