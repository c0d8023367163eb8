"""Holding a run against the known value."""

from bench.records import Record
from bench.references import Reference

# Published values are rounded to two decimals.
PUBLISHED_ROUNDING = 0.01


def failures(reference: Reference, record: Record) -> list[str]:
    """List what the run got wrong. A poor plan or a weak bound is no failure; a false claim is."""
    found = [f"{reference.name}: {failure}" for failure in _failures(reference, record)]
    return found or ([record.message] if record.message else [])


def _failures(reference: Reference, record: Record) -> list[str]:
    value, cost, bound = reference.value, record.cost, record.lower_bound
    if record.status in ("error", "invalid-plan", "time-cap", "memory-cap"):
        return [record.message or f"killed at the {record.status}"]
    if value is None:
        impossible = cost is not None and reference.kind == "infeasible"
        return [f"a plan of cost {cost} for an infeasible instance"] if impossible else []
    if record.status == "infeasible":
        return [f"called infeasible, but a plan of cost {value} is known"]
    allowance = PUBLISHED_ROUNDING + record.rounding_error
    found = []
    if bound is not None and bound > value + allowance:
        found.append(f"the bound {bound} is above the reference {value}")
    if cost is not None and record.status == "optimal" and cost > value + allowance:
        found.append(f"{cost} is called optimal, but a plan of cost {value} is known")
    if cost is not None and reference.kind == "optimal" and cost < value - allowance:
        found.append(f"the cost {cost} is below the proven optimum {value}")
    return found
