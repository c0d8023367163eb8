"""Turns Python, NumPy and pandas values into JSON's, and JSON's objects into dataclasses."""

import dataclasses
import math
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, Self, TypeAlias, TypeGuard

from ._errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = dict[str, Any]

# Up to here a float holds every whole number.
LARGEST_EXACT_WHOLE = 2**53


@dataclasses.dataclass(kw_only=True)
class Record:
    """An object of the program's JSON."""

    extra: Document = dataclasses.field(default_factory=dict, repr=False)
    """Fields that this version of the package has no name for. They are kept, and written back."""

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Makes one from its JSON form."""
        names = set(field_names(cls))
        known = {name: cls._parse(name, value) for name, value in document.items() if name in names}
        return cls(**known, extra={name: value for name, value in document.items() if name not in names})

    @classmethod
    def _parse(cls, name: str, value: Any) -> object:
        return value

    def to_dict(self) -> Document:
        """Returns the JSON form, in plain Python values."""
        return {name: plain(value, name) for name, value in self._fields().items()}

    def _fields(self) -> Document:
        return self.extra | {name: getattr(self, name) for name in field_names(type(self))}


def field_names(kind: type[Record]) -> list[str]:
    return [f.name for f in dataclasses.fields(kind) if f.name != "extra"]


def is_a(value: object, module: str, name: str) -> bool:
    """Tells an optional package's class without importing it: whoever has one has done so."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame")


def is_path(value: object) -> TypeGuard[FilePath]:
    return isinstance(value, str | os.PathLike)


def is_list(value: object) -> TypeGuard[Iterable[Any]]:
    """Says whether a value is a row of values in an order of its own."""
    if isinstance(value, str | bytes | Mapping | set | frozenset) or is_frame(value):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0


def plain(value: Any, place: str) -> Any:
    """Returns a value in JSON's terms. The place is for the message if it has none."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Record):
        value = value._fields()
    if isinstance(value, Mapping):
        return {str(name): plain(item, f"{place}.{name}") for name, item in value.items()}
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if is_list(value):
        return [plain(item, f"{place}[{at}]") for at, item in enumerate(value)]
    if is_a(value, "numpy", "bool_") or is_a(value, "numpy", "ndarray"):
        return plain(value.item(), place)
    return number(value, place)


def number(value: object, place: str) -> int | float:
    """Returns a finite number, and a whole one as an int, since pandas makes floats of counts and ids."""
    if not isinstance(value, numbers.Real | Decimal) or is_a(value, "numpy", "timedelta64"):
        raise InputError(f"{place}: expected a number, found {describe(value)}")
    if isinstance(value, numbers.Integral):
        return int(value)
    # Through its text, a 32-bit 0.1 stays 0.1, and three of them fit in 0.3.
    real = float(str(value)) if is_a(value, "numpy", "floating") else float(value)
    if not math.isfinite(real):
        raise InputError(f"{place}: {real} is not a finite number")
    return int(real) if real.is_integer() and abs(real) <= LARGEST_EXACT_WHOLE else real


def matrix(rows: Any, place: str) -> list[list[float | None]]:
    """Returns a matrix as lists, with None for no road. Its diagonal is not used, and may be NaN."""
    if hasattr(rows, "tolist"):
        rows = rows.tolist()
    if not is_list(rows):
        raise InputError(f"{place}: expected a matrix, found {describe(rows)}")
    return [_matrix_row(row, at, f"{place}[{at}]") for at, row in enumerate(rows)]


def _matrix_row(row: Any, diagonal: int, place: str) -> list[float | None]:
    if not is_list(row):
        raise InputError(f"{place}: expected a row of numbers, found {describe(row)}")
    cells = list(row)
    if diagonal < len(cells):
        cells[diagonal] = 0
    # A matrix has millions of cells, and nearly always they need no second look.
    if set(map(type, cells)) <= {int, float, type(None)} and math.isfinite(sum(filter(None, cells))):
        return cells
    return [
        None if cell is None or is_infinity(cell) else number(cell, f"{place}[{at}]")
        for at, cell in enumerate(cells)
    ]


def is_infinity(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) and value == math.inf


def with_infinities(row: list[float | None]) -> list[float]:
    """Returns a row of a matrix as files of text have it."""
    return [math.inf if cell is None else cell for cell in row]


def describe(value: object) -> str:
    if value is None or isinstance(value, str | numbers.Number):
        return repr(value)
    return f"a value of type {type(value).__name__}"
