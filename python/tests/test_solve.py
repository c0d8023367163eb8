import copy
import json
import math
import pickle
import tempfile
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import fleetbound
from fleetbound import Customer, Depot, FleetboundWarning, InputError, Instance, Result, VehicleType


def test_result_has_the_plan_and_its_proof(shops):
    result = fleetbound.solve(shops)
    assert (result.status, result.cost, result.method) == ("optimal", 125, "auto")
    assert 125 * (1 - 1e-6) <= result.lower_bound <= 125
    assert result.gap == pytest.approx(0, abs=1e-6)
    assert result.fleet == {"van": 1, "truck": 1}
    assert {
        (r.vehicle_type, r.vehicle, frozenset(r.customers), r.load, r.distance, r.cost) for r in result.routes
    } == {
        ("van", 1, frozenset({"café", "mill"}), 19.5, 20, 65),
        ("truck", 1, frozenset({"school"}), 30, 10, 60),
    }
    assert not result.interrupted
    assert str(result) == "optimal: cost 125.00"


def test_bound_has_dual_prices(shops):
    result = fleetbound.bound(shops, method="root")
    assert 100 < result.lower_bound <= 125
    assert result.dual_prices.keys() == {"café", "mill", "school"}


def test_every_field_survives_reading_and_writing(root):
    path = root / "formats" / "testdata" / "bakery-written.json"
    instance = fleetbound.read(path)
    assert instance.customers[0] == Customer(
        id="café", x=3, y=4, demand=7.5, service_time=10, allowed_types=["van"]
    )
    assert instance.vehicle_types[1] == VehicleType(name="truck", capacity=40, fixed_cost=50)
    assert (instance.depot, instance.rounding) == (Depot(x=0, y=0), "nearest")
    assert instance == Instance.from_dict(json.loads(path.read_text())) == fleetbound.read(instance)
    assert [part.extra for part in [*instance.customers, *instance.vehicle_types]] == [{}] * 5
    assert repr(instance) == "<Instance 'bakery': 3 customers, 2 vehicle types>"


def test_instance_from_dataclasses():
    instance = Instance(
        depot=Depot(lat=0, lon=0),
        customers=[
            Customer(lat=0, lon=1, demand=Decimal("0.1")),
            Customer(lat=0, lon=2, demand=Fraction(1, 5)),
        ],
        vehicle_types=[VehicleType(capacity=0.3, max_count=1, max_distance=math.inf)],
        open_routes=True,
    )
    result = fleetbound.solve(instance)
    assert result.routes[0].customers == ["1", "2"]
    assert result.cost == pytest.approx(6371.0088 * math.radians(2))


def test_no_allowed_type_is_not_all_types(shops):
    shops["customers"][1]["allowed_types"] = []
    result = fleetbound.solve(fleetbound.read(shops))
    assert (result.status, result.cost, result.routes) == ("infeasible", None, [])
    assert "mill" in result.reason


def test_fields_of_later_programs_are_kept():
    route = {"customers": ["a"], "arrivals": [3]}
    result = Result.from_dict({"status": "feasible", "routes": [route], "emissions": 7})
    assert (result.extra, result.routes[0].extra) == ({"emissions": 7}, {"arrivals": [3]})
    assert result.to_dict()["emissions"] == 7
    assert result.to_dict()["routes"][0]["arrivals"] == [3]


def test_an_unknown_rule_reaches_the_program(shops):
    shops["customers"][0]["release_time"] = 9
    with pytest.raises(fleetbound.UnsupportedRuleError, match=r"^instance: customers\[0\].*release times"):
        fleetbound.solve(Instance.from_dict(shops))


def test_the_programs_sample_results_have_names_for_all_fields(root):
    samples = root / "cmd" / "fleetbound" / "testdata"
    result = Result.from_dict(json.loads((samples / "result.json").read_text()))
    assert result.extra == {"format_version": 1}
    plan = json.loads((samples / "check.json").read_text())["plans"][0]
    assert fleetbound.PlanCheck.from_dict(plan).extra.keys() == {"file"}


def test_results_can_be_copied_and_pickled(shops):
    result = fleetbound.solve(shops)
    assert pickle.loads(pickle.dumps(result)) == copy.deepcopy(result) == result
    assert Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_options_reach_the_program(shops, tmp_path):
    assert fleetbound.solve(shops, open_routes=True).cost == 105
    assert fleetbound.solve(shops, open_routes=False, time_limit=None).cost == 125
    result = fleetbound.solve(
        shops,
        time_limit=timedelta(minutes=1),
        gap="0%",
        threads=1,
        seed=2**64 - 1,
        iterations=1e3,
        backend="cbc",
        memory_limit=500_000_000,
        without=["rank-1-cuts", "enumeration"],
        checkpoint=tmp_path / "shops.checkpoint",
        checkpoint_interval="5m",
        start=[["café"], ["mill"], ["school"]],
        out=tmp_path / "plan.sol",
    )
    assert result.cost == 125
    assert "Cost 125" in (tmp_path / "plan.sol").read_text()
    assert (tmp_path / "shops.checkpoint").exists()


def test_workers_reach_the_program(shops, tmp_path):
    assert fleetbound.solve(shops, workers=2, slurm=False, checkpoint=tmp_path / "proof").cost == 125
    with pytest.raises(InputError, match="checkpoint"):
        fleetbound.solve(shops, workers=2)
    with pytest.raises(InputError, match="workers"):
        fleetbound.solve(shops, slurm=True, checkpoint=tmp_path / "proof")


def test_parameters_reach_the_method(shops):
    with pytest.raises(InputError, match="gama"):
        fleetbound.solve(shops, method="ros-gamma", parameters={"gama": 0.5})


def test_an_invalid_start_is_refused(shops):
    with pytest.raises(InputError, match="school"):
        fleetbound.solve(shops, start=[["café", "mill"]])


def test_a_certificate_is_verified_only_for_its_instance(shops, tmp_path):
    certificate = tmp_path / "shops.cert"
    fleetbound.solve(shops, certificate=certificate)
    proof = fleetbound.verify(shops, certificate)
    assert (proof.verified, proof.optimal, proof.cost) == (True, True, 125)
    shops["customers"][2]["y"] = -1
    rejection = fleetbound.verify(shops, certificate)
    assert not rejection.verified
    assert rejection.reason


def test_a_warning_points_at_the_call(shops):
    shops["customers"][0]["demand"] = 7.5000000001234
    with pytest.warns(FleetboundWarning, match="^instance: .*round") as caught:
        assert fleetbound.check(shops, [[1, 2], [3]]).valid
    assert [warning.filename for warning in caught] == [__file__]


def test_verbose_shows_the_log(shops, capsys):
    fleetbound.solve(shops)
    assert capsys.readouterr() == ("", "")
    fleetbound.solve(shops, verbose=True)
    assert "lower bound" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("demand", -1, r'^instance: customers\[1\]\.demand \(customer "mill"\)'),
        ("demand", math.nan, r"^customers\[1\]\.demand: nan is not a finite number"),
        ("demand", 1j, r"^customers\[1\]\.demand: expected a number"),
        ("demand", True, r"^instance: customers\[1\]\.demand"),
        ("demnd", 1, 'the nearest known is "demand"'),
    ],
)
def test_bad_values_are_named(shops, field, value, message):
    shops["customers"][1][field] = value
    with pytest.raises(InputError, match=message):
        fleetbound.solve(shops)


def test_wrong_calls_are_named(shops, tmp_path):
    for call, message in [
        (lambda: fleetbound.read(tmp_path / "none.json"), "none.json"),
        (lambda: fleetbound.read(tmp_path), "found a folder"),
        (lambda: fleetbound.read([1, 2]), "expected an Instance.*type list"),
        (lambda: fleetbound.read({}), "customers"),
        (lambda: fleetbound.read("a\0b"), "null"),
        (lambda: fleetbound.read(shops, fleet="fleet.csv"), "table of customers"),
        (lambda: fleetbound.solve(shops, time_limit=-1), "give a time above zero"),
        (lambda: fleetbound.solve(shops, out=True), "out: expected a path"),
        (lambda: fleetbound.solve(shops, progress=True), "progress: expected a function"),
        (lambda: fleetbound.verify(shops, b"bytes"), "certificate: expected a path"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
    with pytest.raises(TypeError, match=r"solve\(\) has no option 'timelimit'.*time_limit"):
        fleetbound.solve(shops, timelimit=1)


def test_text_never_becomes_a_flag(shops, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("--help").write_text(json.dumps(shops))
    assert fleetbound.read("--help").name == "shops"
    assert fleetbound.solve("--help", out="--quiet.json", certificate="-v").cost == 125
    assert fleetbound.check("--help", "--quiet.json").cost == 125
    assert fleetbound.verify("--help", "-v").verified
    with pytest.raises(InputError, match="method"):
        fleetbound.solve(shops, method="auto --out=stray.json")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["--help", "--quiet.json", "-v"]


def test_an_input_is_never_overwritten(shops, tmp_path):
    path = tmp_path / "shops.json"
    path.write_text(json.dumps(shops))
    with pytest.raises(InputError):
        fleetbound.solve(path, out=path)
    assert json.loads(path.read_text()) == shops


def test_no_temporary_file_is_left(shops, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    fleetbound.check(shops, [[1, 2], [3]])
    with pytest.raises(InputError):
        fleetbound.solve(shops, method="none such")
    assert list(tmp_path.iterdir()) == []
