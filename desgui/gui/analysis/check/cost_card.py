"""What an observer costs, and the cycle that makes it so."""

from desgui.analysis.diagnosis.cost import Cost, observer_cost
from desgui.explain import terms, wording
from desgui.explain.overlays.cycle import cycle_overlays
from desgui.explain.subject import Subject
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.paragraphs import Headline, Paragraph
from desgui.gui.analysis.showing import show_overlays
from desgui.gui.simulator import open_simulator
from desgui.gui.widgets.layouts import column, row
from desgui.gui.workspace import Workspace


class CostCard(Card):
    result: Cost | None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.headline = Headline()
        self.sum = Paragraph()
        self.details = Paragraph(muted=True)
        self.show_button = button("Show the cycle", self._show_cycle, "Draw the costliest cycle and the way there")
        self.replay_button = button("Replay it", self._replay, "Step through it in the simulator", "play")
        self.body.setLayout(column(self.headline, self.sum, self.details, row(self.show_button, self.replay_button)))

    def ask(self, subject: Subject) -> None:
        self.open(subject)
        self.run("Finding the costliest cycle", observer_cost, **subject.keywords)

    def show_result(self, result: Cost) -> None:
        self.headline.announce(wording.cost_summary(result), None)
        self.sum.say(*wording.cost_facts(result))
        self.details.say(
            f"With {self.subject.text}. {terms.MEAN_COST} {terms.PEAK_COST}",
            wording.deadlock_note(result.deadlocks, result.deadlock_count),
        )
        if self.is_current:
            self._show_cycle()

    def _show_cycle(self) -> None:
        assert self.result is not None
        observer = self.subject.observer
        show_overlays(self.workspace, cycle_overlays(self.snapshot, self.result, observer), observer)

    def _replay(self) -> None:
        assert self.result is not None
        open_simulator(self.workspace, replay=self.result, **self.subject.keywords)
