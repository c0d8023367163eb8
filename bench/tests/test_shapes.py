import json
import re
import subprocess
import sys

from bench import shapes
from bench.gaps import Outcome, table
from bench.records import Record
from bench.references import Reference
from bench.runner import PROGRAM, ROOT
from bench.tests.test_bench import FolderTest

# One customer, 5 from the depot: the optimum is 10.
ERRAND = {
    "depot": {"x": 0, "y": 0},
    "customers": [{"x": 3, "y": 4, "demand": 1}],
    "vehicle_types": [{"capacity": 1}],
}


def outcome(row: str, cost: float | None, bound: float | None, value: float | None = None) -> Outcome:
    record = Record(row, "", "optimal" if cost == bound else "feasible", 1, 1, cost, bound)
    return Outcome(row, Reference(f"{row}-{bound}", (), value, "best-known"), record, [])


class GapsTest(FolderTest):
    def test_the_worst_row_is_first(self) -> None:
        outcomes = [outcome("a", 100, 92), outcome("b", 100, 100), outcome("b", 100, 90)]
        self.assertEqual(
            table(outcomes, {"some": ["a"], "every": ["a", "b"], "none": []}).splitlines()[2:],
            [
                "| b | 1 of 2 | 5.00 | 10.00 | b-90 | 1.0 | 1 |",
                "| a | 0 of 1 | 8.00 | 8.00 | a-92 | 1.0 | 1 |",
                "| **some** | 0 of 1 | 8.00 | 8.00 | a-92 | 1.0 | 1 |",
                "| **all** | 1 of 3 | 6.00 | 10.00 | b-90 | 1.0 | 1 |",
            ],
        )

    def test_a_gap_is_to_the_known_value_and_is_never_missing(self) -> None:
        outcomes = [outcome("a", 200, 90, value=100), outcome("a", None, 90), outcome("a", 100, None)]
        self.assertEqual([o.gap for o in outcomes], [10, 100, 100])


class ShapesTest(FolderTest):
    def bench(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [sys.executable, "-m", "bench.shapes", *arguments, "--threads=1"]
        command += [f"--instances={self.folder}", f"--record={self.folder}/results/runs"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)

    def publish(self, values: dict[str, float]) -> None:
        """Write the same instance under each name, with that value as its reference."""
        for file in values:
            (self.folder / file).parent.mkdir(exist_ok=True)
            (self.folder / file).write_text(json.dumps(ERRAND))
        rows = "".join(f"{file},,{value},best-known\n" for file, value in values.items())
        (self.folder / "references.csv").write_text("file,flags,value,kind\n" + rows)

    def test_the_groups_have_every_shape_of_the_program(self) -> None:
        text = subprocess.check_output([PROGRAM, "generate", "--help"], text=True)
        listed = text.partition("working day")[2].partition("\n\n")[0]
        grouped = [shape for group in shapes.GROUPS.values() for shape in group]
        self.assertEqual(re.findall(r"^  (\S+)", listed, re.MULTILINE), grouped)

    def test_measures_shapes_and_resumes(self) -> None:
        first, again = (self.bench("5", "--shapes", "shift", "grid", "--seeds", "1", "2") for _ in range(2))
        self.assertEqual(first.returncode, 0, first.stderr)
        self.assertIn("| shift | 2 of 2 | 0.00 | 0.00 | shift-5-", first.stdout)
        self.assertIn("| **all** | 4 of 4 |", first.stdout)
        self.assertEqual(again.stdout, first.stdout)
        self.assertEqual(len(list(self.folder.glob("results/runs.d/runs/*.json"))), 4)

    def test_measures_a_folder(self) -> None:
        self.publish({"days/monday.json": 10})
        self.assertIn("| monday | 1 of 1 |", self.bench(str(self.folder / "days")).stdout)
        self.assertEqual(self.bench(str(self.folder / "nights")).returncode, 2)

    def test_a_bound_above_the_reference_fails_and_comes_first(self) -> None:
        self.publish({"cmt-duration/right.json": 10, "cmt-duration/wrong.json": 9})
        run = self.bench("durations")
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn("---: |\n| wrong | 0 of 1 | 100.00 | **FAILED** |", run.stdout)
        self.assertRegex(run.stdout, r"\*\*FAILED\*\* wrong: the bound \S+ is above the reference 9")

    def test_proofs_are_of_the_small_instances_and_are_verified(self) -> None:
        files = ["tsp/a200.json", "tsp/a201.json", "atsp/b9.json", "acvrp/c9.json", "cvrp/F-n45-k4.vrp"]
        self.publish(dict.fromkeys(files, 10))
        convert = [str(PROGRAM), "convert", files[0], "--out", files[-1]]
        subprocess.run(convert, cwd=self.folder, check=True, capture_output=True)
        run = self.bench("proofs")
        self.assertIn("| **all** | 4 of 4 |", run.stdout, run.stderr)
        self.assertNotIn("a201", run.stdout)
        # The runs are on record, so only the verifier is run again.
        for record in self.folder.glob("results/runs.d/runs/*.json"):
            if json.loads(record.read_text())["label"].startswith("verify"):
                record.unlink()
        next(self.folder.glob("results/certificates/b9-*")).write_text("damaged")
        self.assertIn("| b9 | 0 of 1 | 100.00 | **FAILED** |", self.bench("proofs").stdout)
