"""What the benchmarks share: their options and their exit codes."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from bench.references import BenchError

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "bench" / "results"
PROGRAM = ROOT / "bin" / "fleetbound"


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def add_sets(parser: argparse.ArgumentParser) -> None:
    explanation = "a folder of references.csv, or a glob: 'classic/c50_*'"
    parser.add_argument("sets", nargs="+", metavar="SET", help=explanation)


def make_parser(description: str | None, time_limit: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    add_sets(parser)
    explanation = "seconds a run (default: %(default)s)"
    parser.add_argument("--time-limit", type=float, default=time_limit, help=explanation)
    add_runner_options(parser)
    return parser


def add_runner_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--instances",
        type=Path,
        default=os.environ.get("FLEETBOUND_INSTANCES") or None,
        help="the folder with references.csv (default: $FLEETBOUND_INSTANCES)",
    )
    add("--program", type=Path, default=PROGRAM, help="the build to measure (default: bin/fleetbound)")
    add(
        "--driver", type=Path, default=PROGRAM, help="the build that makes the runs (default: bin/fleetbound)"
    )
    add("--jobs", type=positive, default=1, help="runs at a time (default: %(default)s)")
    add("--memory-cap", type=float, default=4000, help="MB at which a run is killed (default: %(default)s)")
    add(
        "--record",
        type=Path,
        default=RESULTS / "runs.jsonl",
        help="finished runs are kept in the folder RECORD.d (default: bench/results/runs.jsonl)",
    )


def run_main(
    parser: argparse.ArgumentParser,
    benchmark: Callable[[argparse.Namespace], list[str]],
    needs_instances: bool = True,
) -> int:
    """Run a benchmark that returns its failures; give 1 if there are any, and 2 for a wrong call."""
    options = parser.parse_args()
    if needs_instances and options.instances is None:
        parser.error("name the instances' folder with --instances or FLEETBOUND_INSTANCES")
    try:
        failures = benchmark(options)
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("bench: interrupted; the same command resumes", file=sys.stderr)
        return 130
    for failure in failures:
        print(f"\n**FAILED** {failure}")
    if failures:
        print(f"bench: FAILED, {len(failures)} in all; see below the table", file=sys.stderr)
    return 1 if failures else 0
