"""The program's answers, with the names of its JSON."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from . import _drawing, _notebook
from ._errors import InputError
from ._source import Source
from ._values import Document, FilePath, Record

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(kw_only=True)
class Progress(Record):
    """The best cost and bound so far; each is None until there is one."""

    seconds: float
    cost: float | None = None
    lower_bound: float | None = None


@dataclass(kw_only=True)
class Route(Record):
    """One trip. Routes with the same vehicle_type and vehicle are one vehicle's trips."""

    vehicle_type: str | None = None
    vehicle: int | None = None
    customers: list[str]
    load: float | None = None
    distance: float | None = None
    cost: float | None = None


@dataclass(kw_only=True)
class Answer(Record):
    """What solve, bound and check have in common: a plan, if there is one, and how good it is."""

    status: Status
    cost: float | None = None
    lower_bound: float | None = None
    """Never above the optimum, however the run stopped."""
    gap: float | None = None
    """(cost − lower_bound) / cost, a fraction."""
    seconds: float = 0
    method: str = ""
    fleet: dict[str, int] = field(default_factory=dict)
    routes: list[Route] = field(default_factory=list)
    fault: str | None = None
    """What went wrong, if a solver gave up or crashed. The plan and the bound hold all the same."""

    def __post_init__(self) -> None:
        self.interrupted = False
        """Whether Ctrl-C or the progress callback ended the run."""
        self._source: Source | None = None

    @classmethod
    def _parse(cls, name: str, value: Any) -> object:
        return [Route.from_dict(route) for route in value] if name in ("routes", "best_routes") else value

    def svg(self) -> str:
        """Returns a map of the routes."""
        return _drawing.svg(self._instance(), self._drawn())

    def plot(self, path: FilePath) -> None:
        """Writes a map of the routes to a file that ends in .svg, .png or .pdf."""
        _drawing.draw(self._instance(), self._drawn(), "plot", path)

    def report(self, path: FilePath) -> None:
        """Writes the HTML report. That of solve(report=path) also has cost and bound over time."""
        _drawing.draw(self._instance(), self._drawn(), "report", path)

    def _instance(self) -> Source:
        if self._source is None:
            raise InputError("a map needs the instance: draw what solve or check returns")
        return self._source

    def _drawn(self) -> Document:
        if not self.routes:
            raise InputError("there is no valid plan to draw")
        return self.to_dict()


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
        return _notebook.headline(self.status, self, self.reason)

    def _repr_html_(self) -> str:
        return _notebook.html(self, [])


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
