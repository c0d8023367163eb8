"""The files of one run of the program: the user's own, and those written for it."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from ._values import FilePath

# The program refuses a larger file, so it is not worth a copy.
LARGEST_FILE = 512 << 20


@dataclass(frozen=True)
class WrittenFile:
    """An object as the content of a file. Messages call it by its label."""

    label: str
    suffix: str
    content: bytes


@dataclass(frozen=True)
class UserFile:
    path: FilePath


File: TypeAlias = WrittenFile | UserFile


def snapshot(file: File) -> File:
    """Returns a copy that outlasts changes to the file. A pipe cannot be read again, and stays as it is."""
    if isinstance(file, UserFile):
        path = Path(file.path)
        with suppress(OSError):
            if path.is_file() and path.stat().st_size <= LARGEST_FILE:
                return WrittenFile(path.stem, path.suffix, path.read_bytes())
    return file


class Folder:
    """A temporary folder, of which the user sees nothing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._labels: dict[str, str] = {}

    def place(self, file: File) -> str:
        """Returns the path at which the program finds the file."""
        if isinstance(file, UserFile):
            return os.fspath(file.path)
        # Two files may have one label, and the program names an instance after its file or its folder.
        path = self.path / str(len(self._labels)) / file.label / (file.label + file.suffix)
        path.parent.mkdir(parents=True)
        path.write_bytes(file.content)
        self._labels[str(path)] = file.label
        return str(path)

    def relabel(self, message: str) -> str:
        """Puts labels in place of paths and line numbers that would mean nothing to the user."""
        for path, label in self._labels.items():
            message = label.join(re.split(re.escape(path) + r"(?::\d+)*", message))
        return message


@contextmanager
def temporary_folder() -> Iterator[Folder]:
    with tempfile.TemporaryDirectory(prefix="fleetbound-") as path:
        yield Folder(Path(path))
