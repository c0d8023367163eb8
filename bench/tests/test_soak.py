import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from bench.runner import ROOT

# It stands in for the program, and its third argument is the seed.
PROGRAM = """#!/bin/sh
echo "log of $3" >&2
case $3 in
--seed=0) echo '{}' ;;
--seed=1) kill -KILL $$ ;;
--seed=2) echo '{"fault": "the solver crashed"}' ;;
esac
"""


class SoakTest(unittest.TestCase):
    def test_keeps_the_logs_of_the_runs_that_fail(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        program, logs = folder / "program", folder / "logs"
        program.write_text(PROGRAM)
        program.chmod(0o755)
        call = [sys.executable, "-m", "bench.soak", "a.json", f"--program={program}", f"--keep={logs}"]
        done = subprocess.run([*call, "--seeds=4"], cwd=ROOT, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, "(?s)3 of 4 runs failed.*signal 9.*the solver crashed.*no result")
        kept = {log.name: log.read_text() for log in logs.iterdir()}
        self.assertEqual(kept, {f"a-{seed}.log": f"log of --seed={seed}\n" for seed in (1, 2, 3)})
