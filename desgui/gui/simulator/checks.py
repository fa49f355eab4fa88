"""The analyses that run beside a simulation: the least delay, and advice on sensors that are switched by hand."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from desgui.analysis.diagnosis.diagnosability import Diagnosis, check
from desgui.explain import wording
from desgui.explain.simulation.advice import Advice, history_of
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.simulator import worker_calls
from desgui.gui.simulator.session import Session
from desgui.model import DesguiError, Limits

_CHECK_LIMITS = Limits(seconds=10, memory_mb=1000)


class Checks(QObject):
    """Until the user chooses a delay, k follows the least delay of the observer. Taking its place keeps its k."""

    changed = Signal()

    def __init__(self, session: Session, jobs: JobRunner) -> None:
        super().__init__(session)
        self.verdict = ""
        self.advice: Advice | None = None
        self.check_job = LatestJob(jobs, self)
        self.worker = JobRunner(self, keep_workers=True)
        self.advice_job = LatestJob(self.worker, self)
        self._session = session
        self._chosen_k: int | None = None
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
        self._chosen_k = k
        self._settle_k()

    def _forget(self) -> None:
        self.check_job.drop()
        self.verdict, self._least_delay, self._check_due = "", None, True
        session = self._session
        self._inherited_k = (session.k or self._inherited_k) if session.setup.by_hand else 0
        session.k = self._chosen_k

    def _settle_k(self) -> None:
        least = self._least_delay and max(self._least_delay, self._inherited_k)
        self._session.k = least if self._chosen_k is None else self._chosen_k
        self._session.changed.emit()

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
        self.verdict, self._least_delay = f"{wording.verdict(diagnosis)} {under}.", diagnosis.min_delay
        self._settle_k()

    def _unchecked(self, error: DesguiError) -> None:
        self.verdict = f"The least delay is not known. {error}"
        self._settle_k()

    def _ask(self) -> None:
        session, question = self._session, None
        if session.setup.by_hand and not session.replaying and session.recording and session.k is not None:
            frames = session.recording.run(session.column)
            question = (session.builder.packed_setup, session.k, history_of(frames), frames[-1].watch)
        if question == self._asked:
            return
        self._asked, self.advice = question, None
        if question is None:
            self.advice_job.drop()
        else:
            self.advice_job.start(partial(worker_calls.ask_permissive, *question), self._advised, self._unadvised)

    def _advised(self, advice: Advice) -> None:
        self.advice = advice
        self.changed.emit()

    def _unadvised(self, error: DesguiError) -> None:
        self._advised(Advice(None, f"Whether this set is safe is not known. {error}"))
