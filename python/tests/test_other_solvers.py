"""The real VROOM and OR-Tools make the plans, and their costs are the reference."""

import json
import math
import random

import pytest
import vroom
from ortools.constraint_solver import pywrapcp

import fleetbound


def vroom_instance(seed):
    """Seven jobs with a random choice of the rules that both programs have."""
    rng = random.Random(seed)
    points = [(rng.uniform(0, 900), rng.uniform(0, 900)) for _ in range(9)]
    durations = [[round(math.dist(a, b) + (a < b) * 20) for b in points] for a in points]
    distances = [[9 * seconds + rng.randrange(99) * (seconds > 0) for seconds in row] for row in durations]

    def some(**fields):
        return {name: value for name, value in fields.items() if rng.random() < 0.4}

    def job(at):
        opens = rng.randrange(2500)
        rules = some(
            service=rng.randrange(200),
            pickup=[rng.randrange(4), 0],
            skills=[1],
            time_windows=[[opens, opens + 1500]],
        )
        return {
            "id": 10 + at,
            "location_index": at,
            "delivery": [rng.randrange(5), rng.randrange(3)],
            **rules,
        }

    def vehicle(number):
        ends = rng.choice(
            [
                {"start_index": 0, "end_index": 0},
                {"start_index": 1, "end_index": 0},
                {"start_index": 0},
                {"end_index": 1},
            ]
        )
        costs = rng.choice(
            [
                some(max_travel_time=1500)
                | {"costs": some(fixed=rng.randrange(500), per_hour=rng.randrange(1000, 9000))},
                some(max_distance=15000) | {"costs": {"per_hour": 0, "per_km": rng.randrange(50, 200)}},
                {"costs": {"per_km": rng.randrange(50, 200)}},
            ]
        )
        rules = some(
            skills=[1], time_window=[300, 4000], max_tasks=3, speed_factor=rng.choice([0.8, 1.25, 2])
        )
        return {"id": number, "capacity": [rng.randrange(6, 12), 6], **ends, **costs, **rules}

    spare = {
        "id": 9,
        "start_index": 0,
        "end_index": 0,
        "capacity": [40, 40],
        "skills": [1],
        "costs": {"fixed": 3000},
    }
    return {
        "vehicles": [vehicle(number) for number in range(1, 4)] + [spare],
        "jobs": [job(at) for at in range(2, 9)],
        "matrices": {"car": {"durations": durations, "distances": distances}},
    }


@pytest.mark.parametrize("seed", range(12))
def test_vroom_and_fleetbound_accept_each_others_plans_at_the_same_cost(seed, tmp_path):
    instance, plan = tmp_path / "instance.json", tmp_path / "plan.json"
    instance.write_text(json.dumps(vroom_instance(seed)))
    solution = vroom.Input.from_json(instance).solve(exploration_level=5, nb_threads=1)
    solution.to_json(plan)
    assert not solution.unassigned

    verdict = fleetbound.check(instance, plan, threads=1)
    assert verdict.valid, verdict.violations
    # VROOM rounds each route's cost.
    assert verdict.cost == pytest.approx(solution.summary.cost, abs=2)
    assert verdict.claimed_cost == solution.summary.cost
    assert verdict.lower_bound == pytest.approx(verdict.best_cost)

    # VROOM refuses to start from a plan that breaks a rule, and cannot improve on an optimum.
    from_optimum = vroom_instance(seed)
    for route in verdict.best_routes:
        number = int(route.vehicle_type.removeprefix("vehicle "))
        vehicle = next(vehicle for vehicle in from_optimum["vehicles"] if vehicle["id"] == number)
        vehicle["steps"] = [{"type": "job", "id": int(customer)} for customer in route.customers]
    instance.write_text(json.dumps(from_optimum))
    again = vroom.Input.from_json(instance).solve(exploration_level=5, nb_threads=1)
    assert again.summary.cost == pytest.approx(verdict.best_cost, abs=2)


def test_a_plan_of_or_tools_as_its_guide_prints_it(root, tmp_path):
    path = root / "formats/testdata/inputs/plans/s.vrp"
    points = [(50, 50), (57, 71), (57, 65), (24, 23), (60, 80), (23, 12), (38, 18), (68, 88)]
    demands, vehicles = [0, 15, 19, 17, 20, 15, 3, 2], 6
    nodes = pywrapcp.RoutingIndexManager(len(points), vehicles, 0)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(
        model.RegisterTransitMatrix([[round(math.dist(a, b)) for b in points] for a in points])
    )
    model.AddDimension(model.RegisterUnaryTransitVector(demands), 0, 30, True, "load")
    solution = model.Solve()

    lines = [f"Objective: {solution.ObjectiveValue()}"]
    for vehicle in range(vehicles):
        indices = [model.Start(vehicle)]
        while not model.IsEnd(indices[-1]):
            indices.append(solution.Value(model.NextVar(indices[-1])))
        loads = [solution.Min(model.GetDimensionOrDie("load").CumulVar(index)) for index in indices]
        stops = [
            f" {nodes.IndexToNode(index)} Load({load})" for index, load in zip(indices, loads, strict=True)
        ]
        lines += [f"Route for vehicle {vehicle}:", " -> ".join(stops), f"Load of the route: {loads[-1]}", ""]
    (tmp_path / "plan.txt").write_text("\n".join(lines))

    verdict = fleetbound.check(path, tmp_path / "plan.txt")
    assert verdict.valid
    assert verdict.cost == verdict.claimed_cost == solution.ObjectiveValue()
    assert verdict.best_cost == 334
