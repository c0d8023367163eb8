"""Turns each form of an instance into files and flags that the program reads."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _frames, _options, _pyvrp, _vrplib
from ._errors import InputError
from ._files import File, Folder, UserFile, WrittenFile, snapshot, temporary_folder
from ._model import MATRICES, Instance, encode, instance_document
from ._process import Run
from ._values import Document, describe, is_frame, is_path

TABLES = ("fleet", "depots", *MATRICES)


@dataclass(frozen=True)
class Source:
    instance: File
    flags: list[str]
    tables: dict[str, File] = field(default_factory=dict)
    """The files of --fleet, --depots, --distances and --durations."""

    def arguments(self, folder: Folder) -> tuple[list[str], str]:
        """Returns the flags, and the instance's path."""
        tables = [f"--{name}={folder.place(file)}" for name, file in self.tables.items()]
        return self.flags + tables, folder.place(self.instance)

    def snapshot(self) -> "Source":
        tables = {name: snapshot(file) for name, file in self.tables.items()}
        return Source(snapshot(self.instance), self.flags, tables)

    def document(self, *, warn: bool) -> Document:
        """Returns the instance as the program understands it."""
        with temporary_folder() as folder:
            flags, instance = self.arguments(folder)
            out = folder.path / "converted.json"
            # The user never sees a file that was written here, and so has no tour files for it.
            ignored = ("the depot becomes the first node",) if isinstance(self.instance, WrittenFile) else ()
            run = Run(folder, warn=warn, ignored_warnings=ignored)
            run.complete(["convert", *flags, f"--out={out}", "--", instance])
            document: Document = json.loads(out.read_bytes())
            return document


def source_of(instance: Any, options: Mapping[str, Any]) -> Source:
    overrides = {name: options.get(name) for name in _options.ReadOptions.__annotations__}
    tables = {name: table for name in TABLES if (table := options.get(name)) is not None}
    if is_path(instance) or is_frame(instance):
        if is_path(instance) and Path(instance).is_dir():
            raise InputError(f"{instance}: expected the file of an instance, found a folder")
        files = {
            name: _table_file(table, name, instance, tables.get("depots")) for name, table in tables.items()
        }
        return Source(_table_file(instance, "customers", instance, None), _options.flags(overrides), files)
    if tables:
        raise InputError(f"{' and '.join(tables)} can only go with a table of customers")

    if isinstance(instance, Mapping) and _vrplib.is_instance(instance):
        text, euclidean = _vrplib.instance_text(instance)
        if euclidean and overrides["rounding"] is None:
            overrides["rounding"] = "none"
        return Source(WrittenFile(_vrplib.PLACE, ".vrp", text.encode()), _options.flags(overrides))
    return Source(WrittenFile("instance", ".json", encode(_document(instance))), _options.flags(overrides))


def _document(instance: Any) -> Document:
    if isinstance(instance, Instance):
        return instance.to_dict()
    if _pyvrp.is_instance(instance):
        return instance_document(_pyvrp.instance_document(instance))
    if isinstance(instance, Mapping):
        return instance_document(instance)
    raise InputError(
        "expected an Instance, a path, a dict, a DataFrame of customers, or PyVRP's ProblemData or Model, "
        f"found {describe(instance)}"
    )


def _table_file(table: Any, label: str, customers: Any, depots: Any) -> File:
    if is_path(table):
        return UserFile(table)
    text = (
        _frames.matrix_csv(table, label, customers, depots)
        if label in MATRICES
        else _frames.table_csv(table, label)
    )
    return WrittenFile(label, ".csv", text.encode())
