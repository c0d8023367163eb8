import math
import os
from pathlib import Path

import numpy as np
import pytest
import vrplib

import fleetbound
from fleetbound import InputError, UnsupportedRuleError

TEXT = """NAME : corner
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : {metric}
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 1 1
3 3 2
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
TOUR = math.sqrt(2) + math.sqrt(5) + math.sqrt(13)


@pytest.fixture
def corner(tmp_path):
    def read(metric="EUC_2D", **options):
        (tmp_path / "corner.vrp").write_text(TEXT.format(metric=metric))
        return vrplib.read_instance(tmp_path / "corner.vrp", **options)

    return read


@pytest.mark.parametrize(
    ("metric", "cost"),
    [("EUC_2D", TOUR), ("FLOOR_2D", 1 + 2 + 3), ("CEIL_2D", 2 + 3 + 4), ("EXACT_2D", 1414 + 2236 + 3606)],
)
def test_distances_are_vrplibs(corner, metric, cost):
    assert fleetbound.solve(corner(metric)).cost == pytest.approx(cost, rel=1e-12)


@pytest.mark.parametrize("computed", [True, False])
def test_euclidean_distances_are_rounded_only_on_request(corner, computed):
    instance = corner(compute_edge_weights=computed)
    assert fleetbound.solve(instance).cost == pytest.approx(TOUR)
    with pytest.warns(fleetbound.FleetboundWarning, match="coarse for points so close together"):
        assert fleetbound.solve(instance, rounding="nearest").cost == 1 + 2 + 4


def test_a_changed_matrix_counts(corner):
    instance = corner()
    instance["edge_weight"][0, 1] -= 1e-9
    result = fleetbound.solve(instance)
    assert fleetbound.read(instance).distances == instance["edge_weight"].tolist()
    assert result.cost == pytest.approx(TOUR)
    instance["edge_weight"] = np.array([[0, 1, 50], [50, 0, 2], [4, 50, 0]])
    assert fleetbound.solve(instance).cost == 7


def test_the_depot_need_not_come_first(corner):
    instance = fleetbound.read(corner("CEIL_2D") | {"depot": np.array([2]), "demand": np.array([4, 5, 0])})
    assert [(customer.x, customer.demand) for customer in instance.customers] == [(0, 4), (1, 5)]
    assert instance.distances[0] == [0, 4, 3]


def test_limits_are_kept(corner):
    instance = fleetbound.read(
        corner() | {"vehicles": 2, "distance": 30, "service_time": 1.5, "type": "OVRP"}
    )
    (kind,) = instance.vehicle_types
    assert (kind.max_count, kind.max_duration, instance.customers[1].service_time) == (2, 30, 1.5)
    assert instance.open_routes


def test_allowed_clients_are_kept(corner):
    fleet = {"vehicles": 2, "capacity": np.array([10, 20]), "vehicles_allowed_clients": [[2], [2, 3]]}
    assert [c.allowed_types for c in fleetbound.read(corner() | fleet).customers] == [None, ["2"]]


def test_a_dict_made_by_hand():
    instance = {"capacity": 9, "demand": [0, 4, 5], "edge_weight": [[0, 1, 9], [9, 0, 2], [4, 9, 0]]}
    assert fleetbound.solve(instance).cost == 7


def test_a_row_a_vehicle_reads_as_its_file_does(root):
    path, solution = (root / "formats" / "testdata" / name for name in ("per-vehicle.vrp", "per-vehicle.sol"))
    instance = vrplib.read_instance(path)
    assert fleetbound.read(instance) == fleetbound.read(path)
    verdict = fleetbound.check(instance, vrplib.read_solution(solution))
    assert verdict.valid
    assert not verdict.vehicles_chosen
    assert verdict.routes == fleetbound.check(path, solution).routes


def test_our_solution_file_comes_back_through_vrplib(shops, tmp_path):
    result = fleetbound.solve(shops, out=tmp_path / "shops.sol")
    verdict = fleetbound.check(shops, vrplib.read_solution(tmp_path / "shops.sol"))
    assert (verdict.routes, verdict.claimed_cost, verdict.vehicles_chosen) == (result.routes, 125, False)


def test_kinds_of_load_backhauls_and_prizes(corner):
    loads = {"demand": np.array([[0, 0], [1, 2], [3, 4]]), "backhaul": np.array([[0, 0], [5, 6], [0, 0]])}
    read = fleetbound.read(corner() | loads | {"capacity": np.array([[9, 8]]), "prize": np.array([0, 7, 0])})
    assert [(c.demand, c.demands, c.pickup, c.pickups, c.penalty) for c in read.customers] == [
        (1, {"load2": 2}, 5, {"load2": 6}, 7),
        (3, {"load2": 4}, 0, {"load2": 0}, None),
    ]
    assert read.vehicle_types[0].capacities == {"load2": 8}


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"type": "VRPB", "backhaul": np.array([0, 1, 0])}, "backhauls that must follow"),
        ({"release_time": np.array([0, 1, 1])}, "release times"),
        ({"mutually_exclusive_group": [[2, 3], [1]]}, "groups"),
        ({"service_time": np.array([5, 1, 1])}, "service times at the depot"),
    ],
)
def test_other_rules_are_refused_by_name(corner, change, rule):
    with pytest.raises(UnsupportedRuleError, match=f"^vrplib instance: .*{rule}"):
        fleetbound.solve(corner() | change)


def test_windows_depots_and_missing_roads_are_kept(corner):
    changes = {
        "depot": np.array([0, 1]),
        "demand": np.array([0, 0, 5]),
        "vehicles": 2,
        "vehicles_depot": np.array([1, 2]),
        "time_window": np.array([[0, 90], [5, np.inf], [20, 30]]),
        "edge_weight": np.array([[0, 1, np.inf], [1, 0, 2], [4, 3, 0]]),
    }
    instance = fleetbound.read(corner() | changes)
    assert [(p.earliest, p.latest) for p in instance.depots + instance.customers] == [
        (0, 90),
        (5, None),
        (20, 30),
    ]
    assert instance.distances[0] == [0, 1, None]
    for plan in ([[2]], {"routes": [[2]]}):
        (trip,) = fleetbound.check(corner() | changes, plan, bound=False).routes
        assert (trip.start, trip.departure, trip.cost) == ("1", 18, 5)


def test_unknown_keys_are_refused(corner):
    for key in ("battery", "two\nlines"):
        with pytest.raises(InputError, match="unknown"):
            fleetbound.solve(corner() | {key: 1})


def test_text_stays_text(corner):
    instance = fleetbound.read(corner() | {"name": "a\nVEHICLES : 0\u2028b"})
    assert (instance.name, instance.vehicle_types[0].max_count) == ("a VEHICLES : 0 b", None)


def test_public_instances():
    if not (folder := os.environ.get("FLEETBOUND_INSTANCES")):
        pytest.skip("FLEETBOUND_INSTANCES is not set")
    for name, rounding in [("X-n101-k25", "nearest"), ("CMT6", None), ("E-n13-k4", None)]:
        path = Path(folder, "formats", name)
        solution = vrplib.read_solution(f"{path}.sol")
        verdict = fleetbound.check(
            vrplib.read_instance(f"{path}.vrp"), solution, rounding=rounding, bound=False
        )
        assert verdict.valid
        assert verdict.cost == pytest.approx(solution["cost"], abs=0.005)


def test_public_instances_with_windows():
    if not (folder := os.environ.get("FLEETBOUND_INSTANCES")):
        pytest.skip("FLEETBOUND_INSTANCES is not set")
    for name in ("MDVRPTW-PR11A", "SDVRPTW-PR01"):
        path = Path(folder, "pyvrp", name)
        instance, solution = vrplib.read_instance(f"{path}.vrp"), vrplib.read_solution(f"{path}.sol")
        verdict = fleetbound.check(instance, solution, bound=False)
        assert (verdict.valid, verdict.cost) == (True, pytest.approx(solution["cost"] / 1000, abs=0.05))
    path = min(Path(folder, "solomon").glob("*.txt"))
    instance = fleetbound.read(vrplib.read_instance(path, "solomon"), rounding="dimacs")
    assert (instance.depot, instance.customers) == (
        fleetbound.read(path).depot,
        fleetbound.read(path).customers,
    )
