"""Each way of getting fleetbound solves an instance outside the checkout."""

import json
import shutil
import sys
from pathlib import Path

import pytest
from project import ROOT
from town import OPTIMUM, PYTHON_SCRIPT, assert_each_optimal, assert_solves, attempt, lacking, output, tool

MODULE = "github.com/fleetbound/fleetbound"
SHARED_FILES = [
    "share/man/man1/fleetbound.1.gz",
    "share/bash-completion/completions/fleetbound",
    "share/fish/vendor_completions.d/fleetbound.fish",
]


def assert_installed(prefix, zsh_folder):
    for name in [*SHARED_FILES, f"share/zsh/{zsh_folder}/_fleetbound"]:
        assert (prefix / name).stat().st_size > 1000, name


def assert_has_notices(folder):
    for notice in (ROOT / "dist/licenses").rglob("*"):
        if notice.is_file():
            assert (folder / notice.relative_to(ROOT / "dist/licenses")).read_bytes() == notice.read_bytes()


def assert_proves_and_verifies(inside, folder):
    output(*inside, f"{folder}/fleetbound", "solve", "town.json", "--certificate=town.cert")
    verdict = json.loads(output(*inside, f"{folder}/fleetbound-verify", "town.json", "town.cert"))
    assert (verdict["verified"], verdict["lower_bound"]) == (True, OPTIMUM)


def install_into(environment, *what):
    output(sys.executable, "-m", "venv", "--without-pip", environment)
    output(sys.executable, "-m", "pip", "--python", environment / "bin/python", "install", *what, cwd="/")
    return next(environment.glob("lib/python*/site-packages"))


@pytest.fixture(scope="module")
def importer(tmp_path_factory):
    """A Go program in a module of its own, built as docs/install.md says."""
    folder = tmp_path_factory.mktemp("importer")
    shutil.copy(Path(__file__).with_name("importer.go.txt"), folder / "main.go")
    output("go", "mod", "init", "importer", cwd=folder)
    output("go", "mod", "edit", f"-replace={MODULE}={ROOT}", f"-require={MODULE}@v0.0.0", cwd=folder)
    output("go", "build", "-mod=mod", cwd=folder)
    return folder / "importer"


def test_program_loads_no_library(built):
    headers = output(tool("readelf"), "--program-headers", "--dynamic", built("fleetbound"))
    assert "LOAD" in headers
    assert "INTERP" not in headers
    assert "NEEDED" not in headers


def test_program_solves_in_an_empty_root(built, room, inside):
    shutil.copy(built("fleetbound"), room)
    assert_solves(*inside, "/fleetbound")


def test_tarball_unpacks_into_a_prefix(built, room, inside):
    output("tar", "-xzf", built("*-linux-*.tar.gz"), "--strip-components=1", "-C", room)
    assert_solves(*inside, "/bin/fleetbound")
    assert_proves_and_verifies(inside, "/bin")
    assert_installed(room, "site-functions")
    assert_has_notices(room / "share/doc/fleetbound/licenses")


def test_deb_installs_solves_and_is_removed(built, room, inside):
    (room / "var/lib/dpkg").mkdir(parents=True)
    (room / "var/lib/dpkg/status").touch()
    # A slim system's settings would leave out the manual.
    dpkg = ["dpkg", f"--root={room}", f"--log={room}/log", "--force-not-root,bad-path", "--path-include=*"]
    output(*dpkg, "--install", built("*.deb"))
    assert "Status: install ok installed" in output(*dpkg, "--status", "fleetbound")
    assert output(*dpkg, "--verify", "fleetbound") == ""

    assert_solves(*inside, "/usr/bin/fleetbound")
    assert_proves_and_verifies(inside, "/usr/bin")
    documents = room / "usr/share/doc/fleetbound"
    output(*inside, "/usr/bin/fleetbound", "bound", "/usr/share/doc/fleetbound/examples/bakery.json")
    assert_installed(room / "usr", "vendor-completions")
    assert (room / "usr/share/man/man1/fleetbound-verify.1.gz").is_file()
    assert_has_notices(documents / "licenses")
    assert "MIT License" in (documents / "copyright").read_text()

    output(*dpkg, "--purge", "fleetbound")
    assert not (room / "usr").exists()


def test_wheel_solves_where_no_solver_library_is(built, room, inside, python_in_room, importer):
    site = install_into(room / "env", "--no-index", built("*-manylinux*.whl"))
    assert_installed(room / "env", "site-functions")
    assert_has_notices(site / "fleetbound/licenses")
    assert_solves(room / "env/bin/fleetbound", cwd=room)

    libraries = ":".join({f"/{file.parent.relative_to(room)}" for file in room.rglob("lib*.so*")})
    paths = {"PYTHONPATH": f"/{site.relative_to(room)}", "LD_LIBRARY_PATH": libraries}
    assert_each_optimal(output(*inside, python_in_room, "-c", PYTHON_SCRIPT, **paths))

    # A program that does need the solvers' libraries shows that they are not there.
    shutil.copy(importer, room)
    assert "error while loading shared libraries" in attempt(*inside, "/importer", **paths).stderr


def test_pip_installs_from_git(room):
    if not (ROOT / ".git").exists():
        lacking("a git checkout")
    install_into(room / "env", f"git+{ROOT.as_uri()}#subdirectory=python")
    assert_each_optimal(output(room / "env/bin/python", "-c", PYTHON_SCRIPT, cwd=room))


def test_go_program_imports_the_module(importer, room):
    assert_each_optimal(output(importer, cwd=room))


def test_checksums_cover_every_package(built):
    checked = output("sha256sum", "--check", built("SHA256SUMS"), cwd=ROOT / "dist")
    assert checked.count(": OK") == len(list((ROOT / "dist").glob("fleetbound*"))) == 5
