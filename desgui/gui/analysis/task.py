"""One background job at a time, with its progress, its Cancel button and the reason if it gave no answer."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from desgui.explain.drawable import TooLargeToDraw
from desgui.gui.analysis.limits import LimitsDialog, chosen_limits
from desgui.gui.analysis.widgets import Headline, Paragraph, button, column, row
from desgui.gui.jobs.runner import Job
from desgui.gui.workspace import Workspace
from desgui.model import LimitReached, ModelError, Progress

_BAR_STEPS = 1000
_TICK_MS = 200
_MEMORY_SLACK = 1.15
"""The engine stops in good order at the cap; the supervisor ends only a job that overshoots it."""


class Task(QWidget):
    """Hidden unless it has something to say. With a `keep_title`, the job can be stopped for its best answer."""

    finished = Signal(object)
    improved = Signal(object)
    kept = Signal(object, str)
    """The best answer of a job that ended early, and a sentence that says why it did."""
    abandoned = Signal()
    """It ended with no answer."""

    def __init__(self, workspace: Workspace, keep_title: str = "") -> None:
        super().__init__()
        self._workspace = workspace
        self._job: Job | None = None
        self._start_again: Callable[[], None] | None = None
        self._stage = ""
        self._started = 0.0
        self._keeping = False
        self.status = Paragraph(muted=True)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMinimumWidth(30)
        self.bar.setMaximumHeight(12)
        self.keep_button = button(keep_title, self._stop_and_keep)
        self.cancel_button = button("Cancel", self.cancel)
        self.headline = Headline()
        self.message = Paragraph()
        self.limits_button = button("Change the limits…", self._retry_with_other_limits)
        self._strip = QWidget()
        self._strip.setLayout(
            column(self.status, row(self.bar, self.keep_button, self.cancel_button, stretch=self.bar))
        )
        self.keep_button.setVisible(bool(keep_title))
        self.setLayout(column(self._strip, self.headline, self.message, self.limits_button))
        self._clock = QTimer(self, interval=_TICK_MS)
        self._clock.timeout.connect(self._show_stage)
        workspace.project_replaced.connect(self.drop)
        self.hide()

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(
        self, title: str, function: Callable[..., Any], /, *args: Any, seconds: float | None = None, **kwargs: Any
    ) -> None:
        """Run a function that takes `limits` and `progress`, in place of any job under way."""
        self.drop()
        self._start_again = partial(self.start, title, function, *args, seconds=seconds, **kwargs)
        limits = chosen_limits(seconds)
        cap = round(limits.memory_mb * _MEMORY_SLACK) if limits.memory_mb else None
        self._job = job = self._workspace.jobs.submit_capped(cap, function, *args, limits=limits, **kwargs)
        job.progress.connect(self._take_progress)
        job.finished.connect(self._take_result)
        job.failed.connect(self._take_failure)
        job.cancelled.connect(self._take_cancel)
        self._stage, self._started, self._keeping = title, time.monotonic(), False
        self.bar.setRange(0, 0)
        self.keep_button.setEnabled(False)
        self._clock.start()

    def show_at_once(self) -> None:
        """Otherwise a job shows only once it has taken a moment, so that quick ones do not flicker."""
        self._show_stage()

    def cancel(self) -> None:
        if self._job is not None:
            self._job.cancel()

    def drop(self) -> None:
        """Stop without a word or a signal."""
        if (job := self._job) is not None:
            job.disconnect(self)
            job.cancel()
        self._end()

    def refuse(self, headline: str, message: str = "", *, at_limit: bool = False) -> None:
        self.drop()
        self._strip.hide()
        self.headline.announce(headline, None)
        self.message.say(message)
        self.limits_button.setVisible(at_limit)
        self.show()
        self.abandoned.emit()

    def edit_limits(self) -> bool:
        """Whether the user confirmed them."""
        dialog = LimitsDialog(self.window(), self._workspace.jobs.memory_mb)
        accepted = bool(dialog.exec())
        dialog.deleteLater()
        return accepted

    def _retry_with_other_limits(self) -> None:
        if self.edit_limits() and self._start_again is not None:
            self._start_again()
            self.show_at_once()

    def _stop_and_keep(self) -> None:
        self._keeping = True
        self.cancel()

    def _end(self) -> Job | None:
        job, self._job = self._job, None
        self._clock.stop()
        self.hide()
        return job

    def _show_stage(self) -> None:
        self.status.say(f"{self._stage}… {time.monotonic() - self._started:.0f} s")
        for widget in (self.headline, self.message, self.limits_button):
            widget.hide()
        self._strip.show()
        self.show()

    def _take_progress(self, report: Progress) -> None:
        self._stage = report.stage
        self.bar.setRange(0, _BAR_STEPS if report.total else 0)
        if report.total:
            self.bar.setValue(report.done * _BAR_STEPS // report.total)
        if report.best is not None:
            self.keep_button.setEnabled(True)
            self.improved.emit(report.best)

    def _take_result(self, result: object) -> None:
        self._end()
        self.finished.emit(result)

    def _take_cancel(self) -> None:
        job = self._end()
        if job is not None and self._keeping:
            self.kept.emit(job.best, "The search was stopped.")
        else:
            self.refuse("Cancelled")

    def _take_failure(self, message: str) -> None:
        job = self._end()
        assert job is not None
        if isinstance(job.error, TooLargeToDraw):
            self.refuse("Too large to draw", f"{message} The other analyses do not need the picture.")
        elif isinstance(job.error, LimitReached) and job.best and not self.keep_button.isHidden():
            self.kept.emit(job.best, message)
        elif isinstance(job.error, LimitReached):
            self.refuse("Limit reached", f"{message} There is no answer yet: this is not a “no”.", at_limit=True)
        elif isinstance(job.error, ModelError):
            self.refuse("The model needs attention", message)
        else:
            self.refuse("It did not work", message)
            if job.details:
                self._workspace.show_error(message, job.details)
