"""The analysis panel's place in the main window: its dock, the Analysis menu and the report."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from desgui.analysis.diagnosis.diagnosability import Diagnosis
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.limits import chosen_limits
from desgui.gui.analysis.panel import AnalysisPanel
from desgui.gui.analysis.report_job import write_report
from desgui.gui.files import choosers
from desgui.gui.widgets.actions import make_action
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.model import Observer

if TYPE_CHECKING:
    from desgui.gui.window.main_window import MainWindow


class Analyses(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.panel = AnalysisPanel(window.workspace, window.verdict_bar.sensors_check, window.exporter)
        self.dock = window.add_panel(self.panel, "Analysis")
        self._fill_menu()
        window.menus.add_export(make_action(self, "Export Report as &HTML…", self.export_report))
        window.workspace.why_requested.connect(self._explain)

    def export_report(self) -> None:
        window, workspace = self._window, self._window.workspace
        commit_pending_edits(window)
        path = choosers.choose_target(window, "Export Report", window.file.origin.name, [("HTML page", [".html"])])
        if path is None:
            return
        checking, outcome = self.panel.checking, self.panel.synthesis.outcome
        subject, synthesis = checking.chooser.subject, outcome.current_result()
        if synthesis and synthesis.observer and subject.observer and synthesis.observer.key == subject.observer.key:
            subject = EVERY_SENSOR
        job = workspace.jobs.submit(
            write_report, workspace.project, subject, checking.delay.k, synthesis, path, limits=chosen_limits()
        )
        job.finished.connect(lambda _: workspace.show_status(f"Exported {path}"))
        window.activity.follow_writing(job, path)

    def _fill_menu(self) -> None:
        menu, panel = self._window.menus.analysis, self.panel
        checking, synthesis, comparing = panel.checking, panel.synthesis, panel.comparing

        def add(title: str, page: QWidget, command: Callable[[], None], *keys: str) -> None:
            menu.addAction(make_action(self, title, partial(self._run, page, command), keys=keys))

        add("&Check", checking, checking.check, "F5")
        add("C&ost", checking, checking.find_cost, "F6")
        diagrams = menu.addMenu("S&how")
        diagrams.aboutToShow.connect(partial(checking.list_diagrams, diagrams))
        diagrams.triggered.connect(lambda _: self._bring_up(checking))
        menu.addSeparator()
        add("&Synthesize", synthesis, synthesis.synthesize, "F7")
        add("&Winning Region", synthesis, synthesis.show_game, "F8")
        add("Most &Permissive Observer", synthesis, synthesis.show_permissive)
        menu.addSeparator()
        add("Cheapest &Fixed Set", comparing, comparing.find_sensors)
        add("Cost against &Delay", comparing, comparing.draw_chart)
        menu.addSeparator()
        menu.addAction(make_action(self, "&Limits…", panel.limits_button.click))

    def _run(self, page: QWidget, command: Callable[[], None]) -> None:
        if self._window.has_project:
            commit_pending_edits(self._window)
            self._bring_up(page)
            command()

    def _explain(self, diagnosis: Diagnosis, observer: Observer | None) -> None:
        self._bring_up(self.panel.checking)
        self.panel.explain(diagnosis, Subject(observer))

    def _bring_up(self, page: QWidget) -> None:
        self.dock.show()
        self.dock.raise_()
        self.panel.setCurrentWidget(page)
