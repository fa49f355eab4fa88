"""The canvas's commands in the window's menus. Each canvas has actions of its own; these stand in for them."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from desgui.gui.canvas import COMMANDS, VIEW_MENU, DiagramView
from desgui.gui.tables.table_view import TableView
from desgui.gui.widgets import text
from desgui.gui.widgets.actions import make_action
from desgui.gui.workspace import Workspace

_FROM_ANYWHERE = ("lay_out", "select_all", "cut", "copy", "paste", *(name for group in VIEW_MENU for name in group))
"""The commands whose keys work even while a panel that has no use for them has the keyboard."""


class CanvasMenus(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace = workspace
        self._window = window
        self.stand_ins = {name: self._stand_in(name) for name in COMMANDS}
        # Deferred, so that the canvases have seen the change first.
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._refresh)
        workspace.tabs.current_changed.connect(self._schedule)
        workspace.document.changed.connect(self._schedule)
        window.installEventFilter(self)
        self._refresh()

    def fill(self, menu: QMenu, groups: Sequence[Sequence[str]]) -> None:
        for group in groups:
            menu.addActions([self.stand_ins[name] for name in group])
            menu.addSeparator()
        menu.aboutToShow.connect(self._refresh)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            pressed = QKeySequence(event.keyCombination())
            for name in _FROM_ANYWHERE:
                if pressed in map(QKeySequence, COMMANDS[name].keys):
                    self._run(name)
                    return True
        return False

    def _stand_in(self, name: str) -> QAction:
        command = COMMANDS[name]
        action = make_action(
            self, command.text, partial(self._run, name), icon=command.icon, checkable=command.checkable
        )
        if command.keys:
            # Only shown: a real shortcut would clash with the canvas's own.
            keys = QKeySequence(command.keys[0]).toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(text.tooltip(f"{action.iconText()} ({keys})"))
            action.setText(f"{command.text}\t{keys}")
        return action

    def _real_action(self, name: str) -> QAction | None:
        focused, tab = self._window.focusWidget(), self._workspace.tabs.current()
        if isinstance(focused, TableView) and name in focused.commands:
            return focused.commands[name]
        if tab is None:
            return None
        views = [tab] if isinstance(tab, DiagramView) else list(tab.findChildren(DiagramView))
        views = [view for view in views if view is focused] or [view for view in views if view.isVisible()]
        return views[0].commands.get(name) if views else None

    def _run(self, name: str) -> None:
        if action := self._real_action(name):
            if name in ("select_all", "paste") and isinstance(owner := action.parent(), QWidget):
                owner.setFocus()  # Del must next delete what is selected there, not the plant in the tree.
            action.trigger()

    def _schedule(self) -> None:
        self._timer.start()

    def _refresh(self) -> None:
        for name, stand_in in self.stand_ins.items():
            action = self._real_action(name)
            stand_in.setEnabled(action is not None and action.isEnabled())
            stand_in.setChecked(action is not None and action.isChecked())
