"""pandas tables: as CSV for the program's reader of tables, or as the parts of an Instance."""

import csv
import io
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError
from ._values import Document, describe, is_frame, is_list, matrix, number, with_infinities

# A table with only these columns has no ids under another heading, and its places are numbered from 0.
UNNAMED_PLACES = {
    *("x", "y", "lat", "lon", "demand", "service_time", "allowed_types", "earliest", "latest"),
    *("demands", "pickup", "pickups", "penalty"),
}
# These have an amount for each kind of load: as a dict in a cell, or in columns such as "demands.pallets".
AMOUNTS = ("demands", "pickups", "capacities")


def table_csv(frame: Any, label: str) -> str:
    """Returns a table of customers, depots or vehicle types."""
    if not is_frame(frame):
        raise InputError(f"{label}: expected a path or a DataFrame, found {describe(frame)}")
    headings, rows = _cells(frame, "name" if label == "fleet" else "id")
    for at, heading in reversed(list(enumerate(headings))):
        if heading in AMOUNTS and all(row[at] is None or isinstance(row[at], Mapping) for row in rows):
            kinds = list(dict.fromkeys(kind for row in rows for kind in row[at] or {}))
            headings[at : at + 1] = [f"{heading}.{kind}" for kind in kinds]
            for row in rows:
                row[at : at + 1] = [(row[at] or {}).get(kind) for kind in kinds]
    return _csv([headings, *rows])


def matrix_csv(distances: Any, label: str, customers: Any, depots: Any) -> str:
    """Returns a matrix with labels, or rows of from, to and a value, for these tables. Depots may be None."""
    if is_frame(distances) and not _is_unlabelled(distances):
        distances = _by_origin(distances)
        if set(map(_text, distances.index)) != set(map(_text, distances.columns)):
            return table_csv(distances, label)
        origins, destinations, rows = distances.index, distances.columns, distances.to_numpy().tolist()
    else:
        origins = destinations = _row_ids(customers, label, "customers", numbered=depots is None)
        if depots is not None:
            origins = destinations = _row_ids(depots, label, "depots", numbered=False) + origins
        bare = _bare(distances, origins, label) if is_frame(distances) else distances
        rows = list(map(with_infinities, matrix(bare, label)))
        if {len(rows), *map(len, rows)} != {len(origins)}:
            raise InputError(
                f"{label}: expected a row and a column for each of the table's {len(origins)} rows"
            )
    # A Python float needs no help to be written, which counts where there are millions.
    cells = ([cell if type(cell) is float else _text(cell) for cell in row] for row in rows)
    text = io.StringIO()
    csv.writer(text).writerows([_text(name), *row] for name, row in zip(origins, cells, strict=True))
    return _csv([["", *destinations]]) + text.getvalue()


def records(frame: Any, key: str) -> list[Document]:
    """Returns a dict a row, in which an empty cell is None."""
    headings, rows = _cells(frame, key)
    if len(set(headings)) < len(headings):
        raise InputError(f"a DataFrame has two columns of one name: {', '.join(map(str, headings))}")
    return [_record(headings, row) for row in rows]


def _record(headings: list[Any], row: list[Any]) -> Document:
    record: Document = {}
    amounts: dict[str, Document] = {}
    for heading, cell in zip(headings, row, strict=True):
        field, _, kind = str(heading).partition(".")
        if field not in AMOUNTS or not kind:
            record[heading] = cell
        elif cell is not None:
            amounts.setdefault(field, {})[kind] = cell
    if twice := [field for field in amounts if record.get(field) is not None]:
        raise InputError(f"a DataFrame has {twice[0]} both in one column and in a column for each kind")
    return record | amounts


def in_order(frame: Any, depots: list[str], customers: list[str], label: str) -> Any:
    """Returns a matrix with the depots and then the customers, by its labels if it has any.

    Where no depot has an id, the depot's label is the one that no customer has.
    """
    if _is_unlabelled(frame):
        return _bare(frame, (depots or ["0"]) + customers, label)
    if shared := set(depots) & set(customers):
        raise InputError(
            f"{label}: the label {min(shared)!r} is both a depot and a customer; give .to_numpy()"
        )
    frame = _by_origin(frame)
    rows, columns = (
        _positions(axis, depots, customers, f"{label}:", noun)
        for axis, noun in [(frame.index, "row"), (frame.columns, "column")]
    )
    return frame.to_numpy()[rows][:, columns]


def _positions(labels: Any, depots: list[str], customers: list[str], place: str, noun: str) -> list[int]:
    positions, ids = {_text(label): at for at, label in enumerate(labels)}, depots + customers
    if missing := [name for name in ids if name not in positions]:
        raise InputError(f"{place} no {noun} is labelled {missing[0]!r}")
    unnamed = 0 if depots else 1
    if len(labels) != len(ids) + unnamed or len(others := positions.keys() - ids) != unnamed:
        each = "each depot" if depots else "the depot"
        raise InputError(
            f"{place} expected a {noun} for each customer and one for {each}, found {len(labels)}"
        )
    return [positions[name] for name in [*others, *ids]]


def _is_unlabelled(frame: Any) -> bool:
    return all(axis.name is None and list(axis) == list(range(len(axis))) for axis in frame.axes)


def _bare(frame: Any, ids: list[str], label: str) -> Any:
    """Drops the labels 0, 1, 2… that pandas gives by default, unless they could be the ids."""
    labels = [str(at) for at in range(len(ids))]
    if ids != labels and set(ids) == set(labels):
        raise InputError(
            f"{label}: the labels 0, 1, 2… could be positions or ids, which are in another order; "
            "give .to_numpy() for positions, or .rename(index=str, columns=str) for ids"
        )
    return frame.to_numpy()


def _by_origin(frame: Any) -> Any:
    return frame.T if (frame.index.name, frame.columns.name) == ("to", "from") else frame


def _row_ids(places: Any, label: str, noun: str, *, numbered: bool) -> list[str]:
    """Returns the labels for a matrix that has none. If numbered, a table may do without ids."""
    if is_frame(places):
        headings, rows = _cells(places, "id")
        headings = [str(heading).strip().lower() for heading in headings]
        if "id" in headings:
            return [_text(row[headings.index("id")]) for row in rows]
        if numbered and UNNAMED_PLACES.issuperset(heading.partition(".")[0] for heading in headings):
            return [str(at) for at in range(len(rows))]
    raise InputError(
        f'{label}: a matrix without labels needs a DataFrame of {noun} with a column "id"; '
        "or give it as a DataFrame with the ids as its index and columns"
    )


def _cells(frame: Any, key: str) -> tuple[list[Any], list[list[Any]]]:
    """Returns headings and rows. An index counts if it has a name, or holds text and then is the key."""
    columns = [(heading, frame.iloc[:, at]) for at, heading in enumerate(frame.columns)]
    taken = {str(heading).strip().lower() for heading in frame.columns}
    for level, name in reversed(list(enumerate(frame.index.names))):
        labels = frame.index.get_level_values(level)
        if name is None and frame.index.nlevels == 1 and labels.dtype.kind not in "iuf":
            name = key
        if name is not None and str(name).strip().lower() not in taken:
            columns.insert(0, (name, labels))
    cells = [_column(column) for _, column in columns]
    return [heading for heading, _ in columns], [list(row) for row in zip(*cells, strict=True)]


def _column(column: Any) -> list[Any]:
    # Unlike the column itself, its array yields 32-bit numbers as they are.
    return [None if empty else cell for cell, empty in zip(column.array, column.isna(), strict=True)]


def _csv(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_text, row) for row in rows)
    return text.getvalue()


def _text(cell: object) -> str:
    if isinstance(cell, set | frozenset):
        cell = sorted(cell, key=str)
    if is_list(cell):
        # An empty cell would allow every vehicle type.
        return ";".join(map(_text, cell)) or "[]"
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool) and math.isfinite(cell):
        return str(number(cell, "cell"))
    return "" if cell is None else str(cell)
