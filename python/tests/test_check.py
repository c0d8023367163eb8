import numpy as np
import pytest

import fleetbound
from fleetbound import InputError, Route

SAME_PLAN = {
    "ids": [["café", "mill"], ["school"]],
    "numbers": [[1, 2], [3]],
    "mixed, with the depot": [(0, "café", 2, "depot"), range(3, 4)],
    "padded array": np.array([[1, 2], [3, 0]]),
    "float arrays": [np.array([1.0, 2.0]), np.array([3.0])],
    "array of ids": [np.array(["café", "mill"]), np.array(["school"])],
    "dicts": [{"customers": ["café", "mill"], "vehicle_type": "van"}, {"customers": [3]}],
    "Routes": [Route(customers=["café", "mill"]), Route(customers=["school"], vehicle_type="truck")],
    "result's JSON": {"status": "feasible", "routes": [{"customers": ["café", "mill"]}, ["school"]]},
    "vrplib's solution": {"routes": [[1, 2], [3]], "time": 3},
}


@pytest.mark.parametrize("routes", SAME_PLAN.values(), ids=SAME_PLAN)
def test_forms_of_a_plan(shops, routes):
    verdict = fleetbound.check(shops, routes)
    assert (verdict.valid, verdict.status, verdict.cost) == (True, "optimal", 125)
    assert [route.customers for route in verdict.routes] == [["café", "mill"], ["school"]]


def test_generators_are_read_once(shops):
    assert fleetbound.check(shops, (iter(route) for route in [[1, 2], [3]])).cost == 125


def test_a_result_and_its_file(shops, tmp_path):
    result = fleetbound.solve(shops, out=tmp_path / "plan.json")
    for plan in (result, result.routes, tmp_path / "plan.json", str(tmp_path / "plan.json")):
        assert fleetbound.check(shops, plan).routes == result.routes


def test_the_gap_of_a_worse_plan(shops):
    verdict = fleetbound.check(shops, [["café"], ["mill"], ["school"]])
    assert (verdict.cost, verdict.best_cost, verdict.vehicles_chosen) == (50 + 65 + 60, 125, True)
    assert verdict.gap == pytest.approx(50 / 175, rel=1e-5)
    assert verdict.above_at_least == pytest.approx(0.4) == pytest.approx(verdict.above_at_most, rel=1e-5)
    assert verdict.summary == "exactly 40.00% above the optimum"
    assert len(verdict.best_routes) == 2


def test_a_named_type_is_kept(shops):
    routes = [["café"], {"vehicle_type": "truck", "customers": ["mill"]}, ["school"]]
    verdict = fleetbound.check(shops, routes, bound=False)
    assert (verdict.cost, verdict.lower_bound, verdict.fleet) == (50 + 70 + 60, None, {"van": 1, "truck": 2})


def test_an_invalid_plan_is_an_answer(shops):
    verdict = fleetbound.check(shops, [[1, 2, 9], [-1]])
    assert (verdict.valid, verdict.status) == (False, "infeasible")
    for word in ('"9"', '"-1"', "school"):
        assert word in str(verdict)


@pytest.mark.parametrize("nothing", [[], {"routes": []}])
def test_no_routes_serve_nobody(shops, nothing):
    assert not fleetbound.check(shops, nothing).valid


def test_a_claim_is_judged(shops):
    verdict = fleetbound.check(shops, {"routes": [[1, 2], [3]], "cost": 40})
    assert (verdict.valid, verdict.claimed_cost, verdict.claim_differs) == (True, 40, True)
    assert "it claims 40; likely cause: fixed costs left out" in str(verdict)


@pytest.mark.parametrize("ids", [("3", "2", "1"), ("0", "1", "2"), ("101", "102", "103")])
def test_numbers_that_are_other_customers_ids_are_refused(shops, ids):
    for customer, name in zip(shops["customers"], ids, strict=True):
        customer["id"] = name
    first, second, third = ids
    with pytest.raises(InputError, match="ambiguous"):
        fleetbound.check(shops, [[int(first), int(second)], [int(third)]])
    assert fleetbound.check(shops, [[first, second], [third]]).cost == 125
    assert fleetbound.check(shops, {"routes": [[1, 2], [3]]}).cost == 125


def test_several_plans_share_one_bound(shops):
    good, worse, wrong = fleetbound.check_all(shops, [[[1, 2], [3]], [[1], [2], [3]], [[1, 2, 3]]])
    assert [verdict.status for verdict in (good, worse, wrong)] == ["optimal", "feasible", "infeasible"]
    assert good.lower_bound == worse.lower_bound == pytest.approx(125)
    assert fleetbound.check_all(shops, []) == []


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([1, 2, 3], r"routes\[0\]: expected a list of customers, found 1"),
        (["café", "mill"], r"routes\[0\]: expected a list of customers, found 'café'"),
        ([{1, 2}, {3}], "type set"),
        ([[1.5]], r"routes\[0\]\[0\]: expected an id"),
        ([[True]], "expected an id"),
        ([[None]], "found None"),
        ([{"stops": [1]}], r"routes\[0\]\.customers"),
        ({"van": [1]}, 'a dict with "routes"'),
        ({"routes": [[1]], "cost": "much"}, "^routes: Cost"),
        (None, "expected a list of routes"),
        ("none.sol", "none.sol"),
        (".", "found a folder"),
    ],
)
def test_malformed_plans_are_named(shops, routes, message):
    with pytest.raises(InputError, match=message):
        fleetbound.check(shops, routes)
