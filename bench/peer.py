"""Time fleetbound and VRPSolverEasy to a proof of optimality, on one thread each."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from bench.campaign import Job, Runner, Solver, fleetbound
from bench.markdown import markdown, number, shifted_geometric_mean
from bench.programs import install_peer
from bench.records import Record
from bench.references import BenchError, Reference, read_references
from bench.runner import ROOT, make_parser, run_main
from bench.verdict import failures

# The last release whose wheel holds the BaPCod library; 0.1.4 cannot solve as installed.
PEER = "vrpsolvereasy==0.1.3"
WORKER = Path(__file__).with_name("peer_worker.py")
# The peer's upper bound is the reference plus 0.1%, so that it still has to find the optimum.
UPPER_BOUND_FACTOR = 1.001


def upper_bound(reference: Reference) -> tuple[str, ...]:
    if reference.value is None:
        return ()
    return ("--upper-bound", f"{reference.value * UPPER_BOUND_FACTOR:.4f}")


def report(references: list[Reference], runs: dict[str, list[Record]], time_limit: float) -> str:
    """Lay out each solver's runs, and compare the first solver's mean time with the others'."""
    header = ["instance", "reference"]
    rows = [[reference.name, number(reference.value)] for reference in references]
    for label, records in runs.items():
        header += [f"{label}: seconds", "MB"]
        for row, record in zip(rows, records, strict=True):
            seconds = number(record.seconds) if record.proved else f"no proof ({record.status})"
            row += [seconds, number(record.peak_megabytes, 0)]
    means = {
        label: shifted_geometric_mean(record.charged_seconds(time_limit) for record in records)
        for label, records in runs.items()
    }
    ours = next(iter(means))
    summary = [
        [
            label,
            f"{sum(r.proved for r in records)} of {len(records)}",
            number(means[label]),
            number(means[ours] / means[label]),
            number(max(r.peak_megabytes for r in records), 0),
        ]
        for label, records in runs.items()
    ]
    summary_header = ["solver", "proved", "shifted geometric mean, s", f"{ours} / this", "peak MB"]
    return markdown(header, rows) + "\n\n" + markdown(summary_header, summary)


def benchmark(options: argparse.Namespace) -> list[str]:
    references = read_references(options.instances, options.sets)
    for reference in references:
        if reference.flags or not reference.file.startswith(("classic/", "solomon/")):
            raise BenchError(
                f"{reference.file}: the peer's model covers only the classic instances and Solomon's"
            )
    ours = fleetbound(options.program, "solve", ["--threads", "1"])
    worker = (str(install_peer(PEER, options.environment)), str(WORKER))
    peer = Solver("VRPSolverEasy", PEER, worker, kind="believed")
    helped = replace(peer, label="VRPSolverEasy with upper bound")
    unhelped = [ours] if options.helped_only else [ours, peer]
    jobs = [[Job(s, r) for s in (*unhelped, replace(helped, flags=upper_bound(r)))] for r in references]
    runs: dict[str, list[Record]] = {solver.label: [] for solver in (*unhelped, helped)}
    found = []
    for reference, records in zip(references, Runner(options).table(jobs), strict=True):
        for label, record in zip(runs, records, strict=True):
            runs[label].append(record)
            # A peer that overruns a cap has merely timed out; we promise to keep our limits.
            if label == ours.label or not record.status.endswith("-cap"):
                found += [f"{label}, {failure}" for failure in failures(reference, record)]
    print(report(references, runs, options.time_limit))
    return found


def main() -> int:
    parser = make_parser(__doc__, time_limit=120)
    parser.add_argument(
        "--environment",
        type=Path,
        default=ROOT / ".tools" / "vrpsolvereasy",
        help="where the peer is installed (default: .tools/vrpsolvereasy)",
    )
    parser.add_argument("--helped-only", action="store_true", help="run the peer only with an upper bound")
    return run_main(parser, benchmark)


if __name__ == "__main__":
    sys.exit(main())
