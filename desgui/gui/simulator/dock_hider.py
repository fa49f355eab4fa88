"""Hiding the window's right-hand panels, to make room while the simulator is on view."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from desgui.gui.settings import settings
from desgui.gui.widgets.actions import make_action

_SETTING = "simulator/wide"
_ROOMY_WINDOW = 1700


class DockHider(QObject):
    """On a small screen it does so unless the user has said otherwise."""

    def __init__(self, tab: QWidget) -> None:
        super().__init__(tab)
        self._tab = tab
        self._hidden: list[QDockWidget] = []
        tip = "Hide the right-hand panels to make room while the simulator is on view"
        self.action = make_action(self, "Wide", self._toggle, icon="arrow-expand-horizontal", tip=tip, checkable=True)

    def hide_docks(self) -> None:
        window = self._tab.window()
        self.action.setChecked(bool(settings().value(_SETTING, window.width() < _ROOMY_WINDOW, bool)))
        if isinstance(window, QMainWindow) and self.action.isChecked():
            window.installEventFilter(self)
            for dock in window.findChildren(QDockWidget):
                at_right = window.dockWidgetArea(dock) == Qt.DockWidgetArea.RightDockWidgetArea
                if at_right and not dock.isHidden() and not dock.isFloating():
                    self._hidden.append(dock)
                    dock.hide()

    def restore_docks(self) -> None:
        while self._hidden:
            self._hidden.pop().show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # The window is about to remember its layout.
        if event.type() == QEvent.Type.Close:
            self.restore_docks()
        return False

    def _toggle(self) -> None:
        settings().setValue(_SETTING, self.action.isChecked())
        self.restore_docks()
        self.hide_docks()
