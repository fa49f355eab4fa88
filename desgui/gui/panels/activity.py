"""The strip that shows a reading, composing or exporting job, with its Cancel button."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QProgressBar, QToolButton, QWidget

from desgui.gui.jobs.runner import Job
from desgui.gui.widgets import text
from desgui.gui.workspace import Workspace
from desgui.model import Progress
from desgui.model.names import listed

_SHOW_AFTER_MS = 250
_BAR_STEPS = 1000


class Activity(QWidget):
    """With several jobs under way it shows the latest."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._titles: dict[Job, str] = {}
        self._writing: dict[Job, Path] = {}
        self.label = text.plain_label(wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(160, 14)
        self.cancel_button = QToolButton(autoRaise=True)
        self.cancel_button.setText("Cancel")
        self.cancel_button.clicked.connect(self._cancel)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self.bar, self.cancel_button):
            row.addWidget(widget)
        self.hide()

    @property
    def busy(self) -> bool:
        return bool(self._titles)

    def follow(self, job: Job, title: str) -> None:
        """Show the job unless it is over at once, and say why if it fails."""
        self._titles[job] = title
        self._workspace.report_failure_of(job)
        job.progress.connect(self._show_progress)
        job.ended.connect(self._update)
        QTimer.singleShot(_SHOW_AFTER_MS, self, self._update)

    def follow_writing(self, job: Job, path: Path) -> None:
        """Like `follow`, for a job whose file would be lost by quitting."""
        self._writing[job] = path
        self.follow(job, f"Writing {path.name}")

    def may_quit(self) -> bool:
        if not self._writing:
            return True
        message = f"Still writing {listed(path.name for path in self._writing.values())}. Quitting now cancels that."
        box = text.message_box(self.window(), "Quit", message, buttons=QMessageBox.StandardButton.NoButton)
        anyway = box.addButton("&Quit Anyway", QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton("&Keep Writing", QMessageBox.ButtonRole.RejectRole))
        box.exec()
        return box.clickedButton() is anyway

    def _update(self) -> None:
        self._writing = {job: path for job, path in self._writing.items() if job.running}
        self._titles = {job: title for job, title in self._titles.items() if job.running}
        if self._titles:
            self.label.setText(text.shortened(next(reversed(self._titles.values())), 60) + "…")
            self.bar.setRange(0, 0)
        self.setVisible(self.busy)

    def _show_progress(self, report: Progress) -> None:
        if report.total and report.done < report.total:
            self.bar.setRange(0, _BAR_STEPS)
            self.bar.setValue(report.done * _BAR_STEPS // report.total)
        else:
            self.bar.setRange(0, 0)

    def _cancel(self) -> None:
        if self._titles:
            next(reversed(self._titles)).cancel()
            self._workspace.show_status("Cancelled.")
