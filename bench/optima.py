"""Solve with certificates, verify those of the proofs, and list the certified optima."""

import argparse
import shlex
import sys

from bench import quality
from bench.campaign import Runner, fleetbound
from bench.certificates import certificate_path, certifying_jobs, shortfall
from bench.markdown import markdown, number
from bench.records import Record
from bench.references import CORRECTIONS, Reference, read_references
from bench.runner import make_parser, run_main
from bench.verdict import PUBLISHED_ROUNDING, failures

HEADER = ["instance", "optimum", "solve, s", "verify, s", "reference"]


def describe(reference: Reference, optimum: float) -> str:
    """Say what references.csv knew of the optimum."""
    for file, published in CORRECTIONS:
        if file == reference.file:
            return f"**no proof listed**; no plan reaches its {published}"
    if reference.kind == "optimal":
        return "optimal"
    if reference.value is not None and optimum < reference.value - PUBLISHED_ROUNDING:
        return f"**no proof listed**; best known {number(reference.value)}"
    return "**no proof listed**"


def row(reference: Reference, run: Record, verdict: Record) -> list[str]:
    return [
        f"`{shlex.join([reference.file, *reference.flags])}`",
        number(verdict.cost),
        number(run.seconds, 1),
        number(verdict.seconds, 1),
        describe(reference, verdict.cost or 0),
    ]


def benchmark(options: argparse.Namespace) -> list[str]:
    references = read_references(options.instances, options.sets)
    flags = ["--threads", str(options.threads)]
    runner, build = Runner(options), fleetbound(options.program, "solve", flags).build
    jobs = {
        r: certifying_jobs(r, certificate_path(r, build, flags, options), flags, options, options.threads)
        for r in references
    }
    runs = dict(zip(references, runner.run([certify for certify, _ in jobs.values()]), strict=True))
    print(quality.table(list(runs.items())), end="\n\n", flush=True)

    found = [failure for run in runs.items() for failure in failures(*run)]
    proved, rows = [r for r in references if runs[r].status == "optimal"], []
    for reference, verdict in zip(proved, runner.run([jobs[r][1] for r in proved]), strict=True):
        faults = failures(reference, verdict) or shortfall(reference, runs[reference], verdict)
        found += faults
        if not faults:
            rows.append(row(reference, runs[reference], verdict))
    print(markdown(HEADER, rows))
    return found


def main() -> int:
    parser = make_parser(__doc__, time_limit=120)
    parser.add_argument("--threads", type=int, default=2, help="for the solver and for the verifier")
    return run_main(parser, benchmark)


if __name__ == "__main__":
    sys.exit(main())
