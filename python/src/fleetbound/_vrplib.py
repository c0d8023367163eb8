"""Writes vrplib's dicts as VRPLIB text again, so that the program alone reads that format."""

import math
import re
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from ._errors import InputError
from ._values import is_infinity, is_list, matrix, number, with_infinities

PLACE = "vrplib instance"
OWN_KEYS = frozenset({"dimension", "demand", "node_coord", "edge_weight"})

# vrplib gets |a − b|² as |a|² + |b|² − 2ab, which is off by a few last bits of the largest |a|².
SQUARED_DISTANCE_ERROR = 16 * sys.float_info.epsilon


def is_instance(document: Mapping[str, Any]) -> bool:
    return "customers" not in document and not OWN_KEYS.isdisjoint(document)


def instance_text(given: Mapping[str, Any]) -> tuple[str, bool]:
    """Returns a file's text, and whether its distances are Euclidean, which vrplib does not round."""
    entries = dict(given)
    if is_list(demands := entries.get("demand", entries.get("linehaul"))):
        entries.setdefault("dimension", len(list(demands)))
    if "edge_weight" in entries and _is_euclidean(entries):
        del entries["edge_weight"]
    if "edge_weight" in entries:
        entries |= {"edge_weight_type": "EXPLICIT", "edge_weight_format": "FULL_MATRIX"}
    euclidean = entries.setdefault("edge_weight_type", "EUC_2D") == "EUC_2D"
    # The program knows the format by its first lines.
    entries = {"name": "vrplib"} | entries
    lines = [line for key, value in entries.items() for line in _entry_lines(key, value)]
    return "\n".join([*lines, "EOF", ""]), euclidean


def _is_euclidean(entries: Mapping[str, Any]) -> bool:
    """Says whether edge_weight is still what vrplib computed, so that the coordinates say as much."""
    points, weights = entries.get("node_coord"), entries["edge_weight"]
    if entries.get("edge_weight_type", "EUC_2D") != "EUC_2D" or not hasattr(points, "shape"):
        return False
    import numpy as np

    points = np.asarray(points)
    size = len(points)
    if points.shape != (size, 2) or getattr(weights, "shape", None) != (size, size):
        return False
    if size == 0 or points.dtype.kind not in "iuf" or np.asarray(weights).dtype.kind != "f":
        return False
    if np.isinf(weights).any():
        return False
    points = points.astype(float)
    error = SQUARED_DISTANCE_ERROR * (points**2).sum(axis=1).max()
    # Between two nodes at one spot, that error can put a negative number under vrplib's root.
    return all(
        (abs(np.nan_to_num(row) ** 2 - ((points - point) ** 2).sum(axis=1)) <= error).all()
        and not (row < 0).any()
        for point, row in zip(points, np.asarray(weights), strict=True)
    )


def _entry_lines(key: str, value: Any) -> Iterator[str]:
    place = f"{PLACE}: {key}"
    if not isinstance(key, str) or not re.fullmatch(r"[A-Za-z]\w*", key, re.ASCII):
        raise InputError(f"{PLACE}: unknown key {key!r}")
    if not is_list(value):
        words = value.split() if isinstance(value, str) else [number(value, place)]
        yield f"{key.upper()} : {_joined(words)}"
        return
    yield f"{key.upper()}_SECTION"
    if key == "edge_weight":
        yield from (_joined(with_infinities(row)) for row in matrix(value, place))
    elif key == "depot":
        yield from (str(number(node, place) + 1) for node in value)
        yield "-1"
    else:
        for at, row in enumerate(value):
            # The program knows where an infinity makes sense, as at the end of a time window.
            cells = [
                math.inf if is_infinity(cell) else number(cell, f"{place}[{at}]")
                for cell in (row if is_list(row) else [row])
            ]
            yield _joined([at + 1, *cells])


def solution_text(routes: list[list[int]], notes: Mapping[str, Any]) -> str:
    """Returns a solution file. Of the notes, it takes those that the program reads."""
    lines = ["Format version: 1"]
    lines += [f"Route #{at}: {_joined(route)}" for at, route in enumerate(routes, 1)]
    for key in ("cost", "vehicle types", "vehicle numbers"):
        if (value := notes.get(key)) is not None:
            words = _joined(list(value)) if is_list(value) else str(value)
            lines.append(f"{key}: {_joined(words.split())}")
    return "\n".join([*lines, ""])


def _joined(words: list[Any]) -> str:
    return " ".join(map(str, words))
