"""The check that runs in the background as one draws."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from desgui.gui.jobs import background
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.workspace import Workspace
from desgui.model import DesguiError, Limits, ModelError, Observer
from desgui.model.meaning import size_of

if TYPE_CHECKING:
    from desgui.analysis.core.problems import Problem
    from desgui.analysis.diagnosis.diagnosability import Diagnosis

_DELAY_MS = 300
_LIMITS = Limits(seconds=15, memory_mb=2000)
_LARGEST_PROJECT = 200_000
"""In states and transitions. Beyond it, merely passing the project to a job would be felt at every edit."""


class Status(Enum):
    EMPTY = auto()
    CHECKING = auto()
    ANSWERED = auto()
    INVALID = auto()
    UNANSWERED = auto()
    """Too large, stopped, or at a limit: neither a yes nor a no."""


@dataclass(frozen=True)
class LiveAnswer:
    status: Status
    message: str = ""
    diagnosis: "Diagnosis | None" = None


class LiveCheck(QObject):
    """`answer` is always about the current project: an edit withdraws it at once."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.answer = LiveAnswer(Status.EMPTY)
        self.problems: tuple[Problem, ...] = ()
        self.problems_current = True
        self._workspace = workspace
        self._job = LatestJob(workspace.jobs, self)
        self._job.improved.connect(self._take_problems)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._start)
        workspace.meaning_changed.connect(self._withdraw)
        workspace.project_replaced.connect(self._start_afresh)

    @property
    def observer(self) -> Observer | None:
        """None stands for every sensor on."""
        return None

    def check_without_limits(self) -> None:
        self._start(Limits())

    def stop(self) -> None:
        self._drop_job()
        self._set(LiveAnswer(Status.UNANSWERED, "The check was stopped."))

    def _start_afresh(self) -> None:
        self.problems = ()
        self._withdraw()

    def _withdraw(self) -> None:
        self._drop_job()
        self.problems_current = False
        size = self._size()
        if 0 < size <= _LARGEST_PROJECT:
            self._timer.start()
            self._set(LiveAnswer(Status.CHECKING))
            return
        self.problems = ()
        too_large = LiveAnswer(Status.UNANSWERED, "The model is too large to be checked at every edit.")
        self._set(too_large if size else LiveAnswer(Status.EMPTY))

    def _size(self) -> int:
        return size_of(self._workspace.project)

    def _drop_job(self) -> None:
        self._timer.stop()
        self._job.drop()

    def _start(self, limits: Limits = _LIMITS) -> None:
        self._timer.stop()
        call = partial(background.check_live, self._workspace.project, self.observer, limits)
        self._job.start(call, self._take_diagnosis, self._take_failure, memory_mb=limits.memory_mb)
        self._set(LiveAnswer(Status.CHECKING))

    def _take_problems(self, problems: "tuple[Problem, ...]") -> None:
        self.problems, self.problems_current = problems, True
        self.changed.emit()

    def _take_diagnosis(self, diagnosis: "Diagnosis") -> None:
        self._set(LiveAnswer(Status.ANSWERED, diagnosis=diagnosis))

    def _take_failure(self, error: DesguiError) -> None:
        self._set(LiveAnswer(Status.INVALID if isinstance(error, ModelError) else Status.UNANSWERED, str(error)))

    def _set(self, answer: LiveAnswer) -> None:
        self.answer = answer
        self.changed.emit()


class ObserverCheck(LiveCheck):
    """The same under one observer. With none to watch, it rests."""

    _key: str | None = None

    @property
    def observer(self) -> Observer | None:
        return next((observer for observer in self._workspace.project.observers if observer.key == self._key), None)

    def watch(self, key: str | None) -> None:
        if key != self._key:
            self._key = key
            self._withdraw()

    def _size(self) -> int:
        return super()._size() if self.observer else 0
