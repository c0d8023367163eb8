"""Markdown tables and the means under them."""

from collections.abc import Iterable, Sequence
from statistics import fmean, geometric_mean

# Keeps instances that take next to no time from deciding a mean of times.
SHIFT_SECONDS = 1.0


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Lay out a table whose first column is set left and the others right."""
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (header, rule, *rows)
    )


def number(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{value:z.{decimals}f}"


def mean_cell(values: Sequence[float | None], decimals: int) -> str:
    """Give the mean, and say over how many where some are missing."""
    known = [value for value in values if value is not None]
    if not known:
        return "-"
    mean = number(fmean(known), decimals)
    return mean if len(known) == len(values) else f"{mean} ({len(known)} of {len(values)})"


def shifted_geometric_mean(seconds: Iterable[float]) -> float:
    return geometric_mean(s + SHIFT_SECONDS for s in seconds) - SHIFT_SECONDS
