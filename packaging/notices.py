"""Writes the folder of licence notices that every package carries."""

import re
import textwrap
from pathlib import Path
from string import Template

from libraries import LGPL, Library
from modules import Module
from project import ROOT, run, write

# Debian's copyright files point to these texts instead of holding them.
COMMON_LICENCES = Path("/usr/share/common-licenses")
WIDTH = 100


def write_notices(folder: Path, version: str, libraries: list[Library], modules: list[Module]) -> None:
    write(folder / "LICENSE", (ROOT / "LICENSE").read_bytes())
    common = {LGPL}
    for library in libraries:
        text = library.copyright_file.read_bytes()
        write(folder / "libraries" / f"{library.source_package}.txt", text)
        common |= set(re.findall(r"common-licenses/([\w.-]*\w)", text.decode(errors="replace")))
    for name in common:
        if (COMMON_LICENCES / name).is_file():  # old files also point to texts that Debian has dropped
            write(folder / "common-licenses" / name, (COMMON_LICENCES / name).read_bytes())
    for module in modules:
        for name, file in module.notices.items():
            write(folder / "modules" / module.path / name, file.read_bytes())

    index = Template((ROOT / "packaging" / "NOTICES.template").read_text()).substitute(
        version=version,
        system=run("sh", "-c", '. /etc/os-release && echo "$PRETTY_NAME"').strip(),
        libraries=table(
            [(lib.name, f"{lib.source_package}={lib.version}", lib.licence) for lib in libraries]
        ),
        modules=table([(module.path, module.version, module.licence) for module in modules]),
        credits="".join(
            f"\n{textwrap.fill(line, WIDTH, break_on_hyphens=False)}\n" for line in credits_of(modules)
        ),
    )
    write(folder / "NOTICES.txt", index)


def credits_of(modules: list[Module]) -> list[str]:
    """Returns what licences want said in words, and the fonts, whose licences are not their modules'."""
    lines = []
    for module in modules:
        if "FTL" in module.licence:
            lines.append(
                f"This software is based in part on the work of the FreeType Team ({module.path}), "
                "used under the FreeType License and not under the GPL."
            )
        if "CC-BY-4.0" in module.licence:
            lines.append(
                f"The work of the authors of https://{module.path} is used unchanged, under CC BY 4.0."
            )
        if module.fonts:
            lines.append(
                f"These fonts are embedded unchanged, under the font licence in modules/{module.path}: "
                f"{', '.join(sorted(module.fonts))}."
            )
    return lines


def table(rows: list[tuple[str, str, str]]) -> str:
    first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
    return "\n".join(f"  {name:{first}}  {version:{second}}  {licence}" for name, version, licence in rows)
