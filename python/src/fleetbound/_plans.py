"""Turns each form of a plan into a file that the program reads."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from . import _pyvrp, _vrplib
from ._errors import InputError
from ._files import File, UserFile, WrittenFile
from ._model import encode
from ._values import Document, Record, describe, is_list, is_path, number, plain

# It returns the ids of the depots and of the customers.
IdsOfInstance = Callable[[], tuple[list[str], list[str]]]


def plan_file(plan: Any, label: str, place_ids: IdsOfInstance) -> File:
    """The label stands for the plan in messages. The ids are asked for only if they are needed."""
    if is_path(plan):
        if Path(plan).is_dir():
            raise InputError(f"{plan}: expected the file of a plan, found a folder")
        return UserFile(plan)
    if isinstance(plan, Record):
        plan = plan.to_dict()
    if is_list(plan):
        plan = list(plan)
    if (routes := _pyvrp.routes_of(plan)) is not None:
        text = _pyvrp.solution_text(routes, max(len(place_ids()[0]), 1), _pyvrp.uncollected_prizes(plan))
        return WrittenFile(label, ".sol", text.encode())
    if is_list(plan):
        return _json_file({"routes": _routes(plan, label)}, label, place_ids)
    if not isinstance(plan, Mapping) or not is_list(plan.get("routes")):
        raise InputError(
            f'{label}: expected a list of routes, or a dict with "routes", found {describe(plan)}'
        )

    routes = _routes(plan["routes"], label)
    if all(isinstance(route, list) and all(isinstance(stop, int) for stop in route) for route in routes):
        return WrittenFile(label, ".sol", _vrplib.solution_text(routes, plan).encode())
    document = {name: plain(plan.get(name), f"{label}.{name}") for name in ("format_version", "cost")}
    return _json_file(document | {"routes": routes}, label, place_ids)


def _routes(routes: Any, label: str) -> list[Any]:
    return [_route(route, f"{label}[{at}]") for at, route in enumerate(routes)]


def _route(route: Any, place: str) -> list[str | int] | Document:
    if isinstance(route, Record):
        route = route.to_dict()
    if not isinstance(route, Mapping):
        return _stops(route, place)
    fields = {name: plain(route.get(name), f"{place}.{name}") for name in ("vehicle_type", "vehicle")}
    return fields | {"customers": _stops(route.get("customers"), f"{place}.customers")}


def _stops(stops: Any, place: str) -> list[str | int]:
    if not is_list(stops):
        raise InputError(f"{place}: expected a list of customers, found {describe(stops)}")
    return [_stop(stop, f"{place}[{at}]") for at, stop in enumerate(stops)]


def _stop(stop: object, place: str) -> str | int:
    if isinstance(stop, str):
        return stop
    if isinstance(stop, bool) or not isinstance(whole := number(stop, place), int):
        raise InputError(f"{place}: expected an id or a customer's number, found {stop}")
    return whole


def _json_file(document: Document, label: str, place_ids: IdsOfInstance) -> File:
    routes = [route if isinstance(route, list) else route["customers"] for route in document["routes"]]
    if numbers := {stop for stops in routes for stop in stops if isinstance(stop, int)}:
        ids = _ids_by_number(numbers, *place_ids(), label)
        for stops in routes:
            stops[:] = [ids.get(stop, stop) for stop in stops]
    return WrittenFile(label, ".json", encode(document))


def _ids_by_number(numbers: set[int], depots: list[str], ids: list[str], label: str) -> dict[int, str]:
    """Refuses a number that is another customer's id: either reading might make a valid plan."""
    # The program takes 0 for the only depot, and reports any stray number as a violation.
    rows = (depots if len(depots) > 1 else ["0"]) + ids
    positions = {name: position for position, name in enumerate(rows)}
    for given in sorted(numbers):
        name = rows[given] if 0 <= given < len(rows) - len(ids) else str(given)
        if (position := positions.get(name, given)) != given:
            raise InputError(
                f"{label}: {given} is ambiguous: a number is a customer's position, but it is also the id of "
                f'customer number {position}. Give ids as strings, or positions as {{"routes": [[1, 2]]}}.'
            )
    return {given: rows[given] if 0 <= given < len(rows) else str(given) for given in numbers}
