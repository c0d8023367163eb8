import importlib.util
import json
import os
import subprocess
import sys
import unittest
from collections.abc import Mapping

from bench import growth, search
from bench.records import Record
from bench.references import Reference
from bench.runner import PROGRAM, ROOT
from bench.tests.test_bench import FolderTest

TOOLS_REQUIRED = os.environ.get("FLEETBOUND_REQUIRE_TOOLS") == "1"


def costing(*costs: float | None) -> list[Record]:
    return [Record("a", "", "feasible", 1, 1, cost) for cost in costs]


class SearchTest(FolderTest):
    def test_means_are_over_the_instances_on_which_both_have_a_plan(self) -> None:
        references = [Reference(name, (), 100, "best-known") for name in "abc"]
        ours = [costing(100, 102), costing(102, 102), costing(150, 150)]
        theirs = [costing(104, None), costing(106, 110), costing(None, None)]
        text = search.report(references, {(10, search.OURS): ours, (10, search.THEIRS): theirs})
        self.assertIn("| a | 100.00 | 1.000 | 4.000 (1 of 2) |", text)
        self.assertIn("| **mean** |  | 1.500 (2 of 3) | 6.000 (2 of 3) |", text)
        self.assertIn("| **ratio of means** |  | 0.25 |  |", text)
        self.assertIn("| **runs without a valid plan** |  | 0 of 6 | 3 of 6 |", text)

    @unittest.skipUnless(importlib.util.find_spec("pyvrp") or TOOLS_REQUIRED, "needs PyVRP")
    def test_pyvrp_is_given_fixed_costs_rates_and_counts(self) -> None:
        # Each customer needs a vehicle. The far one takes the only lorry (20 + 0.5 × 200), and the
        # others vans (5 + 1.25 × 80, and 5 + 1.25 × 20); a second lorry would be cheaper.
        instance = {
            "depot": {"x": 0, "y": 0},
            "customers": [{"id": f"at {x}", "x": x, "y": 0, "demand": 1.5} for x in (10, 100, 40)],
            "vehicle_types": [
                {"name": "van", "capacity": 2, "fixed_cost": 5, "cost_per_distance": 1.25},
                {"name": "lorry", "capacity": 2, "fixed_cost": 20, "cost_per_distance": 0.5, "max_count": 1},
                {"name": "gilded", "capacity": 2, "fixed_cost": 200, "cost_per_distance": 0.01},
            ],
        }
        self.assertEqual(self.cost_by_pyvrp(instance), 120 + 105 + 30)

    @unittest.skipUnless(importlib.util.find_spec("pyvrp") or TOOLS_REQUIRED, "needs PyVRP")
    def test_pyvrp_is_given_loads_penalties_trips_and_paid_time(self) -> None:
        # Pallets part a from b, and pickups part c from both. At 2 a unit of distance, far does not pay.
        customers: list[dict[str, object]] = [
            {"id": "a", "x": 10, "y": 0, "demands": {"pallets": 2}, "pickup": 1},
            {"id": "b", "x": 10, "y": 0, "demands": {"pallets": 2}, "pickup": 1},
            {"id": "c", "x": 10, "y": 0, "pickup": 3},
            {"id": "far", "x": 30, "y": 0, "penalty": 70},
        ]
        orders = [{"demand": 0, **customer} for customer in customers]
        van = {"name": "van", "capacity": 3, "capacities": {"pallets": 3}, "max_count": 1, "max_trips": 3}
        van |= {"speed": 0.5, "cost_per_duration": 0.5}
        instance = {"depot": {"x": 0, "y": 0}, "customers": orders, "vehicle_types": [van]}
        self.assertEqual(self.cost_by_pyvrp(instance), 3 * 40 + 70)

    def cost_by_pyvrp(self, instance: Mapping[str, object]) -> float:
        file, plan = self.folder / "line.json", self.folder / "plan"
        file.write_text(json.dumps(instance))
        command = [sys.executable, search.WORKER, file, "--time-limit=0.3", "--seed=1", f"--plan={plan}"]
        subprocess.run([*map(str, command), f"--converter={PROGRAM}"], check=True, capture_output=True)
        checked = subprocess.check_output([PROGRAM, "check", file, plan, "--no-bound", "--json"])
        return float(json.loads(checked)["best_cost"])


class GrowthTest(FolderTest):
    def test_rate_leaves_out_what_one_step_takes(self) -> None:
        one, many = (Record("a", "", "feasible", seconds, 1, cost=1) for seconds in (1, 3))
        self.assertEqual(growth.step_rate(one, many, 101), 50)
        stopped = Record("a", "", "feasible", growth.STEPS_TIME_LIMIT, 1, cost=1)
        self.assertIsNone(growth.step_rate(one, stopped, 101))

    def test_measures_the_program(self) -> None:
        command = [sys.executable, "-m", "bench.growth", "--customers=8", "--iterations=100", "--threads=1"]
        text = subprocess.check_output([*command, f"--record={self.folder}/runs"], cwd=ROOT, text=True)
        self.assertRegex(text, r"\| 8 \| [\d.]+ \| \S+ \| \d+ \| [\d.]+ \| yes \| .* \| 0\.00 \|")
