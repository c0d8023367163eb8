"""pandas tables: as CSV for the program's reader of tables, or as the parts of an Instance."""

import csv
import io
import math
import numbers
from collections.abc import Iterable
from typing import Any

from ._errors import InputError
from ._values import Document, describe, is_frame, is_list, matrix, number

# A table with only these columns has no ids under another heading, and its places are numbered from 0.
UNNAMED_PLACES = {"x", "y", "lat", "lon", "demand", "service_time", "allowed_types"}


def table_csv(frame: Any, label: str) -> str:
    """Returns a table of customers or of vehicle types."""
    if not is_frame(frame):
        raise InputError(f"{label}: expected a path or a DataFrame, found {describe(frame)}")
    headings, rows = _cells(frame, "name" if label == "fleet" else "id")
    return _csv([headings, *rows])


def distances_csv(distances: Any, customers: Any) -> str:
    """Returns a matrix with labels, or rows of from, to and distance, for this table of customers."""
    if is_frame(distances) and not _is_unlabelled(distances):
        distances = _by_origin(distances)
        if set(map(_text, distances.index)) != set(map(_text, distances.columns)):
            return table_csv(distances, "distances")
        origins, destinations, rows = distances.index, distances.columns, distances.to_numpy().tolist()
    else:
        origins = destinations = _row_ids(customers)
        rows = matrix(_bare(distances, origins) if is_frame(distances) else distances, "distances")
        if {len(rows), *map(len, rows)} != {len(origins)}:
            raise InputError(
                f"distances: expected a row and a column for each of the table's {len(origins)} rows"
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
    return [dict(zip(headings, row, strict=True)) for row in rows]


def in_order(frame: Any, ids: list[str]) -> Any:
    """Returns a matrix with the depot first and then these customers, by its labels if it has any."""
    if _is_unlabelled(frame):
        return _bare(frame, ["0", *ids])
    frame = _by_origin(frame)
    return frame.to_numpy()[_positions(frame.index, ids, "row")][:, _positions(frame.columns, ids, "column")]


def _positions(labels: Any, ids: list[str], noun: str) -> list[int]:
    positions = {_text(label): at for at, label in enumerate(labels)}
    if missing := [name for name in ids if name not in positions]:
        raise InputError(f"distances: no {noun} is labelled {missing[0]!r}")
    if len(labels) != len(ids) + 1 or len(others := positions.keys() - ids) != 1:
        raise InputError(
            f"distances: expected a {noun} for each customer and one for the depot, found {len(labels)}"
        )
    return [positions[name] for name in [*others, *ids]]


def _is_unlabelled(frame: Any) -> bool:
    return all(axis.name is None and list(axis) == list(range(len(axis))) for axis in frame.axes)


def _bare(frame: Any, ids: list[str]) -> Any:
    """Drops the labels 0, 1, 2… that pandas gives by default, unless they could be the ids."""
    labels = [str(at) for at in range(len(ids))]
    if ids != labels and set(ids) == set(labels):
        raise InputError(
            "distances: the labels 0, 1, 2… could be positions or ids, which are in another order; "
            "give .to_numpy() for positions, or .rename(index=str, columns=str) for ids"
        )
    return frame.to_numpy()


def _by_origin(frame: Any) -> Any:
    return frame.T if (frame.index.name, frame.columns.name) == ("to", "from") else frame


def _row_ids(customers: Any) -> list[str]:
    """Returns the labels for a matrix that has none."""
    if is_frame(customers):
        headings, rows = _cells(customers, "id")
        headings = [str(heading).strip().lower() for heading in headings]
        if "id" in headings:
            return [_text(row[headings.index("id")]) for row in rows]
        if UNNAMED_PLACES.issuperset(headings):
            return [str(at) for at in range(len(rows))]
    raise InputError(
        'distances: a matrix without labels needs a DataFrame of customers with a column "id"; '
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
