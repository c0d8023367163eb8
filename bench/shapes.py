"""Measure the bound on every shape of instance, and print the worst shape first."""

import argparse
import re
import shlex
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from bench.campaign import Job, Runner, Solver, fleetbound
from bench.certificates import certificate_path, certifying_jobs, shortfall
from bench.gaps import Outcome, table
from bench.programs import generate_shape
from bench.references import BenchError, Reference, read_references
from bench.runner import add_runner_options, positive, run_main
from bench.verdict import failures

GROUPS = {
    "everyday": [
        *("mixed", "mixed-clustered", "kilos", "far-depot", "open", "roads", "own-vehicles", "tight-fleet"),
        *("parcels", "same-address", "one-vehicle", "roomy", "two-routes", "three-routes"),
        *("three-routes-clustered", "roads-long", "shift", "shift-clustered", "range", "multi-trip"),
    ],
    "awkward": [
        *("one-road", "grid", "huge-orders", "remote-village", "min-counts", "city-centre"),
        *("service-calls", "open-shift", "rough-matrix", "similar-types"),
    ],
}


@dataclass(frozen=True)
class Suite:
    """Generated instances if it has customers, public ones if it has sets, and otherwise a folder's."""

    seconds: float
    customers: int = 0
    kinds: tuple[str, ...] = tuple(GROUPS)
    sets: tuple[str, ...] = ()
    most_nodes: int = sys.maxsize
    certified: bool = False


SUITES = {
    "50": Suite(10, customers=50),
    "100": Suite(30, customers=100),
    "500": Suite(30, customers=500),
    "10000": Suite(120, customers=10_000, kinds=("uniform", "clustered", "prins", "distributor")),
    "proofs": Suite(10, sets=("tsp", "atsp", "acvrp", "cvrp/F-n45-k4.vrp"), most_nodes=200, certified=True),
    "tours": Suite(60, sets=("tsp",), most_nodes=1002),
    "durations": Suite(60, sets=("cmt-duration",)),
}


def find_suite(name: str) -> Suite:
    if name in SUITES:
        return SUITES[name]
    if name.isdecimal() and int(name) > 0:
        return Suite(30, customers=int(name))
    if any(Path(name).glob("*.json")):
        return Suite(10)
    raise BenchError(f"{name} is not a size, a folder of JSON instances or one of {', '.join(SUITES)}")


def public_references(suite: Suite, folder: Path | None) -> list[Reference]:
    if folder is None:
        raise BenchError("name the instances' folder with --instances or FLEETBOUND_INSTANCES")
    references = read_references(folder, list(suite.sets))
    # The first number in the name of a TSPLIB file is its size.
    sizes = [int(match[0]) if (match := re.search(r"\d+", r.name)) else 0 for r in references]
    return [r for r, size in zip(references, sizes, strict=True) if size <= suite.most_nodes]


def kinds_of(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(kind for name in names for kind in GROUPS.get(name, [name])))


def generated_jobs(suite: Suite, solver: Solver, options: argparse.Namespace) -> list[tuple[str, Job]]:
    folder = options.record.resolve().parent
    return [
        (kind, Job(solver, generate_shape(options, kind, suite.customers, seed), folder=folder))
        for kind in kinds_of(options.shapes or suite.kinds)
        for seed in dict.fromkeys(options.seeds)
    ]


def run_plain(jobs: list[tuple[str, Job]], feasible: bool, options: argparse.Namespace) -> list[Outcome]:
    outcomes = []
    for (row, job), record in zip(jobs, Runner(options).run([job for _, job in jobs]), strict=True):
        found = failures(job.reference, record)
        if feasible and record.status == "infeasible":
            found.append(f"{job.reference.name}: called infeasible, but every generated instance has a plan")
        outcomes.append(Outcome(row, job.reference, record, found))
    return outcomes


def run_certified(
    references: list[Reference], build: str, flags: list[str], options: argparse.Namespace
) -> list[Outcome]:
    jobs = [
        certifying_jobs(r, certificate_path(r, build, flags, options), flags, options) for r in references
    ]
    runner = Runner(options)
    runs = runner.run([certify for certify, _ in jobs])
    verdicts = runner.run([verify for _, verify in jobs])
    return [
        Outcome(r.name, r, run, failures(r, run) or failures(r, verdict) or shortfall(r, run, verdict))
        for r, run, verdict in zip(references, runs, verdicts, strict=True)
    ]


def measure(name: str, suite: Suite, options: argparse.Namespace) -> list[Outcome]:
    flags = ["--threads", str(options.threads), *shlex.split(options.flags)]
    solver = fleetbound(options.program, "solve", flags)
    if suite.customers:
        return run_plain(generated_jobs(suite, solver, options), True, options)
    if suite.sets:
        references, folder = public_references(suite, options.instances), None
    else:
        folder = Path(name)
        references = [Reference(file.name, (), None, "unknown") for file in sorted(folder.glob("*.json"))]
    if suite.certified:
        return run_certified(references, solver.build, flags, options)
    return run_plain([(r.name, Job(solver, r, folder=folder)) for r in references], False, options)


def benchmark(options: argparse.Namespace) -> list[str]:
    suites = {name: find_suite(name) for name in options.suites}
    found = []
    for name, suite in suites.items():
        seconds = options.time_limit or suite.seconds
        outcomes = measure(name, suite, argparse.Namespace(**vars(options) | {"time_limit": seconds}))
        print(f"\n## {name}: {seconds:g} s, --threads {options.threads}\n")
        print(table(outcomes, GROUPS), flush=True)
        found += [failure for outcome in outcomes for failure in outcome.failures]
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    explanation = f"{', '.join(SUITES)}, another size, or a folder of JSON instances (default: 50 100 500)"
    add("suites", nargs="*", metavar="SUITE", default=["50", "100", "500"], help=explanation)
    add("--shapes", nargs="+", help=f"kinds of `fleetbound generate`, {' or '.join(GROUPS)} (default: all)")
    add("--all-rules", action="store_true", help="generate the shapes with this flag")
    add("--seeds", type=int, nargs="+", default=[1], help="of the generated instances (default: 1)")
    add("--time-limit", type=float, help="seconds a run (default: the suite's)")
    add("--threads", type=positive, default=2, help="default: %(default)s")
    add("--flags", default="", help="more flags for the program: --flags='--without diving'")
    add_runner_options(parser)
    return run_main(parser, benchmark, needs_instances=False)


if __name__ == "__main__":
    sys.exit(main())
