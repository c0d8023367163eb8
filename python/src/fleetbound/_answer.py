"""What the answers of solve, bound and check have in common."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from . import _drawing
from ._errors import InputError
from ._source import Source
from ._values import Document, FilePath, Record

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(kw_only=True)
class Stop(Record):
    """The times at one customer. The vehicle waits from arrival to start, and serves until departure."""

    id: str
    arrival: float
    start: float
    departure: float


@dataclass(kw_only=True)
class Route(Record):
    """One trip. Routes with the same vehicle_type and vehicle are one vehicle's trips."""

    vehicle_type: str | None = None
    vehicle: int | None = None
    customers: list[str]
    load: float | None = None
    distance: float | None = None
    cost: float | None = None
    start: str | None = field(default=None, repr=False)
    end: str | None = field(default=None, repr=False)
    """With start, the ids of its depots, where the instance lists those."""
    departure: float | None = field(default=None, repr=False)
    duration: float | None = field(default=None, repr=False)
    schedule: list[Stop] | None = field(default=None, repr=False)
    """With departure and duration, it is set where the instance has times."""
    loads: dict[str, float] | None = field(default=None, repr=False)
    """What it delivers of each further kind of load."""
    on_board: list[float] | None = field(default=None, repr=False)
    kinds_on_board: dict[str, list[float]] | None = field(default=None, repr=False)
    """With on_board, what it carries from the depot and each customer, given pickups or further kinds."""

    @classmethod
    def _parse(cls, name: str, value: Any) -> object:
        return [Stop.from_dict(stop) for stop in value] if name == "schedule" and value is not None else value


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
    unserved: list[str] = field(default_factory=list)
    """The ids of the customers that the plan leaves out. If it leaves out all, it has a cost and no route."""
    cost_parts: dict[str, float] | None = field(default=None, repr=False)
    """What the plan pays as "fixed", "distance", "duration" and "penalties"."""
    fault: str | None = None
    """What went wrong, if a solver gave up or crashed. The plan and the bound hold all the same."""
    warnings: list[str] = field(default_factory=list, repr=False)
    """What the program said about the input: what it did not read, and what is in doubt."""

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

    def drivers(self, path: FilePath) -> None:
        """Writes an HTML file with a printable page for each vehicle."""
        _drawing.draw(self._instance(), self._drawn(), "drivers", path)

    def _instance(self) -> Source:
        if self._source is None:
            raise InputError("a map needs the instance: draw what solve or check returns")
        return self._source

    def _drawn(self) -> Document:
        if not self.routes and not self.unserved:
            raise InputError("there is no valid plan to draw")
        return self.to_dict()
