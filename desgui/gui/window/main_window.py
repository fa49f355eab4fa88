"""The main window. It only puts the parts together."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMessageBox, QStackedWidget, QVBoxLayout, QWidget

from desgui.gui.analysis.commands import Analyses
from desgui.gui.files.exports import Exporter
from desgui.gui.files.opening import Opener
from desgui.gui.files.saving import ProjectFile
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.panels.activity import Activity
from desgui.gui.panels.model_commands import ModelCommands
from desgui.gui.panels.notes import NotesEditor
from desgui.gui.panels.project_tree import ProjectTree
from desgui.gui.panels.verdict_bar import VerdictBar
from desgui.gui.tables.events import EventTable
from desgui.gui.widgets import text
from desgui.gui.window.docks import Docks
from desgui.gui.window.menus import Menus
from desgui.gui.window.start_page import StartPage
from desgui.gui.workspace import Workspace
from desgui.model import Automaton
from desgui.resources.gallery import list_examples

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_STATUS_MS = 10_000


class MainWindow(QMainWindow):
    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(jobs, self)
        self.examples = list_examples()
        self.activity = Activity(workspace)
        self.file = ProjectFile(workspace, self)
        self.opener = Opener(workspace, self.file, self.activity, self)
        self.exporter = Exporter(workspace, self.activity, self)
        self.commands = ModelCommands(workspace, self.activity)

        self.tree = ProjectTree(workspace, self.commands)
        self.events = EventTable(workspace.document)
        self.notes = NotesEditor(workspace.document)
        self.verdict_bar = VerdictBar(workspace)
        self.start_page = StartPage(self.examples)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        banners = (self.file.banner, self.opener.banner)
        self._pages.addWidget(_column(*banners, workspace.tabs, self.verdict_bar, stretch=workspace.tabs))
        self.setCentralWidget(self._pages)
        self.statusBar().addPermanentWidget(self.activity)
        self._error_box: QMessageBox | None = None

        self._docks = Docks(self)
        self.menus = Menus(self)
        self._tree_dock = self.add_panel(self.tree, "Project", LEFT, height=140)
        self._events_dock = self.add_panel(self.events, "Events", LEFT, height=300)
        self._notes_dock = self.add_panel(self.notes, "Notes", LEFT, height=190)
        self.analyses = Analyses(self)

        self.setAcceptDrops(True)
        self._connect()
        self._docks.restore_geometry()
        self._show_title()
        self.menus.refresh()

    @property
    def has_project(self) -> bool:
        return self._pages.currentWidget() is not self.start_page

    def add_panel(self, panel: QWidget, title: str, area: Qt.DockWidgetArea = RIGHT, height: int = 400) -> QDockWidget:
        dock = self._docks.add(panel, title, area, height)
        self.menus.panels.addAction(dock.toggleViewAction())
        return dock

    def reset_layout(self) -> None:
        self._docks.reset()
        self.menus.toolbar.show()

    def rename(self, automaton: Automaton) -> None:
        _bring_up(self._tree_dock)
        self.tree.start_renaming(automaton)

    def edit_events(self, name: str | None = None) -> None:
        """Put the cursor on an event, or on the row that adds one."""
        names = list(self.workspace.project.event_named)
        _bring_up(self._events_dock)
        self.events.go_to(names.index(name) if name in names else len(names))

    def edit_notes(self) -> None:
        _bring_up(self._notes_dock)

    def show_error(self, message: str, details: str = "") -> None:
        """One box at a time, since an error in painting would otherwise open them without end."""
        if self._error_box is not None and self._error_box.isVisible():
            self._show_status(message)
            return
        self._error_box = text.message_box(self, "desgui", message, details=details)
        self._error_box.open()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.activity.may_quit() and self.file.may_discard()):
            event.ignore()
            return
        self._docks.remember()
        self.file.close()
        self.workspace.document.undo_stack.blockSignals(True)  # It would announce its own destruction.
        self.verdict_bar.stop()
        for tab in self.workspace.tabs.widgets():
            tab.close()
        self.workspace.jobs.cancel_all()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.acceptProposedAction()
            QTimer.singleShot(0, self, lambda: self.opener.open(paths))

    def _connect(self) -> None:
        workspace, opener = self.workspace, self.opener
        workspace.status_posted.connect(self._show_status)
        workspace.document.changed.connect(self.statusBar().clearMessage)
        workspace.project_replaced.connect(self.events.selectionModel().clear)
        workspace.error_posted.connect(self.show_error)
        workspace.project_replaced.connect(self._show_notes_if_any)
        self.events.refused.connect(self._show_status)
        self.file.changed.connect(self._show_title)
        self.verdict_bar.faults_wanted.connect(opener.choose_faults)
        self.verdict_bar.event_wanted.connect(self.edit_events)
        self.start_page.new_wanted.connect(opener.new)
        self.start_page.open_wanted.connect(opener.choose_and_open)
        self.start_page.file_chosen.connect(lambda path: opener.open([path]))
        self.start_page.example_chosen.connect(opener.open_example)
        opener.opening.connect(self._leave_start_page)
        opener.closed.connect(self._show_start_page)

    def _leave_start_page(self) -> None:
        self._pages.setCurrentIndex(1)
        self._docks.bring_back()

    def _show_start_page(self) -> None:
        self._docks.put_away()
        self._pages.setCurrentWidget(self.start_page)
        self._show_title()
        self.menus.refresh()

    def _show_notes_if_any(self) -> None:
        self._docks.set_shown(self._notes_dock, bool(self.workspace.project.note))

    def _show_title(self) -> None:
        # Qt puts the mark of unsaved work at "[*]", and reads a doubled one as itself.
        name = self.file.origin.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] — desgui" if self.has_project else "desgui[*]")
        self.setWindowModified(self.file.unsaved)

    def _show_status(self, message: str) -> None:
        self.statusBar().showMessage(" ".join(message.split()), _STATUS_MS)


def _column(*widgets: QWidget, stretch: QWidget) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretch))
    return page


def _bring_up(dock: QDockWidget) -> None:
    dock.show()
    dock.raise_()
    if panel := dock.widget():
        panel.setFocus()


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
