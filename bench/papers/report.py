"""A measured table as Markdown."""

from statistics import fmean

from bench.markdown import markdown, mean_cell, number
from bench.papers import Table
from bench.papers.measure import Cell, Line
from bench.quality import percent_off

# Ties and the gaps in a paper's description account for this many points; more wants a look.
TOLERATED_POINTS = 2
SUMMARY_HEADER = ["method", "paper, % above", "ours, % above", "seconds a run", "against the paper"]


def report(table: Table, lines: list[Line]) -> str:
    yardsticks = [line.yardstick for line in lines]
    columns = [list(cells) for cells in zip(*(line.cells for line in lines), strict=True)]
    summary = markdown(SUMMARY_HEADER, [_summary(cells, yardsticks) for cells in columns])
    parts = [f"### {table.title}", table.note, _figures(lines), summary]
    if any(line.reference.kind == "unknown" for line in lines):
        parts.append(r"\* No value is known; this is the cheapest plan of any run.")
    return "\n\n".join(part for part in parts if part)


def _figures(lines: list[Line]) -> str:
    header = ["instance", "reference"]
    for cell in lines[0].cells:
        heading = cell.column.heading
        header += [f"{heading}: paper", "ours"] if cell.column.printed else [heading]
    rows = []
    for line in lines:
        row = [line.reference.name, _reference(line)]
        for cell in line.cells:
            row += [number(cell.printed), _ours(cell)] if cell.column.printed else [_ours(cell)]
        rows.append(row)
    return markdown(header, rows)


def _reference(line: Line) -> str:
    if line.reference.kind == "infeasible":
        return "infeasible"
    return number(line.yardstick) + (r"\*" if line.reference.kind == "unknown" else "")


def _ours(cell: Cell) -> str:
    """Give the figure, or the status of a run that has none."""
    lacking = [run.status for run in cell.runs if getattr(run, cell.column.figure) is None]
    return lacking[0] if cell.ours is None and lacking else number(cell.ours)


def _summary(cells: list[Cell], yardsticks: list[float | None]) -> list[str]:
    column = cells[0].column
    counted = [(cell, value) for cell, value in zip(cells, yardsticks, strict=True) if value and cell.runs]
    theirs = [percent_off(cell.printed, value, +1) for cell, value in counted]
    ours = [percent_off(cell.ours, value, +1) for cell, value in counted]
    seconds = mean_cell([run.seconds for cell in cells for run in cell.runs], 1)
    return [
        column.heading,
        mean_cell(theirs, 2),
        mean_cell(ours, 2),
        seconds,
        _mark(column.figure, theirs, ours),
    ]


def _mark(figure: str, theirs: list[float | None], ours: list[float | None]) -> str:
    """Compare the means over the rows for which both have a figure."""
    pairs = [(t, o) for t, o in zip(theirs, ours, strict=True) if t is not None and o is not None]
    if not pairs:
        return ""
    worse_by = fmean(_shortfall(figure, o) - _shortfall(figure, t) for t, o in pairs)
    return f"**worse** by {worse_by:.2f}" if worse_by > TOLERATED_POINTS else ""


def _shortfall(figure: str, percent_above: float) -> float:
    return {"cost": percent_above, "lower_bound": -percent_above, "estimate": abs(percent_above)}[figure]
