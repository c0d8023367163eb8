"""Draws a plan by running `fleetbound draw`."""

import os

from ._files import WrittenFile, temporary_folder
from ._model import encode
from ._process import Run
from ._source import Source
from ._values import Document, FilePath


def draw(source: Source, plan: Document, flag: str, path: FilePath) -> None:
    with temporary_folder() as folder:
        flags, instance = source.arguments(folder)
        plan_path = folder.place(WrittenFile("result", ".json", encode(plan)))
        arguments = ["draw", *flags, f"--{flag}={os.fspath(path)}", "--", instance, plan_path]
        Run(folder, warn=False).complete(arguments)


def svg(source: Source, plan: Document) -> str:
    with temporary_folder() as folder:
        path = folder.path / "map.svg"
        draw(source, plan, "plot", path)
        return path.read_text(encoding="utf-8")
