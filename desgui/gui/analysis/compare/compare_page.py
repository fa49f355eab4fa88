"""What switching and waiting save: the cheapest fixed set, and cost against delay."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QFrame

from desgui.analysis.advice.result import Remedy
from desgui.analysis.diagnosis.sensors import SensorChoice, cheapest_sensors
from desgui.analysis.synthesis.result import Synthesis
from desgui.analysis.synthesis.tradeoff import tradeoff
from desgui.explain import terms, wording
from desgui.explain.clocks import clock_note, deadline_text
from desgui.explain.subject import Subject
from desgui.gui.analysis.advice_view import AdviceView
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.compare.chart_tab import ChartTab
from desgui.gui.analysis.controls import OptionalDelay, button, delay_box
from desgui.gui.analysis.limits import time_limit_box
from desgui.gui.analysis.page import Command, Page
from desgui.gui.analysis.paragraphs import Headline, Paragraph
from desgui.gui.analysis.showing import take_room
from desgui.gui.files.exports import Exporter
from desgui.gui.widgets.layouts import column
from desgui.gui.workspace import Workspace
from desgui.model.names import counted

_CHART = "cost against delay"
_SECONDS_PER_POINT = 10


class SensorsCard(Card):
    result: SensorChoice | None
    check_wanted = Signal(object, object)
    """A Subject and a delay or None."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Stop and keep the best")
        self.k: int | None = None
        self.headline = Headline()
        self.details = Paragraph(muted=True)
        self.check_button = button("Check this set", self._ask_check)
        self.advice = AdviceView(self)
        self.body.setLayout(column(self.headline, self.advice, self.details, self.check_button))
        self.status.job.improved.connect(self.take)
        self.status.kept.connect(self._keep)

    def ask(self, k: int | None) -> None:
        self.k = k
        self.open()
        self.run("Choosing fixed sensors", cheapest_sensors, k)

    def show_result(self, result: SensorChoice) -> None:
        self.headline.announce(wording.sensors_summary(result), result.exists and (result.optimal or None))
        within = deadline_text(self.snapshot, self.k)
        self.details.say(f"For detecting every fault {within}.", result.limit, clock_note(self.snapshot))
        self.check_button.setText("Check this set" if result.exists else "Show why")
        if not result.exists and self.is_current:
            self.advice.ask(self.k)

    def _keep(self, best: SensorChoice, why: str) -> None:
        self.take(replace(best, optimal=False, limit=why))

    def _ask_check(self) -> None:
        assert self.result is not None
        self.check_wanted.emit(Subject(sensors=self.result.sensors), self.k)


class ChartCard(Card):
    result: Sequence[Synthesis] | None
    point_chosen = Signal(object, object)
    """A Synthesis and the project that it is about."""

    def __init__(self, workspace: Workspace, exporter: Exporter) -> None:
        super().__init__(workspace, "Stop and keep the points")
        self._exporter = exporter
        self.max_k = 0
        self._opened = False
        self.headline = Headline()
        self.details = Paragraph(muted=True)
        self.advice = AdviceView(self)
        self.show_button = button("Show the chart", self._open_tab)
        self.body.setLayout(column(self.headline, self.advice, self.details, self.show_button))
        self.status.job.improved.connect(self.take)
        self.status.kept.connect(self._keep)

    @property
    def tab(self) -> ChartTab | None:
        tab = self.workspace.tab_named(_CHART)
        return tab if isinstance(tab, ChartTab) else None

    def ask(self, max_k: int, seconds: int | None) -> None:
        self.max_k, self._opened = max_k, False
        self.open()
        self.run("Synthesizing for each delay", tradeoff, max_k, seconds=seconds)

    def show_result(self, result: Sequence[Synthesis]) -> None:
        self.show_button.setVisible(bool(result))
        if not result:
            self.headline.announce(f"No observer for any delay up to {self.max_k:,}", False)
            self.details.say("Even with every sensor on, a fault can stay hidden for longer.")
            if self.is_current:
                self.advice.ask(self.max_k)
            return
        proven = sum(point.optimal for point in result)
        self.headline.announce(f"{counted(len(result), 'point')}, {proven:,} proven optimal", None)
        deadlocks = wording.deadlock_note(result[0].deadlocks, result[0].deadlock_count)
        self.details.say(terms.BOUND, clock_note(self.snapshot), deadlocks)
        if not self._opened:
            self._open_tab()
        elif self.tab is not None:
            self.tab.view.show_points(result)

    def _keep(self, points: Sequence[Synthesis], why: str) -> None:
        self.take(points)
        self.details.say(f"{why} Some delays up to {self.max_k:,} may be missing.", self.details.text())

    def _open_tab(self) -> None:
        self._opened = True
        tab = ChartTab(self.workspace, self.snapshot, self._exporter.pictures.export)
        tab.view.show_points(self.result or ())
        tab.view.chosen.connect(lambda point: self.point_chosen.emit(point, tab.banner.snapshot))
        tab.banner.again_wanted.connect(self.again_wanted)
        take_room(self.workspace)
        self.workspace.open_tab(tab, "Cost against delay", icon="chart-line", name=_CHART)


class ComparePage(Page):
    def __init__(self, workspace: Workspace, exporter: Exporter) -> None:
        super().__init__()
        self.delay = OptionalDelay()
        self.sensors_button = button("Find the cheapest fixed set", self.find_sensors)
        self.max_delay = delay_box(8)
        self.time_limit = time_limit_box("seconds_per_point", _SECONDS_PER_POINT)
        self.chart_button = button("Chart cost against delay", self.draw_chart)
        self.sensors = SensorsCard(workspace)
        self.chart = ChartCard(workspace, exporter)
        form = QFormLayout(verticalSpacing=4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("Delays up to", self.max_delay)
        form.addRow("Time for each", self.time_limit)
        self.fill(
            Paragraph("Which sensors are enough if they stay on all the time?", muted=True),
            self.delay,
            self.sensors_button,
            QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken),
            Paragraph("How much cheaper is an observer that may take longer?", muted=True),
            form,
            self.chart_button,
            cards=(self.sensors, self.chart),
            commands=(
                Command("Cheapest &Fixed Set", self.find_sensors),
                Command("Cost against &Delay", self.draw_chart),
            ),
        )
        self.sensors.again_wanted.connect(self.find_sensors)
        self.chart.again_wanted.connect(self.draw_chart)
        self.sensors.advice.applied.connect(self._find_sensors_with)
        self.chart.advice.applied.connect(self._draw_chart_with)

    def find_sensors(self) -> None:
        self.sensors.ask(self.delay.k)

    def draw_chart(self) -> None:
        self.chart.ask(self.max_delay.value(), self.time_limit.value() or None)

    def _find_sensors_with(self, remedy: Remedy) -> None:
        self.delay.set_k(remedy.k or self.sensors.k)
        self.find_sensors()

    def _draw_chart_with(self, remedy: Remedy) -> None:
        self.max_delay.setValue(remedy.k or self.chart.max_k)
        self.draw_chart()
