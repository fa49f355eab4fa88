"""The verdict, with a witness for each fault type."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from desgui.analysis.core.runs import Witness
from desgui.analysis.diagnosis.diagnosability import Diagnosis, TypeDiagnosis, check
from desgui.explain import terms, wording
from desgui.explain.overlays.witness import reason, witness_overlays
from desgui.explain.subject import Subject
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.runs_view import RunsView
from desgui.gui.analysis.showing import show_overlays
from desgui.gui.analysis.widgets import Headline, Paragraph, button, column, row
from desgui.gui.simulator import open_simulator
from desgui.gui.workspace import Workspace


class CheckCard(Card):
    result: Diagnosis | None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.headline = Headline()
        self.details = Paragraph(muted=True)
        self.why_buttons: dict[str, QPushButton] = {}
        self._types = QWidget()
        self.sentence = Paragraph()
        self.runs = RunsView(self._replay)
        self._parts = column(self.headline, self.details, self._types, self.sentence, self.runs)
        self.body.setLayout(self._parts)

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
        self.headline.announce(wording.verdict(result), result.diagnosable)
        self.details.say(
            f"With {self.subject.text}." + (f" {terms.DELAY}" if result.diagnosable and result.min_delay else ""),
            wording.deadlock_note(result.deadlocks) if result.deadlocks else "",
        )
        self._list_types(result)
        self.sentence.say()
        self.runs.show_runs(None)
        if not self.is_current:
            return
        if result.diagnosable:
            self.workspace.clear_overlays()
        else:
            self.show_why(_worst_type(result))

    def show_why(self, fault_type: str) -> None:
        assert self.result is not None
        found = self.result.fault_types[fault_type]
        assert found.witness is not None
        for name, why in self.why_buttons.items():
            why.setText("Show the runs" if name == fault_type else _why_title(self.result.fault_types[name]))
        self.sentence.say(reason(self.snapshot, fault_type, found))
        self.runs.show_runs((fault_type, found.witness))
        observer = self.subject.observer
        show_overlays(self.workspace, witness_overlays(self.snapshot, fault_type, found.witness, observer), observer)

    def _list_types(self, diagnosis: Diagnosis) -> None:
        lines = column()
        self.why_buttons = {}
        for name, found in diagnosis.fault_types.items():
            parts: list[QWidget] = []
            if len(diagnosis.fault_types) > 1:
                parts.append(Paragraph(f"{name}: {wording.verdict(found, diagnosis.k)}"))
            if found.witness is not None:
                tip = "Draw two runs that look alike"
                self.why_buttons[name] = button(_why_title(found), partial(self.show_why, name), tip)
                parts.append(self.why_buttons[name])
            lines.addLayout(row(*parts, stretch=next(iter(parts), None)))
        earlier, self._types = self._types, QWidget()
        self._types.setLayout(lines)
        self._parts.replaceWidget(earlier, self._types)
        earlier.hide()
        earlier.deleteLater()

    def _replay(self, fault_type: str, witness: Witness) -> None:
        assert self.result is not None
        open_simulator(self.workspace, k=self.result.k, replay=witness, fault_type=fault_type, **self.subject.keywords)


def _why_title(found: TypeDiagnosis) -> str:
    return "Why not sooner?" if found.diagnosable else "Show why"


def _worst_type(diagnosis: Diagnosis) -> str:
    def badness(found: TypeDiagnosis) -> tuple[bool, int]:
        return found.min_delay is None, found.min_delay or 0

    return max(diagnosis.fault_types, key=lambda name: badness(diagnosis.fault_types[name]))
