"""The known values of the public instances."""

import csv
import shlex
import sys
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

# Published values that no plan reaches, and the optimum in their place. docs/benchmarks.md has the evidence.
CORRECTIONS = {("classic/c100_19hd.txt", 1117.51): 1120.34}
# Liu and Shen's fleets with their costs A, on six of Solomon's instances: the best values in the literature.
LIU_SHEN = {
    **{"C101": 7093.45, "C201": 5695.02, "R101": 4314.36},
    **{"R201": 3446.78, "RC101": 5150.86, "RC201": 4374.09},
}


class BenchError(Exception):
    """A wrong call or an unusable file. The message is meant for the user."""


@dataclass(frozen=True)
class Reference:
    """A row of references.csv."""

    file: str
    flags: tuple[str, ...]
    """The options under which the value holds."""
    value: float | None
    """None for an infeasible instance, and for one of which nothing is known."""
    kind: str
    """optimal, best-known, upper-bound, infeasible or unknown."""

    @property
    def name(self) -> str:
        return Path(self.file).stem


def read_references(folder: Path, patterns: list[str]) -> list[Reference]:
    """Return the rows that the patterns name, each pattern a folder or a glob of files."""
    path = folder / "references.csv"
    with path.open(newline="", encoding="utf-8-sig") as lines:
        rows = csv.DictReader(lines, restval="")
        try:
            references = [_reference(row) for row in rows]
        except (KeyError, ValueError) as error:
            raise BenchError(f"{path}:{rows.line_num}: not a row of file,flags,value,kind: {error}") from None
    chosen: list[Reference] = []
    for pattern in patterns:
        matches = [r for r in references if _matches(r.file, pattern)]
        if pattern == "liu-shen":
            matches = [_with_mixed_fleet(folder, name, value) for name, value in LIU_SHEN.items()]
        if not matches:
            raise BenchError(f"{path}: no file matches {pattern!r}")
        chosen += matches
    return [_corrected(reference) for reference in dict.fromkeys(chosen)]


def _with_mixed_fleet(folder: Path, name: str, value: float) -> Reference:
    fleet = folder.resolve() / "liu-shen" / f"{name[:-2]}.csv"
    flags = ("--fleet", str(fleet), "--column", "cost_a=fixed_cost", "--rounding", "none")
    return Reference(f"solomon/{name}.txt", flags, value, "best-known")


def _corrected(reference: Reference) -> Reference:
    value = CORRECTIONS.get((reference.file, reference.value or 0))
    if value is None:
        return reference
    print(f"{reference.name}: the published {reference.value} is unreachable; using {value}", file=sys.stderr)
    return replace(reference, value=value, kind="optimal")


def _reference(row: dict[str, str]) -> Reference:
    value = None if row["kind"] == "infeasible" else float(row["value"])
    return Reference(row["file"], tuple(shlex.split(row["flags"])), value, row["kind"])


def _matches(file: str, pattern: str) -> bool:
    return fnmatchcase(file, pattern) or file.startswith(pattern.rstrip("/") + "/")
