"""Lays out the files that the packages install, below a prefix such as /usr."""

import gzip
from pathlib import Path

from project import ROOT, run, source_files, write

PROGRAMS = ("fleetbound", "fleetbound-verify")
DOCUMENTS = Path("share/doc/fleetbound")
COMPLETIONS = {
    "bash": Path("share/bash-completion/completions/fleetbound"),
    "zsh": Path("share/zsh/site-functions/_fleetbound"),
    "fish": Path("share/fish/vendor_completions.d/fleetbound.fish"),
}
MANUAL = Path("share/man/man1/fleetbound.1.gz")
# What the manual is made of, and what it links to.
DOCUMENT_SOURCES = {"README.md", "LICENSE", "THIRD_PARTY.md", "docs", "examples", "schema"}


def write_shell_help(prefix: Path, program: Path) -> None:
    """Has the program write its own completions and man page."""
    for shell, path in COMPLETIONS.items():
        write(prefix / path, run(program, "completion", shell))
    write(prefix / MANUAL, gzip.compress(run(program, "completion", "manual").encode(), mtime=0))


def write_documents(prefix: Path) -> None:
    for file in source_files():
        if file.parts[0] in DOCUMENT_SOURCES and file.suffix != ".go":
            write(prefix / DOCUMENTS / file, (ROOT / file).read_bytes())
    (prefix / MANUAL).with_name("fleetbound-verify.1.gz").symlink_to(MANUAL.name)
