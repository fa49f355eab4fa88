"""The child processes that jobs run in, and the guardian that ends them if the editor dies. No Qt here."""

import importlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Protocol

import psutil

from desgui.model import DesguiError, LimitReached, Progress
from desgui.model.memory import collector_paused

_SPAWN = multiprocessing.get_context("spawn")
_REPORT_SECONDS = 0.05
_NEW_STAGES_PER_REPORT = 4
_NICENESS = 5
"""Enough for drawing to come first; more would starve work that has a time limit on a busy machine."""


class Finished(NamedTuple):
    result: Any


class Failed(NamedTuple):
    error: DesguiError
    details: str = ""


class JobCrashed(DesguiError):
    """A job ended through a fault of the program, not of its input."""


class _Pipe(Protocol):
    """What the connections of all systems have in common."""

    def send_bytes(self, data: bytes, /) -> None: ...
    def recv_bytes(self) -> bytes: ...


class Worker:
    """The editor's handle on one child process, which runs one call at a time."""

    def __init__(self, preload: Sequence[str]) -> None:
        self.pipe, child_end = _SPAWN.Pipe()
        # Not a daemon: those may not start processes of their own.
        self.process = _SPAWN.Process(target=_serve, args=(child_end, tuple(preload)), name="desgui worker")
        self.process.start()
        child_end.close()
        assert self.process.pid is not None
        self.pid = self.process.pid
        _lower_priority(self.pid)

    def memory_mb(self) -> float:
        """What the process and those it started hold in memory."""
        total = 0
        for process in _family(self.pid):
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20

    def kill(self) -> None:
        _kill_family(self.pid)

    def close(self) -> None:
        self.kill()
        self.process.join()
        self.pipe.close()


class Guardian:
    """A process that kills the workers once the editor is gone.

    A worker cannot be trusted to notice that itself: Graphviz, for one, holds the GIL for minutes.
    """

    def __init__(self) -> None:
        child_end, self._pipe = _SPAWN.Pipe(duplex=False)
        self._process = _SPAWN.Process(target=_guard, args=(child_end,), name="desgui guardian")
        self._process.start()
        child_end.close()

    def watch(self, pids: Sequence[int]) -> None:
        with suppress(OSError):  # Jobs still work without their guardian.
            send(self._pipe, tuple(pids))

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def send(pipe: _Pipe, message: object) -> None:
    # Here and in `receive`, a collection would also free Qt objects on the wrong thread.
    with collector_paused():
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    pipe.send_bytes(data)


def receive(pipe: _Pipe) -> Any:
    data = pipe.recv_bytes()
    with collector_paused():
        return pickle.loads(data)


def crash_of(error: BaseException) -> Failed:
    message = f"The work stopped on an unexpected error ({type(error).__name__}: {error}). Your project is unchanged."
    return Failed(JobCrashed(message), "".join(traceback.format_exception(error)))


def _family(pid: int) -> list[psutil.Process]:
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _kill_family(pid: int) -> None:
    family = _family(pid)
    if sys.platform != "win32":
        # The group also holds the orphans of a worker that crashed.
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    for process in family:
        with suppress(psutil.Error):
            process.kill()


def _lower_priority(pid: int) -> None:
    """The processes that it starts inherit this."""
    with suppress(psutil.Error, OSError):  # Jobs still work at the editor's priority.
        process = psutil.Process(pid)
        if sys.platform == "win32":
            process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
        else:
            process.nice(process.nice() + _NICENESS)


def _leave_terminal() -> None:
    """Ctrl+C is for the editor to handle."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        # A group, not a session: Linux shares the processor equally between sessions, whatever their priority.
        os.setpgid(0, 0)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # A warning on the terminal must not suspend the process.


def _guard(pipe: _Pipe) -> None:
    _leave_terminal()
    pids: Sequence[int] = ()
    with suppress(EOFError, OSError):
        while True:
            pids = receive(pipe)
    for pid in pids:
        _kill_family(pid)


def _serve(pipe: _Pipe, preload: Sequence[str]) -> None:
    _leave_terminal()
    for module in preload:
        with suppress(ImportError):  # The job that needs it will report that.
            importlib.import_module(module)
    with suppress(EOFError, OSError):
        while True:
            _run(pipe, pipe.recv_bytes())


def _run(pipe: _Pipe, call: bytes) -> None:
    try:
        with collector_paused():
            function, args, kwargs = pickle.loads(call)
        send(pipe, Finished(function(*args, progress=_Reporter(pipe), **kwargs)))
    except DesguiError as error:
        send(pipe, Failed(error))
    except MemoryError:
        send(pipe, Failed(LimitReached("The computer ran out of memory before there was an answer.")))
    except Exception as error:  # noqa: BLE001 - the boundary of the process
        send(pipe, crash_of(error))


class _Reporter:
    """The progress hook of a job. It thins reports out, except those that carry an answer."""

    def __init__(self, pipe: _Pipe) -> None:
        self._pipe = pipe
        self._lock = threading.Lock()
        self._due = 0.0
        self._stage = ""
        self._new_stages = 0

    def __call__(self, report: Progress) -> None:
        now = time.monotonic()
        if now >= self._due:
            self._due, self._new_stages = now + _REPORT_SECONDS, 0
        elif report.stage != self._stage and self._new_stages < _NEW_STAGES_PER_REPORT:
            self._new_stages += 1
        elif report.best is None:
            return
        self._stage = report.stage
        with self._lock:
            send(self._pipe, report)
