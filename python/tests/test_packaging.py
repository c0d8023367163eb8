import os
import re
import struct
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

import fleetbound
import hatch_build

PT_LOAD = 1
X86_64, AARCH64 = 62, 183


def elf(machine, *segments):
    header = struct.pack("<6s12xH12xQ14xHH6x", b"\x7fELF\x02\x01", machine, 64, 56, len(segments))
    return header + b"".join(struct.pack("<I52x", kind) for kind in segments)


@pytest.fixture
def build(root, tmp_path):
    def wheel():
        (path,) = WheelBuilder(str(root / "python")).build(directory=str(tmp_path), versions=["standard"])
        return path

    return wheel


def test_an_installed_wheel_solves_with_no_other_package(build, root, tmp_path, monkeypatch):
    (tmp_path / "notices" / "clp").mkdir(parents=True)
    (tmp_path / "notices" / "clp" / "copyright").write_text("a notice")
    monkeypatch.setenv("FLEETBOUND_NOTICES", str(tmp_path / "notices"))
    wheel, site = build(), tmp_path / "site"
    assert f"fleetbound-{fleetbound.version()}-py3-none-" in wheel
    with zipfile.ZipFile(wheel) as archive:
        assert archive.read("fleetbound/licenses/clp/copyright") == b"a notice"
        assert {"fleetbound/py.typed", "fleetbound/licenses/LICENSE"} <= set(archive.namelist())

    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-compile"]
    subprocess.run([*install, "--target", site, wheel], check=True)
    monkeypatch.delenv("FLEETBOUND_PROGRAM")
    monkeypatch.setenv("PYTHONPATH", str(site))
    instance = root / "formats" / "testdata" / "bakery.json"
    script = "import sys, fleetbound; print(fleetbound.solve(sys.argv[1]).status)"
    # -S hides the packages of the tests.
    assert (
        subprocess.check_output([sys.executable, "-S", "-c", script, instance], cwd=tmp_path) == b"optimal\n"
    )

    console_script = site / "bin" / "fleetbound"
    assert b"optimal" in subprocess.check_output([console_script, "solve", instance])
    monkeypatch.setenv("FLEETBOUND_PROGRAM", str(console_script))
    assert subprocess.check_output([console_script, "version"], timeout=60).startswith(b"fleetbound ")


def test_the_module_is_the_command_line():
    run = subprocess.run([sys.executable, "-m", "fleetbound", "solve", "none.json"], capture_output=True)
    assert (run.returncode, run.stdout) == (2, b"")
    assert run.stderr.startswith(b"fleetbound: none.json")


def test_source_alone_says_that_it_has_no_program(monkeypatch):
    monkeypatch.delenv("FLEETBOUND_PROGRAM")
    with pytest.raises(fleetbound.FleetboundError, match="carries no program"):
        fleetbound.version()


THIS_MACHINE = re.sub(r"[-.]", "_", sysconfig.get_platform())


@pytest.mark.parametrize(
    ("program", "tag"),
    [
        (elf(X86_64, PT_LOAD), "manylinux_2_17_x86_64.musllinux_1_1_x86_64"),
        (elf(AARCH64, PT_LOAD), "manylinux_2_17_aarch64.musllinux_1_1_aarch64"),
        (elf(X86_64, PT_LOAD, hatch_build.PT_INTERP), THIS_MACHINE),
        (b"#!/bin/sh\n", THIS_MACHINE),
    ],
    ids=["static", "static for ARM", "dynamic", "not ELF"],
)
def test_only_a_static_program_claims_every_linux(program, tag, tmp_path):
    (tmp_path / "program").write_bytes(program)
    assert hatch_build.platform_tag(tmp_path / "program") == tag


@pytest.mark.parametrize("variable", ["FLEETBOUND_PROGRAM", "FLEETBOUND_NOTICES"])
def test_a_wrong_setting_stops_the_build(build, monkeypatch, variable):
    monkeypatch.setenv(variable, "none")
    with pytest.raises(SystemExit, match=f"{variable} names .*none"):
        build()


def test_a_build_names_what_it_lacks(build, tmp_path, monkeypatch):
    monkeypatch.delenv("FLEETBOUND_PROGRAM")
    usual = os.environ["PATH"]
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="needs Go"):
        build()
    for tool in ("go", "pkg-config"):
        (tmp_path / tool).write_text("#!/bin/sh\nexit 1\n")
        (tmp_path / tool).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{usual}")
    with pytest.raises(SystemExit, match="coinor-libclp-dev"):
        build()


def test_no_sdist_is_made_without_the_go_source(root, tmp_path):
    with pytest.raises(SystemExit, match="only a wheel"):
        list(SdistBuilder(str(root / "python")).build(directory=str(tmp_path)))
