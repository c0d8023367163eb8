"""Solve instances again and again with new seeds, and keep the log of each run that crashes."""

import argparse
import itertools
import json
import resource
import shlex
import subprocess
import sys
from pathlib import Path

from bench.runner import PROGRAM, RESULTS, positive, run_main

EXITS_WITH_AN_ANSWER = (0, 3, 4)
# A run that takes this many seconds to stop is taken to hang.
PATIENCE = 30


def trouble(code: int, printed: bytes) -> str | None:
    """Say what is wrong with a run that has ended."""
    if code not in EXITS_WITH_AN_ANSWER:
        return f"signal {-code}" if code < 0 else f"exit code {code}"
    try:
        fault: str | None = json.loads(printed).get("fault")
    except ValueError:
        return "no result"
    return fault


def attempt(command: list[str], log: Path, seconds: float, megabytes: int | None) -> str | None:
    def limit() -> None:
        if megabytes is not None:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6, megabytes * 10**6))

    with (
        log.open("wb") as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, preexec_fn=limit) as process,
    ):
        for wait, then in ((seconds, process.terminate), (PATIENCE, process.kill)):
            try:
                printed, _ = process.communicate(timeout=wait)
                return trouble(process.returncode, printed)
            except subprocess.TimeoutExpired:
                then()
    return "it did not stop"


def soak(options: argparse.Namespace) -> list[str]:
    options.keep.mkdir(parents=True, exist_ok=True)
    failures = []
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    for seed, instance in itertools.product(seeds, options.files):
        command = [str(options.program.resolve()), "solve", str(instance), f"--seed={seed}", "--json"]
        command += ["--verbose", *shlex.split(options.flags)]
        log = options.keep / f"{instance.stem}-{seed}.log"
        if wrong := attempt(command, log, options.seconds, options.address_limit):
            failures.append(f"{shlex.join(command)}: {wrong}; see {log}")
        else:
            log.unlink()
        print(f"{instance}, seed {seed}: {wrong or 'passed'}", file=sys.stderr)
    print(f"{len(failures)} of {len(seeds) * len(options.files)} runs failed.")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="INSTANCE")
    add("--program", type=Path, default=PROGRAM, help="the build to run (default: bin/fleetbound)")
    add("--seeds", type=positive, default=10, help="runs of each instance (default: %(default)s)")
    add("--first-seed", type=int, default=0, help="(default: %(default)s)")
    add("--seconds", type=float, default=10, help="after which a run gets SIGTERM (default: %(default)s)")
    add("--flags", default="", help="more flags of solve, as in --flags='--threads 2'")
    add("--address-limit", type=positive, metavar="MB", help="limit a run's address space, as ulimit -v does")
    add("--keep", type=Path, default=RESULTS / "soak", help="for the logs (default: bench/results/soak)")
    return run_main(parser, soak, needs_instances=False)


if __name__ == "__main__":
    sys.exit(main())
