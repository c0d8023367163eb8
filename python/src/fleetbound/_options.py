"""The keyword arguments, which are the program's flags."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal, TypedDict

from ._errors import InputError
from ._values import FilePath, Record, describe, is_list, is_path, plain


@dataclass(kw_only=True)
class Progress(Record):
    """The best cost and bound so far; each is None until there is one."""

    seconds: float
    cost: float | None = None
    lower_bound: float | None = None


class ReadOptions(TypedDict, total=False):
    """What completes or changes an instance."""

    fleet: Any
    depots: Any
    distances: Any
    durations: Any
    depot: str | tuple[float, float] | None
    columns: Mapping[str, str] | None
    ignore: str | Sequence[str] | None
    osrm: str | Mapping[str, str] | None
    rounding: Literal["none", "nearest", "dimacs"] | None
    open_routes: bool | None
    vehicles: int | None
    partial: bool | None


class VerifyOptions(ReadOptions, total=False):
    time_limit: float | str | timedelta | None
    memory_limit: int | str | None
    threads: int | None


class RunOptions(VerifyOptions, total=False):
    method: str | None
    parameters: Mapping[str, object] | None
    gap: float | str | None
    seed: int | None
    iterations: int | None
    backend: Literal["auto", "lpsolve", "cbc"] | None
    verbose: bool | None
    progress: Callable[[Progress], object] | None


class CheckOptions(RunOptions, total=False):
    report: FilePath | None
    drivers: FilePath | None


class BoundOptions(RunOptions, total=False):
    certificate: FilePath | None
    checkpoint: FilePath | None
    checkpoint_interval: float | str | timedelta | None
    without: Sequence[str] | None


class SolveOptions(BoundOptions, total=False):
    start: Any
    out: FilePath | None
    report: FilePath | None
    drivers: FilePath | None
    plot: FilePath | None
    trace: bool | None
    workers: int | None
    slurm: bool | None


# These are no plain flags: their values become files, or stay in Python.
HANDLED_ELSEWHERE = {"fleet", "depots", "distances", "durations", "start", "progress"}
FILE_OPTIONS = {"certificate", "checkpoint", "drivers", "out", "plot", "report"}
FLAG_NAMES = {"columns": "column", "open_routes": "open", "parameters": "set"}


def refuse_unknown(function: str, options: Mapping[str, object], kind: type) -> None:
    known = kind.__annotations__
    for name in options:
        if name not in known:
            raise TypeError(f"{function}() has no option {name!r}; it has {', '.join(sorted(known))}")


def flags(options: Mapping[str, Any]) -> list[str]:
    """Each flag is one argument with its value, so that no value can be taken for a flag."""
    return [
        f"--{FLAG_NAMES.get(name, name.replace('_', '-'))}={text}"
        for name, value in options.items()
        if value is not None and name not in HANDLED_ELSEWHERE
        for text in _texts(name, value)
    ]


def _texts(name: str, value: Any) -> list[str]:
    if name in FILE_OPTIONS:
        if not is_path(value):
            raise InputError(f"{name}: expected a path, found {describe(value)}")
        return [os.fspath(value)]
    if name in ("columns", "parameters") or (name == "osrm" and not isinstance(value, str)):
        if not isinstance(value, Mapping):
            raise InputError(f"{name}: expected a dict of names and values, found {describe(value)}")
        return [f"{key}={_text(item, f'{name}.{key}')}" for key, item in value.items()]
    if name in ("ignore", "without") and is_list(value):
        return [_text(item, name) for item in value]
    if name == "depot" and is_list(value):
        return [",".join(_text(coordinate, name) for coordinate in value)]
    if name == "memory_limit" and not isinstance(value, str):
        return [f"{_text(value, name)}B"]
    return [_text(value, name)]


def _text(value: object, place: str) -> str:
    value = plain(value.total_seconds() if isinstance(value, timedelta) else value, place)
    return str(value).lower() if isinstance(value, bool) else str(value)
