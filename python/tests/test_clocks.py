import math

import numpy as np
import pandas as pd
import pytest

import fleetbound
from fleetbound import Customer, Depot, InputError, Instance, Profile, Route, Stop, VehicleType

IDS = ["west", "east", "inn", "mill"]
DISTANCES = [[0, 9, 1, 3], [9, 0, 9, 9], [2, None, 0, 5], [9, 4, 9, 0]]
DURATIONS = np.array([[0, 9, 10, 30], [9, 0, 9, 9], [20, np.inf, 0, 9], [9, 40, 9, 0]])


@pytest.fixture
def dairy():
    """The bike serves the inn by 07:20, reloads at west, waits for the mill, and ends at east."""
    return Instance(
        name="dairy",
        time_unit="minutes",
        depots=[Depot(id="west", earliest=420), Depot(id="east", latest=720)],
        customers=[
            Customer(id="inn", demand=1, service_time=5, latest=440),
            Customer(id="mill", demand=2, earliest=600),
        ],
        vehicle_types=[
            VehicleType(
                name="bike", capacity=2, max_count=1, max_trips=2, reload_time=15, end="east", profile="path"
            )
        ],
        distances=DISTANCES,
        profiles={"path": Profile(durations=DURATIONS)},
    )


def test_the_fields_survive_reading_and_writing(dairy):
    dairy.vehicle_types[0].latest = math.inf
    instance = fleetbound.read(dairy)
    assert instance.to_dict() == dairy.to_dict() | {"format_version": 1}
    assert instance.profiles["path"].durations[2] == [20, None, 0, 9]
    parts = [*instance.depots, *instance.customers, *instance.vehicle_types]
    assert [part.extra for part in parts] == [{}] * 5


def test_routes_have_their_depots_and_times(dairy):
    verdict = fleetbound.check(dairy, [["mill"], ["inn"]], bound=False)
    assert [(r.start, r.end, r.departure, r.duration, r.schedule, r.extra) for r in verdict.routes] == [
        ("west", "west", 430, 35, [Stop(id="inn", arrival=440, start=440, departure=445)], {}),
        ("west", "east", 480, 160, [Stop(id="mill", arrival=510, start=600, departure=600)], {}),
    ]
    assert Route.from_dict(verdict.routes[1].to_dict()) == verdict.routes[1]
    assert "west → mill → east" in verdict._repr_html_()
    assert ">east<" in verdict.svg()


def test_a_number_is_a_row_of_the_matrix(dairy):
    for plan in ([[2], [3]], [[0, 2, 0, 3, 1]], {"routes": [[2], [3]]}):
        assert fleetbound.check(dairy, plan, bound=False).cost == 10
    dairy.customers[1].id = "east"
    with pytest.raises(InputError, match="1 is ambiguous"):
        fleetbound.check(dairy, [[2], [3, 1]])


def test_labelled_matrices_have_every_depot(dairy):
    want = dairy.to_dict()
    dairy.profiles["path"].durations = pd.DataFrame(DURATIONS, IDS, IDS).sort_index()
    assert dairy.to_dict() == want
    dairy.durations = pd.DataFrame(DURATIONS, IDS, IDS).drop(columns="east")
    with pytest.raises(InputError, match="durations: no column is labelled 'east'"):
        dairy.to_dict()


@pytest.mark.parametrize("durations", [DURATIONS, pd.DataFrame(DURATIONS, IDS, IDS).sort_index()])
def test_tables_of_depots_and_durations(durations):
    instance = fleetbound.read(
        pd.DataFrame({"id": IDS[2:], "demand": [1, 2], "earliest": [0, 600], "latest": [440, np.inf]}),
        fleet=pd.DataFrame({"name": ["bike"], "capacity": [2], "start": ["east"], "end": ["west"]}),
        depots=pd.DataFrame({"id": IDS[:2]}),
        distances=DISTANCES,
        durations=durations,
    )
    assert [(c.earliest, c.latest) for c in instance.customers] == [(0, 440), (600, None)]
    assert (instance.distances, instance.durations[2]) == (DISTANCES, [20, None, 0, 9])
    assert instance.vehicle_types[0].start == instance.depots[1].id == "east"
