"""pandas tables: as CSV for the program's reader of tables, or as the parts of an Instance."""

import csv
import io
import math
import numbers
from typing import Any

from ._errors import InputError
from ._values import Document, describe, is_frame, is_list, number


def csv_text(table: Any, label: str) -> str:
    if not is_frame(table):
        raise InputError(f"{label}: expected a path or a DataFrame, found {describe(table)}")
    headings, rows = _cells(table, "name" if label == "fleet" else "id")
    text = io.StringIO()
    csv.writer(text).writerows([_text(cell) for cell in row] for row in [headings, *rows])
    return text.getvalue()


def records(frame: Any, key: str) -> list[Document]:
    """Returns a dict a row, in which an empty cell is None."""
    headings, rows = _cells(frame, key)
    if len(set(headings)) < len(headings):
        raise InputError(f"a DataFrame has two columns of one name: {', '.join(map(str, headings))}")
    return [dict(zip(headings, row, strict=True)) for row in rows]


def in_order(frame: Any, ids: list[str]) -> Any:
    """Returns a matrix with the depot first and then these customers, by its labels if it has any."""
    if _is_unlabelled(frame.index) and _is_unlabelled(frame.columns):
        return frame.to_numpy()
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


def _is_unlabelled(index: Any) -> bool:
    return index.name is None and list(index) == list(range(len(index)))


def _cells(frame: Any, key: str) -> tuple[list[Any], list[list[Any]]]:
    """Returns headings and rows. An index is a column if it has a name, or text and no such column."""
    columns = [(heading, frame.iloc[:, at]) for at, heading in enumerate(frame.columns)]
    index = frame.index
    for level, name in reversed(list(enumerate(index.names))):
        labels = index.get_level_values(level)
        if name is None and index.nlevels == 1 and labels.dtype.kind not in "iuf":
            name = key
        if name is not None and name not in frame.columns:
            columns.insert(0, (name, labels))
    cells = [_column(column) for _, column in columns]
    return [heading for heading, _ in columns], [list(row) for row in zip(*cells, strict=True)]


def _column(column: Any) -> list[Any]:
    # Unlike the column itself, its array yields 32-bit numbers as they are.
    return [None if empty else cell for cell, empty in zip(column.array, column.isna(), strict=True)]


def _text(cell: object) -> str:
    if isinstance(cell, set | frozenset):
        cell = sorted(cell, key=str)
    if is_list(cell):
        return ";".join(map(_text, cell))
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool) and math.isfinite(cell):
        return str(number(cell, "cell"))
    return "" if cell is None else str(cell)
