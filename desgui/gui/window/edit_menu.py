"""The Edit menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from desgui.gui import canvas
from desgui.gui.files.exports import Exporter
from desgui.gui.widgets import text
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.window.canvas_menus import CanvasMenus
from desgui.gui.workspace import Workspace


class EditMenu(QObject):
    def __init__(
        self, menus: MenuBar, workspace: Workspace, canvas_menus: CanvasMenus, exporter: Exporter, window: QWidget
    ) -> None:
        super().__init__(window)
        self._window = window
        self._stack = stack = workspace.document.undo_stack
        add = partial(menus.add, menus.edit)
        undo, redo = partial(self._travel, stack.undo), partial(self._travel, stack.redo)
        self._undo = add("&Undo", undo, QKeySequence.StandardKey.Undo, icon="undo", when=stack.canUndo)
        self._redo = add("&Redo", redo, "Ctrl+Shift+Z", "Ctrl+Y", icon="redo", when=stack.canRedo)
        stack.indexChanged.connect(menus.refresh)
        menus.refreshed.connect(self._name_steps)
        menus.edit.addSeparator()
        canvas_menus.fill(menus.edit, canvas.EDIT_MENU)
        canvas_menus.fill(menus.edit.addMenu("Arran&ge"), canvas.ARRANGE_MENU)
        add("Cop&y Picture", exporter.pictures.copy, "Ctrl+Shift+C", when=exporter.pictures.available)
        menus.toolbar.addSeparator()

    def _travel(self, step: Callable[[], None]) -> None:
        commit_pending_edits(self._window)
        step()

    def _name_steps(self) -> None:
        stack = self._stack
        for action, verb, step in ((self._undo, "Undo", stack.undoText()), (self._redo, "Redo", stack.redoText())):
            action.setText(f"&{verb} {text.menu_text(text.shortened(step))}".rstrip())
            action.setIconText(verb)
            action.setToolTip(text.tooltip(f"{verb} {step}"))
