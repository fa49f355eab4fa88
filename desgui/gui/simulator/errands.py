"""Jobs of which only the latest matters, and the strip that shows a slow one."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from desgui.gui.jobs.runner import Job, JobRunner
from desgui.gui.widgets import text
from desgui.model import Progress

CANCELLED = "Cancelled."

_PATIENCE_MS = 400
_BAR_STEPS = 1000


class _Request(NamedTuple):
    call: Callable[..., Any]
    done: Callable[[Any], None]
    failed: Callable[[str], None]


class Errand(QObject):
    """Runs one job at a time. One that is overtaken gets a moment to end, since cancelling costs its warm worker."""

    changed = Signal()

    def __init__(self, jobs: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self.report: Progress | None = None
        self.slow = False
        self._jobs = jobs
        self._job: Job | None = None
        self._running: _Request | None = None
        self._wanted: _Request | None = None
        self._timer = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._timer.timeout.connect(self._lose_patience)

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def run(self, call: Callable[..., Any], done: Callable[[Any], None], failed: Callable[[str], None]) -> None:
        """`call` takes the keyword `progress` alone. `failed` also hears of a cancel by the user."""
        self._wanted = _Request(call, done, failed)
        self._advance()

    def forget(self) -> None:
        self._wanted = None
        self._advance()

    def cancel(self) -> None:
        request, self._wanted = self._wanted, None
        if self._job is not None:
            self._job.cancel()
        if request is not None:
            request.failed(CANCELLED)
        self.changed.emit()

    def close(self) -> None:
        self._wanted = None
        self.cancel()

    def _advance(self) -> None:
        if self._job is None and self._wanted is not None:
            self._running, self.report, self.slow = self._wanted, None, False
            self._job = self._jobs.submit(self._wanted.call)
            self._job.progress.connect(self._note)
            self._job.finished.connect(self._finish)
            self._job.failed.connect(self._fail)
            self._job.cancelled.connect(self._abort)
            self._timer.start()
        elif self._job is not None and self.slow and self._running is not self._wanted:
            self._job.cancel()
        self.changed.emit()

    def _lose_patience(self) -> None:
        self.slow = True
        self._advance()

    def _note(self, report: Progress) -> None:
        self.report = report
        self.changed.emit()

    def _finish(self, result: object) -> None:
        self._end(lambda request: request.done(result))

    def _fail(self, message: str) -> None:
        self._end(lambda request: request.failed(message))

    def _abort(self) -> None:
        self._fail(CANCELLED)

    def _end(self, deliver: Callable[[_Request], None]) -> None:
        request, self._running, self._job, self.slow = self._running, None, None, False
        self._timer.stop()
        if request is not None and request is self._wanted:
            self._wanted = None
            deliver(request)
        self._advance()


class ResidentErrand(Errand):
    """Has a worker of its own, started at the first job, so that what one job built is still there for the next."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(JobRunner(parent, keep_workers=True), parent)

    def close(self) -> None:
        super().close()
        self._jobs.shutdown()


class BusyStrip(QWidget):
    """Progress and Cancel for the first of some errands that takes a while."""

    def __init__(self, errands: Sequence[Errand]) -> None:
        super().__init__()
        self._errands = errands
        self.label = text.plain_label(wrap=False)
        self._bar = QProgressBar(textVisible=False)
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.clicked.connect(self._cancel)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 3, 6, 3)
        row.addWidget(self.label)
        row.addWidget(self._bar, 1)
        row.addWidget(self.cancel_button)
        for errand in errands:
            errand.changed.connect(self._refresh)
        self.hide()

    def _slow(self) -> Errand | None:
        return next((errand for errand in self._errands if errand.busy and errand.slow), None)

    def _refresh(self) -> None:
        errand = self._slow()
        self.setVisible(errand is not None)
        if errand is not None:
            report = errand.report or Progress("Working")
            self.label.setText(f"{report.stage}…")
            self._bar.setRange(0, _BAR_STEPS if report.total else 0)
            self._bar.setValue(report.done * _BAR_STEPS // (report.total or 1) if report.total else 0)

    def _cancel(self) -> None:
        if errand := self._slow():
            errand.cancel()
