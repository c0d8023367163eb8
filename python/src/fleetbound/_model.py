"""An instance, with the names of the program's JSON format."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _frames
from ._errors import InputError
from ._values import Document, Record, is_frame, is_list, matrix, plain

# In Python, infinity is the usual way to say that these have no limit.
LIMITS = ("max_count", "max_distance", "max_duration")


@dataclass(kw_only=True)
class Depot(Record):
    """Where routes start: x and y, or lat and lon in degrees."""

    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None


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


@dataclass(kw_only=True, repr=False)
class Instance(Record):
    """One depot, customers and vehicle types. The program checks it when it is used."""

    name: str = ""
    depot: Depot | None = None
    customers: list[Customer]
    vehicle_types: list[VehicleType]
    distances: Any = None
    """A square matrix, depot first, as lists, a NumPy array or a DataFrame. It overrides coordinates."""
    rounding: Literal["none", "nearest"] = "none"
    open_routes: bool = False
    whole_fleet_first: bool = False

    @classmethod
    def _parse(cls, name: str, value: Any) -> object:
        if name == "customers":
            return [Customer.from_dict(customer) for customer in value]
        if name == "vehicle_types":
            return [VehicleType.from_dict(kind) for kind in value]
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
        if value is None or name == "distances":
            continue
        if is_frame(value) and name in ("customers", "vehicle_types"):
            value = _frames.records(value, "id" if name == "customers" else "name")
        if is_list(value):
            document[str(name)] = [_entry(item, f"{name}[{at}]") for at, item in enumerate(value)]
        else:
            document[str(name)] = _entry(value, name)
    if (distances := fields.get("distances")) is not None:
        if is_frame(distances):
            distances = _frames.in_order(distances, customer_ids(document))
        document["distances"] = matrix(distances, "distances")
    return document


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


def customer_ids(document: Document) -> list[str]:
    customers = document.get("customers")
    if not isinstance(customers, list) or not all(isinstance(customer, dict) for customer in customers):
        raise InputError("customers: expected a list of customers")
    return [str(customer.get("id", at)) for at, customer in enumerate(customers, 1)]


def encode(document: Document) -> bytes:
    return json.dumps(document, allow_nan=False, separators=(",", ":")).encode()
