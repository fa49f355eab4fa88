"""Asking for the cheapest observer that detects every fault in time."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFormLayout, QLineEdit

from desgui.analysis.advice.result import Remedy
from desgui.analysis.diagnosis.diagnosability import Diagnosis
from desgui.analysis.synthesis import Synthesis, synthesize
from desgui.explain import terms
from desgui.explain.clocks import steps_text
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.drawable import is_drawable
from desgui.gui.analysis.check.cost_card import CostCard
from desgui.gui.analysis.controls import button, delay_box, narrow_combo
from desgui.gui.analysis.diagram_tab import DiagramTab
from desgui.gui.analysis.drawings import DrawingCard
from desgui.gui.analysis.limits import time_limit_box
from desgui.gui.analysis.page import Command, Page
from desgui.gui.analysis.paragraphs import Paragraph
from desgui.gui.analysis.synthesis.game_card import GameCard
from desgui.gui.analysis.synthesis.synthesis_card import SynthesisCard
from desgui.gui.files.exports import Exporter
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import row
from desgui.gui.widgets.optional_number import OptionalNumber
from desgui.gui.workspace import Workspace
from desgui.model import ModelError, Project
from desgui.model.diagram import diagram_of
from desgui.model.events import parse_cost

_MEANINGS = {"mean": terms.MEAN_COST, "peak": terms.PEAK_COST}
_DEFAULT_SECONDS = 60
_LARGEST_SIZE = 1_000_000
_PREVIEW = "observer of the chart"


class SynthesisPage(Page):
    def __init__(self, workspace: Workspace, exporter: Exporter) -> None:
        super().__init__()
        self._workspace = workspace
        self.delay = delay_box()
        self.objective = narrow_combo("Objective")
        for name in _MEANINGS:
            self.objective.addItem(f"{name} cost", name)
        self.budget = QLineEdit(placeholderText="none")
        self.budget.setAccessibleName("Budget")
        self.budget.setToolTip(text.tooltip("Is there an observer that costs at most this? Such as 2, 0.5 or 5/3."))
        self.time_limit = time_limit_box("synthesis_seconds", _DEFAULT_SECONDS)
        self.max_size = OptionalNumber(maximum=_LARGEST_SIZE, suffix=" states")
        self.max_size.setSpecialValueText("any")
        self.max_size.setAccessibleName("Most states")
        self.max_size.setToolTip(text.tooltip("The most states that the observer may have. 0 means any number."))
        self.least_delay = Paragraph()
        self._meaning = Paragraph(terms.MEAN_COST, muted=True)
        self.synthesize_button = button("Synthesize", self.synthesize, "Find the cheapest observer for this delay")
        self.game_button = button("Winning region", self.show_game, f"Explore the choices. {terms.WINNING}")
        self.outcome = SynthesisCard(workspace, exporter)
        self.game = GameCard(workspace)
        self.cost = CostCard(workspace)
        self.drawing = DrawingCard(workspace)

        form = QFormLayout(verticalSpacing=4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("Delay k", self.delay)
        form.addRow("Minimise", self.objective)
        form.addRow("Size up to", self.max_size)
        form.addRow("Budget", row(self.budget, text.plain_label("Time limit", wrap=False), self.time_limit))
        self.fill(
            Paragraph("Find an observer that switches sensors, yet detects each fault within k steps.", muted=True),
            form,
            self._meaning,
            row(self.synthesize_button, self.game_button),
            self.least_delay,
            cards=(self.outcome, self.game, self.cost, self.drawing),
            commands=(
                Command("&Synthesize", self.synthesize, ("F7",)),
                Command("&Winning Region", self.show_game, ("F8",)),
                Command("Most &Permissive Observer", self.show_permissive),
            ),
        )
        # The buttons that ask for the cycle stay where they are, above the answer.
        self.cost.opened.connect(partial(self.put_first, self.outcome))
        self.objective.currentIndexChanged.connect(self._explain_objective)
        self.budget.returnPressed.connect(self.synthesize)
        self.outcome.again_wanted.connect(self.synthesize)
        self.outcome.advice.applied.connect(self._synthesize_with)
        self.outcome.opened.connect(self.cost.dismiss)
        self.outcome.cycle_wanted.connect(self.cost.ask)
        self.outcome.sensors_wanted.connect(self.drawing.mark_sensors)
        self.cost.again_wanted.connect(self.synthesize)
        self.game.advice.applied.connect(self._show_game_with)
        self.game.again_wanted.connect(self.show_game)
        self.game.whole_wanted.connect(self.drawing.draw_permissive)
        workspace.project_replaced.connect(self.budget.clear)
        workspace.project_replaced.connect(partial(self.max_size.setValue, 0))

    def synthesize(self) -> None:
        self.delay.interpretText()
        self.max_size.interpretText()
        self.outcome.open()
        try:
            budget = parse_cost(self.budget.text()) if self.budget.text().strip() else None
        except ModelError as error:
            self.outcome.status.refuse("The budget needs attention", str(error))
            self.budget.setFocus()
            return
        self.outcome.status.way_past_limit = "Allow more states or more time." if self.max_size.value() else ""
        self.outcome.run(
            "Synthesizing",
            synthesize,
            self.delay.value(),
            objective=self.objective.currentData(),
            max_cost=budget,
            max_size=self.max_size.value() or None,
            seconds=self.time_limit.value() or None,
        )

    def preview(self, found: Synthesis, snapshot: Project) -> None:
        """Show an observer that was found elsewhere. It joins the project only when the user opens or uses it."""
        assert found.observer is not None
        if not self.outcome.running:
            self.delay.setValue(found.k)
            self.objective.setCurrentIndex(self.objective.findData(found.objective))
            self.outcome.open(snapshot=snapshot)
            self.outcome.take(found)
        observer = replace(found.observer, name=f"Observer k={found.k} (preview)")
        diagram = diagram_of(snapshot, observer)
        if is_drawable(len(diagram.nodes), len(diagram.edges)):
            tab = DiagramTab(self._workspace, Drawing(diagram, automaton=observer), snapshot)
            tab.banner.again_wanted.connect(self.synthesize)
            self._workspace.open_tab(tab, diagram.title, icon="eye-outline", name=_PREVIEW, beside=True)
        else:
            self._workspace.show_status("Too large for a preview. Add it to the project to see it as a table.")

    def show_game(self) -> None:
        """The synthesized observer is highlighted if it is quick enough for the chosen delay."""
        self.delay.interpretText()
        k, found = self.delay.value(), self.outcome.current_result()
        fits = found is not None and found.min_delay is not None and found.min_delay <= k
        self.game.explore(k, found.observer if found and fits else None)

    def show_permissive(self) -> None:
        self.drawing.draw_permissive(self.game.delay_or_any(self.delay.value()))

    def warn_of(self, live: Diagnosis | None) -> None:
        """Say beforehand if the verdict with every sensor on rules out the chosen delay."""
        if live is None or (live.min_delay is not None and live.min_delay <= self.delay.value()):
            self.least_delay.say()
        elif live.min_delay is None:
            self.least_delay.say("No delay will do: the plant is not diagnosable. Synthesize says why, and what helps.")
        else:
            least = steps_text(live.min_delay, self._workspace.project)
            self.least_delay.say(f"That k is too short: the least possible delay is {least}.")

    def _show_game_with(self, remedy: Remedy) -> None:
        self.delay.setValue(max(self.delay.value(), remedy.min_delay))
        self.show_game()

    def _synthesize_with(self, remedy: Remedy) -> None:
        assert self.outcome.result is not None
        self.delay.setValue(remedy.k or self.outcome.result.k)
        self.synthesize()

    def _explain_objective(self) -> None:
        self._meaning.say(_MEANINGS[self.objective.currentData()])
