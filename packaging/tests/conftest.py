import json
import os
import re
import shutil
import sys
import sysconfig
from pathlib import Path

import pytest

pytest.register_assert_rewrite("town")

from project import ROOT  # noqa: E402
from town import TOWN, attempt, lacking, output, tool  # noqa: E402


@pytest.fixture(scope="session")
def built():
    """Finds the one file in dist/ that matches a pattern."""

    def find(pattern):
        files = list((ROOT / "dist").glob(pattern))
        assert len(files) == 1, f"dist/{pattern} matches {files}: run make packages"
        return files[0]

    return find


@pytest.fixture
def room(tmp_path):
    """A folder outside the checkout that holds only the instance."""
    room = tmp_path / "room"
    room.mkdir()
    (room / "town.json").write_text(json.dumps(TOWN))
    return room


@pytest.fixture
def inside(room):
    """The start of a command to which the room is the whole file system."""
    chroot = [tool("chroot")] if os.geteuid() == 0 else [tool("unshare"), "--map-root-user", tool("chroot")]
    if attempt(*chroot, "/", "true").returncode != 0:
        lacking("the right to chroot")
    return [*chroot, room]


@pytest.fixture
def python_in_room(room):
    """Copies Python into the room with the libraries that it loads itself, and returns its path there."""
    python = Path(sys.executable).resolve()
    library = Path(sysconfig.get_path("stdlib"))
    unused = shutil.ignore_patterns(
        "site-packages", "test", "config-*", "__pycache__", "idlelib", "ensurepip"
    )
    shutil.copytree(library, room / library.relative_to("/"), ignore=unused)
    loaded = re.findall(r"(/\S+) \(0x", output("ldd", python, *library.glob("lib-dynload/*.so")))
    for file in {python, *map(Path, loaded)}:
        copy = room / file.relative_to("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)
    for folder in ("tmp", "dev"):
        (room / folder).mkdir(exist_ok=True)
    (room / "dev/null").touch()
    return python
