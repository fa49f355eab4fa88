"""Questions about given sensors or a given observer."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from desgui.explain.diagrams.structures import Drawing, draw_diagnoser, draw_product, draw_twin
from desgui.gui.analysis.check.check_card import CheckCard
from desgui.gui.analysis.check.cost_card import CostCard
from desgui.gui.analysis.check.subject_chooser import SubjectChooser
from desgui.gui.analysis.drawings import DrawingCard
from desgui.gui.analysis.page import Page
from desgui.gui.analysis.showing import show_system
from desgui.gui.analysis.widgets import OptionalDelay, Paragraph, button, row
from desgui.gui.simulator import open_simulator
from desgui.gui.widgets import text
from desgui.gui.workspace import Workspace


class CheckPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.chooser = SubjectChooser(workspace)
        self.delay = OptionalDelay()
        self.verdict = CheckCard(workspace)
        self.cost = CostCard(workspace)
        self.drawing = DrawingCard(workspace)
        self.check_button = button("Check", self.check, "Is every fault detected, and how soon?")
        self.cost_button = button("Cost", self.find_cost, "What do these sensors cost?")
        self.simulate_button = button("Simulate", self.simulate, "Step through the plant with these sensors")
        self.show_button = button("Show", tip="The diagrams behind the answers")
        self.show_menu = QMenu(self)
        self.show_menu.aboutToShow.connect(partial(self.list_diagrams, self.show_menu))
        self.show_button.setMenu(self.show_menu)
        self.fill(
            Paragraph("Does what the sensors see reveal every fault, and how soon?", muted=True),
            self.chooser,
            self.delay,
            row(self.check_button, self.cost_button, self.simulate_button, self.show_button),
            cards=(self.verdict, self.cost, self.drawing),
        )
        self.verdict.again_wanted.connect(self.check)
        self.cost.again_wanted.connect(self.find_cost)
        workspace.project_replaced.connect(partial(self.delay.set_k, None))

    def check(self) -> None:
        self.verdict.ask(self.chooser.subject, self.delay.k)

    def find_cost(self) -> None:
        self.cost.ask(self.chooser.subject)

    def simulate(self) -> None:
        open_simulator(self._workspace, k=self.delay.k, **self.chooser.subject.keywords)

    def list_diagrams(self, menu: QMenu) -> None:
        """Fill a menu anew, since there is a twin plant for each fault type."""
        menu.clear()
        menu.setToolTipsVisible(True)

        def add(title: str, tip: str, slot: Callable[[], None]) -> None:
            menu.addAction(title, slot).setToolTip(text.tooltip(tip))

        if len(self._workspace.project.included_plants) > 1:
            add("&Whole System", "Every component in one tab", partial(show_system, self._workspace))
        add("&Sensors on the Plant", "Which sensors are always or sometimes on in each state", self._mark_sensors)
        add("&A ⊗ Obs", "The plant as the observer sees it: missed events become ε", partial(self._draw, draw_product))
        types = self._workspace.project.fault_types
        for name in types if len(types) > 1 else [None]:
            title = "&Twin Plant" + (f" for {text.menu_text(text.shortened(name))}" if name else "")
            add(
                title, "All pairs of runs that look alike, one of them fault-free", partial(self._draw, draw_twin, name)
            )
        add("&Diagnoser", "What is known after each observation, with the alarms", partial(self._draw, draw_diagnoser))

    def _mark_sensors(self) -> None:
        self.drawing.mark_sensors(self.chooser.subject)

    def _draw(self, function: Callable[..., Drawing], *args: object) -> None:
        self.drawing.draw(function, self.chooser.subject, *args)
