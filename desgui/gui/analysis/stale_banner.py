"""The strip that keeps an answer from passing for current once the model has changed."""

from PySide6.QtCore import Signal

from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.widgets.banner import Banner
from desgui.gui.workspace import Workspace
from desgui.model import Observer, Project
from desgui.model.meaning import same_automaton


def in_project(project: Project, observer: Observer) -> Observer | None:
    """The project's copy of an observer, unless it was removed or changed in more than its looks."""
    found = project.with_key(observer.key)
    return found if isinstance(found, Observer) and same_automaton(found, observer) else None


class StaleBanner(Banner):
    """Undoing the edit makes the answer current again."""

    again_wanted = Signal()
    compared = Signal(bool)
    """Whether the answer is current."""

    def __init__(self, workspace: Workspace, snapshot: Project, subject: Subject = EVERY_SENSOR) -> None:
        super().__init__()
        self._workspace = workspace
        workspace.meaning_changed.connect(self._compare)
        self.follow(snapshot, subject)

    @property
    def is_current(self) -> bool:
        observer = self.subject.observer
        return self._workspace.is_current(self.snapshot, system_only=True) and (
            observer is None or in_project(self._workspace.project, observer) is not None
        )

    def follow(self, snapshot: Project, subject: Subject) -> None:
        """What the answer is about."""
        self.snapshot, self.subject = snapshot, subject
        self._compare()

    def _compare(self) -> None:
        current = self.is_current
        if current:
            self.hide()
        else:
            self.say("Out of date: the model has changed.", {"Run again": self.again_wanted.emit})
        self.compared.emit(current)
