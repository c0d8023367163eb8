"""An instance, with the names of the program's JSON format."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _frames
from ._errors import InputError
from ._values import Document, Record, describe, is_frame, is_list, matrix, plain

# In Python, infinity is the usual way to say that these have no limit.
LIMITS = ("max_count", "max_distance", "max_duration", "max_stops", "latest", "penalty")
MATRICES = ("distances", "durations")
# The fields that may be DataFrames, and the column that an index of text stands for.
TABLE_KEYS = {"customers": "id", "depots": "id", "vehicle_types": "name"}


@dataclass(kw_only=True)
class Depot(Record):
    """Where routes start and end: x and y, or lat and lon in degrees. It has an id only in depots."""

    id: str | None = None
    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None
    earliest: float = 0
    latest: float | None = None
    """A day's first departure lies between earliest and latest, and no vehicle arrives later."""
    name: str | None = None
    address: str | None = None
    note: str | None = None


@dataclass(kw_only=True)
class Customer(Record):
    """A stop. Without an id it is known by its position, from 1; without allowed_types any type may come."""

    id: str | None = None
    demand: float
    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None
    service_time: float = 0
    allowed_types: list[str] | None = None
    earliest: float = 0
    latest: float | None = None
    """Service starts between earliest and latest. A vehicle that comes early waits."""
    pickup: float = 0
    """Taken on after the delivery, and carried to the trip's end."""
    demands: dict[str, float] | None = None
    pickups: dict[str, float] | None = None
    """With demands, further kinds of load by name. A kind that is missing is 0."""
    penalty: float | None = None
    """The cost of leaving it out. With None it must be served."""
    name: str | None = None
    address: str | None = None
    note: str | None = None
    """With name and address, it is text for the driver, and no rule."""


@dataclass(kw_only=True)
class VehicleType(Record):
    """A kind of vehicle. A limit of None is no limit; distance and duration are for the whole day."""

    name: str | None = None
    capacity: float
    fixed_cost: float = 0
    cost_per_distance: float = 1
    min_count: int = 0
    max_count: int | None = None
    max_distance: float | None = None
    max_duration: float | None = None
    speed: float = 1
    max_trips: int = 1
    reload_time: float = 0
    start: str | None = None
    end: str | None = None
    """With start, the ids of its depots. By default it starts at the first, and ends where it starts."""
    earliest: float = 0
    latest: float | None = None
    """Its day lies between earliest and latest."""
    profile: str | None = None
    capacities: dict[str, float] | None = None
    """One for every further kind of load."""
    cost_per_duration: float = 0
    max_stops: int | None = None


@dataclass(kw_only=True, repr=False)
class Profile(Record):
    """The roads of some vehicle types. A matrix that is None is the instance's."""

    distances: Any = None
    durations: Any = None


@dataclass(kw_only=True, repr=False)
class Instance(Record):
    """Depots, customers and vehicle types. The program checks it when it is used."""

    name: str = ""
    depot: Depot | None = None
    depots: list[Depot] | None = None
    customers: list[Customer]
    vehicle_types: list[VehicleType]
    distances: Any = None
    """A square matrix, depots first, as lists, a NumPy array or a DataFrame. It overrides coordinates.

    None or infinity means that there is no road.
    """
    durations: Any = None
    """A matrix like distances, with the travel times at speed 1."""
    profiles: dict[str, Profile] | None = None
    time_unit: Literal["seconds", "minutes", "hours"] | None = None
    """It only tells how to show times."""
    units: dict[str, str | bool] | None = None
    """The names of the units of "distance", "load" and "money", which are shown with results."""
    rounding: Literal["none", "nearest", "dimacs"] = "none"
    open_routes: bool = False
    whole_fleet_first: bool = False

    @classmethod
    def _parse(cls, name: str, value: Any) -> object:
        if name == "customers":
            return [Customer.from_dict(customer) for customer in value]
        if name == "vehicle_types":
            return [VehicleType.from_dict(kind) for kind in value]
        if name == "depots" and value is not None:
            return [Depot.from_dict(depot) for depot in value]
        if name == "profiles" and value is not None:
            return {key: Profile.from_dict(profile) for key, profile in value.items()}
        return Depot.from_dict(value) if name == "depot" and value is not None else value

    def to_dict(self) -> Document:
        """Returns the JSON form, in plain Python values."""
        return instance_document(self._fields())

    def __repr__(self) -> str:
        counts = f"{len(self.customers)} customers, {len(self.vehicle_types)} vehicle types"
        return f"<Instance {self.name!r}: {counts}>"


def instance_document(fields: Mapping[str, Any]) -> Document:
    """Returns an instance in plain values. What is wrong with them is for the program to say."""
    document: Document = {}
    for name, value in fields.items():
        if value is None or name in MATRICES or (name == "profiles" and isinstance(value, Mapping)):
            continue
        if is_frame(value) and name in TABLE_KEYS:
            value = _frames.records(value, TABLE_KEYS[name])
        if is_list(value):
            document[str(name)] = [_entry(item, f"{name}[{at}]") for at, item in enumerate(value)]
        else:
            document[str(name)] = _entry(value, name)
    if isinstance(profiles := fields.get("profiles"), Mapping):
        document["profiles"] = {
            str(name): _profile(profile, document, f"profiles.{name}") for name, profile in profiles.items()
        }
    return document | _matrices(fields, document, "")


def _profile(profile: object, instance: Document, place: str) -> object:
    if isinstance(profile, Record):
        profile = profile._fields()
    if not isinstance(profile, Mapping):
        raise InputError(f"{place}: expected a Profile or a dict, found {describe(profile)}")
    unknown: Document = plain({name: item for name, item in profile.items() if name not in MATRICES}, place)
    return unknown | _matrices(profile, instance, f"{place}.")


def _matrices(fields: Mapping[str, Any], instance: Document, prefix: str) -> Document:
    matrices = {}
    for name in MATRICES:
        if is_frame(rows := fields.get(name)):
            rows = _frames.in_order(rows, *place_ids(instance), prefix + name)
        if rows is not None:
            matrices[name] = matrix(rows, prefix + name)
    return matrices


def _entry(value: object, place: str) -> object:
    """Leaves out what is absent, and a limit that is infinite."""
    if isinstance(value, Record):
        value = value._fields()
    if isinstance(value, Mapping):
        value = {
            name: item
            for name, item in value.items()
            if item is not None and not (name in LIMITS and not is_list(item) and item == math.inf)
        }
    return plain(value, place)


def place_ids(document: Document) -> tuple[list[str], list[str]]:
    """Returns the ids of the depots, of which a single "depot" has none, and of the customers."""
    return _ids(document.get("depots", []), "depots"), _ids(document.get("customers"), "customers")


def _ids(places: object, name: str) -> list[str]:
    if not isinstance(places, list) or not all(isinstance(place, dict) for place in places):
        raise InputError(f"{name}: expected a list of {name}")
    return [str(place.get("id", at)) for at, place in enumerate(places, 1)]


def encode(document: Document) -> bytes:
    return json.dumps(document, allow_nan=False, separators=(",", ":")).encode()
