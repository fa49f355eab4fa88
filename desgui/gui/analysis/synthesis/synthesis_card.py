"""The best observer so far, its cost and its bound, and what can be done with it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain, count

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain import terms, wording
from desgui.explain.clocks import clock_note
from desgui.explain.subject import Subject
from desgui.explain.synthesis_facts import best_text, smaller_text, synthesis_facts
from desgui.gui.analysis.advice_view import AdviceView
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.paragraphs import Headline, Paragraph
from desgui.gui.analysis.showing import show_observer
from desgui.gui.analysis.stale_banner import in_project
from desgui.gui.analysis.synthesis.gauge import Gauge
from desgui.gui.files.exports import Exporter
from desgui.gui.simulator import open_simulator
from desgui.gui.widgets.layouts import boxed, column, row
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
        self._best: Synthesis | None = None
        """The result of the search. The card shows either this or its `smaller` one."""
        self.headline = Headline()
        self.gauge = Gauge()
        self.facts = Paragraph()
        self.advice = AdviceView(self)
        self.smaller = Paragraph()
        self.smaller_button = button("Take it", self._take_the_other, "Open that observer. Both stay in the project.")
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
        uses = row(self.open_button, self.simulate_button, self.export_button)
        self._actions = boxed(column(uses, row(self.cycle_button, self.sensors_button)))
        offer = row(self.smaller, self.smaller_button, stretch=self.smaller)
        answer = self.headline, self.gauge, self.facts, self.advice, offer, self.edited
        self.body.setLayout(column(*answer, self._actions, self.details, self.why_button))
        self.status.job.improved.connect(self.take)
        self.status.finished.connect(self._conclude)
        self.status.kept.connect(self._keep)
        workspace.document.changed.connect(self._note_edits)

    def current_result(self) -> Synthesis | None:
        """The best result unless the model has changed, its observer named and arranged as in the project."""
        if self.result is None or self._best is None or not self.is_current:
            return None
        return replace(self._best, observer=self._in_project(self._best.observer) or self._best.observer)

    def show_result(self, result: Synthesis) -> None:
        searching = self.running
        self._copy = None
        is_smaller = self._best is not None and result is self._best.smaller
        if not is_smaller:
            self._best = result
        assert self._best is not None
        self.headline.announce(wording.synthesis_headline(result, self.snapshot, smaller=is_smaller), _is_good(result))
        self.gauge.show_synthesis(result)
        self.facts.say(*synthesis_facts(result, self.snapshot))
        other = best_text(self._best) if is_smaller else smaller_text(result)
        self.smaller.say("" if searching else other)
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
        observer = self._in_project(found)
        if observer is None:
            taken = {each.name for each in workspace.project.automata}
            name = _observer_name(self.result, taken, small=self.result is not self._best)
            observer = replace(found, name=name, key=new_key())
            workspace.document.apply_automaton("Add synthesized observer", observer)
        self._copy = observer
        self._note_edits()
        show_observer(workspace, observer)
        self.adopted.emit(Subject(observer))
        return Subject(observer)

    def _in_project(self, found: Observer | None) -> Observer | None:
        """The same observer under any name."""
        observers = self.workspace.project.observers
        return next((own for own in observers if found and same_automaton(own, replace(found, key=own.key))), None)

    def _conclude(self, result: Synthesis) -> None:
        if result.exists and self.is_current:
            self.workspace.clear_overlays()
            self.adopt()
        elif self.is_current:
            self.advice.ask(result.k)

    def _take_the_other(self) -> None:
        assert self._best is not None
        self.take(self._best.smaller if self.result is self._best else self._best)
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


def _is_good(found: Synthesis) -> bool | None:
    if not found.exists or found.within_budget is False:
        return False
    return True if found.optimal else None


def _observer_name(found: Synthesis, taken: set[str], *, small: bool) -> str:
    """A second one is numbered in brackets, since a bare number would read as part of k."""
    wanted = f"Observer k={found.k}" + (", peak" if found.objective == "peak" else "") + (", small" if small else "")
    return next(name for name in chain([wanted], (f"{wanted} ({n})" for n in count(2))) if name not in taken)
