import json
import subprocess
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from bench import peer
from bench.campaign import digest
from bench.records import Record, read_lines
from bench.references import BenchError, Reference, read_references
from bench.runner import ROOT
from bench.verdict import failures

SAMPLE = ROOT / "bench" / "testdata" / "runs.jsonl"
REFERENCES = """file,flags,value,kind,source
town/north.json,--vehicles 3,200,optimal,"invented, for tests"
town/south.json,,400,best-known,invented
townland/east.json,,,infeasible,invented
"""
# Stands in for the program: it notes its arguments and prints the "instance" as its result.
ECHO_PROGRAM = '#!/bin/sh\necho "$@" >> "$0.calls"\ncat "$2"\n'


class FolderTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "references.csv").write_text(REFERENCES)
        (self.folder / "town").mkdir()
        for name in ("north", "south"):
            (self.folder / "town" / f"{name}.json").touch()


class ReferencesTest(FolderTest):
    def test_selects_by_folder_and_glob(self) -> None:
        chosen = read_references(self.folder, ["*/s*", "town"])
        self.assertEqual([r.name for r in chosen], ["south", "north"])
        self.assertEqual(chosen[1], Reference("town/north.json", ("--vehicles", "3"), 200, "optimal"))

    def test_refuses_a_pattern_without_a_match(self) -> None:
        with self.assertRaisesRegex(BenchError, "no file matches 'tow'"):
            read_references(self.folder, ["tow"])


class LinesTest(FolderTest):
    def test_reads_the_sample(self) -> None:
        setup = "fleetbound 0123456789ab solve --time-limit 10 --json --method auto; 4000 MB"
        records = [
            Record("town/north.json", setup, "feasible", 10.02, 48.5, 202.0, 190.0),
            Record("town/south.json", setup, "memory-cap", 4.2, 4011.0),
        ]
        self.assertEqual(read_lines(SAMPLE), {(record.file, setup): record for record in records})

    def test_passes_over_a_torn_last_line(self) -> None:
        path = self.folder / "runs.jsonl"
        path.write_text(SAMPLE.read_text()[:-20])
        self.assertEqual([file for file, _ in read_lines(path)], ["town/north.json"])

    def test_refuses_other_files(self) -> None:
        path = self.folder / "other"
        for text in ("my notes", "my notes\n", '{"format_version": 2}\n'):
            path.write_text(text)
            with self.assertRaisesRegex(BenchError, "other:1: "):
                read_lines(path)


class VerdictTest(unittest.TestCase):
    def test_false_claims_fail_and_weak_ones_pass(self) -> None:
        proven = Reference("a", (), 100, "optimal")
        known = replace(proven, kind="best-known")
        impossible = Reference("a", (), None, "infeasible")
        run = Record("a", "", "feasible", 1, 1, cost=120, lower_bound=50)
        for reference, record, want in [
            (proven, run, ""),
            (proven, replace(run, lower_bound=100.009), ""),
            (known, replace(run, lower_bound=100.02), "bound 100.02 is above"),
            (known, replace(run, lower_bound=100.02, rounding_error=0.1), ""),
            (known, replace(run, status="optimal"), "120 is called optimal"),
            (known, replace(run, cost=99), ""),
            (proven, replace(run, cost=99), "below the proven optimum"),
            (known, Record("a", "", "infeasible", 1, 1), "called infeasible"),
            (impossible, Record("a", "", "infeasible", 1, 1), ""),
            (impossible, run, "for an infeasible instance"),
            (known, Record("a", "", "time-cap", 1, 1), "killed at the time-cap"),
        ]:
            with self.subTest(reference=reference, record=record):
                found = failures(reference, record)
                self.assertEqual(len(found), 1 if want else 0)
                self.assertIn(want, "".join(found))


class PeerReportTest(unittest.TestCase):
    def test_a_run_without_a_proof_counts_as_the_limit(self) -> None:
        references = [Reference(name, (), 1, "optimal") for name in "ab"]
        ours = [Record("a", "", "optimal", 1, 10), Record("b", "", "optimal", 7, 30)]
        theirs = [Record("a", "", "optimal", 3, 50), Record("b", "", "memory-cap", 2, 4000)]
        text = peer.report(references, {"us": ours, "them": theirs}, time_limit=120)
        self.assertIn("| us | 2 of 2 | 3.00 | 1.00 | 30 |", text)  # √(2 × 8) − 1
        self.assertIn("| them | 1 of 2 | 21.00 | 0.14 | 4000 |", text)  # √(4 × 121) − 1


class QualityTest(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.program = self.folder / "program"
        self.program.write_text(ECHO_PROGRAM)
        self.program.chmod(0o755)
        self.answer("north", cost=202, bound=190)

    def answer(self, name: str, cost: float, bound: float | None) -> None:
        result = {"status": "feasible", "cost": cost, "lower_bound": bound}
        (self.folder / "town" / f"{name}.json").write_text(json.dumps(result))

    def bench(self, *flags: str, script: str = "quality") -> subprocess.CompletedProcess[str]:
        command = [sys.executable, "-m", f"bench.{script}", "town", f"--instances={self.folder}", *flags]
        command += [f"--program={self.program}", f"--record={self.folder / 'runs.jsonl'}"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)

    def calls(self) -> list[str]:
        return self.program.with_suffix(".calls").read_text().splitlines()

    def test_prints_the_table_and_resumes(self) -> None:
        self.answer("south", cost=400, bound=None)
        first = self.bench("--threads=1")
        self.assertEqual(first.returncode, 0, first.stderr)
        self.assertIn("| north | 200.00 | 202.00 | 1.000 | 190.00 | 5.000 | feasible |", first.stdout)
        self.assertIn("| **mean** |  |  | 0.500 |  | 5.000 (1 of 2) | 0 of 2 proved |", first.stdout)
        self.assertRegex(self.calls()[0], "--time-limit 10 --seed 0 .* --threads 1 --vehicles 3$")

        self.assertEqual(self.bench("--threads=1").stdout, first.stdout)
        self.assertEqual(len(self.calls()), 2)
        self.bench("--threads=2")
        self.assertEqual(len(self.calls()), 4)
        self.program.write_text(ECHO_PROGRAM + "# another build\n")
        self.bench("--threads=2")
        self.assertEqual(len(self.calls()), 6)

    def test_reuses_the_lines_of_format_1_and_leaves_them_alone(self) -> None:
        lines = SAMPLE.read_text().replace("0123456789ab", digest(self.program.read_bytes()))
        (self.folder / "runs.jsonl").write_text(lines)
        self.assertIn("| south | 400.00 | - | - | - | - | memory-cap | 4.2 | 4011 |", self.bench().stdout)
        self.assertEqual(len(self.calls()), 1)  # north's line lacks --vehicles 3
        self.assertEqual((self.folder / "runs.jsonl").read_text(), lines)

    def test_runs_an_earlier_build_beside_this_one(self) -> None:
        self.answer("south", cost=400, bound=None)
        earlier = self.folder / "earlier"
        earlier.write_text(ECHO_PROGRAM + "# another build\n")
        earlier.chmod(0o755)
        run = self.bench(f"--earlier={earlier}", script="variations")
        self.assertIn("| `earlier build` | 120.00 | 1.00 | no proof | no proof |", run.stdout, run.stderr)
        self.assertEqual(earlier.with_suffix(".calls").read_text().count("\n"), 2)
        self.assertEqual(len(self.calls()), 2)

    def test_passes_on_a_seed_and_flags_that_change_the_instance(self) -> None:
        self.bench("--flags=--seed 2 --rounding=none --gap 1%")
        self.assertRegex(self.calls()[0], "--seed 2 .* --gap 1% --rounding none --vehicles 3$")

    def test_fails_loudly_and_tries_an_error_again(self) -> None:
        self.assertIn("**FAILED** south: no result, exit code 0", self.bench().stdout)
        self.answer("south", cost=410, bound=405)
        second = self.bench()
        self.assertEqual(second.returncode, 1)
        self.assertIn("**FAILED** south: the bound 405 is above the reference 400", second.stdout)
