"""Puts the fleetbound program and its licence notices into the wheel."""

import atexit
import os
import shutil
import struct
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The processors that wheels have names for, by their number in an ELF header.
ELF_MACHINES = {21: "ppc64le", 62: "x86_64", 183: "aarch64"}
ELF_64_LITTLE_ENDIAN = b"\x7fELF\x02\x01"
# The segment that names a dynamic loader; a program without one loads no library.
PT_INTERP = 3


class ProgramHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            raise SystemExit("fleetbound: the Go source lies outside python/, so only a wheel can be built")
        if version == "editable":  # such an install runs FLEETBOUND_PROGRAM
            return
        source = Path(self.root).parent
        if given := os.environ.get("FLEETBOUND_PROGRAM"):
            program = Path(given).absolute()
            if not program.is_file() or not os.access(program, os.X_OK):
                raise SystemExit(f"fleetbound: FLEETBOUND_PROGRAM names {program}, which is not a program")
        else:
            scratch = tempfile.mkdtemp(prefix="fleetbound-")
            atexit.register(shutil.rmtree, scratch)
            program = Path(scratch, "fleetbound")
            build_program(source, program)

        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag(program)}"
        build_data["force_include"][str(program)] = "fleetbound/bin/fleetbound"
        for name, path in notices(source).items():
            build_data["force_include"][str(path)] = f"fleetbound/licenses/{name}"


def build_program(source: Path, program: Path) -> None:
    if not shutil.which("go"):
        raise SystemExit(
            "fleetbound: building from source needs Go (https://go.dev/dl), which is not on the PATH. "
            "Install it, or set FLEETBOUND_PROGRAM to a built program."
        )
    if subprocess.run([source / "scripts" / "build-program", program], cwd=source).returncode != 0:
        raise SystemExit(
            "fleetbound: the program could not be built; the cause is above. It needs Go, a C++ compiler and "
            "the solvers (on Debian and Ubuntu: apt install g++ pkg-config coinor-libclp-dev "
            "coinor-libcbc-dev liblpsolve55-dev libsuitesparse-dev)."
        )


def notices(source: Path) -> dict[str, Path]:
    """Returns the licence files by their names in the wheel."""
    files = {name: source / name for name in ("LICENSE", "THIRD_PARTY.md")}
    if given := os.environ.get("FLEETBOUND_NOTICES"):
        folder = Path(given).absolute()
        if not folder.is_dir():
            raise SystemExit(f"fleetbound: FLEETBOUND_NOTICES names {folder}, which is not a folder")
        files |= {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return files


def platform_tag(program: Path) -> str:
    """Claims every Linux for a program that loads no library, and otherwise only this machine's kind."""
    if machine := static_machine(program.read_bytes()):
        return f"manylinux_2_17_{machine}.musllinux_1_1_{machine}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def static_machine(program: bytes) -> str | None:
    """Returns the processor of a statically linked Linux program, and None for any other file."""
    if not program.startswith(ELF_64_LITTLE_ENDIAN):
        return None
    machine, first_segment, segment_size, segments = struct.unpack_from("<18xH12xQ14xHH", program)
    kinds = {
        struct.unpack_from("<I", program, first_segment + at * segment_size)[0] for at in range(segments)
    }
    return None if PT_INTERP in kinds else ELF_MACHINES.get(machine)
