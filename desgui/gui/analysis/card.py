"""A box in the panel that holds one answer."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.job_status import JobStatus
from desgui.gui.analysis.paragraphs import typeset_within
from desgui.gui.analysis.stale_banner import StaleBanner
from desgui.gui.widgets.layouts import column
from desgui.gui.workspace import Workspace
from desgui.model import Project


class Card(QFrame):
    """Subclasses fill `body` and implement `show_result`."""

    opened = Signal()
    again_wanted = Signal()

    def __init__(self, workspace: Workspace, keep_title: str = "") -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.workspace = workspace
        self.result: Any = None
        self.status = JobStatus(workspace, keep_title)
        self.banner = StaleBanner(workspace, workspace.project)
        self.body = QWidget()
        self.setLayout(column(self.banner, self.status, self.body, margin=8))
        self.status.finished.connect(self.take)
        self.status.abandoned.connect(self._forget_result)
        self.banner.compared.connect(self.body.setEnabled)
        self.banner.again_wanted.connect(self.again_wanted)
        workspace.project_replaced.connect(self.dismiss)
        self.hide()

    @property
    def snapshot(self) -> Project:
        """The project that the answer is about."""
        return self.banner.snapshot

    @property
    def subject(self) -> Subject:
        return self.banner.subject

    @property
    def running(self) -> bool:
        return self.status.job.running

    @property
    def is_current(self) -> bool:
        return self.banner.is_current

    def open(self, subject: Subject = EVERY_SENSOR, snapshot: Project | None = None) -> None:
        """Make room for a new answer."""
        self.status.clear()
        self._forget_result()
        self.banner.follow(snapshot or self.workspace.project, subject)
        self.show()
        self.opened.emit()

    def run(self, title: str, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> None:
        """After `open`: call the function on the snapshot."""
        self.status.start(title, function, self.snapshot, *args, **kwargs)
        self.status.show_at_once()

    def take(self, result: Any) -> None:
        self.result = result
        self.show_result(result)
        typeset_within(self, self.workspace.project.typeset)
        self.body.show()

    def show_result(self, result: Any) -> None:
        raise NotImplementedError

    def dismiss(self) -> None:
        self.status.clear()
        self._forget_result()
        self.hide()

    def _forget_result(self) -> None:
        self.result = None
        self.body.hide()
