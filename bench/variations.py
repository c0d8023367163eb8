"""Time fleetbound to a proof under several sets of flags, or beside an earlier build, against the first."""

import argparse
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from bench.campaign import Job, Runner, fleetbound
from bench.markdown import markdown, number, shifted_geometric_mean
from bench.references import read_references
from bench.runner import make_parser, run_main
from bench.verdict import failures

FEATURES = [
    "smoothing",
    "ng-growth",
    "capacity-cuts",
    "extended-cuts",
    "rank-1-cuts",
    "arc-fixing",
    "enumeration",
    "fleet-branching",
    "strong-branching",
    "diving",
]
STUDIES = {
    "features": ["--threads 1"] + [f"--threads 1 --without {feature}" for feature in FEATURES],
    "threads": ["--threads 1", "--threads 2", "--threads 1 --workers 2 --checkpoint {work}/proof"],
}


def benchmark(options: argparse.Namespace) -> list[str]:
    references = read_references(options.instances, options.sets)
    variations = STUDIES.get(options.study, ["--threads 1"])
    solvers = [fleetbound(options.program, "solve", shlex.split(flags), flags) for flags in variations]
    # A campaign leaves --checkpoint only to an outside command.
    solvers = [replace(s, kind="believed") if "--checkpoint" in s.flags else s for s in solvers]
    if options.earlier:
        variations = ["earlier build", *variations]
        solvers.insert(0, fleetbound(options.earlier, "solve", ["--threads", "1"], variations[0]))
    runs = Runner(options).table([[Job(solver, reference) for solver in solvers] for reference in references])
    columns = list(zip(*runs, strict=True))
    means = [shifted_geometric_mean(r.charged_seconds(options.time_limit) for r in rs) for rs in columns]
    rows = [
        [f"`{flags}`", number(mean), number(mean / means[0])]
        + [number(r.seconds, 1) if r.proved else "no proof" for r in records]
        for flags, mean, records in zip(variations, means, columns, strict=True)
    ]
    print(markdown(["flags", "mean, s", "ratio", *(reference.name for reference in references)], rows))
    return [
        failure
        for reference, records in zip(references, runs, strict=True)
        for record in records
        for failure in failures(reference, record)
    ]


def main() -> int:
    parser = make_parser(__doc__, time_limit=120)
    compared = parser.add_mutually_exclusive_group(required=True)
    compared.add_argument("--study", choices=STUDIES)
    compared.add_argument(
        "--earlier", type=Path, help="an earlier build to time beside this one, on one thread"
    )
    return run_main(parser, benchmark)


if __name__ == "__main__":
    sys.exit(main())
