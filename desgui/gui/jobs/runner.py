"""Background work: each job runs in a warm child process that a QThread supervises.

A process of its own keeps the GIL free for drawing, lets Cancel really stop the work, and contains a crash.
"""

import atexit
import math
import time
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal

from desgui.gui.jobs.worker_process import Failed, Finished, Guardian, JobCrashed, Worker, crash_of, receive, send
from desgui.model import Cancelled, DesguiError, LimitReached, Progress
from desgui.model.memory import default_memory_mb

_POLL_SECONDS = 0.1
"""A message or a closed pipe ends the wait at once. Each waking takes the GIL from the GUI thread."""
_MEMORY_POLL_SECONDS = 0.2
_MOST_IDLE_WORKERS = 2
_MOST_IDLE_MB = 400


class Job(QObject):
    """One call in the background. Exactly one of `finished`, `failed` and `cancelled` ends it, on the GUI thread."""

    progress = Signal(object)
    finished = Signal(object)
    failed = Signal(str)
    cancelled = Signal()
    ended = Signal()
    """Follows whichever of the three came."""

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self.running = True
        self.best: Any = None
        """The last `Progress.best`; it outlasts a cancel or a limit."""
        self.error: DesguiError | None = None
        """Why it failed: a LimitReached (never a "no"), a JobCrashed, or what the function raised."""
        self.details = ""
        """The traceback of a crash."""
        self._worker = worker
        self._cancelling = False

    def cancel(self) -> None:
        """Stop the work and every process that it started. Only `cancelled` follows."""
        if self.running and not self._cancelling:
            self._cancelling = True
            self._worker.kill()

    def _report(self, report: Progress) -> None:
        if self.running and not self._cancelling:
            if report.best is not None:
                self.best = report.best
            self.progress.emit(report)

    def _end(self, outcome: Finished | Failed) -> None:
        self.running = False
        if self._cancelling or (isinstance(outcome, Failed) and isinstance(outcome.error, Cancelled)):
            self.cancelled.emit()
        elif isinstance(outcome, Failed):
            self.error, self.details = outcome
            self.failed.emit(str(self.error))
        else:
            self.finished.emit(outcome.result)
        self.ended.emit()


class _Supervisor(QThread):
    """Hands a call to a worker, relays its reports and holds it to its memory cap."""

    reported = Signal(object, object)
    done = Signal(object)

    def __init__(self, number: int, worker: Worker, call: object, memory_mb: int, most_idle_mb: float) -> None:
        super().__init__()
        self.worker = worker
        self.job = Job(worker)
        self._number = number
        self.outcome: Finished | Failed = Finished(None)
        self.worker_reusable = False
        self._call = call
        self._memory_mb = memory_mb
        self._most_idle_mb = most_idle_mb

    def run(self) -> None:
        try:
            send(self.worker.pipe, self._call)
            self.outcome = self._await_outcome()
            self.worker_reusable = self.worker.memory_mb() < self._most_idle_mb
        except LimitReached as error:
            self.outcome = Failed(error)
        except (EOFError, OSError):
            self.worker.process.join(1)
            code = self.worker.process.exitcode
            self.outcome = Failed(
                JobCrashed(
                    f"The background process ended without an answer (exit code {code}). It crashed, or the system "
                    "stopped it for lack of memory. Your project is unchanged."
                )
            )
        except Exception as error:  # noqa: BLE001 - the boundary of the thread
            self.outcome = crash_of(error)
        if not self.worker_reusable:
            self.worker.kill()
            self.worker.process.join()
        self.done.emit(self._number)

    def _await_outcome(self) -> Finished | Failed:
        next_weighing = time.monotonic() + _MEMORY_POLL_SECONDS
        while True:
            if self.worker.pipe.poll(_POLL_SECONDS):
                message = receive(self.worker.pipe)
                if isinstance(message, Finished | Failed):
                    return message
                self.reported.emit(self._number, message)
            elif not self.worker.process.is_alive():
                raise EOFError  # Its own children may keep the pipe open.
            if time.monotonic() >= next_weighing:
                if self.worker.memory_mb() > self._memory_mb:
                    raise LimitReached(f"The memory limit of {self._memory_mb:,} MB was reached.")
                next_weighing = time.monotonic() + _MEMORY_POLL_SECONDS


class JobRunner(QObject):
    """Runs any number of jobs at once. Workers import the modules in `preload` while they wait.

    A worker that has grown large is ended after its job, unless `keep_workers` says that it holds what the next needs.
    """

    def __init__(
        self, parent: QObject | None = None, *, preload: Sequence[str] = (), keep_workers: bool = False
    ) -> None:
        super().__init__(parent)
        self.memory_mb = default_memory_mb()
        """The cap on a job that has none of its own."""
        self._preload = preload
        self._most_idle_mb = math.inf if keep_workers else _MOST_IDLE_MB
        self._guardian: Guardian | None = None
        self._idle: list[Worker] = []
        self._running: dict[int, _Supervisor] = {}
        self._numbers = count()

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Job:
        """Call a module-level function, which takes a keyword `progress`, in the background."""
        return self.submit_capped(None, function, *args, **kwargs)

    def submit_capped(self, memory_mb: int | None, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Job:
        """Like `submit`, but the job fails with LimitReached once its processes hold more than `memory_mb`."""
        number = next(self._numbers)
        call = (function, args, kwargs)
        supervisor = _Supervisor(number, self._take_worker(), call, memory_mb or self.memory_mb, self._most_idle_mb)
        supervisor.reported.connect(self._relay, Qt.ConnectionType.QueuedConnection)
        supervisor.done.connect(self._collect, Qt.ConnectionType.QueuedConnection)
        self._running[number] = supervisor
        self._update_guardian()
        supervisor.start()
        return supervisor.job

    def warm_up(self) -> None:
        """Have a worker ready, so that the next job starts at once."""
        if not self._idle:
            self._idle.append(Worker(self._preload))
            self._update_guardian()

    def cancel_all(self) -> None:
        for supervisor in self._running.values():
            supervisor.job.cancel()

    def shutdown(self) -> None:
        """End every job, without a signal, and every process."""
        self.cancel_all()
        for supervisor in self._running.values():
            supervisor.job.running = False
            supervisor.wait()
            supervisor.worker.close()
        self._running.clear()
        while self._idle:
            self._idle.pop().close()
        if self._guardian is not None:
            self._guardian.close()
            self._guardian = None
            atexit.unregister(self.shutdown)

    def _take_worker(self) -> Worker:
        while self._idle:
            worker = self._idle.pop()
            if worker.process.is_alive():
                return worker
            worker.close()
        return Worker(self._preload)

    def _update_guardian(self) -> None:
        if self._guardian is None:
            self._guardian = Guardian()
            atexit.register(self.shutdown)  # Python would otherwise wait for the workers for ever.
        workers = (*self._idle, *(supervisor.worker for supervisor in self._running.values()))
        self._guardian.watch([worker.pid for worker in workers])

    def _relay(self, number: int, report: Progress) -> None:
        if number in self._running:
            self._running[number].job._report(report)

    def _collect(self, number: int) -> None:
        supervisor = self._running.pop(number, None)
        if supervisor is None:
            return
        supervisor.wait()
        if supervisor.worker_reusable and not supervisor.job._cancelling and len(self._idle) < _MOST_IDLE_WORKERS:
            self._idle.append(supervisor.worker)
        else:
            supervisor.worker.close()
        self._update_guardian()
        self.warm_up()
        supervisor.job._end(supervisor.outcome)
