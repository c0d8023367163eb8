"""A run's figures: from a record of `fleetbound bench`, or from a line of the older format."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.references import BenchError

LINE_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Record:
    file: str
    setup: str
    """The solver's build and every setting."""
    status: str
    """The result's status, or time-cap, memory-cap, invalid-plan or error where there is no result."""
    seconds: float
    peak_megabytes: float
    cost: float | None = None
    lower_bound: float | None = None
    rounding_error: float = 0.0
    """The most by which the solver's own rounding of distances can move a cost or a bound."""
    message: str = ""
    """Why there is no result, the fault that the run outlived, or how it contradicts another run's."""
    estimate: float | None = None
    """A method's guess at the optimum."""
    work: Path | None = None
    """The folder with the run's stdout and stderr."""

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def charged_seconds(self, time_limit: float) -> float:
        """A run without a proof counts as the limit."""
        return min(self.seconds, time_limit) if self.proved else time_limit


def read_record(folder: Path, run: str, file: str, setup: str, believed: bool) -> Record:
    """Read a campaign's record. If believed, the figures are those that an outside command printed."""
    stored = json.loads((folder / "runs" / f"{run}.json").read_bytes())
    seconds, megabytes, outcome = stored["seconds"], stored["peak_megabytes"], stored["outcome"]
    if outcome != "finished":
        status = "error" if outcome == "refused" else outcome
        return Record(file, setup, status, seconds, megabytes, message=stored.get("message", ""))
    printed = stored.get("output", {})
    result = printed if believed else stored["result"]
    try:
        return Record(
            file,
            setup,
            _verified_status(result) if "verified" in result else result["status"],
            printed.get("solver_seconds", seconds),
            megabytes,
            result["cost"],
            result["lower_bound"],
            result.get("rounding_error", 0.0),
            message=stored.get("message", ""),
            estimate=result.get("estimate"),
            work=folder / "work" / run,
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        return Record(file, setup, "error", seconds, megabytes, message=f"no result: {printed}"[:500])


def _verified_status(verdict: dict[str, Any]) -> str:
    """Give the status that a verdict of `verify` proves."""
    if not verdict["verified"]:
        raise ValueError(verdict["reason"])
    if verdict["infeasible"]:
        return "infeasible"
    return "optimal" if verdict["optimal"] else "unknown" if verdict["cost"] is None else "feasible"


def read_lines(path: Path) -> dict[tuple[str, str], Record]:
    """Read a file of format 1, if there is one, by file and setup. The latest line for a pair counts."""
    *lines, unfinished = (path.read_bytes() if path.exists() else b"").split(b"\n")
    # A crash may have left part of a line, which some other file's text is not.
    opening = b'{"format_version": %d, "file": ' % LINE_FORMAT_VERSION
    if not opening.startswith(unfinished[: len(opening)]):
        raise BenchError(f"{path}:{len(lines) + 1}: not a benchmark record")
    records = [_parse(line, f"{path}:{number}") for number, line in enumerate(lines, 1)]
    return {(record.file, record.setup): record for record in records}


def _parse(line: bytes, place: str) -> Record:
    try:
        fields = dict(json.loads(line))
        version = fields.pop("format_version")
        if version != LINE_FORMAT_VERSION:
            raise BenchError(f"{place}: format version {version}; only {LINE_FORMAT_VERSION} can be read")
        return Record(**fields)
    except (KeyError, TypeError, ValueError) as error:
        raise BenchError(f"{place}: not a benchmark record: {error}") from None
