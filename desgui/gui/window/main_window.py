"""The main window. It only puts the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QStackedWidget

from desgui.gui import simulator
from desgui.gui.analysis.commands import Analyses
from desgui.gui.files.exports import Exporter
from desgui.gui.files.opening import Opener
from desgui.gui.files.origin import Origin
from desgui.gui.files.saving import ProjectFile
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.panels.model_commands import ModelCommands
from desgui.gui.panels.verdict_bar import VerdictBar
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import boxed, column
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.widgets.status_bar import StatusBar
from desgui.gui.window import file_menu
from desgui.gui.window.canvas_menus import CanvasMenus
from desgui.gui.window.docks import RIGHT, Docks
from desgui.gui.window.edit_menu import EditMenu
from desgui.gui.window.help import fill_help_menu
from desgui.gui.window.model_menu import fill_model_menu
from desgui.gui.window.side_panels import SidePanels
from desgui.gui.window.start_page import StartPage
from desgui.gui.window.view_menu import fill_view_menu
from desgui.gui.workspace import Workspace
from desgui.resources.gallery import list_examples


class MainWindow(QMainWindow):
    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(jobs, self)
        self.file = ProjectFile(workspace, self)
        self.opener = Opener(workspace, self.file, self)
        self.exporter = Exporter(workspace, self.file, self)
        self.commands = ModelCommands(workspace, self)
        self.verdict_bar = VerdictBar(workspace)
        self.analyses = Analyses(workspace, self.verdict_bar.sensors_check, self.exporter, self)

        self.start_page = StartPage(list_examples())
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        parts = self.file.banner, self.opener.banner, workspace.tabs, self.verdict_bar
        self._pages.addWidget(boxed(column(*parts, stretch=workspace.tabs, spacing=0)))
        self.setCentralWidget(self._pages)
        self._status = StatusBar(lambda: workspace.project.typeset)
        self.setStatusBar(self._status)
        self._status.addPermanentWidget(workspace.activity)
        self._error_box: QMessageBox | None = None

        self.docks = Docks(self)
        self.panels = SidePanels(workspace, self.commands, self.docks)
        self.tree, self.events, self.notes = self.panels.tree, self.panels.events, self.panels.notes
        self.docks.add(self.analyses.panel, "Analysis", RIGHT, height=400)
        self.menus = MenuBar(self)
        self._fill_menus()

        self.setAcceptDrops(True)
        self._connect()
        self.docks.restore_geometry()
        self._show_title()
        self.menus.refresh()

    @property
    def origin(self) -> Origin:
        return self.file.origin

    @property
    def has_project(self) -> bool:
        return self.menus.has_project

    def show_error(self, message: str, details: str = "") -> None:
        """One box at a time, since an error in painting would otherwise open them without end."""
        if self._error_box is not None and self._error_box.isVisible():
            self._status.say(message)
            return
        self._error_box = text.message_box(self, "desgui", message, details=details)
        self._error_box.open()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.workspace.activity.may_quit() and self.file.may_discard()):
            event.ignore()
            return
        self.docks.remember()
        self.file.close()
        self.verdict_bar.stop()
        self.workspace.shut_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Not a shortcut, since whatever has the keyboard may have a use for Esc first."""
        if event.key() == Qt.Key.Key_Escape:
            self.workspace.clear_overlays()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.acceptProposedAction()
            QTimer.singleShot(0, self, lambda: self.opener.open(paths))

    def _fill_menus(self) -> None:
        menus, workspace = self.menus, self.workspace
        canvas_menus = CanvasMenus(workspace, self)
        file_menu.add_opening(menus, self.opener, self.file, self.start_page)
        file_menu.add_exports(menus, self.exporter)
        EditMenu(menus, workspace, canvas_menus, self.exporter, self).stepped.connect(self.panels.show_change)
        fill_model_menu(menus, workspace, self.commands, self.panels)
        fill_view_menu(menus, workspace, canvas_menus, self.docks, self.analyses.panel)
        simulate, tip = partial(simulator.simulate, workspace), "Step through the plant and an observer"
        menus.label(menus.add(menus.analysis, "Si&mulate", simulate, "F9", icon=simulator.ICON, tip=tip))
        menus.analysis.addSeparator()
        self.analyses.fill_menus(menus)
        file_menu.add_closing(menus, self.opener, self.close)
        fill_help_menu(menus, self)
        for signal in (workspace.document.changed, workspace.tabs.current_changed, workspace.overlays_changed):
            signal.connect(menus.refresh)

    def _connect(self) -> None:
        workspace, opener = self.workspace, self.opener
        workspace.status_posted.connect(self._status.say)
        workspace.document.changed.connect(self._status.clearMessage)
        workspace.error_posted.connect(self.show_error)
        self.analyses.wanted.connect(partial(self.docks.bring_up, self.analyses.panel))
        self.file.changed.connect(self._show_title)
        self.verdict_bar.faults_wanted.connect(self.commands.choose_faults)
        workspace.fault_wanted.connect(self.commands.add_fault)
        self.verdict_bar.event_wanted.connect(self.panels.edit_events)
        self.start_page.new_wanted.connect(opener.new)
        self.start_page.open_wanted.connect(opener.choose_and_open)
        self.start_page.file_chosen.connect(lambda path: opener.open([path]))
        self.start_page.example_chosen.connect(opener.open_example)
        opener.imported.connect(self.commands.choose_faults)
        opener.opening.connect(self._leave_start_page)
        opener.closed.connect(self._show_start_page)

    def _leave_start_page(self) -> None:
        self._pages.setCurrentIndex(1)
        self.menus.has_project = True
        self.docks.bring_back()

    def _show_start_page(self) -> None:
        self.docks.put_away()
        self._pages.setCurrentWidget(self.start_page)
        self.menus.has_project = False
        self._show_title()
        self.menus.refresh()

    def _show_title(self) -> None:
        # Qt puts the mark of unsaved work at "[*]", and reads a doubled one as itself.
        name = self.file.origin.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] — desgui" if self.has_project else "desgui[*]")
        self.setWindowModified(self.file.unsaved)


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
