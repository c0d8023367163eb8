"""Redo the papers' tables: each paper's figures, our version of its methods, and auto with its bound."""

import argparse
import importlib
import sys
import tempfile
from pathlib import Path

from bench.papers import PAPERS, Table
from bench.papers.measure import Measurer
from bench.papers.report import report
from bench.references import BenchError
from bench.runner import add_runner_options, positive, run_main


def tables_of(paper: str) -> list[Table]:
    if paper not in PAPERS:
        raise BenchError(f"no paper {paper!r}; there are {', '.join(PAPERS)}")
    return list(importlib.import_module(f"bench.papers.{paper}").TABLES)


def redo(papers: dict[str, list[Table]], options: argparse.Namespace) -> list[str]:
    failures: list[str] = []
    printed = False
    with tempfile.TemporaryDirectory() as scratch:
        measurer = Measurer(options, Path(scratch))
        for paper, tables in papers.items():
            heading = f"## {paper}\n\n"
            for table in tables:
                if lines := measurer.measure(table):
                    print(heading + report(table, lines), end="\n\n", flush=True)
                    heading, printed = "", True
                    failures += [failure for line in lines for failure in line.failures()]
    if not printed:
        raise BenchError("--rows and --methods leave nothing to run")
    return list(dict.fromkeys(failures))


def benchmark(options: argparse.Namespace) -> list[str]:
    return redo({paper: tables_of(paper) for paper in options.papers or PAPERS}, options)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 -m bench.papers", description=__doc__)
    add = parser.add_argument
    add("papers", nargs="*", metavar="NAME", help=f"of {', '.join(PAPERS)} (default: all)")
    add("--rows", action="append", metavar="GLOB", help="only the instances so named: 'c50_*'")
    add("--methods", type=lambda text: text.split(","), metavar="A,B", help="only these methods")
    add("--seeds", type=positive, help="at most this many seeds (default: the table's)")
    add("--time-limit", type=float, help="at most this many seconds a run (default: the table's)")
    add("--threads", type=positive, help="cores for every run (default: the table's)")
    add_runner_options(parser)
    return parser


if __name__ == "__main__":
    sys.exit(run_main(make_parser(), benchmark))
