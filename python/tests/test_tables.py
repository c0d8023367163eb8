import numpy as np
import pandas as pd
import pytest

import fleetbound
from fleetbound import Customer, FleetboundWarning, InputError, Instance, UnsupportedRuleError, VehicleType

IDS = ["depot", "café", "mill", "school"]
MATRIX = np.array([[0, 1.125, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [10, 11, 1e-7, 0]])
LABELLED = pd.DataFrame(MATRIX, index=IDS, columns=IDS)
SHUFFLED = LABELLED.iloc[[2, 0, 3, 1], [3, 2, 1, 0]]
PAIRS = LABELLED.rename_axis(index="from", columns="to").stack().rename("distance").reset_index()
MATRICES = {
    "array": MATRIX,
    "lists": MATRIX.tolist(),
    "infinite diagonal": MATRIX + np.diag([np.inf] * 4),
    "no labels": pd.DataFrame(MATRIX),
    "labels in another order": SHUFFLED,
    "pivoted": PAIRS[PAIRS["from"] != PAIRS["to"]].pivot(index="from", columns="to", values="distance"),
    "pivoted the other way": PAIRS.pivot(index="to", columns="from", values="distance"),
}


@pytest.fixture
def customers(shops):
    return pd.DataFrame([{"id": "depot", **shops["depot"]}, *shops["customers"]])


@pytest.fixture
def fleet(shops):
    return pd.DataFrame(shops["vehicle_types"])


def assert_same(instance, shops):
    expected = fleetbound.read(shops)
    assert (instance.depot, instance.customers) == (expected.depot, expected.customers)
    assert instance.vehicle_types == expected.vehicle_types


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.set_index(frame.columns[0]),
        lambda frame: frame.set_index(frame.columns[0], drop=False),
        lambda frame: frame.set_index(frame.columns[0]).rename_axis(None),
        lambda frame: frame.set_axis(range(50, 50 + len(frame))),
        lambda frame: frame.astype({frame.columns[0]: "category"}),
    ],
    ids=["plain", "nullable", "index", "index and column", "nameless index", "filtered", "categories"],
)
def test_forms_of_a_frame(shops, customers, fleet, form):
    assert_same(fleetbound.read(form(customers), fleet=form(fleet)), shops)
    parts = {"customers": form(customers.iloc[1:]), "vehicle_types": form(fleet)}
    assert_same(fleetbound.read(shops | parts), shops)


def test_frames_and_files_go_together(shops, customers, fleet, tmp_path):
    customers.to_csv(tmp_path / "customers.csv", index=False)
    fleet.to_csv(tmp_path / "fleet.csv", index=False)
    assert_same(fleetbound.read(tmp_path / "customers.csv", fleet=fleet), shops)
    assert fleetbound.solve(customers, fleet=tmp_path / "fleet.csv").cost == 125
    assert fleetbound.check(customers, [[1, 2], [3]], fleet=fleet).cost == 125


def test_headings_are_read_as_in_a_file(shops, customers, fleet):
    customers = customers.rename(columns={"id": "Customer", "demand": "Quantity"}).assign(paid="yes")
    with pytest.warns(FleetboundWarning, match="^customers: .*paid"):
        assert_same(fleetbound.read(customers, fleet=fleet), shops)
    with pytest.raises(UnsupportedRuleError, match="release times"):
        fleetbound.read(customers.assign(release_time=9), fleet=fleet)


def test_a_bad_cell_is_named(customers, fleet):
    with pytest.raises(InputError, match=r"^customers: cell D4: demand"):
        fleetbound.read(customers.assign(demand=[0, 1, "much", 3]), fleet=fleet)


def test_cells_keep_their_values(customers, fleet):
    ids = ["depot", "007", 'a, "b"; c', "=1+1"]
    allowed = [None, [], {"van", "truck"}, np.array(["truck"])]
    customers = customers.assign(id=ids, demand=np.float32([0, 0.1, 1.234, 3]), allowed_types=allowed)
    instance = fleetbound.read(customers, fleet=fleet.assign(max_distance=[np.inf, 99]))
    assert [(c.id, c.demand, c.allowed_types) for c in instance.customers] == [
        ("007", 0.1, []),
        ('a, "b"; c', 1.234, ["truck", "van"]),
        ("=1+1", 3, ["truck"]),
    ]
    assert [kind.max_distance for kind in instance.vehicle_types] == [None, 99]


def test_numpy_scalars():
    tenth = [Customer(id=np.float64(at), demand=np.float32(0.1)) for at in (7, 8, 9)]
    van = VehicleType(name=np.str_("van"), capacity=np.array(0.3), max_count=np.int8(1), max_distance=np.inf)
    instance = Instance(customers=tenth, vehicle_types=[van], distances=MATRIX, open_routes=np.True_)
    result = fleetbound.solve(instance, time_limit=np.float32(60), seed=np.uint64(1))
    assert (result.routes[0].customers, result.cost) == (["7", "9", "8"], pytest.approx(1.125 + 6 + 1e-7))


@pytest.mark.parametrize("distances", MATRICES.values(), ids=MATRICES)
def test_forms_of_a_matrix(shops, customers, fleet, distances):
    assert fleetbound.read(shops | {"distances": distances}).distances == MATRIX.tolist()
    assert fleetbound.read(customers, fleet=fleet, distances=distances).distances == MATRIX.tolist()


@pytest.mark.parametrize(
    "distances",
    [PAIRS, PAIRS[PAIRS["from"] != PAIRS["to"]], PAIRS.set_index(["from", "to"]), SHUFFLED.reset_index()],
    ids=["pairs", "filtered pairs", "pairs as the index", "labels as a column"],
)
def test_other_tables_of_distances(customers, fleet, distances):
    assert fleetbound.read(customers, fleet=fleet, distances=distances).distances == MATRIX.tolist()


def test_a_bare_matrix_follows_the_rows(customers, fleet):
    order = [1, 2, 0, 3]
    instance = fleetbound.read(customers.iloc[order], fleet=fleet, distances=MATRIX[order][:, order])
    assert instance.distances == MATRIX.tolist()
    instance = fleetbound.read(customers[["demand"]].fillna(0), fleet=fleet, distances=MATRIX)
    assert instance.distances == MATRIX.tolist()


def test_numbers_as_labels(customers, fleet):
    ids = [30, 10, 40, 20]
    distances = pd.DataFrame(MATRIX, index=ids, columns=ids).sort_index()
    assert (
        fleetbound.read(customers.assign(id=ids), fleet=fleet, distances=distances).distances
        == MATRIX.tolist()
    )


def test_a_matrix_that_could_be_misread_is_refused(shops, customers, fleet):
    gap = MATRIX.copy()
    gap[1, 2] = np.nan
    for table, distances, message in [
        (customers, gap, r"distances\[1\]\[2\]: nan"),
        (customers, MATRIX[1:, 1:], "table's 4 rows"),
        (customers, MATRIX[0], "expected a row"),
        (customers.rename(columns={"id": "node"}), MATRIX, 'a column "id"'),
        (customers.assign(id=[0, 3, 2, 1]), pd.DataFrame(MATRIX), "positions or ids"),
    ]:
        with pytest.raises(InputError, match=message):
            fleetbound.read(table, fleet=fleet, distances=distances)
    for distances, message in [
        (LABELLED.rename(index={"mill": "mil"}), "no row is labelled 'mill'"),
        (LABELLED.drop(columns="depot"), "one for the depot"),
        (MATRIX[:3], "^instance: distances"),
        (MATRIX.astype(str), "expected a number"),
    ]:
        with pytest.raises(InputError, match=message):
            fleetbound.read(shops | {"distances": distances})
