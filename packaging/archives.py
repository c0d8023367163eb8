"""Packs laid-out files as a tarball, a Debian package and a wheel."""

import gzip
import hashlib
import math
import shutil
import sys
import tarfile
from collections.abc import Iterable
from pathlib import Path

from layout import COMPLETIONS, DOCUMENTS, write_shell_help
from libraries import Library
from project import ROOT, run, source_date, write

# gzip's own default. Python's, 9, is much slower and gains little.
COMPRESSION = 6

CONTROL = """\
Package: fleetbound
Version: {version}
Architecture: {architecture}
Maintainer: The fleetbound authors
Installed-Size: {kibibytes}
Built-Using: {sources}
Section: math
Priority: optional
Description: vehicle routing with a mixed fleet, with proven bounds
 fleetbound plans routes for vehicles of several types, and gives a lower
 bound that no plan can beat. The solvers CLP, CBC and lp_solve are linked in.
 fleetbound-verify checks its proofs with none of the solver's code.
"""

COPYRIGHT = """\
{licence}
The programs also hold the work of others. licenses/NOTICES.txt, beside this
file, lists it with its licences and says where its source is.
"""


def pack_tarball(path: Path, folder: Path, files: Iterable[Path]) -> None:
    """Packs files of a folder under the tarball's own name, with no trace of who packed them or when."""
    date = source_date()

    def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.mode = 0o755 if entry.mode & 0o100 else 0o644
        entry.uid, entry.gid, entry.uname, entry.gname, entry.mtime = 0, 0, "root", "root", date
        return entry

    top = Path(path.name.removesuffix(".tar.gz"))
    with (
        gzip.GzipFile(path, "wb", COMPRESSION, mtime=0) as zipped,
        tarfile.open(None, "w", zipped) as tarball,
    ):
        for file in sorted(files):
            tarball.add(folder / file, str(top / file), recursive=False, filter=anonymous)


def files_in(folder: Path) -> list[Path]:
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def pack_deb(out: Path, scratch: Path, prefix: Path, version: str, libraries: list[Library]) -> None:
    root = scratch / "deb"
    usr = root / "usr"
    shutil.copytree(prefix, usr, symlinks=True)
    # Debian's zsh looks for site-functions only under /usr/local.
    zsh_functions = (usr / COMPLETIONS["zsh"]).parent
    zsh_functions.rename(zsh_functions.with_name("vendor-completions"))
    write(usr / DOCUMENTS / "copyright", COPYRIGHT.format(licence=(ROOT / "LICENSE").read_text()))

    contents = {file: (root / file).read_bytes() for file in files_in(root) if not (root / file).is_symlink()}
    sums = (
        f"{hashlib.md5(data, usedforsecurity=False).hexdigest()}  {file}\n" for file, data in contents.items()
    )
    write(root / "DEBIAN/md5sums", "".join(sums))
    architecture = run("dpkg", "--print-architecture").strip()
    control = CONTROL.format(
        version=version,
        architecture=architecture,
        kibibytes=sum(math.ceil(len(data) / 1024) for data in contents.values()),
        sources=", ".join(sorted({f"{lib.source_package} (= {lib.version})" for lib in libraries})),
    )
    write(root / "DEBIAN/control", control)
    deb = out / f"fleetbound_{version}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zgzip", f"-z{COMPRESSION}", "--build", root, deb)


def pack_wheel(out: Path, scratch: Path, program: Path, notices: Path) -> None:
    """Has python/ build its wheel, and adds what pip installs under the environment's share/."""
    plain = scratch / "wheel"
    given = {"FLEETBOUND_PROGRAM": str(program), "FLEETBOUND_NOTICES": str(notices)}
    build = (sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={plain}")
    run(*build, cwd=ROOT / "python", **given)
    (wheel,) = plain.iterdir()
    run(sys.executable, "-m", "wheel", "unpack", "--dest", scratch / "unpacked", wheel)
    (unpacked,) = (scratch / "unpacked").iterdir()
    write_shell_help(unpacked / f"{unpacked.name}.data" / "data", program)
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", out, unpacked)
