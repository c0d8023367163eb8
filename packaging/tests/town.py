"""A small instance, and what a program that has all three solvers must say about it."""

import itertools
import json
import math
import os
import shutil
import subprocess

import pytest

TOWN = {
    "depot": {"x": 0, "y": 0},
    "customers": [
        {"id": "mill", "x": 3, "y": 9, "demand": 5},
        {"id": "dairy", "x": -6, "y": 8, "demand": 4},
        {"id": "school", "x": 7, "y": -2, "demand": 3},
        {"id": "inn", "x": -4, "y": -5, "demand": 6},
        {"id": "forge", "x": 9, "y": 4, "demand": 2},
    ],
    "vehicle_types": [
        {"name": "bike", "capacity": 6, "fixed_cost": 3, "cost_per_distance": 1},
        {"name": "van", "capacity": 12, "fixed_cost": 7, "cost_per_distance": 1.2},
    ],
}


def cheapest_route(stops):
    places = [(stop["x"], stop["y"]) for stop in (TOWN["depot"], *stops, TOWN["depot"])]
    distance = sum(itertools.starmap(math.dist, itertools.pairwise(places)))
    fitting = [v for v in TOWN["vehicle_types"] if v["capacity"] >= sum(stop["demand"] for stop in stops)]
    return min((v["fixed_cost"] + v["cost_per_distance"] * distance for v in fitting), default=math.inf)


def cheapest_split(order):
    splits = (cheapest_route(order[:cut]) + cheapest_split(order[cut:]) for cut in range(1, len(order) + 1))
    return min(splits, default=0)


OPTIMUM = pytest.approx(min(map(cheapest_split, itertools.permutations(TOWN["customers"]))), rel=1e-6)

# The default method's LPs are CLP's, and the compact model goes whole to the backend.
EACH_SOLVER = [
    ["--method=auto"],
    ["--method=compact", "--backend=cbc"],
    ["--method=compact", "--backend=lpsolve"],
]

# The same through the Python package.
PYTHON_SCRIPT = """
import fleetbound, json
calls = [{"method": "auto"}, *({"method": "compact", "backend": name} for name in ("cbc", "lpsolve"))]
results = [fleetbound.solve("town.json", **options) for options in calls]
print(json.dumps([[result.status, result.cost] for result in results]))
"""

# No test takes a tenth of this; it only keeps one from hanging.
PATIENCE_SECONDS = 900


def attempt(*command, cwd=None, **environment):
    """Runs a command with nothing in its environment that leads back to the checkout."""
    kept = {
        name: value for name, value in os.environ.items() if not name.startswith(("FLEETBOUND", "PYTHON"))
    }
    return subprocess.run(
        command, cwd=cwd, env=kept | environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS
    )


def output(*command, **options):
    done = attempt(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_solves(*program, cwd=None):
    for flags in EACH_SOLVER:
        result = json.loads(output(*program, "solve", "town.json", "--json", *flags, cwd=cwd))
        assert (result["status"], result["cost"], result["lower_bound"]) == ("optimal", OPTIMUM, OPTIMUM), (
            flags
        )


def assert_each_optimal(printed):
    assert json.loads(printed) == [["optimal", OPTIMUM]] * len(EACH_SOLVER)


def lacking(what):
    (pytest.fail if os.environ.get("FLEETBOUND_REQUIRE_TOOLS") == "1" else pytest.skip)(f"needs {what}")


def tool(name):
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin:/sbin") or lacking(name)
