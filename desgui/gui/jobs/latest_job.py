"""Background work of which only the latest request counts."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from desgui.gui.jobs.runner import Job, JobRunner
from desgui.model import Cancelled, DesguiError, Progress

_SLOW_MS = 300


class _Request(NamedTuple):
    call: Callable[..., Any]
    done: Callable[[Any], object]
    failed: Callable[[DesguiError], object]
    memory_mb: int | None


class LatestJob(QObject):
    """Runs one job at a time. One that is overtaken gets a moment to end, since killing it costs a warm worker."""

    changed = Signal()
    """`running`, `slow` or `report` has changed."""
    improved = Signal(object)
    """The job has reported a new `Progress.best`."""

    def __init__(self, jobs: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self.report = Progress("")
        self.best: Any = None
        """The last `Progress.best`; it outlasts a cancel or a failure."""
        self.details = ""
        """The traceback, if the job crashed."""
        self._jobs = jobs
        self._wanted: _Request | None = None
        self._submitted: _Request | None = None
        self._job: Job | None = None
        self._started = 0.0
        self._patience = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._patience.timeout.connect(self._advance)

    @property
    def running(self) -> bool:
        return self._wanted is not None

    @property
    def slow(self) -> bool:
        """It has run long enough for showing its progress not to be a flicker."""
        return self.running and not self._patience.isActive()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def start(
        self,
        call: Callable[..., Any],
        done: Callable[[Any], object],
        failed: Callable[[DesguiError], object],
        *,
        title: str = "Working",
        memory_mb: int | None = None,
    ) -> None:
        """`call` takes the keyword `progress` alone. `title` is the stage until the job reports one."""
        self._wanted = _Request(call, done, failed, memory_mb)
        self.report, self.best, self.details, self._started = Progress(title), None, "", time.monotonic()
        self._advance()

    def cancel(self) -> None:
        """Stop at once, as the user asks: `failed` gets a `Cancelled`."""
        request = self._wanted
        self._patience.stop()
        self.drop()
        if request is not None:
            request.failed(Cancelled("Cancelled."))

    def drop(self) -> None:
        """Stop without calling back."""
        self._wanted = None
        self._advance()

    def _advance(self) -> None:
        if self._job is None and self._wanted is not None:
            self._submitted = self._wanted
            self._job = self._jobs.submit_capped(self._wanted.memory_mb, self._wanted.call)
            self._job.progress.connect(self._take_report)
            self._job.finished.connect(self._take_result)
            self._job.failed.connect(self._take_failure)
            self._job.cancelled.connect(self._take_failure)
            self.destroyed.connect(self._job.cancel)
            self._patience.start()
        elif self._job is not None and self._submitted is not self._wanted and not self._patience.isActive():
            self._job.cancel()
        self.changed.emit()

    def _take_report(self, report: Progress) -> None:
        if self._submitted is self._wanted:
            self.report = report
            if report.best is not None:
                self.best = report.best
                self.improved.emit(report.best)
            self.changed.emit()

    def _take_result(self, result: object) -> None:
        if request := self._end():
            request.done(result)

    def _take_failure(self) -> None:
        assert self._job is not None
        error, details = self._job.error or Cancelled("Cancelled."), self._job.details
        if request := self._end():
            self.details = details
            request.failed(error)

    def _end(self) -> _Request | None:
        """The request of the job that has ended, unless it was overtaken."""
        answered = self._wanted if self._wanted is self._submitted else None
        self._job = self._submitted = None
        if answered is not None:
            self._wanted = None
        self._advance()
        return answered
