"""Time fleetbound without a certificate and with one, and time the verifier on that certificate."""

import argparse
import hashlib
import sys
from dataclasses import dataclass
from pathlib import Path

from bench.campaign import Job, Runner, fleetbound
from bench.markdown import markdown, number
from bench.records import Record
from bench.references import Reference, read_references
from bench.runner import make_parser, run_main
from bench.verdict import failures

HEADER = ["instance", "verified", "bound", "solve, s", "with certificate, s", "verify, s", "kB", "verify, MB"]
# The verifier is given up on after this many times the solver's time limit.
VERIFY_FACTOR = 10
# A certificate claims a little less than the run, to allow for the verifier's rounding.
CLAIM_MARGIN = 2e-7


@dataclass(frozen=True)
class Trial:
    reference: Reference
    plain: Record
    certified: Record
    verified: Record
    kilobytes: float

    def failures(self) -> list[str]:
        found = [f for r in (self.plain, self.certified, self.verified) for f in failures(self.reference, r)]
        return found + shortfall(self.reference, self.certified, self.verified)


def shortfall(reference: Reference, certified: Record, verified: Record) -> list[str]:
    """Give a failure if the certificate proves less than its run claimed."""
    claimed, proved = certified.lower_bound or 0, verified.lower_bound or 0
    if verified.status == certified.status and proved >= claimed * (1 - CLAIM_MARGIN):
        return []
    return [
        f"{reference.name}: the run is {certified.status} with the bound {claimed}, "
        f"and its certificate {verified.status} with {proved}"
    ]


def certificate_path(reference: Reference, build: str, flags: list[str], options: argparse.Namespace) -> Path:
    """Runs are on record by their arguments, so each setup has a file of its own."""
    setup = f"{build} {flags} {options.time_limit} {reference.file}"
    name = f"{reference.name}-{hashlib.sha256(setup.encode()).hexdigest()[:8]}.cert"
    folder: Path = options.record.resolve().parent / "certificates"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def certifying_jobs(
    reference: Reference, file: Path, flags: list[str], options: argparse.Namespace, verify_threads: int = 1
) -> tuple[Job, Job]:
    """Return the job that writes the certificate, and the job that verifies it."""
    certifier = fleetbound(options.program, "solve", [*flags, "--certificate", str(file)], "certified")
    verifier = fleetbound(options.program, "verify", [str(file), f"--threads={verify_threads}"], "verify")
    return Job(certifier, reference), Job(verifier, reference, VERIFY_FACTOR * options.time_limit)


def measure(references: list[Reference], options: argparse.Namespace) -> list[Trial]:
    flags = [] if options.threads is None else ["--threads", str(options.threads)]
    runner, plain = Runner(options), fleetbound(options.program, "solve", flags)
    files = [certificate_path(reference, plain.build, flags, options) for reference in references]
    solving, verifying = [], []
    for reference, file in zip(references, files, strict=True):
        certify, verify = certifying_jobs(reference, file, flags, options)
        solving.append([Job(plain, reference), certify])
        verifying.append(verify)
    # The second campaign reads what the first writes.
    solved = runner.table(solving)
    verified = runner.run(verifying)
    return [
        Trial(reference, runs[0], runs[1], verdict, file.stat().st_size / 1000 if file.exists() else 0)
        for reference, runs, verdict, file in zip(references, solved, verified, files, strict=True)
    ]


def table(trials: list[Trial]) -> str:
    times = [[t.plain.seconds, t.certified.seconds, t.verified.seconds] for t in trials]
    rows = [
        [
            trial.reference.name,
            trial.verified.status,
            number(trial.verified.lower_bound),
            *map(number, seconds),
            number(trial.kilobytes, 0),
            number(trial.verified.peak_megabytes, 0),
        ]
        for trial, seconds in zip(trials, times, strict=True)
    ]
    totals = [sum(column) for column in zip(*times, strict=True)]
    worst = [max(seconds[at] / seconds[0] for seconds in times) for at in (1, 2)]
    rows.append(["**total**", "", "", *map(number, totals), "", ""])
    rows.append(["**ratio of totals**", "", "", *(number(total / totals[0]) for total in totals), "", ""])
    rows.append(["**worst ratio**", "", "", "", *map(number, worst), "", ""])
    return markdown(HEADER, rows)


def benchmark(options: argparse.Namespace) -> list[str]:
    trials = measure(read_references(options.instances, options.sets), options)
    print(table(trials))
    return [failure for trial in trials for failure in trial.failures()]


def main() -> int:
    parser = make_parser(__doc__, time_limit=60)
    parser.add_argument(
        "--threads", type=int, help="for the solver (default: all cores); the verifier uses one"
    )
    return run_main(parser, benchmark)


if __name__ == "__main__":
    sys.exit(main())
