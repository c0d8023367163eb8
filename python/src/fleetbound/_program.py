"""Finds the program."""

import os
import subprocess
from pathlib import Path

from ._errors import FleetboundError

PROGRAM_VARIABLE = "FLEETBOUND_PROGRAM"


def program_path() -> Path:
    """Returns the program that the package runs: FLEETBOUND_PROGRAM if that is set, else its own."""
    if given := os.environ.get(PROGRAM_VARIABLE):
        if not Path(given).is_file():
            raise FleetboundError(f"{PROGRAM_VARIABLE} names {given}, which is not a file")
        return Path(given).absolute()
    carried = Path(__file__).parent / "bin" / "fleetbound"
    if not carried.is_file():
        raise FleetboundError(
            f"this copy of the package carries no program: set {PROGRAM_VARIABLE} to one, "
            "such as bin/fleetbound after 'make build'"
        )
    return carried


def version() -> str:
    """Returns the version of the program that the package runs, such as "0.1.0"."""
    program = program_path()
    try:
        printed = subprocess.run([program, "version"], capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as error:
        raise FleetboundError(f"cannot run {program}: {error}") from error
    return printed.partition("\n")[0].removeprefix("fleetbound ")
