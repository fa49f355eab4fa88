"""Questions about given sensors or a given observer."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from desgui.analysis.advice.result import Remedy
from desgui.explain.diagrams.diagnoser import draw_diagnoser, draw_estimator
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.diagrams.products import draw_observed, draw_product
from desgui.explain.diagrams.twin import draw_twin
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.check.check_card import CheckCard
from desgui.gui.analysis.check.cost_card import CostCard
from desgui.gui.analysis.check.subject_chooser import SubjectChooser
from desgui.gui.analysis.controls import OptionalDelay, button
from desgui.gui.analysis.drawings import DrawingCard
from desgui.gui.analysis.page import Command, Page
from desgui.gui.analysis.paragraphs import Paragraph
from desgui.gui.analysis.showing import show_system
from desgui.gui.simulator import open_simulator
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import row
from desgui.gui.workspace import Workspace
from desgui.model.typesetting import unicode_text

_TWIN_TIP = "All pairs of runs that look alike, one of them fault-free"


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
            commands=(Command("&Check", self.check, ("F5",)), Command("C&ost", self.find_cost, ("F6",))),
        )
        self.verdict.again_wanted.connect(self.check)
        self.verdict.advice.applied.connect(self._check_with)
        self.cost.again_wanted.connect(self.find_cost)
        workspace.project_replaced.connect(partial(self.delay.set_k, None))

    def check(self) -> None:
        self.verdict.ask(self.chooser.subject, self.delay.k)

    def find_cost(self) -> None:
        self.cost.ask(self.chooser.subject)

    def simulate(self) -> None:
        open_simulator(self._workspace, k=self.delay.k, **self.chooser.subject.keywords)

    def list_diagrams(self, menu: QMenu) -> None:
        """Fill a menu anew, since each fault type has diagrams of its own."""
        menu.clear()
        menu.setToolTipsVisible(True)

        def add(title: str, tip: str, slot: Callable[[], None]) -> None:
            menu.addAction(title, slot).setToolTip(text.tooltip(tip))

        def add_diagram(title: str, tip: str, function: Callable[..., Drawing], *args: object) -> None:
            add(title, tip, lambda: self.drawing.draw(function, self.chooser.subject, *args))

        project = self._workspace.project
        if len(project.included_plants) > 1:
            add("&Whole System", "Every component in one tab", partial(show_system, self._workspace))
            add("&Product", "The ticked plants as one", partial(self.drawing.draw, draw_product, EVERY_SENSOR))
        add("&Sensors on the Plant", "Which sensors are always or sometimes on in each state", self._mark_sensors)
        add_diagram("&A ⊗ Obs", "The plant as the observer sees it: missed events become ε", draw_observed)
        add_diagram("State &Estimator", "Where the plant may be after each observation", draw_estimator)
        add_diagram("&Diagnoser", "The same, with what is known about the faults", draw_diagnoser)
        if len(project.fault_types) <= 1:
            add_diagram("&Twin Plant", _TWIN_TIP, draw_twin)
            return
        for name in project.fault_types:
            shown = text.menu_text(text.shortened(unicode_text(name, project.typeset)))
            menu.addSeparator()
            add_diagram(f"Diagnoser for {shown}", "For this fault type alone", draw_diagnoser, name)
            add_diagram(f"Twin Plant for {shown}", _TWIN_TIP, draw_twin, name)

    def _check_with(self, remedy: Remedy) -> None:
        subject, asked = self.verdict.subject, self.verdict.result
        assert asked is not None
        if subject.sensors is not None:
            subject = Subject(sensors=(*subject.sensors, *remedy.watch))
        self.chooser.choose(subject)
        self.delay.set_k(remedy.k or asked.k)
        self.check()

    def _mark_sensors(self) -> None:
        self.drawing.mark_sensors(self.chooser.subject)
