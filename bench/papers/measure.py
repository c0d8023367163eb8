"""Making the runs of a paper's table."""

import argparse
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from statistics import fmean

from bench.campaign import Job, Runner, fleetbound
from bench.papers import Column, Generated, Row, Table, row_name
from bench.programs import generate
from bench.records import Record
from bench.references import Reference, read_references
from bench.verdict import failures


@dataclass(frozen=True)
class Cell:
    column: Column
    printed: float | None
    runs: list[Record]
    """One for each seed; none in a row that is skipped."""

    @property
    def ours(self) -> float | None:
        """A mean needs a figure from every seed, or it would hide the runs that found none."""
        figures: list[float | None] = [getattr(run, self.column.figure) for run in self.runs]
        known = [figure for figure in figures if figure is not None]
        if self.column.over_seeds == "mean":
            return fmean(known) if known and len(known) == len(figures) else None
        return (max if self.column.figure == "lower_bound" else min)(known, default=None)


@dataclass(frozen=True)
class Line:
    """A row of a table, measured."""

    reference: Reference
    cells: list[Cell]

    @property
    def runs(self) -> list[Record]:
        return list(dict.fromkeys(run for cell in self.cells for run in cell.runs))

    @property
    def cheapest(self) -> float | None:
        return min((run.cost for run in self.runs if run.cost is not None), default=None)

    @property
    def yardstick(self) -> float | None:
        return self.cheapest if self.reference.kind == "unknown" else self.reference.value

    def failures(self) -> list[str]:
        """Hold each run against the known value, or else against the cheapest plan of any run."""
        found = replace(self.reference, value=self.cheapest, kind="upper-bound")
        return [f for run in self.runs for f in failures(self.reference, run) or failures(found, run)]


class Measurer:
    """Runs what the options leave of a table. Generated instances go to the scratch folder."""

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self._options = options
        self._scratch = scratch
        self._runner = Runner(options)

    def measure(self, table: Table) -> list[Line]:
        methods, patterns = self._options.methods, self._options.rows or ["*"]
        columns = [c for c in [*table.columns, *table.auto_columns] if not methods or c.method in methods]
        return [
            self._line(row, at, columns)
            for at, row in enumerate(table.rows)
            if columns and any(fnmatchcase(row_name(row), pattern) for pattern in patterns)
        ]

    def _line(self, row: Row, at: int, columns: list[Column]) -> Line:
        if isinstance(row, Generated):
            folder = self._scratch
            reference = generate(self._options.program, row.name, row.arguments, folder)
        else:
            folder = self._options.instances
            reference = read_references(folder, [row])[0]
        runs = self._runner.table([self._jobs(column, reference, folder) for column in columns])
        cells = [Cell(c, c.printed[at] if c.printed else None, r) for c, r in zip(columns, runs, strict=True)]
        return Line(reference, cells)

    def _jobs(self, column: Column, reference: Reference, folder: Path) -> list[Job]:
        if reference.name in column.skip:
            return []
        options = self._options
        threads = options.threads or column.threads
        flags = ["--method", column.method, *column.flags, *(["--threads", str(threads)] if threads else [])]
        time_limit = min(column.time_limit, options.time_limit or column.time_limit)
        seeds = range(1, min(column.seeds, options.seeds or column.seeds) + 1)
        solvers = [fleetbound(options.program, column.command, [*flags, "--seed", str(s)]) for s in seeds]
        return [Job(replace(s, label=column.heading), reference, time_limit, folder) for s in solvers]
