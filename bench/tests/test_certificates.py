import json
import subprocess
import sys

from bench.runner import ROOT
from bench.tests.test_bench import FolderTest

# Stands in for the program: each command prints the file named after it.
PROGRAM = '#!/bin/sh\ncat "$0.$1"\n'
SOLVED = {"status": "feasible", "cost": 210, "lower_bound": 190}
VERIFIED = {"verified": True, "infeasible": False, "optimal": False, "cost": 210, "lower_bound": 189.99999}


class VerifyingTest(FolderTest):
    script, solved = "bench.certificates", SOLVED

    def bench(self, **verdict: object) -> subprocess.CompletedProcess[str]:
        program, record = self.folder / "program", self.folder / "runs.jsonl"
        program.write_text(PROGRAM)
        program.chmod(0o755)
        program.with_suffix(".solve").write_text(json.dumps(self.solved))
        program.with_suffix(".verify").write_text(json.dumps(VERIFIED | verdict))
        command = [sys.executable, "-m", self.script, "town/north*", f"--instances={self.folder}"]
        command += [f"--program={program}", f"--record={record}"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


class CertificatesTest(VerifyingTest):
    def test_passes_a_certificate_that_proves_the_result(self) -> None:
        run = self.bench()
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertIn("| north | feasible | 190.00 |", run.stdout)

    def test_fails_one_that_proves_less(self) -> None:
        self.assertIn("and its certificate feasible with 189.9", self.bench(lower_bound=189.9).stdout)

    def test_fails_one_that_is_rejected(self) -> None:
        run = self.bench(verified=False, reason="line 2: no")
        self.assertEqual(run.returncode, 1)
        self.assertIn("line 2: no", run.stdout)


class OptimaTest(VerifyingTest):
    script, solved = "bench.optima", SOLVED | {"status": "optimal", "cost": 200, "lower_bound": 200}

    def test_lists_a_verified_optimum(self) -> None:
        run = self.bench(optimal=True, cost=200, lower_bound=200)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertRegex(run.stdout, r"\| `town/north[^|]*` \| 200.00 \|")

    def test_leaves_out_one_whose_certificate_proves_less(self) -> None:
        run = self.bench(cost=200)
        self.assertEqual(run.returncode, 1)
        self.assertNotIn("`town/north", run.stdout)
