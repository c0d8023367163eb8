import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# After 'make build', the tests need no setting.
os.environ.setdefault("FLEETBOUND_PROGRAM", str(ROOT / "bin" / "fleetbound"))
os.environ["FLEETBOUND_PROGRAM"] = str(Path(os.environ["FLEETBOUND_PROGRAM"]).absolute())
# For the tests that start another Python.
os.environ["PYTHONPATH"] = str(ROOT / "python" / "src")


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def shops():
    """Its optimum is 125: the van drives 5 + 5 + 10 for 35 + 30, and the truck 5 + 5 for 50 + 10."""
    return {
        "name": "shops",
        "depot": {"x": 0, "y": 0},
        "customers": [
            {"id": "café", "x": 3, "y": 4, "demand": 7.5, "allowed_types": ["van"]},
            {"id": "mill", "x": 6, "y": 8, "demand": 12},
            {"id": "school", "x": 0, "y": -5, "demand": 30},
        ],
        "vehicle_types": [
            {"name": "van", "capacity": 20, "fixed_cost": 35, "cost_per_distance": 1.5, "max_count": 4},
            {"name": "truck", "capacity": 40, "fixed_cost": 50},
        ],
    }


@pytest.fixture
def hard():
    """No proof ends on this instance, so a run on it ends only when it is stopped."""
    customers = [{"x": at * 37 % 101, "y": at * at % 103, "demand": 1 + at % 9} for at in range(1, 201)]
    kinds = [{"capacity": 90, "fixed_cost": 20}, {"capacity": 170, "fixed_cost": 55}]
    return {"depot": {"x": 50, "y": 50}, "customers": customers, "vehicle_types": kinds}


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a shell script in the program's place."""

    def install(script):
        path = tmp_path / "stand-in"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("FLEETBOUND_PROGRAM", str(path))
        return path

    return install
