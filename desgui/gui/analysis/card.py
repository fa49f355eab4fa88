"""A box in the panel that holds one answer, and never lets it pass for current once the model has changed."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.job_status import JobStatus
from desgui.gui.analysis.widgets import column
from desgui.gui.widgets.banner import Banner
from desgui.gui.workspace import Workspace
from desgui.model import Observer, Project
from desgui.model.meaning import same_automaton

OUT_OF_DATE = "Out of date: the model has changed."


def still_holds(workspace: Workspace, snapshot: Project, subject: Subject) -> bool:
    return workspace.is_current(snapshot, system_only=True) and (
        subject.observer is None or in_project(workspace.project, subject.observer) is not None
    )


def in_project(project: Project, observer: Observer) -> Observer | None:
    """The project's copy of an observer, unless it was removed or changed in more than its looks."""
    found = project.with_key(observer.key)
    return found if isinstance(found, Observer) and same_automaton(found, observer) else None


class Card(QFrame):
    """Subclasses fill `body` and implement `show_result`. Undoing an edit makes the answer current again."""

    opened = Signal()
    again_wanted = Signal()

    def __init__(self, workspace: Workspace, keep_title: str = "") -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.workspace = workspace
        self.snapshot = workspace.project
        self.subject = EVERY_SENSOR
        self.result: Any = None
        self.status = JobStatus(workspace, keep_title)
        self.banner = Banner()
        self.body = QWidget()
        self.setLayout(column(self.banner, self.status, self.body, margin=8))
        self.status.finished.connect(self.take)
        self.status.abandoned.connect(self._forget_result)
        workspace.meaning_changed.connect(self._compare)
        workspace.project_replaced.connect(self.dismiss)
        self.hide()

    @property
    def running(self) -> bool:
        return self.status.job.running

    @property
    def is_current(self) -> bool:
        return still_holds(self.workspace, self.snapshot, self.subject)

    def open(self, subject: Subject = EVERY_SENSOR, snapshot: Project | None = None) -> None:
        """Make room for a new answer."""
        self.status.clear()
        self.snapshot, self.subject = snapshot or self.workspace.project, subject
        self._forget_result()
        self._compare()
        self.show()
        self.opened.emit()

    def run(self, title: str, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> None:
        """After `open`: call the function on the snapshot."""
        self.status.start(title, function, self.snapshot, *args, **kwargs)
        self.status.show_at_once()

    def take(self, result: Any) -> None:
        self.result = result
        self.show_result(result)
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

    def _compare(self) -> None:
        current = self.is_current
        self.body.setEnabled(current)
        if current:
            self.banner.hide()
        else:
            self.banner.say(OUT_OF_DATE, {"Run again": self.again_wanted.emit})
