"""Describing runs to `fleetbound bench`, which makes them and keeps their records."""

import argparse
import hashlib
import json
import shlex
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from bench.records import Record, read_lines, read_record
from bench.references import BenchError, Reference

INSTANCE_FLAGS = (
    *("--rounding", "--vehicles", "--fleet", "--distances", "--durations", "--depots"),
    *("--column", "--ignore", "--depot", "--osrm", "--encoding"),
)


@dataclass(frozen=True)
class Solver:
    """A program that takes an instance, --time-limit and then its flags."""

    label: str
    build: str
    """What tells this build from any other."""
    program: tuple[str, ...]
    flags: tuple[str, ...] = ()
    kind: Literal["fleetbound", "checked", "believed"] = "fleetbound"
    """An outside command writes a plan that is checked, or prints a result that is believed."""


@dataclass(frozen=True)
class Job:
    solver: Solver
    reference: Reference
    time_limit: float | None = None
    """By default that of the options."""
    folder: Path | None = None
    """Where the instance is; by default among the public ones."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def fleetbound(program: Path, command: str, flags: Sequence[str], label: str = "fleetbound") -> Solver:
    if not program.is_file():
        raise BenchError(f"{program}: no such program; run `make build`")
    build = f"fleetbound {digest(program.read_bytes())} {command}"
    kind: Literal["fleetbound", "believed"] = "believed" if command == "verify" else "fleetbound"
    return Solver(label, build, (str(program.resolve()), command), ("--json", *flags), kind)


class Runner:
    """Has the driver make the runs that are not on record."""

    def __init__(self, options: argparse.Namespace, reuse_lines: bool = True) -> None:
        self._options = options
        self._driver: Path = options.driver if options.driver.is_file() else options.program
        self._folder: Path = options.record.resolve().with_name(options.record.name + ".d")
        self._lines = read_lines(options.record) if reuse_lines else {}

    def run(self, jobs: Sequence[Job]) -> list[Record]:
        """Return a record for each job. The runs go instance by instance, and the solvers take turns."""
        kept = [self._lines.get((job.reference.file, self._setup(job))) for job in jobs]
        kept = [record if record and record.status != "error" else None for record in kept]
        made = iter(self._make([job for job, record in zip(jobs, kept, strict=True) if record is None]))
        return [record or next(made) for record in kept]

    def table(self, rows: Sequence[Sequence[Job]]) -> list[list[Record]]:
        """Run rows of jobs as one campaign, and return the records in the same shape."""
        records = iter(self.run([job for row in rows for job in row]))
        return [[next(records) for _ in row] for row in rows]

    def _time_limit(self, job: Job) -> float:
        return float(job.time_limit or self._options.time_limit)

    def _setup(self, job: Job) -> str:
        arguments = ["--time-limit", f"{self._time_limit(job):g}", *job.solver.flags, *job.reference.flags]
        return f"{job.solver.build} {shlex.join(arguments)}; {self._options.memory_cap:g} MB"

    def _make(self, jobs: list[Job]) -> list[Record]:
        if not jobs:
            return []
        design = _Design()
        keys = [self._describe(job, design) for job in jobs]
        campaign = {
            "format_version": 1,
            "instances": list(design.instances.values()),
            "methods": list(design.methods.values()),
            "base": str(Path.cwd()),
            "threads": 0,
            "memory_cap_megabytes": self._options.memory_cap,
            # A proof that was stopped and resumed would not be the one that is to be timed.
            "checkpoint_interval": 0,
        }
        report = self._drive(campaign)
        ids = {(run["instance"], run["label"], run["seed"]): run["id"] for run in report["runs"]}
        false_claims = {f["run"]: f["message"] for f in report["failures"] if f["kind"] == "false-claim"}

        def record(job: Job, run: str) -> Record:
            believed = job.solver.kind == "believed"
            read = read_record(self._folder, run, job.reference.file, self._setup(job), believed)
            return replace(read, message=false_claims.get(run, read.message))

        return [record(job, ids[key]) for job, key in zip(jobs, keys, strict=True)]

    def _describe(self, job: Job, design: "_Design") -> tuple[str, str, int]:
        solver, flags = job.solver, [*job.solver.flags, *job.reference.flags]
        seed, instance_flags, method_flags = _sort_flags(flags)
        method: dict[str, Any] = {"time_limit": self._time_limit(job)}
        if solver.kind == "fleetbound":
            program, command = solver.program
            method |= {"command": command, "flags": method_flags}
            if not self._driver.samefile(program):
                method["program"] = program
        else:
            method["exec"] = [*solver.program, "{instance}", "--time-limit", "{time_limit}", *flags]
            method |= {"version": solver.build, "no_plan": solver.kind == "believed"}
        file = (job.folder or self._options.instances) / job.reference.file
        instance = {"name": job.reference.file, "file": str(file.resolve()), "flags": instance_flags}
        return job.reference.file, design.add(instance, solver.label, method, seed), seed

    def _drive(self, campaign: dict[str, Any]) -> dict[str, Any]:
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(campaign, file)
            file.flush()
            command = [str(self._driver.resolve()), "bench", "--campaign", file.name, "--json"]
            command += ["--out", str(self._folder), "--jobs", str(self._options.jobs)]
            done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if not done.stdout:
            raise BenchError(f"`fleetbound bench` gave no report, exit code {done.returncode}")
        report: dict[str, Any] = json.loads(done.stdout)
        if report["missing"]:
            raise KeyboardInterrupt
        return report


class _Design:
    """A campaign's instances and methods. Jobs that differ only in instance and seed share a method."""

    def __init__(self) -> None:
        self.instances: dict[str, dict[str, Any]] = {}
        self.methods: dict[str, dict[str, Any]] = {}

    def add(self, instance: dict[str, Any], label: str, method: dict[str, Any], seed: int) -> str:
        """Return the method's label, which is numbered if another has it."""
        self.instances[instance["name"]] = instance
        if any(other["label"] == label for other in self.methods.values()):
            label = f"{label} #{len(self.methods) + 1}"
        new = method | {"label": label, "seeds": [], "instances": []}
        entry = self.methods.setdefault(json.dumps(method), new)
        for field, value in (("seeds", seed), ("instances", instance["name"])):
            if value not in entry[field]:
                entry[field].append(value)
        return str(entry["label"])


def _sort_flags(flags: list[str]) -> tuple[int, list[str], list[str]]:
    """Tell apart the seed, the flags that change the instance, and the method's."""
    seed, of_instance, of_method = "0", [], []
    words = iter(flags)
    for word in words:
        name, joined, value = word.partition("=")
        if name == "--seed":
            seed = value if joined else next(words, "")
        elif name in INSTANCE_FLAGS:
            of_instance += [name, value if joined else next(words, "")]
        elif name == "--open":
            of_instance.append(word)
        elif name != "--json":
            of_method.append(word)
    if not seed.isdecimal():
        raise BenchError(f"--seed needs a whole number, not {seed!r}")
    return int(seed), of_instance, of_method
