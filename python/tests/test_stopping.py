import _thread
import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import fleetbound
from fleetbound import FleetboundError, InputError, _process

# No test waits for this: it only ends a run that failed to stop.
ENDLESS = {"time_limit": 120, "threads": 1}


@pytest.fixture(autouse=True)
def nothing_is_left():
    yield
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


@pytest.fixture(autouse=True, scope="module")
def interruptible():
    """A shell makes its background jobs ignore Ctrl-C."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def at_first_plan(action):
    pending = [action]

    def progress(now):
        if now.cost is not None and pending:
            pending.pop()()

    return progress


def stop():
    raise StopIteration


def assert_best_so_far(instance, result):
    assert (result.status, result.interrupted) == ("feasible", True)
    assert result.seconds < ENDLESS["time_limit"] / 2
    assert fleetbound.check(instance, result, bound=False).cost == pytest.approx(result.cost)


def test_progress_closes_in_on_the_result(root):
    steps = []
    result = fleetbound.solve(root / "formats" / "testdata" / "bakery.json", progress=steps.append)
    costs = [step.cost for step in steps if step.cost is not None]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(result.cost)
    assert all(step.lower_bound is None or step.lower_bound <= result.cost for step in steps)


@pytest.mark.parametrize(
    "action",
    [
        stop,
        lambda: signal.raise_signal(signal.SIGINT),
        lambda: threading.Timer(0, _thread.interrupt_main).start(),
    ],
    ids=["the callback", "a signal to Python alone", "a notebook's interrupt"],
)
def test_a_stopped_run_returns_its_best(hard, action):
    assert_best_so_far(hard, fleetbound.solve(hard, progress=at_first_plan(action), **ENDLESS))


def test_ctrl_c_in_a_terminal_reaches_both_processes(hard, tmp_path):
    (tmp_path / "hard.json").write_text(json.dumps(hard))
    script = (
        "import fleetbound\n"
        "tell = lambda now: now.cost and print('planned', flush=True)\n"
        f"result = fleetbound.solve('hard.json', progress=tell, **{ENDLESS})\n"
        "print(result.status, result.interrupted)\n"
    )
    command = [sys.executable, "-c", script]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, process_group=0
    ) as python:
        assert python.stdout.readline() == "planned\n"
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout.read().endswith("feasible True\n")
    assert python.returncode == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)


def test_a_stopped_check_keeps_its_verdict(hard):
    verdict = fleetbound.check(hard, [[at] for at in range(1, 201)], progress=at_first_plan(stop), **ENDLESS)
    assert verdict.valid
    assert verdict.interrupted


def test_a_run_can_be_stopped_in_another_thread(hard):
    with ThreadPoolExecutor() as pool:
        result = pool.submit(fleetbound.solve, hard, progress=at_first_plan(stop), **ENDLESS).result()
    assert_best_so_far(hard, result)


def test_a_failing_callback_ends_the_program(hard):
    with pytest.raises(ZeroDivisionError):
        fleetbound.solve(hard, progress=at_first_plan(lambda: 1 / 0), **ENDLESS)


def test_a_second_ctrl_c_ends_a_program_that_hangs(shops, stand_in, monkeypatch):
    monkeypatch.setattr(_process, "GRACE_SECONDS", 0)
    line = '{"format_version":1,"seconds":0,"cost":1}'
    stand_in(f"trap '' INT TERM; echo '{line}' >&2; echo '{line}' >&2; exec sleep 120")
    with pytest.raises(KeyboardInterrupt):
        fleetbound.solve(shops, progress=lambda _: signal.raise_signal(signal.SIGINT))


@pytest.mark.parametrize("function", [fleetbound.read, fleetbound.solve])
def test_ctrl_c_before_there_is_anything_to_return(shops, stand_in, function):
    stand_in("kill -INT $PPID; exec sleep 120")
    with pytest.raises(KeyboardInterrupt):
        function(shops)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo 'panic: oops' >&2; exit 2", "exit code 2\npanic: oops"),
        ("kill -KILL $$", "signal 9"),
        ("echo 'fleetbound: the disk is full' >&2; exit 1", "^the disk is full$"),
        ("echo nonsense", "without printing an answer"),
    ],
)
def test_a_fault_is_not_blamed_on_the_input(shops, stand_in, script, message):
    stand_in(script)
    with pytest.raises(FleetboundError, match=message) as caught:
        fleetbound.solve(shops)
    assert not isinstance(caught.value, InputError)


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the solver's process in /proc")
def test_a_result_outlives_a_crash(hard):
    def child_of(pid):
        (child,) = (
            n for file in Path(f"/proc/{pid}/task").glob("*/children") for n in file.read_text().split()
        )
        return int(child)

    def crash():
        os.kill(child_of(child_of(os.getpid())), signal.SIGABRT)

    with pytest.warns(fleetbound.FleetboundWarning, match="the solver crashed"):
        result = fleetbound.solve(hard, progress=at_first_plan(crash), **ENDLESS)
    assert (result.status, result.interrupted) == ("feasible", False)
    assert "SIGABRT" in result.fault
    assert fleetbound.check(hard, result, bound=False).fault is None


def test_a_result_outlives_a_file_that_cannot_be_written(hard, tmp_path):
    folder = tmp_path / "gone"
    folder.mkdir()

    def lose_the_folder():
        folder.rmdir()
        stop()

    with pytest.raises(FleetboundError, match=r"plan\.json") as caught:
        fleetbound.solve(hard, out=folder / "plan.json", progress=at_first_plan(lose_the_folder), **ENDLESS)
    assert_best_so_far(hard, caught.value.result)


def test_a_program_that_cannot_run(shops, stand_in, monkeypatch):
    stand_in("").chmod(0o644)
    with pytest.raises(FleetboundError, match="cannot run"):
        fleetbound.solve(shops)
    monkeypatch.setenv("FLEETBOUND_PROGRAM", "none")
    with pytest.raises(FleetboundError, match="FLEETBOUND_PROGRAM names none"):
        fleetbound.solve(shops)
