"""The verdict, with a witness for each fault type."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from desgui.analysis.core.answers import TypeDiagnosis
from desgui.analysis.core.runs import Witness
from desgui.analysis.diagnosis.alarms import AlarmCheck, check_alarms
from desgui.analysis.diagnosis.diagnosability import Diagnosis, check
from desgui.explain import terms, wording
from desgui.explain.alarms import alarm_lines, has_alarms
from desgui.explain.clocks import clock_note
from desgui.explain.overlays.witness import reason, witness_overlays
from desgui.explain.subject import Subject
from desgui.gui.analysis.advice_view import AdviceView
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.limits import chosen_limits
from desgui.gui.analysis.paragraphs import Headline, Paragraph, Rebuilt
from desgui.gui.analysis.runs_view import RunsView
from desgui.gui.analysis.showing import show_overlays
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.simulator import open_simulator
from desgui.gui.widgets.layouts import column, row
from desgui.gui.workspace import Workspace


class CheckCard(Card):
    result: Diagnosis | None
    synthesis_wanted = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.headline = Headline()
        self.advice = AdviceView(self)
        self.details = Paragraph(muted=True)
        self.alarms = Paragraph()
        self.alarms_job = LatestJob(workspace.jobs, self)
        self.why_buttons: dict[str, QPushButton] = {}
        self._types = Rebuilt()
        self.sentence = Paragraph()
        self.runs = RunsView(self._replay)
        self.synthesize_button = button(
            "Synthesize an observer", self._ask_synthesis, "The cheapest one for this delay"
        )
        answer = self.headline, self.advice, self.alarms, self.details, self.synthesize_button
        self.body.setLayout(column(*answer, self._types, self.sentence, self.runs))
        self.advice.runs_shown.connect(self._list_hopeless_runs)
        self.opened.connect(self.alarms_job.drop)
        workspace.project_replaced.connect(self.alarms_job.drop)

    def ask(self, subject: Subject, k: int | None) -> None:
        self.open(subject)
        self.run("Checking", check, k=k, **subject.keywords)

    def explain(self, diagnosis: Diagnosis, subject: Subject) -> None:
        """Show a diagnosis of the current project, and the reason for it."""
        self.open(subject)
        self.take(diagnosis)
        if diagnosis.diagnosable and diagnosis.min_delay:
            self.show_why(_worst_type(diagnosis))

    def show_result(self, result: Diagnosis) -> None:
        self.headline.announce(wording.verdict(result, project=self.snapshot), result.diagnosable)
        self.details.say(
            f"With {self.subject.text}." + (f" {terms.DELAY}" if result.diagnosable and result.min_delay else ""),
            clock_note(self.snapshot),
            wording.size_note(result),
        )
        self.synthesize_button.setVisible(result.diagnosable and bool(result.min_delay) and not self.subject.observer)
        self._list_types(result)
        self.alarms.say()
        self.sentence.say()
        self.runs.show_runs(self.snapshot, None)
        if not self.is_current:
            return
        if result.diagnosable:
            self.workspace.clear_overlays()
        else:
            self.show_why(_worst_type(result))
            self.advice.ask(result.k)
        if (observer := self.subject.observer) and has_alarms(observer):
            self.alarms.say("Checking its alarms…")
            call = partial(check_alarms, self.snapshot, observer, result.k, limits=chosen_limits())
            self.alarms_job.start(
                call, self._show_alarms, lambda why: self.alarms.say(f"Its alarms are unchecked. {why}")
            )

    def _show_alarms(self, found: AlarmCheck) -> None:
        self.alarms.say(*alarm_lines(self.snapshot, found))

    def show_why(self, fault_type: str) -> None:
        assert self.result is not None
        found = self.result.fault_types[fault_type]
        assert found.witness is not None
        for name, why in self.why_buttons.items():
            why.setText("Show the runs" if name == fault_type else _why_title(self.result.fault_types[name]))
        self.sentence.say(reason(self.snapshot, fault_type, found))
        self.runs.show_runs(self.snapshot, (fault_type, found.witness))
        observer = self.subject.observer
        show_overlays(self.workspace, witness_overlays(self.snapshot, fault_type, found.witness, observer), observer)

    def _list_hopeless_runs(self, fault_type: str, witness: Witness) -> None:
        self.sentence.say("These two runs would look alike even if every event but the faults had a sensor.")
        self.runs.show_runs(self.snapshot, (fault_type, witness))

    def _list_types(self, diagnosis: Diagnosis) -> None:
        rows = []
        self.why_buttons = {}
        for name, found in diagnosis.fault_types.items():
            parts: list[QWidget] = []
            if len(diagnosis.fault_types) > 1:
                verdict = wording.verdict(found, diagnosis.k, project=self.snapshot, fault_type=name)
                parts.append(Paragraph(f"{name}: {verdict}"))
            if found.witness is not None:
                tip = "Draw two runs that look alike"
                self.why_buttons[name] = button(_why_title(found), partial(self.show_why, name), tip)
                parts.append(self.why_buttons[name])
            rows.append(row(*parts, stretch=next(iter(parts), None)))
        self._types.fill(*rows)

    def _ask_synthesis(self) -> None:
        assert self.result is not None
        self.synthesis_wanted.emit(self.result.k or self.result.min_delay)

    def _replay(self, fault_type: str, witness: Witness) -> None:
        assert self.result is not None
        open_simulator(self.workspace, k=self.result.k, replay=witness, fault_type=fault_type, **self.subject.keywords)


def _why_title(found: TypeDiagnosis) -> str:
    return "Why not sooner?" if found.diagnosable else "Show why"


def _worst_type(diagnosis: Diagnosis) -> str:
    def badness(found: TypeDiagnosis) -> tuple[bool, int]:
        return found.min_delay is None, found.min_delay or 0

    return max(diagnosis.fault_types, key=lambda name: badness(diagnosis.fault_types[name]))
