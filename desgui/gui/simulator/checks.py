"""The analyses that run beside a simulation: the least delay, and advice on sensors that are switched by hand."""

import re
from functools import partial

from PySide6.QtCore import QObject, Signal

from desgui.analysis.diagnosis.diagnosability import Diagnosis, check
from desgui.explain import wording
from desgui.explain.simulation.advice import Advice
from desgui.explain.simulation.opponent import Reply
from desgui.formats.native.trace import Game
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.simulator import worker_calls
from desgui.gui.simulator.session import Session
from desgui.model import DesguiError, Limits, Observer

_CHECK_LIMITS = Limits(seconds=10, memory_mb=1000)


def delay_in_name(observer: Observer | None) -> int | None:
    """A synthesized observer is called "Observer k=2". The name is all that is saved of its delay."""
    found = re.search(r"\bk ?= ?(\d{1,6})\b", observer.name) if observer else None
    return int(found[1]) if found else None


class Checks(QObject):
    """Until the user chooses a delay, k is the one in the observer's name, or else its least.

    Taking the observer's place keeps its k."""

    changed = Signal()

    def __init__(self, session: Session, jobs: JobRunner) -> None:
        super().__init__(session)
        self.verdict = ""
        self.advice: Advice | None = None
        self.reply: Reply | None = None
        """In a game, what the plant would do next."""
        self.check_job = LatestJob(jobs, self)
        self.worker = JobRunner(self, keep_workers=True)
        self.advice_job = LatestJob(self.worker, self)
        self._session = session
        self._k_is_chosen = False
        self._least_delay: int | None = None
        self._inherited_k = 0
        self._check_due = False
        self._asked: object = None
        session.restarted.connect(self._forget)
        session.changed.connect(self._follow)

    @property
    def busy(self) -> bool:
        return self.check_job.running or self.advice_job.running

    def choose_k(self, k: int | None) -> None:
        """None is any finite delay."""
        self._k_is_chosen, self._session.k = True, k
        self._session.changed.emit()

    @property
    def any_delay(self) -> bool:
        return self._k_is_known and self._session.k is None

    @property
    def _k_is_known(self) -> bool:
        return self._k_is_chosen or not (self._check_due or self.check_job.running)

    def allow_any_delay(self, allowed: bool) -> None:
        self.choose_k(None if allowed else max(self._least_delay or 1, self._inherited_k))

    def release_k(self) -> None:
        """From the next run on, k follows the observer again."""
        self._k_is_chosen = False

    def _forget(self) -> None:
        self.check_job.drop()
        self.verdict, self._least_delay, self._check_due = "", None, True
        session = self._session
        self._inherited_k = (session.k or self._inherited_k) if session.setup.by_hand else 0
        if isinstance(session.source, Game) and session.source.exercise:
            self._k_is_chosen, session.k = True, session.source.k
        self._settle_k()

    def _settle_k(self) -> None:
        if not self._k_is_chosen:
            named = delay_in_name(self._session.setup.observer)
            least = self._least_delay
            if self._inherited_k:
                least = max(least or 0, self._inherited_k)
            self._session.k = least if named is None else named

    def _follow(self) -> None:
        setup = self._session.setup
        if self._check_due and self._session.recording is not None and setup.project.fault_types:
            self._check_due = False
            call = partial(check, setup.project, observer=setup.observer, sensors=setup.sensors, limits=_CHECK_LIMITS)
            self.check_job.start(call, self._checked, self._unchecked)
        self._ask()
        self.changed.emit()

    def _checked(self, diagnosis: Diagnosis) -> None:
        setup = self._session.setup
        fixed = "with every sensor on" if setup.by_hand else "with these sensors"
        under = "under this observer" if setup.observer else fixed
        self.verdict = f"{wording.verdict(diagnosis, project=setup.project)} {under}."
        self._least_delay = diagnosis.min_delay
        self._settle_k()
        self._session.changed.emit()

    def _unchecked(self, error: DesguiError) -> None:
        self.verdict = f"The least delay is not known. {error}"
        self._follow()

    def _ask(self) -> None:
        session, question = self._session, None
        choosing = session.setup.by_hand and not session.replaying
        if choosing and session.recording and session.fault_type and self._k_is_known:
            question = (session.builder.packed_setup, session.game(), session.seed if session.in_game else None)
        if question == self._asked:
            return
        self._asked, self.advice, self.reply = question, None, None
        if question is None:
            self.advice_job.drop()
        else:
            self.advice_job.start(partial(worker_calls.ask_permissive, *question), self._advised, self._unadvised)

    def _advised(self, answer: tuple[Advice, Reply | None]) -> None:
        self.advice, self.reply = answer
        self.changed.emit()

    def _unadvised(self, error: DesguiError) -> None:
        self._advised((Advice(None, f"Whether this set is safe is not known. {error}"), None))
