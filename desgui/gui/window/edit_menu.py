"""The Edit menu."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeySequence, QUndoStack
from PySide6.QtWidgets import QApplication, QWidget

from desgui.gui import canvas
from desgui.gui.files.exports import Exporter
from desgui.gui.tabs.offers import OffersUndo
from desgui.gui.widgets import text
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.window.canvas_menus import CanvasMenus
from desgui.gui.workspace import Workspace


class EditMenu(QObject):
    """A tab may have an undo history of its own. It applies from entering that tab until the project is edited."""

    stepped = Signal(object, object)
    """The project before and after an undo or a redo."""

    def __init__(
        self, menus: MenuBar, workspace: Workspace, canvas_menus: CanvasMenus, exporter: Exporter, window: QWidget
    ) -> None:
        super().__init__(window)
        self._window = window
        self._menus = menus
        self._workspace = workspace
        self._in_tab = False
        add, undo_key = partial(menus.add, menus.edit), QKeySequence.StandardKey.Undo
        self._undo = add("&Undo", partial(self._step, -1), undo_key, icon="undo", when=lambda: self._stack.canUndo())
        self._redo = add(
            "&Redo", partial(self._step, 1), "Ctrl+Shift+Z", "Ctrl+Y", icon="redo", when=lambda: self._stack.canRedo()
        )
        workspace.document.undo_stack.indexChanged.connect(self._leave_tab)
        workspace.tabs.current_changed.connect(self._enter_tab)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        menus.refreshed.connect(self._name_steps)
        menus.edit.addSeparator()
        canvas_menus.fill(menus.edit, canvas.EDIT_MENU)
        canvas_menus.fill(menus.edit.addMenu("Arran&ge"), canvas.ARRANGE_MENU)
        add("Cop&y Picture", exporter.pictures.copy, "Ctrl+Shift+C", when=exporter.pictures.available)
        menus.toolbar.addSeparator()

    @property
    def _stack(self) -> QUndoStack:
        tab = self._workspace.tabs.current()
        return tab.undo_stack if self._in_tab and isinstance(tab, OffersUndo) else self._workspace.document.undo_stack

    def _enter_tab(self) -> None:
        self._in_tab = True
        if isinstance(tab := self._workspace.tabs.current(), OffersUndo):
            tab.undo_stack.indexChanged.connect(self._enter_tab, Qt.ConnectionType.UniqueConnection)
        self._menus.refresh()

    def _leave_tab(self) -> None:
        self._in_tab = False
        self._menus.refresh()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is not None and self._workspace.tabs.isAncestorOf(new):
            self._enter_tab()

    def _step(self, steps: int) -> None:
        commit_pending_edits(self._window)
        stack, before = self._stack, self._workspace.project
        news = f"Undone: {stack.undoText()}" if steps < 0 else f"Redone: {stack.redoText()}"
        stack.setIndex(stack.index() + steps)
        self._workspace.show_status(news)
        self.stepped.emit(before, self._workspace.project)

    def _name_steps(self) -> None:
        stack = self._stack
        for action, verb, step in ((self._undo, "Undo", stack.undoText()), (self._redo, "Redo", stack.redoText())):
            action.setText(f"&{verb} {text.menu_text(text.shortened(step))}".rstrip())
            action.setIconText(verb)
            action.setToolTip(text.tooltip(f"{verb} {step}"))
