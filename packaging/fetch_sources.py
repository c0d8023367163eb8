"""Downloads into dist/sources the source of the EPL and LGPL libraries that the packages hold."""

import re
import sys
import tempfile
from pathlib import Path

from libraries import EPL, LGPL
from project import ROOT, PackagingError, run, write


def copyleft_sources(notices: str) -> list[str]:
    """Returns, as PACKAGE=VERSION, the libraries of a NOTICES.txt whose source must be offered."""
    return sorted(set(re.findall(rf" (\S+=\S+) +(?:{EPL}|{LGPL})", notices)))


def fetch(sources: list[str], out: Path) -> None:
    """Asks the machine's own archives, with lists of its own, as few machines have deb-src lines."""
    fields = "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)"
    archives = set(run("apt-get", "indextargets", "--format", fields, "Created-By: Packages").splitlines())
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, "sources.list"), "\n".join(sorted(archives)) + "\n")
        for name in ("lists/partial", "parts", "cache"):
            Path(folder, name).mkdir(parents=True)
        places = {
            "Etc::SourceList": "sources.list",
            "Etc::SourceParts": "parts",
            "State::Lists": "lists",
            "Cache": "cache",
        }
        options = [f"-oDir::{setting}={folder}/{name}" for setting, name in places.items()]
        run("apt-get", *options, "update")
        out.mkdir(exist_ok=True)
        run("apt-get", *options, "source", "--download-only", "--only-source", *sources, cwd=out)


def main() -> None:
    notices = ROOT / "dist/licenses/NOTICES.txt"
    if not notices.is_file():
        raise PackagingError("there are no packages yet: run make packages")
    sources = copyleft_sources(notices.read_text())
    fetch(sources, ROOT / "dist/sources")
    print("dist/sources has", ", ".join(sources))


if __name__ == "__main__":
    try:
        main()
    except PackagingError as error:
        sys.exit(f"make package-sources: {error}")
