"""Builds the program, a tarball, a Debian package, a wheel and the source into dist/."""

import hashlib
import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

from archives import files_in, pack_deb, pack_tarball, pack_wheel
from layout import DOCUMENTS, PROGRAMS, write_documents, write_shell_help
from libraries import linked_libraries
from modules import BUILD_TAGS, linked_modules
from notices import write_notices
from project import ROOT, PackagingError, run, source_date, source_files, write

DIST = ROOT / "dist"


def build(out: Path, scratch: Path) -> None:
    prefix, link_map = scratch / "prefix", scratch / "link.map"
    program, verifier = (prefix / "bin" / name for name in PROGRAMS)
    run(ROOT / "scripts/build-program", "--link-map", link_map, program)
    run(
        "go",
        "build",
        BUILD_TAGS,
        "-ldflags=-s -w",
        "-o",
        verifier,
        "./cmd/fleetbound-verify",
        CGO_ENABLED="0",
    )
    version = run(program, "version").split()[-1]

    libraries = linked_libraries(link_map.read_text())
    notices = prefix / DOCUMENTS / "licenses"
    write_notices(notices, version, libraries, linked_modules(*(f"./cmd/{name}" for name in PROGRAMS)))
    write_shell_help(prefix, program)
    write_documents(prefix)

    shutil.copy(program, out)
    shutil.copytree(notices, out / "licenses")
    pack_tarball(out / f"fleetbound-{version}-linux-{platform.machine()}.tar.gz", prefix, files_in(prefix))
    pack_tarball(out / f"fleetbound-{version}-source.tar.gz", ROOT, source_files())
    pack_deb(out, scratch, prefix, version, libraries)
    pack_wheel(out, scratch, program, notices)
    files = sorted(file for file in out.iterdir() if file.is_file())
    write(
        out / "SHA256SUMS",
        "".join(f"{hashlib.sha256(f.read_bytes()).hexdigest()}  {f.name}\n" for f in files),
    )


def main() -> None:
    os.umask(0o022)  # packages keep the modes of their folders
    os.environ |= {"SOURCE_DATE_EPOCH": str(source_date()), "CGO_ENABLED": "1"}
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "dist")
        out.mkdir()
        build(out, Path(folder))
        # Only now, so that a build that fails leaves the last one whole.
        if DIST.exists():
            shutil.rmtree(DIST)
        shutil.move(out, DIST)
    for file in sorted(DIST.glob("fleetbound*")):
        print(f"{file.stat().st_size / 1e6:5.1f} MB  {file.relative_to(ROOT)}")


if __name__ == "__main__":
    try:
        main()
    except PackagingError as error:
        sys.exit(f"make packages: {error}")
