"""An answer in a line of text, and as HTML for a notebook."""

import base64
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from html import escape

from ._answer import Answer, Route
from ._errors import FleetboundError

# A longer table or list would bury the rest of a notebook.
MOST_ROWS = 50
# A cost of 10¹⁸ a unit over a distance of 10¹⁸ has more digits than Decimal keeps by default.
WIDE = Context(prec=100)


def headline(verdict: str, answer: Answer, reason: str | None) -> str:
    """As in the program's summary, the bound is rounded down and the gap up."""
    facts = []
    if answer.cost is not None:
        facts.append(f"cost {_figure(answer.cost)}")
    if answer.unserved and answer.cost_parts:
        routes = sum(cost for part, cost in answer.cost_parts.items() if part != "penalties")
        facts.append(f"{_figure(routes)} without the penalties for {len(answer.unserved)} left out")
    if answer.lower_bound is not None and answer.status != "optimal":
        facts.append(f"lower bound {_figure(answer.lower_bound, ROUND_FLOOR)}")
    if answer.gap is not None and answer.status != "optimal":
        facts.append(f"gap {_rounded(Decimal(repr(answer.gap)) * 100, 2, ROUND_CEILING)}%")
    if reason:
        facts.append(reason)
    return f"{verdict}: {', '.join(facts)}" if facts else verdict


def _figure(value: float | None, rounding: str = ROUND_HALF_EVEN) -> str:
    """Shows two decimals, and of a small number three digits."""
    if value is None:
        return ""
    exact = Decimal(repr(float(value)))
    return _rounded(exact, max(2, 2 - exact.adjusted()) if exact else 2, rounding)


def _rounded(value: Decimal, decimals: int, rounding: str) -> str:
    return f"{value.quantize(Decimal(10) ** -decimals, rounding, WIDE):,f}"


def html(answer: Answer, remarks: list[str]) -> str:
    parts = [f"<p><strong>{escape(str(answer).splitlines()[0])}</strong></p>"]
    if len(remarks) > MOST_ROWS:
        remarks = [*remarks[:MOST_ROWS], f"and {len(remarks) - MOST_ROWS} more"]
    if remarks:
        parts.append(f"<ul>{''.join(f'<li>{escape(remark)}</li>' for remark in remarks)}</ul>")
    if answer.routes:
        parts += [_map(answer), _table(answer.routes)]
    if answer.unserved:
        more = "…" if len(answer.unserved) > MOST_ROWS else ""
        parts.append(f"<p>Left out: {escape(', '.join(answer.unserved[:MOST_ROWS]))}{more}</p>")
    # Without these classes, a notebook takes what lies between two dollar signs for mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _map(answer: Answer) -> str:
    """As an image, the map shares no styles or element ids with the notebook's other cells."""
    try:
        image = base64.b64encode(answer.svg().encode()).decode()
    except FleetboundError as error:
        return f"<p>No map: {escape(str(error))}</p>"
    return f'<img alt="Map of the routes" style="max-width:100%" src="data:image/svg+xml;base64,{image}">'


def _table(routes: list[Route]) -> str:
    rows = [_row("th", ["Type", "Vehicle", "Load", "Distance", "Cost", "Customers"])]
    for route in routes[:MOST_ROWS]:
        figures = map(_figure, (route.load, route.distance, route.cost))
        places = filter(None, [route.start, *route.customers, route.end])
        cells = [route.vehicle_type or "", str(route.vehicle or ""), *figures, " → ".join(places)]
        rows.append(_row("td", cells))
    more = f"<p>The first {MOST_ROWS} of {len(routes)} routes.</p>" if len(routes) > MOST_ROWS else ""
    return f"<table>{''.join(rows)}</table>{more}"


def _row(tag: str, cells: list[str]) -> str:
    *figures, customers = map(escape, cells)
    start = "".join(f"<{tag}>{cell}</{tag}>" for cell in figures)
    return f'<tr>{start}<{tag} style="text-align:left">{customers}</{tag}></tr>'
