"""Under every "no": its cause, and the ways out, each applied with one click."""

from dataclasses import replace
from functools import partial
from string import ascii_uppercase

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from desgui.analysis.advice import advise
from desgui.analysis.advice.result import Advice, Remedy
from desgui.explain.advice import ADVICE_SECONDS, cause_lines, remedy_text, remedy_title
from desgui.explain.overlays.proposed import proposed_overlays
from desgui.explain.overlays.witness import witness_overlays
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.job_status import JobStatus
from desgui.gui.analysis.paragraphs import Paragraph, Rebuilt
from desgui.gui.analysis.showing import show_overlays
from desgui.gui.widgets.layouts import column, row
from desgui.model import LimitReached


class _AdviceStatus(JobStatus):
    def _refuse_at_limit(self, error: LimitReached) -> None:
        self.refuse("The cause was not found", f"{error} The answer above stands.")


class AdviceView(QWidget):
    """It advises on the snapshot and the subject of its card."""

    applied = Signal(object)
    """The Remedy. Its `k`, and its `watch` for a fixed set, are for the page to put into the question."""
    runs_shown = Signal(str, object)
    """A fault type and the Witness that no sensor can help against."""

    def __init__(self, card: Card) -> None:
        super().__init__()
        self._card = card
        self.result: Advice | None = None
        self.status = _AdviceStatus(card.workspace)
        self.causes = Paragraph()
        self.sensors_button = button("Which sensor would help?", self._show_sensors, "Draw the proposals on the plant")
        self.apply_buttons: list[QPushButton] = []
        self._remedies = Rebuilt()
        self.setLayout(column(self.causes, self._remedies, self.sensors_button, self.status))
        self.status.job.improved.connect(self._take)
        self.status.finished.connect(self._conclude)
        card.opened.connect(self.clear)
        self.clear()

    def ask(self, k: int | None) -> None:
        card = self._card
        self.clear()
        self.status.start(
            "Looking for the cause", advise, card.snapshot, k, seconds=ADVICE_SECONDS, **card.subject.keywords
        )
        self.status.show_at_once()
        self.show()

    def clear(self) -> None:
        self.status.clear()
        self._take(Advice(findings=()))
        self.result = None
        self.hide()

    def _take(self, advice: Advice) -> None:
        earlier, self.result, project = self.result, advice, self._card.snapshot
        self.causes.say(*cause_lines(project, advice))
        if earlier is not None and earlier.remedies == advice.remedies:
            return  # A button must not be replaced under a click.
        self.apply_buttons = [
            button("Apply", partial(self._apply, remedy), "This was checked to work. Undo takes it back.")
            for remedy in advice.remedies
        ]
        rows = []
        for letter, remedy, apply in zip(ascii_uppercase, advice.remedies, self.apply_buttons, strict=False):
            words = Paragraph(f"{letter}. {remedy_text(project, remedy)}")
            words.set_typeset(project.typeset)
            rows.append(row(words, apply, stretch=words))
        self._remedies.fill(*rows)
        self.sensors_button.setVisible(bool(self._with_sensors()))

    def _conclude(self, advice: Advice) -> None:
        self._take(advice)
        card, hopeless = self._card, [finding for finding in advice.findings if finding.hopeless]
        if hopeless and card.is_current and not any(remedy.clocks for remedy in advice.remedies):
            fault_type, witness = hopeless[0].fault_type, hopeless[0].witness
            show_overlays(card.workspace, witness_overlays(card.snapshot, fault_type, witness))
            self.runs_shown.emit(fault_type, witness)

    def _with_sensors(self) -> dict[str, Remedy]:
        lettered = zip(ascii_uppercase, self.result.remedies if self.result else (), strict=False)
        return {letter: remedy for letter, remedy in lettered if remedy.add_sensors or remedy.watch}

    def _show_sensors(self) -> None:
        show_overlays(self._card.workspace, proposed_overlays(self._card.snapshot, self._with_sensors()))

    def _apply(self, remedy: Remedy) -> None:
        workspace = self._card.workspace
        if asked := self._card.subject.observer:
            # It may have been renamed since, which changes no answer.
            remedy = replace(remedy, observer=remedy.observer and (workspace.project.with_key(asked.key) or asked).name)
        workspace.document.apply(remedy_title(workspace.project, remedy), remedy.apply(workspace.project))
        self.applied.emit(remedy)
