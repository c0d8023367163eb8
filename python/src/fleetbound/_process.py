"""One run of the program: its progress, warnings and errors, and Ctrl-C."""

import inspect
import json
import os
import selectors
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ._errors import NOT_MODELLED, FleetboundError, FleetboundWarning, InputError, UnsupportedRuleError
from ._files import Folder
from ._program import program_path
from ._values import Document

EXIT_BAD_INPUT = 2
# The codes for "infeasible" (3) and "unknown" (4) also come with an answer.
EXITS_WITH_AN_ANSWER = (0, 3, 4)
PREFIX = "fleetbound: "
WARNING_PREFIX = PREFIX + "warning: "

# The program stops within a second. Wrappers pass on a signal that has come already, so within
# this many seconds a second one is ignored.
GRACE_SECONDS = 2.0
# Some notebooks interrupt without a signal, which Python notices only between two waits.
WAIT_SECONDS = 0.1
# Enough of a crash's output to show its cause and its first stack.
CRASH_LINES = 40


@dataclass
class Outcome:
    answer: Document | None
    """What the program printed, if anything."""
    error: FleetboundError | None
    interrupted: bool


class Run:
    """The program shares Python's process group, so whatever ends a terminal's or a kernel's jobs ends it."""

    def __init__(
        self,
        folder: Folder,
        *,
        progress: Callable[[Document], object] | None = None,
        verbose: bool = False,
        warn: bool = True,
        ignored_warnings: tuple[str, ...] = (),
    ) -> None:
        self._folder, self._progress, self._verbose, self._warn = folder, progress, verbose, warn
        self._ignored = tuple(WARNING_PREFIX + start for start in ignored_warnings)
        self._process: subprocess.Popen[bytes] | None = None
        self._interrupted_at: float | None = None
        self._errors: list[str] = []
        self._log: list[str] = []

    def finish(self, arguments: list[str]) -> Outcome:
        """Runs the program. However this returns or raises, the process is gone."""
        with (self._folder.path / "answer").open("w+b") as output, self._catching_interrupts():
            self._process = process = _start(arguments, output)
            try:
                if self._interrupted_at is not None:
                    process.send_signal(signal.SIGINT)
                for line in _lines(process):
                    self._handle_line(line)
                process.wait()
            finally:
                _end(process)
            output.seek(0)
            return self._outcome(process.returncode, output.read())

    def complete(self, arguments: list[str]) -> None:
        """Runs a command that has no partial answer, so Ctrl-C raises KeyboardInterrupt."""
        outcome = self.finish(arguments)
        if outcome.interrupted:
            raise KeyboardInterrupt
        if outcome.error:
            raise outcome.error
        if self._errors:  # it was stopped from outside
            raise FleetboundError("\n".join(self._errors))

    @contextmanager
    def _catching_interrupts(self) -> Iterator[None]:
        """Takes over Ctrl-C, unless the application has a use of its own for it."""
        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, lambda *_: self._interrupt())
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _interrupt(self) -> None:
        if self._interrupted_at is None:
            self._interrupted_at = time.monotonic()
            if self._process is not None:
                self._process.send_signal(signal.SIGINT)
        elif time.monotonic() - self._interrupted_at > GRACE_SECONDS:
            raise KeyboardInterrupt

    def _handle_line(self, line: str) -> None:
        if line.startswith('{"format_version"'):
            self._report(json.loads(line))
        elif line.startswith(WARNING_PREFIX):
            if self._warn and not line.startswith(self._ignored):
                message = self._folder.relabel(line.removeprefix(WARNING_PREFIX))
                warnings.warn(message, FleetboundWarning, stacklevel=_callers_level())
        elif line.startswith(PREFIX):
            self._errors.append(self._folder.relabel(line.removeprefix(PREFIX)))
        elif self._verbose:
            print(line, file=sys.stderr)
        elif len(self._log) < CRASH_LINES:
            self._log.append(line)

    def _report(self, progress: Document) -> None:
        if self._progress is None:
            return
        try:
            self._progress(progress)
        except StopIteration:
            self._progress = None
            if self._interrupted_at is None:
                self._interrupt()

    def _outcome(self, code: int, printed: bytes) -> Outcome:
        interrupted = self._interrupted_at is not None
        if interrupted and code == -signal.SIGINT:  # the program had not yet set up its handler
            raise KeyboardInterrupt
        try:
            answer = json.loads(printed)
        except ValueError:
            answer = None
        error = None if code in EXITS_WITH_AN_ANSWER else self._error(code)
        return Outcome(answer if isinstance(answer, dict) else None, error, interrupted)

    def _error(self, code: int) -> FleetboundError:
        if not self._errors:  # a crash, which in Go has the exit code of bad input
            cause = f"by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"with exit code {code}"
            return FleetboundError("\n".join([f"the program ended {cause}", *self._log]))
        message = "\n".join(self._errors)
        if code != EXIT_BAD_INPUT:
            return FleetboundError(message)
        return UnsupportedRuleError(message) if NOT_MODELLED in message else InputError(message)


def _start(arguments: list[str], output: IO[bytes]) -> subprocess.Popen[bytes]:
    program = program_path()
    try:
        return subprocess.Popen(
            [program, *arguments], stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
        )
    except OSError as error:
        raise FleetboundError(f"cannot run {program}: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"a path or an option cannot be passed to the program: {error}") from error


def _lines(process: subprocess.Popen[bytes]) -> Iterator[str]:
    """Yields the lines of standard error as they come."""
    assert process.stderr is not None
    descriptor, pending = process.stderr.fileno(), b""
    with selectors.PollSelector() as selector:
        selector.register(descriptor, selectors.EVENT_READ)
        while True:
            if not selector.select(WAIT_SECONDS):
                continue
            if not (chunk := os.read(descriptor, 1 << 16)):
                break
            *lines, pending = (pending + chunk).split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)
    if pending:
        yield pending.decode(errors="replace")


def _end(process: subprocess.Popen[bytes]) -> None:
    """Sends SIGTERM before SIGKILL, so that a checkpoint is written and no partial file is left."""
    with process:
        try:
            process.terminate()
            process.communicate(timeout=GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:
            process.kill()


def _callers_level() -> int:
    """Returns the stack level, for its caller, of the first line outside this package."""
    frame, level = inspect.currentframe(), 0
    while frame is not None and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    return level
