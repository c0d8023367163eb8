"""The C, C++ and Fortran libraries inside the program, by the linker's own account."""

import re
from dataclasses import dataclass
from pathlib import Path

from project import PackagingError, run

EPL = "EPL"
LGPL = "LGPL-2.1"
GCC_RUNTIME = "GPL-3.0 with the GCC Runtime Library Exception"

# The archives that may be linked, with their names and licences. A Debian package's copyright file
# covers more than one archive, so it cannot tell: SuiteSparse's holds BSD and GPL code alike.
ALLOWED = {
    "Cbc": ("CBC", EPL),
    "CbcSolver": ("CBC", EPL),
    "Cgl": ("Cgl", EPL),
    "Clp": ("CLP", EPL),
    "ClpSolver": ("CLP", EPL),
    "OsiClp": ("CLP", EPL),
    "Osi": ("Osi", EPL),
    "CoinUtils": ("CoinUtils", EPL),
    "lpsolve55": ("lp_solve", LGPL),
    "colamd": ("COLAMD", "BSD-3-Clause"),
    "suitesparseconfig": ("SuiteSparse_config", "no restrictions"),
    "lapack": ("LAPACK", "BSD-3-Clause"),
    "blas": ("BLAS", "BSD-3-Clause"),
    "openblas": ("OpenBLAS", "BSD-3-Clause"),
    "bz2": ("bzip2", "bzip2-1.0.6"),
    "z": ("zlib", "Zlib"),
    "c": ("GNU C Library", LGPL),
    "m": ("GNU C Library", LGPL),
    "mvec": ("GNU C Library", LGPL),
    "quadmath": ("libquadmath", LGPL),
    "gcc": ("libgcc", GCC_RUNTIME),
    "gcc_eh": ("libgcc", GCC_RUNTIME),
    "gfortran": ("libgfortran", GCC_RUNTIME),
    "stdc++": ("libstdc++", GCC_RUNTIME),
}


@dataclass(frozen=True, order=True)
class Library:
    name: str
    licence: str
    source_package: str
    version: str
    copyright_file: Path


def linked_archives(link_map: str) -> dict[Path, tuple[str, str]]:
    """Returns the name and licence of each archive that gave code, and refuses any that is not allowed."""
    members = re.findall(r"^(/[^\n(]*\.a)\(([^)\n]+)\)", link_map, re.MULTILINE)
    if not members:
        raise PackagingError("the link map names no archive; the packaging reads the map of GNU ld")
    archives = {}
    for path, member in members:
        archive = Path(path)
        stem = re.sub(r"^lib|(-[\d.]+)?\.a$", "", archive.name)
        if stem not in ALLOWED:
            raise PackagingError(
                f"{archive} was linked. If its licence allows that (the GPL does not, beside the EPL), "
                "add it to packaging/libraries.py."
            )
        if (stem, member) == ("c", "assert.o"):
            raise PackagingError(
                "glibc's __assert_fail was linked, which replaces the one that guards solves"
            )
        archives[archive] = ALLOWED[stem]
    return archives


def linked_libraries(link_map: str) -> list[Library]:
    archives = linked_archives(link_map)
    return sorted({installed(archive, name, licence) for archive, (name, licence) in archives.items()})


def installed(file: Path, name: str, licence: str) -> Library:
    """Describes a library by the Debian package that holds one of its files."""
    try:
        package = run("dpkg-query", "--search", file.resolve()).partition(": ")[0]
    except PackagingError as error:
        raise PackagingError(f"{file} is from no Debian package, so its source is unknown: {error}") from None
    fields = "--showformat=${Package} ${source:Package} ${source:Version}"
    binary_package, source_package, version = run("dpkg-query", "--show", fields, package).split()
    copyright_file = Path("/usr/share/doc", binary_package, "copyright").resolve()
    if not copyright_file.is_file():
        raise PackagingError(f"{copyright_file} is missing: install {binary_package} again, with its notices")
    if licence == EPL:
        found = re.search(r"^License: EPL-(\d)", copyright_file.read_text(errors="replace"), re.MULTILINE)
        licence = f"{EPL}-{found[1]}.0" if found else EPL
    return Library(name, licence, source_package, version, copyright_file)
