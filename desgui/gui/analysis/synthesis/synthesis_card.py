"""The best observer so far, its cost and its bound, and what can be done with it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain, count

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain import terms, wording
from desgui.explain.clocks import clock_note
from desgui.explain.subject import Subject
from desgui.explain.synthesis_facts import smaller_text, synthesis_facts
from desgui.gui.analysis.advice_view import AdviceView
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.showing import show_observer
from desgui.gui.analysis.stale_banner import in_project
from desgui.gui.analysis.synthesis.gauge import Gauge
from desgui.gui.analysis.widgets import Headline, Paragraph, button, column, row
from desgui.gui.files.exports import Exporter
from desgui.gui.simulator import open_simulator
from desgui.gui.workspace import Workspace
from desgui.model import Observer
from desgui.model.automata import new_key
from desgui.model.meaning import same_automaton

_ADD = "Add to project"


class SynthesisCard(Card):
    result: Synthesis | None
    adopted = Signal(object)
    """The Subject for the observer, once it is in the project."""
    cycle_wanted = Signal(object)
    sensors_wanted = Signal(object)
    why_wanted = Signal(int)
    """There is no observer for this delay."""

    def __init__(self, workspace: Workspace, exporter: Exporter) -> None:
        super().__init__(workspace, "Stop and keep the best")
        self._copy: Observer | None = None
        self.headline = Headline()
        self.gauge = Gauge()
        self.facts = Paragraph()
        self.advice = AdviceView(self)
        self.smaller = Paragraph()
        self.smaller_button = button("Take it", self._take_smaller, "Open the smaller observer; the best one stays")
        self.details = Paragraph(muted=True)
        self.edited = Paragraph()
        self.why_button = button("Show why", self._ask_why, "Check this delay with every sensor on")
        self.open_button = button(_ADD, self.adopt, "Open the observer in a tab")
        self.simulate_button = button("Simulate", self._simulate, "Step through the plant with this observer")
        self.export_button = button("Export")
        menu = QMenu(self)
        menu.addAction("&Picture (PNG, SVG, PDF, TikZ)…", partial(self._export, exporter.pictures.export))
        menu.addAction("&JSON…", partial(self._export, exporter.export_observer))
        menu.addAction("&C or Python code…", partial(self._export, exporter.export_code))
        self.export_button.setMenu(menu)
        self.cycle_button = button(
            "Costliest cycle", lambda: self.cycle_wanted.emit(self.adopt()), "The cycle that sets the mean cost"
        )
        self.sensors_button = button(
            "Sensors on the plant", lambda: self.sensors_wanted.emit(self.adopt()), "What is on in each plant state"
        )
        self._actions = QWidget()
        self._actions.setLayout(
            column(
                row(self.open_button, self.simulate_button, self.export_button),
                row(self.cycle_button, self.sensors_button),
            )
        )
        offer = row(self.smaller, self.smaller_button, stretch=self.smaller)
        self.body.setLayout(
            column(
                self.headline,
                self.gauge,
                self.facts,
                self.advice,
                offer,
                self.edited,
                self._actions,
                self.details,
                self.why_button,
            )
        )
        self.status.job.improved.connect(self.take)
        self.status.finished.connect(self._conclude)
        self.status.kept.connect(self._keep)
        workspace.document.changed.connect(self._note_edits)

    def current_result(self) -> Synthesis | None:
        """The result unless the model has changed, its observer named and arranged as in the project."""
        if self.result is None or not self.is_current:
            return None
        drawn = self._copy and in_project(self.workspace.project, self._copy)
        return replace(self.result, observer=drawn) if drawn else self.result

    def show_result(self, result: Synthesis) -> None:
        searching = self.running
        self._copy = None
        good = False if not result.exists or result.within_budget is False else result.optimal or None
        self.headline.announce(wording.synthesis_headline(result, self.snapshot), good)
        self.gauge.show_synthesis(result)
        self.facts.say(*synthesis_facts(result, self.snapshot))
        self.smaller.say("" if searching else smaller_text(result))
        self.smaller_button.setVisible(bool(self.smaller.text()))
        self.details.say(
            terms.BOUND if result.exists and not result.optimal else "",
            clock_note(self.snapshot),
            wording.deadlock_note(result.deadlocks, result.deadlock_count),
        )
        self._note_edits()
        self.why_button.setVisible(not result.exists)
        self._actions.setVisible(result.exists and not searching)

    def adopt(self) -> Subject:
        """Open the observer. Unless the project has it already, that is one undo step."""
        assert self.result is not None and self.result.observer is not None
        workspace, found = self.workspace, self.result.observer
        twins = (own for own in workspace.project.observers if same_automaton(own, replace(found, key=own.key)))
        observer = next(twins, None)
        if observer is None:
            name = _observer_name(self.result, {each.name for each in workspace.project.automata})
            observer = replace(found, name=name, key=new_key())
            workspace.document.apply_automaton("Add synthesized observer", observer)
        self._copy = observer
        self._note_edits()
        show_observer(workspace, observer)
        self.adopted.emit(Subject(observer))
        return Subject(observer)

    def _conclude(self, result: Synthesis) -> None:
        if result.exists and self.is_current:
            self.workspace.clear_overlays()
            self.adopt()
        elif self.is_current:
            self.advice.ask(result.k)

    def _take_smaller(self) -> None:
        assert self.result is not None and self.result.smaller is not None
        self.take(self.result.smaller)
        self.adopt()

    def _keep(self, best: Synthesis, why: str) -> None:
        kept = replace(best, limit=why)
        self.take(kept)
        self._conclude(kept)

    def _note_edits(self) -> None:
        project, copy = self.workspace.project, self._copy
        changed = copy is not None and project.with_key(copy.key) is not None and not in_project(project, copy)
        self.open_button.setText("Show it" if copy and in_project(project, copy) else _ADD)
        self.edited.say("You have edited the observer since. These figures are for the original." if changed else "")

    def _ask_why(self) -> None:
        assert self.result is not None
        self.why_wanted.emit(self.result.k)

    def _simulate(self) -> None:
        assert self.result is not None
        observer = self.adopt().observer
        open_simulator(self.workspace, observer=observer, k=self.result.k)

    def _export(self, export: Callable[[], None]) -> None:
        self.adopt()
        export()


def _observer_name(found: Synthesis, taken: set[str]) -> str:
    """A second one is numbered in brackets, since a bare number would read as part of k."""
    wanted = f"Observer k={found.k}" + (", peak" if found.objective == "peak" else "")
    return next(name for name in chain([wanted], (f"{wanted} ({n})" for n in count(2))) if name not in taken)
