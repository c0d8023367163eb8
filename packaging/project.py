"""What every step of the packaging needs: the source, and a way to run tools."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class PackagingError(Exception):
    """A cause that the person who builds can mend."""


def run(*command: str | Path, cwd: Path = ROOT, **environment: str) -> str:
    """Returns what a tool prints."""
    try:
        done = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)
    except FileNotFoundError:
        raise PackagingError(f"{command[0]} is needed, and is not installed") from None
    if done.returncode != 0:
        raise PackagingError(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def source_files() -> list[Path]:
    """Returns the project's files relative to its root: in a checkout, only those that git tracks."""
    if (ROOT / ".git").exists():
        names = run("git", "ls-files", "-z")
    else:
        with tempfile.TemporaryDirectory() as empty:
            run("git", "init", "--bare", empty)
            options = (f"--git-dir={empty}", f"--work-tree={ROOT}")
            names = run("git", *options, "ls-files", "-z", "--others", "--exclude-standard")
    return [Path(name) for name in names.split("\0") if (ROOT / name).is_file()]


def source_date() -> int:
    """Returns the time that packed files bear, so that building again gives the same bytes."""
    if given := os.environ.get("SOURCE_DATE_EPOCH"):
        if not given.isdecimal():
            raise PackagingError(f"SOURCE_DATE_EPOCH is {given!r}, not a whole number of seconds")
        return int(given)
    return int(run("git", "log", "-1", "--format=%ct")) if (ROOT / ".git").exists() else int(time.time())


def write(path: Path, content: str | bytes, mode: int = 0o644) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    path.chmod(mode)
