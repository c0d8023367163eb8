"""Getting ready for a campaign: generated instances, and peers from PyPI."""

import argparse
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


def generate_shape(options: argparse.Namespace, kind: str, customers: int, seed: int) -> Reference:
    """Write a shape beside the records, with all rules if the options say so."""
    # The build that is measured may be too old to know the shapes.
    maker = options.driver if options.driver.is_file() else options.program
    arguments = [kind, "--customers", str(customers), "--seed", str(seed)]
    if options.all_rules:
        kind, arguments = f"{kind}-all-rules", [*arguments, "--all-rules"]
    return generate(maker, f"{kind}-{customers}-{seed}", arguments, options.record.resolve().parent)


def install_peer(requirement: str, environment: Path) -> Path:
    """Return the Python of an environment that has the peer."""
    python = environment.absolute() / "bin" / "python"
    if not (environment / "bin" / "pip").exists():
        venv.create(environment, with_pip=True)
    install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", requirement]
    if subprocess.run(install, stdout=sys.stderr, check=False).returncode != 0:
        raise BenchError(f"pip could not install {requirement} into {environment}")
    return python
