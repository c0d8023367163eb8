import pandas as pd
import pytest

import fleetbound
from fleetbound import Customer, Depot, Instance, VehicleType


@pytest.fixture
def empties():
    """The van has room for the pub's empties only after the shop. The farm costs more than its penalty."""
    return Instance(
        depot=Depot(x=0, y=0),
        customers=[
            Customer(id="pub", x=3, y=4, demand=2, pickup=8, demands={"kegs": 1}, pickups={"kegs": 3}),
            Customer(id="shop", x=6, y=8, demand=7, service_time=10),
            Customer(id="farm", x=0, y=-90, demand=1, penalty=25),
        ],
        vehicle_types=[
            VehicleType(capacity=10, capacities={"kegs": 3}, fixed_cost=7, cost_per_duration=0.5, max_stops=3)
        ],
    )


def test_a_plan_has_its_loads_and_the_parts_of_its_cost(empties):
    good, bad = fleetbound.check_all(empties, [[["shop", "pub"]], [["pub", "shop"]]], bound=False)
    assert (good.cost, good.unserved) == (67, ["farm"])
    assert good.cost_parts == {"fixed": 7, "distance": 20, "duration": 15, "penalties": 25}
    (route,) = good.routes
    assert (route.loads, route.on_board) == ({"kegs": 1}, [9, 2, 8])
    assert route.kinds_on_board == {"kegs": [1, 1, 3]}
    assert "1 left out" in str(good)
    assert bad.violations == ["route 1: it carries 15 after customer pub, but type 1 holds 10"]


def test_partial_makes_a_plan_with_no_route_valid(empties):
    assert [c.penalty for c in fleetbound.read(empties, partial=True).customers] == [1000, 1000, 25]
    verdict = fleetbound.check(empties, [], bound=False, partial=True)
    assert (verdict.cost, verdict.routes, verdict.unserved) == (2025, [], ["pub", "shop", "farm"])
    assert "left out" in verdict.svg()


def test_an_infeasible_day_says_how_to_get_a_partial_plan(shops):
    shops["customers"][2]["demand"] = 99
    assert "partial=True" in str(fleetbound.solve(shops))


def test_frames_hold_kinds_as_dicts_or_as_columns(empties):
    document, want = empties.to_dict(), fleetbound.read(empties)
    depot = {"id": "depot", "x": 0, "y": 0}
    for frame in (pd.DataFrame, pd.json_normalize):
        fleet = frame(document["vehicle_types"])
        table = fleetbound.read(frame([depot, *document["customers"]]), fleet=fleet)
        parts = fleetbound.read(
            document | {"customers": frame(document["customers"]), "vehicle_types": fleet}
        )
        for got in (table, parts):
            assert (got.customers, got.vehicle_types) == (want.customers, want.vehicle_types)
