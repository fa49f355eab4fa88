"""What a card shows of its analysis: the progress, or the reason why there is no answer."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desgui.explain.drawable import TooLargeToDraw
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.limits import chosen_limits, edit_limits
from desgui.gui.analysis.paragraphs import Headline, Paragraph
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.progress_strip import ProgressStrip
from desgui.gui.widgets.layouts import column
from desgui.gui.workspace import Workspace
from desgui.model import Cancelled, DesguiError, LimitReached, ModelError

_MEMORY_SLACK = 1.15
"""The engine stops in good order at the cap; the supervisor ends only a job that overshoots it."""


class JobStatus(QWidget):
    """Hidden unless it has something to say. With a `keep_title`, the job can be stopped for its best answer."""

    finished = Signal(object)
    kept = Signal(object, str)
    """The best answer of a job that ended early, and a sentence that says why it did."""
    abandoned = Signal()
    """It ended with no answer."""

    def __init__(self, workspace: Workspace, keep_title: str = "") -> None:
        super().__init__()
        self._workspace = workspace
        self._start_again: Callable[[], None] | None = None
        self.way_past_limit = ""
        """Replaces the button for the general limits, where the page has fields that matter more."""
        self.job = LatestJob(workspace.jobs, self)
        self.strip = ProgressStrip(self.job, stacked=True)
        self.keep_button = button(keep_title, self._stop_and_keep)
        self.strip.row.insertWidget(1, self.keep_button)
        self.keep_button.setVisible(bool(keep_title))
        self.headline = Headline()
        self.message = Paragraph()
        self.limits_button = button("Change the limits…", self._retry_with_other_limits)
        self.setLayout(column(self.strip, self.headline, self.message, self.limits_button))
        self.job.changed.connect(self._follow_job)
        workspace.project_replaced.connect(self.job.drop)
        self.hide()

    def start(
        self, title: str, function: Callable[..., Any], /, *args: Any, seconds: float | None = None, **kwargs: Any
    ) -> None:
        """Run a function that takes `limits` and `progress`, in place of any job under way."""
        self._start_again = partial(self.start, title, function, *args, seconds=seconds, **kwargs)
        limits = chosen_limits(seconds)
        cap = round(limits.memory_mb * _MEMORY_SLACK) if limits.memory_mb else None
        call = partial(function, *args, limits=limits, **kwargs)
        self.job.start(call, self.finished.emit, self._take_failure, title=title, memory_mb=cap)

    def show_at_once(self) -> None:
        """Otherwise a job shows only once it has taken a moment, so that quick ones do not flicker."""
        self.strip.show_at_once()
        self._follow_job()

    def clear(self) -> None:
        """Stop without a word or a signal."""
        self.headline.hide()
        self.job.drop()

    def refuse(self, headline: str, message: str = "", *, at_limit: bool = False) -> None:
        self.job.drop()
        self.headline.announce(headline, None)
        self.message.say(message)
        self.limits_button.setVisible(at_limit)
        self.show()
        self.abandoned.emit()

    def _follow_job(self) -> None:
        if self.job.running:
            for widget in (self.headline, self.message, self.limits_button):
                widget.hide()
        self.keep_button.setEnabled(self.job.best is not None)
        self.setVisible(not self.strip.isHidden() or not self.headline.isHidden())

    def _retry_with_other_limits(self) -> None:
        if edit_limits(self, self._workspace.jobs.memory_mb) and self._start_again is not None:
            self._start_again()
            self.show_at_once()

    def _stop_and_keep(self) -> None:
        self.job.drop()
        self.kept.emit(self.job.best, "The search was stopped.")

    def _refuse_at_limit(self, error: LimitReached) -> None:
        message = f"{error} There is no answer yet: this is not a “no”. {self.way_past_limit}".strip()
        self.refuse("Limit reached", message, at_limit=not self.way_past_limit)

    def _take_failure(self, error: DesguiError) -> None:
        if isinstance(error, Cancelled):
            self.refuse("Cancelled")
        elif isinstance(error, TooLargeToDraw):
            self.refuse("Too large to draw", f"{error} The other analyses do not need the picture.")
        elif isinstance(error, LimitReached) and self.job.best and not self.keep_button.isHidden():
            self.kept.emit(self.job.best, str(error))
        elif isinstance(error, LimitReached):
            self._refuse_at_limit(error)
        elif isinstance(error, ModelError):
            self.refuse("The model needs attention", str(error))
        else:
            self.refuse("It did not work", str(error))
            if self.job.details:
                self._workspace.show_error(str(error), self.job.details)
