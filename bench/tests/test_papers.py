import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace

from bench.papers import PAPERS, Column, Generated, Table
from bench.papers.__main__ import make_parser, redo, tables_of
from bench.papers.measure import Cell
from bench.records import Record
from bench.references import BenchError
from bench.tests.test_bench import FolderTest

# Stands in for the program: it notes its arguments, and its result is the file named after the method.
PROGRAM = """#!/bin/sh
echo "$@" >> "$0.calls"
while [ $# -gt 0 ]; do
    case $1 in
    --out) touch "$2" ;;
    --method) method=$2 ;;
    esac
    shift
done
[ -z "$method" ] || cat "$0.$method"
"""
NORTH, SOUTH = "town/north.json", "town/south.json"  # worth 200 and 400


class PapersTest(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.program = self.folder / "program"
        self.program.write_text(PROGRAM)
        self.program.chmod(0o755)
        self.answer("auto", cost=200, lower_bound=190)

    def answer(self, method: str, **figures: float) -> None:
        result = {"status": "feasible" if "cost" in figures else "unknown", "cost": None, "lower_bound": None}
        self.program.with_suffix(f".{method}").write_text(json.dumps({**result, **figures}))

    def redo(self, table: Table, *flags: str) -> tuple[str, list[str]]:
        places = [f"--instances={self.folder}", f"--program={self.program}", f"--record={self.folder}/runs"]
        with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
            failures = redo({"paper": [table]}, make_parser().parse_args([*places, *flags]))
        return output.getvalue(), failures

    def calls(self) -> list[str]:
        return self.program.with_suffix(".calls").read_text().splitlines()

    def test_prints_the_paper_beside_ours_and_resumes(self) -> None:
        self.answer("cw", cost=210)
        table = Table("Savings", [NORTH], [Column("cw", [208], flags=["--improve", "2opt"], time_limit=5)])
        text, failures = self.redo(table)
        self.assertEqual(failures, [])
        self.assertIn(
            "| instance | reference | cw --improve 2opt: paper | ours | auto | auto's bound |", text
        )
        self.assertIn("| north | 200.00 | 208.00 | 210.00 | 200.00 | 190.00 |", text)
        self.assertIn("| cw --improve 2opt | 4.00 | 5.00 |", text)
        self.assertIn("| auto's bound | - | -5.00 |", text)
        self.assertNotIn("worse", text)
        want = "--time-limit 5 --seed 1 .*--method cw --improve 2opt --threads 1 --vehicles 3$"
        self.assertRegex(self.calls()[0], want)
        self.assertEqual(self.redo(table), (text, []))
        self.assertEqual(len(self.calls()), 2)

    def test_worse_is_a_higher_cost_a_lower_bound_or_a_wider_estimate(self) -> None:
        self.answer("m", cost=220, lower_bound=180, estimate=190)
        for column, want in [
            (Column("m", [215]), "**worse** by 2.50"),
            (Column("m", [230]), ""),
            (Column("m", [186], figure="lower_bound"), "**worse** by 3.00"),
            (Column("m", [170], figure="lower_bound"), ""),
            (Column("m", [202], figure="estimate"), "**worse** by 4.00"),
            (Column("m", [212], figure="estimate"), ""),
        ]:
            with self.subTest(column=column):
                text, _ = self.redo(Table("T", [NORTH], [column]), "--methods=m")
                self.assertTrue(text.rstrip().endswith(f"| {want} |"), text)

    def test_the_mark_compares_the_same_rows(self) -> None:
        self.answer("m", cost=400)
        text, _ = self.redo(Table("T", [NORTH, SOUTH], [Column("m", [None, 400])]), "--methods=m")
        self.assertIn("| m | 0.00 (1 of 2) | 50.00 |", text)
        self.assertNotIn("worse", text)

    def test_a_false_bound_fails_once(self) -> None:
        self.answer("auto", cost=210, lower_bound=205)
        _, failures = self.redo(Table("T", [NORTH], []))
        self.assertEqual(failures, ["north: the bound 205 is above the reference 200.0"])

    def test_a_generated_instance_is_held_against_the_cheapest_plan(self) -> None:
        self.answer("m", cost=160)
        text, failures = self.redo(Table("T", [Generated("made", ["uniform", "--seed", "4"])], [Column("m")]))
        self.assertRegex(self.calls()[0], "^generate uniform --seed 4 --out .*/made.json$")
        self.assertIn(r"| made | 160.00\* | 160.00 | 200.00 | 190.00 |", text)
        (failure,) = failures
        self.assertRegex(
            failure, "made.json, auto, seed 1: the bound 190 is above a checked plan of cost 160$"
        )

    def test_options_and_skips_cut_a_table_down(self) -> None:
        self.answer("m")
        table = Table("T", [NORTH, SOUTH], [Column("m", seeds=10), Column("refusing", skip=["south"])])
        text, _ = self.redo(table, "--rows=s*", "--methods=m,refusing", "--seeds=2", "--time-limit=3")
        self.assertIn("| south | 400.00 | unknown | - |", text)
        self.assertEqual(len(self.calls()), 2)
        self.assertRegex(self.calls()[1], "south.json --json --time-limit 3 --seed 2 ")
        with self.assertRaisesRegex(BenchError, "nothing to run"):
            self.redo(table, "--rows=west")

    def test_figures_over_seeds(self) -> None:
        runs = [Record("a", "", "feasible", 1, 1, cost, cost - 5) for cost in (10, 20)]
        best, mean = Column("m"), Column("m", over_seeds="mean")
        self.assertEqual(Cell(best, None, runs).ours, 10)
        self.assertEqual(Cell(replace(best, figure="lower_bound"), None, runs).ours, 15)
        self.assertEqual(Cell(mean, None, runs).ours, 15)
        self.assertIsNone(Cell(mean, None, [*runs, Record("a", "", "unknown", 1, 1)]).ours)

    def test_refuses_figures_that_do_not_match_the_rows(self) -> None:
        with self.assertRaisesRegex(ValueError, "T, cw: 2 printed figures for 1 rows"):
            Table("T", [NORTH], [Column("cw", [1, 2])])

    def test_every_paper_declares_tables(self) -> None:
        for paper in PAPERS:
            with self.subTest(paper=paper):
                self.assertTrue(tables_of(paper))
        with self.assertRaisesRegex(BenchError, "no paper 'gold'; there are golden, "):
            tables_of("gold")
