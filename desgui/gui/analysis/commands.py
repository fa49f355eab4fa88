"""The analysis panel's place in the main window: its dock, the Analysis menu and the report."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desgui.analysis.diagnosis.diagnosability import Diagnosis
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.limits import chosen_limits
from desgui.gui.analysis.panel import AnalysisPanel
from desgui.gui.analysis.report_job import write_report
from desgui.gui.files import choosers
from desgui.gui.files.exports import Exporter
from desgui.gui.panels.live_check import LiveCheck
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.workspace import Workspace
from desgui.model import Observer


class Analyses(QObject):
    wanted = Signal()
    """The panel is about to show something, so the window should bring it up."""

    def __init__(self, workspace: Workspace, live: LiveCheck, exporter: Exporter, window: QWidget) -> None:
        super().__init__(window)
        self._workspace = workspace
        self._exporter = exporter
        self._window = window
        self.panel = AnalysisPanel(workspace, live, exporter)
        workspace.why_requested.connect(self._explain)
        for page in self.panel.pages:
            page.refused.connect(partial(self._bring_up, page))

    def export_report(self) -> None:
        window, workspace = self._window, self._workspace
        commit_pending_edits(window)
        path = choosers.choose_target(window, "Export Report", self._exporter.project_name, [("HTML page", [".html"])])
        if path is None:
            return
        checking, outcome = self.panel.checking, self.panel.synthesis.outcome
        subject, synthesis = checking.chooser.subject, outcome.current_result()
        if synthesis and synthesis.observer and subject.observer and synthesis.observer.key == subject.observer.key:
            subject = EVERY_SENSOR
        question = (workspace.project, subject, checking.delay.k, synthesis)
        call = partial(write_report, *question, path, limits=chosen_limits())
        workspace.activity.write(path, call, lambda _: workspace.show_status(f"Exported {path}"))

    def fill_menus(self, menus: MenuBar) -> None:
        menus.add(menus.file, "Export Report as &HTML…", self.export_report)
        menu, panel = menus.analysis, self.panel
        for page in panel.pages:
            for command in page.commands:
                menus.add(menu, command.title, partial(self._run, page, command.run), *command.keys)
            menu.addSeparator()
        diagrams = menu.addMenu("S&how")
        diagrams.aboutToShow.connect(partial(panel.checking.list_diagrams, diagrams))
        diagrams.triggered.connect(lambda _: self._bring_up(panel.checking))
        menus.add(menu, "&Limits…", panel.limits_button.click)

    def _run(self, page: QWidget, command: Callable[[], None]) -> None:
        commit_pending_edits(self._window)
        self._bring_up(page)
        command()

    def _explain(self, diagnosis: Diagnosis, observer: Observer | None) -> None:
        self._bring_up(self.panel.checking)
        self.panel.explain(diagnosis, Subject(observer))

    def _bring_up(self, page: QWidget) -> None:
        self.wanted.emit()
        self.panel.setCurrentWidget(page)
