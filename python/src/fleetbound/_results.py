"""The program's answers, with the names of its JSON."""

from dataclasses import dataclass, field

from . import _notebook
from ._answer import Answer, Route
from ._values import Record


@dataclass(kw_only=True)
class Result(Answer):
    """The answer of solve or bound."""

    reason: str | None = None
    """Why the instance is infeasible, where a simple cause exists."""
    estimate: float | None = None
    """Some methods' guess at the optimum. It is no bound."""
    dual_prices: dict[str, float] | None = field(default=None, repr=False)
    """What each customer, by id, adds to the cost of the linear relaxation."""

    def __str__(self) -> str:
        return "\n  ".join([_notebook.headline(self.status, self, self.reason), *self._remarks()])

    def _repr_html_(self) -> str:
        return _notebook.html(self, self._remarks())

    def _remarks(self) -> list[str]:
        if self.cost is not None or (self._source and "--partial=true" in self._source.flags):
            return []
        return ["solve with partial=True for the plan that serves as many customers as possible"]


@dataclass(kw_only=True)
class PlanCheck(Answer):
    """The verdict on one plan. Its status is the plan's: "infeasible" if it breaks a rule."""

    valid: bool
    summary: str = ""
    """The verdict in words, such as "at most 2.11% above the optimum"."""
    violations: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    above_at_least: float | None = None
    above_at_most: float | None = None
    """With above_at_least, it encloses (cost − optimum) / optimum."""
    claimed_cost: float | None = None
    claim_differs: bool = False
    claim_causes: list[str] = field(default_factory=list)
    vehicles_chosen: bool = False
    cheaper_vehicles_possible: bool = False
    best_cost: float | None = None
    """Of the best plan known, which may have been found while bounding."""
    best_routes: list[Route] = field(default_factory=list, repr=False)

    def __str__(self) -> str:
        headline = _notebook.headline(self.summary, self, None) if self.valid else self.summary
        return "\n  ".join([headline, *self._remarks()])

    def _repr_html_(self) -> str:
        return _notebook.html(self, self._remarks())

    def _remarks(self) -> list[str]:
        claim = f"it claims {self.claimed_cost}"
        if self.claim_causes:
            claim += f"; likely cause: {', and '.join(self.claim_causes)}"
        return [*self.violations, *([claim] if self.claim_differs else []), *self.notes]


@dataclass(kw_only=True)
class Verification(Record):
    """What a certificate proves, or the reason why it is rejected."""

    verified: bool
    lower_bound: float | None = None
    cost: float | None = None
    optimal: bool = False
    infeasible: bool = False
    reason: str = ""

    def __post_init__(self) -> None:
        self.interrupted = False
        """Whether Ctrl-C ended the run."""
