"""A real osrm-routed, with its default limits, serves the map of Monaco on loopback."""

import json
import os
import random
import shutil
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

import pytest

import fleetbound

OSRM = Path(__file__).resolve().parents[2] / ".tools" / "osrm" / "osrm"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    if "FLEETBOUND_INSTANCES" not in os.environ:
        pytest.skip("FLEETBOUND_INSTANCES names no folder with the map")
    if not OSRM.exists() and os.environ.get("FLEETBOUND_REQUIRE_TOOLS") != "1":
        pytest.skip("'make osrm' installs the server")
    folder = tmp_path_factory.mktemp("map")
    shutil.copy(Path(os.environ["FLEETBOUND_INSTANCES"], "roads", "monaco.osm.pbf"), folder)
    for program, *arguments in (
        ["osrm-extract", "-p", OSRM / "share/profiles/car.lua", "monaco.osm.pbf"],
        ["osrm-contract", "monaco.osrm"],
    ):
        subprocess.run([OSRM / "bin" / program, *arguments], cwd=folder, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [
        OSRM / "bin/osrm-routed",
        "--ip",
        "127.0.0.1",
        "--port",
        str(port),
        "-l",
        "ERROR",
        "monaco.osrm",
    ]
    with subprocess.Popen(command, cwd=folder) as process:
        while process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}"
        process.terminate()


def run(*arguments):
    return subprocess.run(
        [os.environ["FLEETBOUND_PROGRAM"], *arguments], check=True, capture_output=True, text=True
    )


def town(places):
    rng = random.Random(1)
    points = [{"lat": rng.uniform(43.731, 43.742), "lon": rng.uniform(7.416, 7.424)} for _ in range(places)]
    return {
        "depot": points[0],
        "customers": [point | {"demand": 1} for point in points[1:]],
        "vehicle_types": [{"capacity": 4}],
    }


def test_a_matrix_above_the_servers_limit_agrees_with_its_routes(server, tmp_path):
    instance = town(230)
    (tmp_path / "town.json").write_text(json.dumps(instance))
    run("convert", tmp_path / "town.json", "--osrm", server, "--out", tmp_path / "roads.json")
    saved = json.loads((tmp_path / "roads.json").read_text())
    points = [instance["depot"], *instance["customers"]]
    for origin, destination in [(0, 229), (229, 0), (150, 99), (100, 200), (7, 8)]:
        ends = ";".join(f"{points[at]['lon']:.6f},{points[at]['lat']:.6f}" for at in (origin, destination))
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{server}/route/v1/driving/{ends}"
        ) as answer:
            route = json.load(answer)["routes"][0]
        assert saved["distances"][origin][destination] == pytest.approx(route["distance"] / 1000, abs=0.002)
        assert saved["durations"][origin][destination] == pytest.approx(route["duration"] / 60, abs=0.01)


def test_a_proof_on_roads_verifies_without_the_server(server, tmp_path):
    path, saved, proof = tmp_path / "town.json", tmp_path / "roads.json", tmp_path / "proof.cert"
    path.write_text(json.dumps(town(9)))
    result = fleetbound.solve(path, osrm=server, certificate=proof)
    assert result.status == "optimal"
    assert result.cost > 1.2 * fleetbound.solve(path).cost  # no road is straight
    run("convert", path, "--osrm", server, "--out", saved)
    assert json.loads(run("verify", saved, proof, "--json").stdout)["verified"]


def test_a_place_off_the_map_is_named(server):
    instance = town(4)
    instance["customers"][1] |= {"id": "yacht", "lat": 43.70, "lon": 7.47}
    with pytest.warns(fleetbound.FleetboundWarning):
        result = fleetbound.solve(instance, osrm=server)
    assert any("far from any road" in warning and '"yacht"' in warning for warning in result.warnings)


def test_a_workbook_gives_a_plan_its_map_and_the_drivers_pages(server, root, tmp_path):
    report, pages = tmp_path / "report.html", tmp_path / "drivers.html"
    result = fleetbound.solve(
        root / "examples/monaco.xlsx",
        osrm=server,
        method="heuristic",
        iterations=30,
        report=report,
        drivers=pages,
    )
    assert result.warnings == []
    assert sum(len(route.customers) for route in result.routes) == 40
    assert pages.read_text().count("<article") == len(
        {(route.vehicle_type, route.vehicle) for route in result.routes}
    )
    straight = tmp_path / "straight.html"
    run("solve", root / "examples/monaco.xlsx", "--method=heuristic", "--iterations=30", "--report", straight)
    assert report.stat().st_size > straight.stat().st_size + 10_000  # the bends of the roads
