"""Run fleetbound on public instances and print how close its plans and bounds come."""

import argparse
import shlex
import sys

from bench.campaign import Job, Runner, fleetbound
from bench.markdown import markdown, mean_cell, number
from bench.records import Record
from bench.references import Reference, read_references
from bench.runner import make_parser, run_main
from bench.verdict import failures

HEADER = ["instance", "reference", "cost", "% above", "bound", "% below", "status", "seconds", "MB"]


def percent_off(value: float | None, reference: float | None, sign: int) -> float | None:
    if value is None or not reference:
        return None
    return sign * 100 * (value - reference) / reference


def table(runs: list[tuple[Reference, Record]]) -> str:
    above = [percent_off(record.cost, reference.value, +1) for reference, record in runs]
    below = [percent_off(record.lower_bound, reference.value, -1) for reference, record in runs]
    rows = [
        [
            reference.name,
            number(reference.value),
            number(record.cost),
            number(up, 3),
            number(record.lower_bound),
            number(down, 3),
            record.status,
            number(record.seconds, 1),
            number(record.peak_megabytes, 0),
        ]
        for (reference, record), up, down in zip(runs, above, below, strict=True)
    ]
    records = [record for _, record in runs]
    proved = f"{sum(r.proved for r in records)} of {len(records)} proved"
    seconds, megabytes = [r.seconds for r in records], [r.peak_megabytes for r in records]
    rows.append(
        [
            "**mean**",
            "",
            "",
            mean_cell(above, 3),
            "",
            mean_cell(below, 3),
            proved,
            mean_cell(seconds, 1),
            mean_cell(megabytes, 0),
        ]
    )
    most_above, most_below = (max((p for p in ps if p is not None), default=None) for ps in (above, below))
    rows.append(
        [
            "**worst**",
            "",
            "",
            number(most_above, 3),
            "",
            number(most_below, 3),
            "",
            number(max(seconds), 1),
            number(max(megabytes), 0),
        ]
    )
    return markdown(HEADER, rows)


def benchmark(options: argparse.Namespace) -> list[str]:
    references = read_references(options.instances, options.sets)
    flags = ["--method", options.method, *shlex.split(options.flags)]
    if options.threads is not None:
        flags += ["--threads", str(options.threads)]
    solver = fleetbound(options.program, options.command, flags)
    records = Runner(options).run([Job(solver, reference) for reference in references])
    runs = list(zip(references, records, strict=True))
    print(table(runs))
    return [failure for run in runs for failure in failures(*run)]


def main() -> int:
    parser = make_parser(__doc__, time_limit=10)
    parser.add_argument("--command", choices=["solve", "bound"], default="solve")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--threads", type=int, help="default: all cores")
    parser.add_argument("--flags", default="", help="more flags for the program: --flags='--seed 2'")
    return run_main(parser, benchmark)


if __name__ == "__main__":
    sys.exit(main())
