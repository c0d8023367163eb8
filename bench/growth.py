"""Measure how the time to a first plan, the search's speed and the memory grow with the instance."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from bench.campaign import Job, Runner, fleetbound
from bench.markdown import markdown, number
from bench.programs import generate
from bench.records import Record
from bench.references import Reference
from bench.runner import add_runner_options, positive, run_main
from bench.verdict import failures

HEADER = [
    *("customers", "first plan, s", "steps a second", "search, MB"),
    *("auto: first plan, s", "valid", "cost", "bound", "gap, %", "seconds", "MB"),
]
# The search that counts steps must end by its count.
STEPS_TIME_LIMIT = 300


def first_plan_seconds(run: Record) -> float | None:
    lines = (run.work / "stderr").read_text(encoding="utf-8").splitlines() if run.work else []
    events = (json.loads(line) for line in lines if line.startswith("{"))
    return next((float(event["seconds"]) for event in events if event["cost"] is not None), None)


def step_rate(one_step: Record, many_steps: Record, steps: int) -> float | None:
    """The run of one step has all that is not stepping: reading, the first plans and printing."""
    stepping = many_steps.seconds - one_step.seconds
    counted = one_step.cost is not None and many_steps.cost is not None
    return (
        (steps - 1) / stepping if counted and stepping > 0 and many_steps.seconds < STEPS_TIME_LIMIT else None
    )


def is_valid(program: Path, instance: Path, run: Record) -> bool:
    """Check the plan as it was printed, in another process."""
    if run.cost is None or run.work is None:
        return False
    command = [str(program.resolve()), "check", str(instance), str(run.work / "stdout"), "--no-bound"]
    return subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode == 0


def row(customers: int, runs: list[Record], steps: int, valid: bool) -> list[str]:
    one_step, many_steps, auto = runs
    gap = 100 * (1 - auto.lower_bound / auto.cost) if auto.cost and auto.lower_bound is not None else None
    return [
        str(customers),
        number(first_plan_seconds(many_steps), 3),
        number(step_rate(one_step, many_steps, steps), 0),
        number(many_steps.peak_megabytes, 0),
        number(first_plan_seconds(auto), 3),
        "yes" if valid else "**no**",
        *map(number, (auto.cost, auto.lower_bound, gap)),
        number(auto.seconds, 1),
        number(auto.peak_megabytes, 0),
    ]


def benchmark(options: argparse.Namespace) -> list[str]:
    def search(steps: int) -> list[str]:
        return ["--method", "heuristic", "--threads", "1", "--iterations", str(steps)]

    calls = [
        ("one step", search(1), STEPS_TIME_LIMIT),
        ("search", search(options.iterations), STEPS_TIME_LIMIT),
        ("auto", ["--threads", str(options.threads)], options.time_limit),
    ]
    solvers = [
        (fleetbound(options.program, "solve", [*flags, "--progress", "json"], label), limit)
        for label, flags, limit in calls
    ]
    rows, found = [], []
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)

        def instance(size: int) -> Reference:
            arguments = [options.kind, "--customers", str(size), "--seed", "1"]
            return generate(options.program, f"{options.kind}-{size}", arguments, scratch)

        references = [instance(size) for size in options.customers]
        jobs = [[Job(solver, r, limit, scratch) for solver, limit in solvers] for r in references]
        table = Runner(options, reuse_lines=False).table(jobs)
        for size, reference, runs in zip(options.customers, references, table, strict=True):
            valid = is_valid(options.program, scratch / reference.file, runs[-1])
            rows.append(row(size, runs, options.iterations, valid))
            found += [failure for run in runs for failure in failures(reference, run)]
            found += [] if valid else [f"{reference.name}: auto gave no valid plan"]
    print(markdown(HEADER, rows))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--customers", type=positive, nargs="+", default=[100, 1000, 10_000], help="default: %(default)s")
    add("--kind", default="uniform", help="of `fleetbound generate` (default: %(default)s)")
    add("--iterations", type=positive, default=500_000, help="steps to time (default: %(default)s)")
    add("--time-limit", type=float, default=10, help="seconds for auto (default: %(default)s)")
    add("--threads", type=positive, default=2, help="cores for auto (default: %(default)s)")
    add_runner_options(parser)
    return run_main(parser, benchmark, needs_instances=False)


if __name__ == "__main__":
    sys.exit(main())
