"""Set fleetbound's search beside PyVRP's: one thread each, the same seeds and limits, taking turns."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from bench.campaign import Job, Runner, Solver, digest, fleetbound
from bench.markdown import markdown, mean_cell, number
from bench.programs import generate_shape, install_peer
from bench.quality import percent_off
from bench.records import Record
from bench.references import BenchError, Reference, read_references
from bench.runner import ROOT, add_runner_options, positive, run_main
from bench.shapes import kinds_of
from bench.verdict import failures

PEER = "pyvrp==0.14.1"
WORKER = Path(__file__).with_name("pyvrp_worker.py")
OURS, THEIRS = "fleetbound", "PyVRP"

Runs = dict[tuple[float, str], list[list[Record]]]
"""By time limit and solver, then by instance and seed."""


def gaps(reference: Reference, runs: list[Record]) -> list[float | None]:
    return [percent_off(run.cost, reference.value, +1) for run in runs]


def mean_gap(reference: Reference, runs: list[Record]) -> float | None:
    known = [gap for gap in gaps(reference, runs) if gap is not None]
    return fmean(known) if known else None


def report(references: list[Reference], runs: Runs) -> str:
    header = ["instance", "reference", *(f"{solver}, {limit:g} s" for limit, solver in runs)]
    rows = [
        [r.name, number(r.value), *(mean_cell(gaps(r, column[at]), 3) for column in runs.values())]
        for at, r in enumerate(references)
    ]
    means, ratios = ["**mean**", ""], ["**ratio of means**", ""]
    for limit in dict.fromkeys(limit for limit, _ in runs):
        ours, theirs = (list(map(mean_gap, references, runs[limit, solver])) for solver in (OURS, THEIRS))
        # Both means are over the same instances: those on which both solvers have a plan.
        pairs = [(o, t) for o, t in zip(ours, theirs, strict=True) if o is not None and t is not None]
        left_out = [None] * (len(references) - len(pairs))
        means += [mean_cell([*(pair[side] for pair in pairs), *left_out], 3) for side in (0, 1)]
        our_sum, their_sum = (sum(pair[side] for pair in pairs) for side in (0, 1))
        ratios += [number(our_sum / their_sum if their_sum > 0 else None), ""]
    flat = [[run for seeds in column for run in seeds] for column in runs.values()]
    lacking = [f"{sum(run.cost is None for run in column)} of {len(column)}" for column in flat]
    seconds = [mean_cell([run.seconds for run in column], 1) for column in flat]
    rows += [means, ratios, ["**runs without a valid plan**", "", *lacking], ["**seconds**", "", *seconds]]
    return markdown(header, rows) + "\n\nEach figure is the mean over the seeds, in % above the reference."


def with_best_found(reference: Reference, runs: list[Record]) -> Reference:
    """A generated instance has no known value, so the cheapest plan of any run stands in."""
    costs = [run.cost for run in runs if run.cost is not None]
    return reference if reference.kind != "unknown" else replace(reference, value=min(costs, default=None))


def instances_of(options: argparse.Namespace) -> dict[Reference, Path]:
    """Give the instances, each with its folder."""
    if not options.sets and not options.shapes:
        raise BenchError("name a set of instances, or some --shapes")
    if options.sets and options.instances is None:
        raise BenchError("name the instances' folder with --instances or FLEETBOUND_INSTANCES")
    public = read_references(options.instances, options.sets) if options.sets else []
    shapes = [
        generate_shape(options, k, options.customers, options.shape_seed) for k in kinds_of(options.shapes)
    ]
    return dict.fromkeys(public, options.instances) | dict.fromkeys(shapes, options.record.resolve().parent)


def benchmark(options: argparse.Namespace) -> list[str]:
    folders = instances_of(options)
    limits = dict.fromkeys(options.time_limit or [10, 60])
    seeds = [str(seed) for seed in range(1, options.seeds + 1)]
    worker = (str(install_peer(PEER, options.environment)), str(WORKER))
    peer_build = f"{PEER} {digest(WORKER.read_bytes())}"
    peer_flags = ("--converter", str(options.program.resolve()), "--plan", "{plan}")

    def solver(name: str, limit: float, seed: str) -> Solver:
        label = f"{name}, {limit:g} s"
        if name == THEIRS:
            return Solver(label, peer_build, worker, (*peer_flags, "--seed", seed), "checked")
        flags = ["--method", "heuristic", "--threads", "1", "--seed", seed]
        return fleetbound(options.program, "solve", flags, label)

    columns = {(t, name): [solver(name, t, s) for s in seeds] for t in limits for name in (OURS, THEIRS)}
    jobs = [
        [Job(s, r, limit, folder) for s in solvers]
        for (limit, _), solvers in columns.items()
        for r, folder in folders.items()
    ]
    records = iter(Runner(options).table(jobs))
    runs = {column: [next(records) for _ in folders] for column in columns}
    references = [
        with_best_found(r, [run for column in runs.values() for run in column[at]])
        for at, r in enumerate(folders)
    ]
    print(report(references, runs))
    return [
        f"{name}, {failure}"
        for (_, name), column in runs.items()
        for reference, seeded in zip(references, column, strict=True)
        for run in seeded
        # The peer may run out of time or miss a rule: that is counted in the table.
        if name == OURS or run.status == "error" or run.cost is not None
        for failure in failures(reference, run)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sets", nargs="*", metavar="SET", help="a folder of references.csv, or a glob: 'classic/c50_*'")
    add("--shapes", nargs="+", default=[], help="kinds of `fleetbound generate`, everyday or awkward")
    add("--customers", type=positive, default=100, help="of the shapes (default: %(default)s)")
    add("--shape-seed", type=int, default=1, help="the seed of the shapes (default: %(default)s)")
    add("--all-rules", action="store_true", help="generate the shapes with this flag")
    add("--time-limit", type=float, action="append", help="seconds a run; may be repeated (default: 10, 60)")
    add("--seeds", type=positive, default=3, help="the seeds from 1 to this (default: %(default)s)")
    add("--environment", type=Path, default=ROOT / ".tools" / "pyvrp", help="default: .tools/pyvrp")
    add_runner_options(parser)
    return run_main(parser, benchmark, needs_instances=False)


if __name__ == "__main__":
    sys.exit(main())
