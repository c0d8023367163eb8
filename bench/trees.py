"""Measure proofs' trees on one thread, and replay them on many workers to estimate the speed-up."""

import argparse
import heapq
import re
import sys
from collections import defaultdict
from dataclasses import dataclass

from bench.campaign import Job, Runner, fleetbound
from bench.markdown import markdown, number
from bench.references import read_references
from bench.runner import make_parser, positive, run_main
from bench.verdict import failures

NODE_END = re.compile(r"\[node (\d+), parent (\d+), processor ([\d.]+)s\]$", re.MULTILINE)
NO_PARENT = 0


@dataclass(frozen=True)
class Node:
    number: int
    parent: int
    seconds: float


def read_tree(log: str) -> list[Node]:
    """On one thread a node took the time since the one before it ended. The root has the first search."""
    nodes, before = [], 0.0
    for node, parent, processor in NODE_END.findall(log):
        nodes.append(Node(int(node), int(parent), float(processor) - before))
        before = float(processor)
    return nodes


def replay(nodes: list[Node], workers: int, transfer: float = 0) -> float:
    """Return when the last node ends, if a free worker takes the open node that was solved first.

    A worker that has just solved a node's parent has its state. Any other pays the transfer.
    """
    children = defaultdict(list)
    for node in nodes:
        children[node.parent].append((node.number, node))
    waiting = sorted(children[NO_PARENT])
    running: list[tuple[float, int]] = []
    now, just_solved = 0.0, NO_PARENT
    while waiting or running:
        while waiting and len(running) < workers:
            _, node = heapq.heappop(waiting)
            at_hand = node.parent == just_solved or workers == 1
            heapq.heappush(running, (now + node.seconds + (0 if at_hand else transfer), node.number))
            just_solved = -1
        now, just_solved = heapq.heappop(running)
        for child in children[just_solved]:
            heapq.heappush(waiting, child)
    return now


def row(nodes: list[Node], workers: list[int], transfer: float) -> list[str]:
    total, longest_path = replay(nodes, 1), replay(nodes, len(nodes))
    speed_ups = [total / replay(nodes, count, transfer) for count in workers]
    figures = [total, nodes[0].seconds, longest_path, *speed_ups, total / longest_path]
    return [str(len(nodes)), *(number(figure, 1) for figure in figures)]


def benchmark(options: argparse.Namespace) -> list[str]:
    references = read_references(options.instances, options.sets)
    solver = fleetbound(options.program, "solve", ["--threads", "1", "--verbose"])
    runs = Runner(options, reuse_lines=False).run([Job(solver, reference) for reference in references])
    header = ["instance", "proved", "nodes", "processor, s", "root, s", "longest path, s"]
    header += [*(f"{count} workers" for count in options.workers), "at most"]
    rows, found = [], []
    for reference, run in zip(references, runs, strict=True):
        nodes = read_tree((run.work / "stderr").read_text(encoding="utf-8")) if run.work else []
        cells = row(nodes, options.workers, options.transfer) if nodes else ["-"] * (len(header) - 2)
        rows.append([reference.name, "yes" if run.proved else "no", *cells])
        found += failures(reference, run)
    print(markdown(header, rows))
    return found


def main() -> int:
    parser = make_parser(__doc__, time_limit=600)
    add = parser.add_argument
    add("--workers", type=positive, nargs="+", default=[2, 4, 16, 64], help="default: %(default)s")
    add("--transfer", type=float, default=0, help="seconds to move a node to another worker (default: 0)")
    return run_main(parser, benchmark)


if __name__ == "__main__":
    sys.exit(main())
