"""The status bar's strip for reading, composing and exporting."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMessageBox

from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.progress_strip import ProgressStrip
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.widgets import text
from desgui.model import Cancelled, DesguiError
from desgui.model.names import listed


class Activity(ProgressStrip):
    """Work goes under a name, and takes the place of earlier work of that name."""

    cancelled = Signal(str)
    failed = Signal(str, str)
    """The message, and the traceback of a crash."""

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._runner = jobs
        self._named: dict[str | Path, LatestJob] = {}
        self.bar.setFixedWidth(160)
        self.cancel_button.setFlat(True)

    @property
    def busy(self) -> bool:
        return any(job.running for job in self._named.values())

    def run(
        self,
        name: str | Path,
        title: str,
        call: Callable[..., Any],
        done: Callable[[Any], object],
        failed: Callable[[], object] = lambda: None,
    ) -> None:
        """The user is told why it failed before `failed` is called."""
        if name not in self._named:
            self._named[name] = LatestJob(self._runner, self)
            self.follow(self._named[name])
        job = self._named[name]
        job.start(call, done, partial(self._report, job, failed), title=title)

    def write(self, path: Path, call: Callable[..., Any], done: Callable[[Any], object]) -> None:
        """Work whose file would be lost by quitting."""
        self.run(path, f"Writing {path.name}", call, done)

    def drop(self, name: str) -> None:
        if name in self._named:
            self._named[name].drop()

    def may_quit(self) -> bool:
        writing = [path.name for path, job in self._named.items() if isinstance(path, Path) and job.running]
        if not writing:
            return True
        message = f"Still writing {listed(writing)}. Quitting now cancels that."
        box = text.message_box(self.window(), "Quit", message, buttons=QMessageBox.StandardButton.NoButton)
        anyway = box.addButton("&Quit Anyway", QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton("&Keep Writing", QMessageBox.ButtonRole.RejectRole))
        box.exec()
        return box.clickedButton() is anyway

    def _report(self, job: LatestJob, failed: Callable[[], object], error: DesguiError) -> None:
        if isinstance(error, Cancelled):
            self.cancelled.emit(str(error))
        else:
            self.failed.emit(str(error), job.details)
            failed()
