import os
import random
from pathlib import Path

import numpy as np
import pytest
import pyvrp
from pyvrp import Activity, Client, ClientGroup, Depot, Location, ProblemData, Route, Solution, VehicleType
from pyvrp.stop import MaxIterations

import fleetbound
from fleetbound import InputError, UnsupportedRuleError, _pyvrp

MATRIX = np.array([[0, 10, 20, 30], [12, 0, 14, 26], [22, 16, 0, 18], [32, 28, 8, 0]])


def problem(client=None, depot=None, kind=None, **parts):
    """Three clients of demand 4; the arguments change the last, the depot and the last type."""
    usual = {
        "locations": [Location(at, 0) for at in range(4)],
        "clients": [Client(1, [4]), Client(2, [4]), Client(3, [4], **client or {})],
        "depots": [Depot(0, **depot or {})],
        "vehicle_types": [VehicleType(3, [4], fixed_cost=5), VehicleType(2, [8], fixed_cost=9, **kind or {})],
        "distance_matrices": [MATRIX],
        "duration_matrices": [MATRIX],
    }
    return ProblemData(**usual | parts)


def route(data, stops, kind):
    return Route(data, [Activity(stop) for stop in stops.split()], kind)


def test_a_solution_keeps_its_vehicle_types():
    data = problem()
    solution = Solution(data, [route(data, "C0", 1), route(data, "C2 C1", 1)])
    for plan in (solution, solution.routes()):
        verdict = fleetbound.check(data, plan)
        assert [(r.vehicle_type, r.vehicle, r.customers) for r in verdict.routes] == [
            ("2", 1, ["1"]),
            ("2", 2, ["3", "2"]),
        ]
        assert verdict.cost == verdict.claimed_cost == 9 + 22 + 9 + 60
        assert verdict.best_cost == 5 + 22 + 9 + 60


def test_a_solution_keeps_its_trips():
    data = problem(kind={"reload_depots": [0], "max_reloads": 1})
    verdict = fleetbound.check(data, Solution(data, [route(data, "C0 D0 C2 C1", 1)]))
    assert [(r.vehicle, r.customers) for r in verdict.routes] == [(1, ["1"]), (1, ["3", "2"])]
    assert (verdict.status, verdict.cost, verdict.fleet) == ("optimal", 9 + 22 + 60, {"2": 1})


@pytest.mark.parametrize(
    ("kind", "trips"),
    [
        ({}, 1),
        ({"max_reloads": 4}, 1),
        ({"reload_depots": [0], "max_reloads": 1}, 2),
        ({"reload_depots": [0]}, 3),
    ],
)
def test_reloads_become_trips(kind, trips):
    assert fleetbound.read(problem(kind=kind)).vehicle_types[1].max_trips == trips


def test_a_model_with_names_shared_places_and_missing_edges():
    model = pyvrp.Model()
    unused, mall, yard, farm = (model.add_location(x, 0) for x in (9, 1, 0, 2))
    model.add_depot(yard)
    for name, place in [("shoes", mall), ("eggs", farm), ("hats", mall)]:
        model.add_client(place, delivery=1, name=name)
    model.add_vehicle_type(2, capacity=3, unit_distance_cost=2, name="van")
    for start, end, distance in [(yard, mall, 3), (mall, farm, 4), (farm, yard, 5), (yard, unused, 1)]:
        model.add_edge(start, end, distance)
    theirs = model.solve(MaxIterations(50), display=False)
    verdict = fleetbound.check(model, theirs)
    assert (verdict.status, verdict.cost, theirs.cost()) == ("optimal", 24, 24)
    assert (verdict.routes[0].vehicle_type, verdict.routes[0].customers[2]) == ("van", "eggs")
    assert fleetbound.solve(model).cost == fleetbound.solve(model, start=theirs).cost == 24


def test_no_load_dimension():
    data = problem(clients=[Client(at) for at in (1, 2, 3)], vehicle_types=[VehicleType()])
    assert fleetbound.solve(data).cost == 10 + 26 + 8 + 22


def test_profiles_that_agree_and_durations_that_do_not_count():
    data = problem(
        kind={"profile": 1}, distance_matrices=[MATRIX] * 2, duration_matrices=[MATRIX**2, MATRIX * 0]
    )
    assert fleetbound.solve(data).cost == 96


@pytest.mark.parametrize("seed", range(8))
def test_both_judge_any_plan_alike(seed):
    draw = random.Random(seed)
    distances = np.array([[0 if i == j else 2 * draw.randint(1, 20) for j in range(6)] for i in range(6)])
    kinds = [
        VehicleType(5, [9], fixed_cost=7, unit_distance_cost=3, max_distance=90),
        VehicleType(
            5, [12], shift_duration=150, max_overtime=30, reload_depots=[0], max_reloads=2, profile=1
        ),
    ]
    clients = [
        Client(at, [draw.randint(1, 6)], service_duration=draw.randint(0, 20)) for at in (4, 0, 5, 1, 3)
    ]
    locations = [Location(0, 0)] * 6
    data = ProblemData(
        locations, clients, [Depot(2)], kinds, [distances] * 2, [distances, distances * 3 // 2]
    )

    def random_route(stops):
        kind = draw.randrange(2)
        return route(
            data, draw.choice([" ", " D0 "] if kind and len(stops) <= 3 else [" "]).join(stops), kind
        )

    solutions = []
    for _ in range(40):
        order, cuts = (
            draw.sample([f"C{at}" for at in range(5)], 5),
            sorted(draw.sample(range(1, 5), draw.randint(1, 3))),
        )
        days = [order[start:end] for start, end in zip([0, *cuts], [*cuts, 5], strict=True)]
        solutions.append(Solution(data, [random_route(day) for day in days]))
    verdicts = fleetbound.check_all(data, solutions, bound=False)
    assert [verdict.valid for verdict in verdicts] == [solution.is_feasible() for solution in solutions]
    assert {verdict.valid for verdict in verdicts} == {True, False}
    for verdict, solution in zip(verdicts, solutions, strict=True):
        if verdict.valid:
            assert verdict.cost == pyvrp.CostEvaluator([0], 0, 0).cost(solution)


def timed_problem(draw):
    """Four clients and up to three depots, with any of the rules on times, depots and roads."""

    def window(opens, closes):
        return draw.choice([{}, {"tw_early": draw.randint(*opens), "tw_late": draw.randint(*closes)}])

    def roads():
        return np.array([[0 if i == j else draw.randint(8, 16) for j in range(7)] for i in range(7)])

    depots = [
        Depot(at, service_duration=draw.choice([0, 7]), **window((0, 20), (70, 160)))
        for at in range(draw.randint(1, 3))
    ]
    clients = [
        Client(at, [draw.randint(1, 3)], service_duration=draw.randint(0, 9), **window((0, 60), (60, 90)))
        for at in range(3, 7)
    ]
    kinds = []
    for _ in range(2):
        start, end = draw.randrange(len(depots)), draw.randrange(len(depots))
        limits = window((10, 30), (70, 160))
        if depots[end].tw_early <= depots[start].tw_early and draw.random() < 0.6:
            limits["shift_duration"] = draw.randint(50, 100)
        kinds.append(
            VehicleType(4, [9], start, end, 5, profile=draw.randrange(2), reload_depots=[start], **limits)
        )
    distances = [roads(), roads()]
    durations = draw.choice([[roads(), roads()], [2 * matrix for matrix in distances]])
    return ProblemData([Location(0, 0)] * 7, clients, depots, kinds, distances, durations)


def random_solution(data, draw):
    order, cut, routes = draw.sample([f"C{at}" for at in range(4)], 4), draw.randint(1, 4), []
    for stops in filter(None, [order[:cut], order[cut:]]):
        kind = draw.randrange(2)
        reload = f" D{data.vehicle_type(kind).start_depot} "
        day = "".join(stop + draw.choice([" ", " ", reload]) for stop in stops[:-1]) + stops[-1]
        routes.append(route(data, day, kind))
    return Solution(data, routes)


def test_both_judge_plans_alike_under_clocks():
    judged = []
    for seed in range(12 * int(os.environ.get("FLEETBOUND_SOAK", "1"))):
        draw = random.Random(seed)
        data = timed_problem(draw)
        plans = [random_solution(data, draw) for _ in range(60)]
        for verdict, plan in zip(fleetbound.check_all(data, plans, bound=False), plans, strict=True):
            assert (verdict.valid, verdict.cost) == (plan.is_feasible(), verdict.claimed_cost), seed
            assert not verdict.valid or verdict.cost == pyvrp.CostEvaluator([0], 0, 0).cost(plan), seed
            judged.append(verdict.valid)
    assert 0.2 < sum(judged) / len(judged) < 0.8


def with_loads_and_choices(data, draw):
    """Adds a second load dimension, pickups, prizes and paid time."""
    clients = [
        Client(
            client.location,
            [*client.delivery, draw.randint(0, 3)],
            [draw.randint(0, 5), draw.randint(0, 2)],
            client.service_duration,
            client.tw_early,
            client.tw_late,
            prize=draw.choice([0, 15, 40]),
            required=draw.random() < 0.3,
        )
        for client in data.clients()
    ]
    kinds = []
    for kind in data.vehicle_types():
        waits = data.depot(kind.end_depot).tw_early > data.depot(kind.start_depot).tw_early
        rate = 0 if waits else draw.randint(1, 3)
        kinds.append(kind.replace(capacity=[9, 5], initial_load=[0, 0], unit_duration_cost=rate))
    return data.replace(clients=clients, vehicle_types=kinds)


def test_both_judge_plans_alike_under_loads_and_choices():
    judged = []
    for seed in range(10 * int(os.environ.get("FLEETBOUND_SOAK", "1"))):
        draw = random.Random(seed)
        data = with_loads_and_choices(timed_problem(draw), draw)
        plans = [
            Solution(data, random_solution(data, draw).routes()[: draw.randint(0, 4)]) for _ in range(60)
        ]
        for verdict, plan in zip(fleetbound.check_all(data, plans, bound=False), plans, strict=True):
            assert verdict.valid == plan.is_feasible(), seed
            if verdict.valid:
                assert verdict.cost == verdict.claimed_cost == pyvrp.CostEvaluator([0, 0], 0, 0).cost(plan), (
                    seed
                )
            judged.append((verdict.valid, bool(verdict.unserved)))
    assert set(judged) == {(False, False), (True, False), (True, True)}


def test_paid_time_needs_the_durations_without_any_limit():
    data = problem(kind={"unit_duration_cost": 2}, duration_matrices=[MATRIX**2])
    plan = Solution(data, [route(data, "C0", 0), route(data, "C2 C1", 1)])
    assert fleetbound.check(data, plan, bound=False).cost == pyvrp.CostEvaluator([0], 0, 0).cost(plan)


def test_pyvrps_own_plan_under_clocks_has_its_times():
    data = problem(
        client={"tw_early": 100, "tw_late": 100},
        depots=[Depot(0, name="yard"), Depot(1, service_duration=5, name="hub")],
        vehicle_types=[VehicleType(1, [12], start_depot=1)],
        duration_matrices=[MATRIX.T],
    )
    theirs = pyvrp.solve(data, MaxIterations(50), display=False)
    verdict = fleetbound.check(data, theirs, bound=False)
    ((ours,), (their_route,)) = verdict.routes, theirs.best.routes()
    assert (verdict.cost, ours.start, ours.end) == (theirs.cost(), "hub", "yard")
    assert (ours.departure, ours.duration) == (their_route.start_time(), their_route.duration())
    assert [stop.start for stop in ours.schedule] == [
        stop.start_time for stop in their_route if stop.is_client()
    ]


def test_a_missing_edge_is_no_road():
    distances = MATRIX.copy()
    distances[0, 1] = pyvrp.constants.MAX_VALUE
    data = problem(kind={"profile": 1}, distance_matrices=[MATRIX, distances], duration_matrices=[MATRIX] * 2)
    plans = [Solution(data, [route(data, "C0", kind), route(data, "C2 C1", 1)]) for kind in (0, 1)]
    assert [verdict.violations for verdict in fleetbound.check_all(data, plans, bound=False)] == [
        [],
        ["route 1: type 2 has no road from the depot to customer 1"],
    ]


def test_a_shift_may_be_used_to_its_last_unit():
    for shift, valid in [(3 * 60 + 7, True), (3 * 60 + 6, False)]:
        data = problem(
            client={"service_duration": 7}, kind={"shift_duration": shift}, duration_matrices=[MATRIX * 3]
        )
        solution = Solution(data, [route(data, "C0", 0), route(data, "C2 C1", 1)])
        assert fleetbound.check(data, solution, bound=False).valid == solution.is_feasible() == valid


# From location 3, the way to 1 is shorter over 2.
SHORT_CUT = {"depots": [Depot(2), Depot(1)], "kind": {"end_depot": 1, "reload_depots": [0]}}
OTHER_RULES = [
    ({"client": {"release_time": 1}}, "client 2: release_time: release times"),
    ({"client": {"required": False, "group": 0}, "groups": [ClientGroup([2])]}, "groups"),
    ({"kind": {"start_late": 99}}, "vehicle type 1: start_late: latest starts"),
    ({"depots": [Depot(0), Depot(1)], "kind": {"reload_depots": [0, 1]}}, "reloads at a depot other than"),
    (
        {"depots": [Depot(0), Depot(1, 50)], "kind": {"end_depot": 1, "shift_duration": 99}},
        "end depot to open",
    ),
    (SHORT_CUT, "trips with no client"),
    ({"depots": [Depot(0), Depot(1, 50)], "kind": {"end_depot": 1, "unit_duration_cost": 1}}, "end depot to"),
    ({"kind": {"shift_duration": 9, "max_overtime": 9, "unit_overtime_cost": 1}}, "costs of overtime"),
    ({"kind": {"initial_load": [1]}}, "initial loads"),
    ({"shipments": [pyvrp.Shipment(1, 2, amount=[1])]}, "shipments"),
]


@pytest.mark.parametrize(("change", "rule"), OTHER_RULES)
def test_other_rules_are_refused_by_name(change, rule):
    with pytest.raises(UnsupportedRuleError, match=f"^PyVRP instance: .*{rule}"):
        fleetbound.solve(problem(**change))


def test_an_attribute_that_the_conversion_does_not_know_is_refused(monkeypatch):
    monkeypatch.setattr(_pyvrp, "VEHICLE_FIELDS", _pyvrp.VEHICLE_FIELDS - {"fixed_cost"})
    with pytest.raises(UnsupportedRuleError, match="values of fixed_cost"):
        fleetbound.solve(problem())


def test_a_solution_from_another_depot_is_refused():
    data = problem(depots=[Depot(0), Depot(1)], kind={"end_depot": 1})
    solution = Solution(data, [route(data, "C0", 1)])
    with pytest.raises(InputError, match="route 0: the instance has no depot 1"):
        fleetbound.check(problem(), solution)
    verdict = fleetbound.check(problem(depots=[Depot(0), Depot(1)]), solution, bound=False)
    assert "calls at depot" in verdict.violations[0]


def test_an_older_pyvrp_is_refused(monkeypatch):
    monkeypatch.delattr(pyvrp, "Activity")
    with pytest.raises(InputError, match=r"before 0\.14"):
        fleetbound.solve(problem())


def test_public_instances():
    if not (folder := os.environ.get("FLEETBOUND_INSTANCES")):
        pytest.skip("FLEETBOUND_INSTANCES is not set")
    for name, rounding in [("X-n101-k25", "round"), ("per-vehicle-X115-HVRP", "exact")]:
        path = Path(folder, "formats", name)
        data = pyvrp.read(f"{path}.vrp", rounding)
        solution = pyvrp.read_solution(f"{path}.sol", data)
        assert fleetbound.check(data, solution, bound=False).cost == pyvrp.CostEvaluator([0], 0, 0).cost(
            solution
        )
        assert fleetbound.check(f"{path}.vrp", solution, bound=False).valid


@pytest.mark.parametrize("name", ["MDVRPTW-PR11A", "SDVRPTW-PR01", "PCVRPTW-R2_10_3"])
def test_public_instances_with_windows(name):
    if not (folder := os.environ.get("FLEETBOUND_INSTANCES")):
        pytest.skip("FLEETBOUND_INSTANCES is not set")
    data = pyvrp.read(Path(folder, "pyvrp", f"{name}.vrp"), "dimacs" if name.startswith("PC") else "exact")
    solution = pyvrp.read_solution(Path(folder, "pyvrp", f"{name}.sol"), data)
    verdict = fleetbound.check(data, solution, bound=False)
    assert (verdict.valid, verdict.cost) == (True, pyvrp.CostEvaluator([0], 0, 0).cost(solution))
