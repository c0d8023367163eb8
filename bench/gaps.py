"""A table of gaps that has the worst first."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from bench.markdown import markdown, number
from bench.records import Record
from bench.references import Reference

HEADER = ["instances", "proved", "mean gap, %", "worst gap, %", "worst run", "most seconds", "most MB"]


@dataclass(frozen=True)
class Outcome:
    row: str
    """A shape has one row for all its seeds."""
    reference: Reference
    record: Record
    failures: Sequence[str]

    @property
    def proved(self) -> bool:
        return self.record.proved and not self.failures

    @property
    def gap(self) -> float:
        """The bound's distance below the known value, or else below the run's plan, in percent."""
        if self.proved:
            return 0
        value, bound = self.reference.value or self.record.cost, self.record.lower_bound
        # A false bound must not pass for a tight one, nor a missing one drop out of the mean.
        if self.failures or not value or bound is None:
            return 100
        return max(0, 100 * (value - bound) / value)


def _badness(outcome: Outcome) -> tuple[bool, float, bool, float]:
    return bool(outcome.failures), outcome.gap, not outcome.proved, outcome.record.seconds


def _row(name: str, outcomes: Sequence[Outcome]) -> list[str]:
    worst = max(outcomes, key=_badness)
    return [
        name,
        f"{sum(o.proved for o in outcomes)} of {len(outcomes)}",
        number(fmean(o.gap for o in outcomes)),
        "**FAILED**" if worst.failures else number(worst.gap),
        worst.reference.name,
        number(max(o.record.seconds for o in outcomes), 1),
        number(max(o.record.peak_megabytes for o in outcomes), 0),
    ]


def table(outcomes: Sequence[Outcome], groups: dict[str, list[str]]) -> str:
    """End with a row for each group that has some of the rows but not all, and one for all."""
    rows: dict[str, list[Outcome]] = {}
    for outcome in sorted(outcomes, key=_badness, reverse=True):
        rows.setdefault(outcome.row, []).append(outcome)
    for group, members in groups.items():
        part = [outcome for outcome in outcomes if outcome.row in members]
        if 0 < len(part) < len(outcomes):
            rows[f"**{group}**"] = part
    rows["**all**"] = list(outcomes)
    return markdown(HEADER, (_row(name, part) for name, part in rows.items()))
