"""The Go modules inside the programs, with their licence files and the fonts that they carry."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from libraries import installed
from project import PackagingError, run

# As scripts/build-program sets them.
BUILD_TAGS = "-tags=netgo,osusergo"

NOTICE_NAME = re.compile(r"(third_party_)?licen[cs]e|copying|notice|patents|ofl", re.IGNORECASE)
FONT_SUFFIXES = {".ttf", ".otf", ".woff", ".woff2"}

# A module's licence files must show one of these phrases. They may show several, as for code and fonts.
ALLOWED = {
    "The FreeType License": "FTL",
    "Apache License": "Apache-2.0",
    "Creative Commons Attribution 4.0": "CC-BY-4.0",
    "free of charge, to any person obtaining a copy of this software": "MIT",
    "Redistribution and use in source and binary forms": "BSD",
    "Permission to use, copy, modify, and/or distribute": "ISC",
    "SIL OPEN FONT LICENSE": "OFL",
}
# Freetype-Go may be had under the GPL instead. We take the FreeType License.
DECLINED = {"github.com/golang/freetype": "licenses/gpl.txt"}
# The Go fonts are Go source, and their licence is in a file of another name.
GO_FONTS, GO_FONTS_LICENCE = "golang.org/x/image/font/gofont/", "font/gofont/ttfs/README"


@dataclass
class Module:
    path: str
    version: str
    licence: str
    notices: dict[str, Path] = field(default_factory=dict)
    fonts: set[str] = field(default_factory=set)


def linked_modules(*programs: str) -> list[Module]:
    """Returns Go's own library, and the modules whose packages the programs import."""
    template = '{{if and .Module (not .Module.Main)}}{{printf "[%q, %q, %q, %q, %q, %q]"'
    template += ' .Module.Path .Module.Version .Module.Dir .ImportPath .Dir (join .EmbedFiles "\\n")}}{{end}}'
    modules: dict[str, Module] = {}
    for line in run("go", "list", BUILD_TAGS, "-deps", "-f", template, *programs).splitlines():
        path, version, folder, package, package_folder, embedded = json.loads(line)
        root = Path(folder)
        if path not in modules:
            modules[path] = Module(path, version, licence_of(path, root))
        module = modules[path]
        module.notices |= notices_between(root, Path(package_folder))
        module.notices.pop(DECLINED.get(path, ""), None)
        files = map(Path, embedded.splitlines())
        module.fonts |= {file.stem for file in files if file.suffix in FONT_SUFFIXES}
        if package.startswith(GO_FONTS):
            module.fonts.add(package.removeprefix(GO_FONTS))
            module.notices[GO_FONTS_LICENCE] = root / GO_FONTS_LICENCE
    return [standard_library(), *(modules[path] for path in sorted(modules))]


def standard_library() -> Module:
    version, folder = run("go", "env", "GOVERSION", "GOROOT").splitlines()
    root = Path(folder)
    notices = notices_between(root, root)
    if not notices:  # Debian's Go keeps them with its package
        notices = {"copyright": installed(root / "src/runtime/proc.go", "Go", "BSD").copyright_file}
    return Module("go", version, "BSD", notices)


def notices_between(root: Path, package: Path) -> dict[str, Path]:
    """Returns the licence files in a package's folder and those above it, by their names in the module."""
    folders = [folder for folder in (package, *package.parents) if folder.is_relative_to(root)]
    entries = [entry for folder in folders for entry in folder.iterdir() if NOTICE_NAME.match(entry.name)]
    files = [file for entry in entries for file in (entry.iterdir() if entry.is_dir() else [entry])]
    return {str(file.relative_to(root)): file for file in files if file.is_file() and file.suffix != ".go"}


def licence_of(module: str, root: Path) -> str:
    """Names a module's licence, and refuses one that is not known to allow linking."""
    files = [file for name, file in notices_between(root, root).items() if "/" not in name]
    text = " ".join(" ".join(file.read_text(errors="replace").split()) for file in files)
    if "general public license" in text.lower() and module not in DECLINED:
        raise PackagingError(f"the licence of the Go module {module} names the GPL: see {root}")
    if names := [name for phrase, name in ALLOWED.items() if phrase in text]:
        return " and ".join(names)
    raise PackagingError(
        f"the Go module {module} has no known licence in {root}. "
        "If it has one that allows linking, add it to packaging/modules.py."
    )
