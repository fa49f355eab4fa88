"""The analysis panel: three pages, and the ways from one to another."""

from functools import partial

from PySide6.QtWidgets import QSpinBox, QTabWidget, QToolButton

from desgui.analysis.diagnosis.diagnosability import Diagnosis
from desgui.analysis.synthesis.result import Synthesis
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui import theme
from desgui.gui.analysis.check.check_page import CheckPage
from desgui.gui.analysis.compare.compare_page import ComparePage
from desgui.gui.analysis.limits import edit_limits
from desgui.gui.analysis.paragraphs import typeset_within
from desgui.gui.analysis.synthesis.synthesis_page import SynthesisPage
from desgui.gui.files.exports import Exporter
from desgui.gui.panels.live_check import LiveCheck
from desgui.gui.workspace import Workspace
from desgui.model import Project

_CHARTED_DELAYS = 6


class AnalysisPanel(QTabWidget):
    def __init__(self, workspace: Workspace, live: LiveCheck, exporter: Exporter) -> None:
        super().__init__(documentMode=True)
        self._live = live
        self.checking = CheckPage(workspace)
        self.synthesis = SynthesisPage(workspace, exporter)
        self.comparing = ComparePage(workspace, exporter)
        self.pages = self.checking, self.synthesis, self.comparing
        self.addTab(self.checking, "Check")
        self.addTab(self.synthesis, "Synthesize")
        self.addTab(self.comparing, "Compare")
        self.limits_button = QToolButton(autoRaise=True)
        self.limits_button.setAccessibleName("Limits")
        self.limits_button.setToolTip("Memory and size limits")
        self.limits_button.setIcon(theme.icon("cog-outline"))
        self.limits_button.clicked.connect(lambda: edit_limits(self, workspace.jobs.memory_mb))
        self.setCornerWidget(self.limits_button)
        self.setMinimumWidth(290)

        delays = (self.checking.delay.steps, self.synthesis.delay, self.comparing.delay.steps, self.comparing.max_delay)
        self._suggested: dict[QSpinBox, int | None] = {box: box.value() for box in delays}
        for box in delays:
            # Typing the very number that was there changes no value, but it is a choice all the same.
            box.lineEdit().textEdited.connect(partial(self._keep_delay, box))
        live.changed.connect(self._suggest_delays)
        live.changed.connect(self._warn_of_delay)
        self.synthesis.delay.valueChanged.connect(self._warn_of_delay)
        workspace.project_replaced.connect(self._start_afresh)
        workspace.document.changed.connect(self._follow_typesetting)
        self.synthesis.outcome.adopted.connect(self.checking.chooser.choose)
        self.synthesis.outcome.why_wanted.connect(lambda k: self.check(EVERY_SENSOR, k))
        self.checking.verdict.synthesis_wanted.connect(self._synthesize)
        self.comparing.sensors.check_wanted.connect(self.check)
        self.comparing.chart.point_chosen.connect(self._open_point)

    def check(self, subject: Subject, k: int | None) -> None:
        self._set_question(subject, k)
        self.checking.check()

    def explain(self, diagnosis: Diagnosis, subject: Subject) -> None:
        """Give the reason for the live verdict."""
        self._set_question(subject, None)
        self.checking.verdict.explain(diagnosis, subject)

    def _set_question(self, subject: Subject, k: int | None) -> None:
        self.setCurrentWidget(self.checking)
        self.checking.chooser.choose(subject)
        self.checking.delay.set_k(k)

    def _synthesize(self, k: int) -> None:
        self.setCurrentWidget(self.synthesis)
        self.synthesis.delay.setValue(k)
        self.synthesis.synthesize()

    def _open_point(self, point: Synthesis, snapshot: Project) -> None:
        self.setCurrentWidget(self.synthesis)
        self.synthesis.preview(point, snapshot)

    def _start_afresh(self) -> None:
        self._suggested = {box: box.value() for box in self._suggested}
        self.setCurrentWidget(self.checking)

    def _follow_typesetting(self, old: Project, new: Project) -> None:
        if old.typeset != new.typeset:
            typeset_within(self, new.typeset)

    def _warn_of_delay(self) -> None:
        self.synthesis.warn_of(self._live.answer.diagnosis)

    def _keep_delay(self, box: QSpinBox, _: str) -> None:
        self._suggested[box] = None

    def _suggest_delays(self) -> None:
        """The delays follow the least one possible until the user sets them."""
        diagnosis = self._live.answer.diagnosis
        if diagnosis is None or not diagnosis.min_delay:
            return
        # A ticked delay is part of a question, which must not change by itself.
        ticked = [each.steps for each in (self.checking.delay, self.comparing.delay) if each.k is not None]
        for box, suggested in self._suggested.items():
            if box.value() == suggested and not box.hasFocus() and box not in ticked:
                box.setValue(diagnosis.min_delay + (_CHARTED_DELAYS if box is self.comparing.max_delay else 0))
                self._suggested[box] = box.value()
