"""The strip that shows a slow job, with its Cancel button."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QProgressBar, QPushButton, QWidget

from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.widgets import text

_BAR_STEPS = 1000
_TICK_MS = 500


class ProgressStrip(QWidget):
    """Hidden unless one of its jobs is slow. `stacked` puts the words above the bar, for a narrow panel."""

    def __init__(self, *jobs: LatestJob, stacked: bool = False, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._jobs: list[LatestJob] = []
        self._at_once = False
        self.label = text.plain_label(wrap=stacked)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMinimumWidth(30)
        self.bar.setMaximumHeight(12)
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.clicked.connect(self._cancel)
        self.row = QHBoxLayout()
        """The bar and the button; further buttons may go between them."""
        self.row.addWidget(self.bar, 1)
        self.row.addWidget(self.cancel_button)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.label, 0, 0)
        grid.addLayout(self.row, *((1, 0) if stacked else (0, 1)))
        self.cancel_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._clock = QTimer(self, interval=_TICK_MS)
        self._clock.timeout.connect(self._name_stage)
        self.hide()
        for job in jobs:
            self.follow(job)

    def follow(self, job: LatestJob) -> None:
        self._jobs.append(job)
        job.changed.connect(self._refresh)

    def show_at_once(self) -> None:
        """Do not wait for the job under way to turn slow."""
        self._at_once = True
        self._refresh()

    def _shown_job(self) -> LatestJob | None:
        return next((job for job in self._jobs if job.slow or (job.running and self._at_once)), None)

    def _refresh(self) -> None:
        job = self._shown_job()
        if job is None:
            self._at_once = False
            self._clock.stop()
        else:
            report = job.report
            self.bar.setRange(0, _BAR_STEPS if report.total else 0)
            if report.total:
                self.bar.setValue(min(report.done, report.total) * _BAR_STEPS // report.total)
            if not self._clock.isActive():
                self._name_stage()
                self._clock.start()
        self.setVisible(job is not None)

    def _name_stage(self) -> None:
        """Only at the clock's ticks, since a search may change its method too often to be read."""
        if job := self._shown_job():
            self.label.setText(f"{text.shortened(job.report.stage, 80)}… {job.seconds:.0f} s")

    def _cancel(self) -> None:
        if job := self._shown_job():
            job.cancel()
