"""Getting ready for a campaign: generated instances, and peers from PyPI."""

import shlex
import subprocess
import sys
import venv
from collections.abc import Sequence
from pathlib import Path

from bench.campaign import digest
from bench.references import BenchError, Reference


def generate(program: Path, name: str, arguments: Sequence[str], folder: Path) -> Reference:
    """Write an instance into the folder. Its path changes with the arguments."""
    call = shlex.join(arguments)
    file = f"generated/{digest(call.encode())}/{name}.json"
    path = folder / file
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        command = [str(program.resolve()), "generate", *arguments, "--out", str(path)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise BenchError(f"generate {call}: exit code {done.returncode}: {done.stderr.strip()}")
    return Reference(file, (), None, "unknown")


def install_peer(requirement: str, environment: Path) -> Path:
    """Return the Python of an environment that has the peer."""
    python = environment.absolute() / "bin" / "python"
    if not (environment / "bin" / "pip").exists():
        venv.create(environment, with_pip=True)
    install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", requirement]
    if subprocess.run(install, stdout=sys.stderr, check=False).returncode != 0:
        raise BenchError(f"pip could not install {requirement} into {environment}")
    return python
