"""Linking statically must not cost what the solvers' bindings promise."""

import contextlib
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from modules import BUILD_TAGS
from project import ROOT
from town import PATIENCE_SECONDS, assert_solves, attempt, output

BUILD_PROGRAM = ROOT / "scripts/build-program"


def test_conformance_holds_when_linked_statically():
    tests = [
        "TestAFailedAssertionIsAnError",
        "TestDeadlineStopsAHardSolve",
        "TestInterruptHandlerIsNeverReplaced",
        "TestNothingIsPrinted",
        "TestSolvesRepeatExactlySideBySide",
        "TestStoppedLinearProgramResumes",
    ]
    linking = f"-ldflags=-linkmode=external -extldflags '{output(ROOT / 'scripts/static-flags').strip()}'"
    go_test = ["go", "test", "-v", BUILD_TAGS, linking, f"-run=^({'|'.join(tests)})$"]
    printed = output(*go_test, "./mip/internal/conformance", cwd=ROOT)
    assert [name for name in tests if f"--- PASS: {name} " not in printed] == []


def processor_seconds(pid):
    """Counts the process's children too, since the program solves in one."""
    user_ticks = 0
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):  # that process has ended
            fields = stat.read_text().rpartition(")")[2].split()
            if str(pid) in (stat.parent.name, fields[1]):
                user_ticks += int(fields[11])
    return user_ticks / os.sysconf("SC_CLK_TCK")


@pytest.mark.parametrize(
    "flags", [["--method=auto"], ["--method=flow", "--backend=cbc"], ["--method=flow", "--backend=lpsolve"]]
)
def test_ctrl_c_ends_a_long_solve_with_an_answer(built, room, flags):
    program = built("fleetbound")
    customers = 300 if flags == ["--method=auto"] else 40
    output(program, "generate", "uniform", f"--customers={customers}", "--out=large.json", cwd=room)
    command = [program, "solve", "large.json", "--json", "--quiet", "--time-limit=1h", *flags]
    with subprocess.Popen(command, cwd=room, stdout=subprocess.PIPE) as solve:
        try:
            # Work done, unlike time passed, shows that the solver has begun.
            while solve.poll() is None and processor_seconds(solve.pid) < 0.7:
                time.sleep(0.02)
            assert solve.poll() is None, "the solve ended by itself"
            solve.send_signal(signal.SIGINT)
            result = json.loads(solve.communicate(timeout=PATIENCE_SECONDS)[0])
        finally:
            solve.kill()
    assert (solve.returncode, result["status"]) in [(0, "feasible"), (4, "unknown")]


@pytest.fixture
def without_archives(tmp_path):
    """An environment whose pkg-config asks a static link for an archive that does not exist."""
    script = tmp_path / "tools/pkg-config"
    script.parent.mkdir()
    real = output("sh", "-c", "command -v pkg-config").strip()
    script.write_text(f'#!/bin/sh\n[ "$1" != --static ] || exec echo -labsent\nexec "{real}" "$@"\n')
    script.chmod(0o755)
    return {"PATH": f"{script.parent}:{os.environ['PATH']}"}


def test_build_falls_back_to_shared_libraries_and_says_so(room, without_archives):
    assert "dynamically linked" in output(BUILD_PROGRAM, "new folder/program", cwd=room, **without_archives)
    assert_solves(room / "new folder/program", cwd=room)


def test_packages_never_fall_back(room, without_archives):
    done = attempt(BUILD_PROGRAM, "--link-map", "map", "program", cwd=room, **without_archives)
    assert done.returncode == 1
    assert "-labsent" in done.stderr
    assert not (room / "program").exists()


@pytest.mark.parametrize("arguments", [[], [""], ["--help"], ["one", "two"], ["."]])
def test_wrong_calls_build_nothing(room, arguments):
    done = attempt(BUILD_PROGRAM, *arguments, cwd=room)
    assert done.returncode != 0
    assert done.stderr.startswith(("usage:", "build-program:"))
    assert [file.name for file in room.iterdir()] == ["town.json"]
