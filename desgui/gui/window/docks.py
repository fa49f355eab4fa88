"""The window's panels and their remembered layout."""

from itertools import pairwise

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QDockWidget, QMainWindow, QTabWidget, QWidget

from desgui.gui import theme
from desgui.gui.settings import settings

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_GEOMETRY = "window/geometry"
_LAYOUT = "window/layout"
_FIRST_SIZE = (1366, 800)
_WIDTHS = {LEFT: 310, RIGHT: 340}
_LARGEST_SHARE = 0.27
_ROOM_FOR_TWO_COLUMNS = 1000


class _Dock(QDockWidget):
    """Its title buttons have the theme's icons: Qt's own are dark whatever the background."""

    def __init__(self, title: str, window: QMainWindow) -> None:
        super().__init__(title, window)
        # Qt puts its icons back at each of these.
        for signal in (self.topLevelChanged, self.dockLocationChanged, self.visibilityChanged, theme.changed):
            signal.connect(self._set_icons, Qt.ConnectionType.QueuedConnection)

    def _set_icons(self) -> None:
        for name, icon in (("qt_dockwidget_floatbutton", "dock-window"), ("qt_dockwidget_closebutton", "close-thick")):
            if button := self.findChild(QAbstractButton, name):
                button.setIcon(theme.icon(icon))


class Docks:
    """The panels are put away while there is no project."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._homes: dict[QDockWidget, tuple[Qt.DockWidgetArea, int]] = {}
        self._away = True
        self._folded: list[QDockWidget] = []
        window.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)

    def add(self, panel: QWidget, title: str, area: Qt.DockWidgetArea, height: int) -> None:
        dock = _Dock(title, self._window)
        dock.setObjectName(title.lower())
        dock.setWidget(panel)
        self._window.addDockWidget(area, dock)
        dock.setVisible(not self._away)
        self._homes[dock] = (area, height)

    def switches(self) -> list[QAction]:
        return [dock.toggleViewAction() for dock in self._homes]

    @property
    def folded(self) -> bool:
        return bool(self._folded)

    def set_folded(self, folded: bool) -> None:
        """Hide the panels at the left for a while, or bring the same ones back."""
        if folded:
            self._folded += self._docked_at(LEFT)
        for dock in self._folded:
            dock.setVisible(not folded)
        if self._folded and not folded:
            self._folded = []
            self._share_heights()

    def is_shown(self, panel: QWidget) -> bool:
        return not self._dock_of(panel).isHidden()

    def left_has_keyboard(self) -> bool:
        focused = self._window.focusWidget()
        return focused is not None and any(dock.isAncestorOf(focused) for dock in self._docked_at(LEFT))

    def bring_up(self, panel: QWidget) -> None:
        if self._window.dockWidgetArea(self._dock_of(panel)) == LEFT:
            self.set_folded(False)
        self.set_shown(panel, True)
        self._dock_of(panel).raise_()

    def go_to(self, panel: QWidget) -> None:
        self.bring_up(panel)
        panel.setFocus()

    def restore_geometry(self) -> None:
        stored = settings().value(_GEOMETRY)
        if not (isinstance(stored, QByteArray) and self._window.restoreGeometry(stored)):
            room = self._window.screen().availableSize()
            self._window.resize(min(_FIRST_SIZE[0], room.width()), min(_FIRST_SIZE[1], room.height()))
            if room.width() <= _FIRST_SIZE[0] or room.height() <= _FIRST_SIZE[1]:
                self._window.setWindowState(Qt.WindowState.WindowMaximized)

    def remember(self) -> None:
        settings().setValue(_GEOMETRY, self._window.saveGeometry())
        if not self._away:
            self.set_folded(False)
            settings().setValue(_LAYOUT, self._window.saveState())

    def put_away(self) -> None:
        self.remember()
        self._away = True
        for dock in self._homes:
            dock.hide()

    def bring_back(self) -> None:
        if self._away:
            self._away = False
            self.reset()
            if isinstance(stored := settings().value(_LAYOUT), QByteArray):
                self._window.restoreState(stored)

    def set_shown(self, panel: QWidget, shown: bool) -> None:
        dock = self._dock_of(panel)
        if self._folded and self._window.dockWidgetArea(dock) == LEFT:
            self._folded = [other for other in self._folded if other is not dock] + ([dock] if shown else [])
        elif dock.isHidden() == shown:
            dock.setVisible(shown)
            self._share_heights()

    def reset(self) -> None:
        """In a narrow window the panels become tabs of one column, or they would leave no room to draw."""
        self._folded = []
        narrow = self._window.width() < _ROOM_FOR_TWO_COLUMNS
        for dock, (area, _) in self._homes.items():
            dock.setFloating(False)
            self._window.addDockWidget(RIGHT if narrow else area, dock)
            dock.show()
        docks, homes = list(self._homes), self._homes.values()
        if narrow:
            for before, after in pairwise(docks):
                self._window.tabifyDockWidget(before, after)
            docks[0].raise_()
        widest = int(self._window.width() * _LARGEST_SHARE)
        self._window.resizeDocks(docks, [min(_WIDTHS[area], widest) for area, _ in homes], Qt.Orientation.Horizontal)
        self._share_heights()

    def _docked_at(self, *areas: Qt.DockWidgetArea) -> list[QDockWidget]:
        docked = (dock for dock in self._homes if not dock.isHidden() and not dock.isFloating())
        return [dock for dock in docked if self._window.dockWidgetArea(dock) in areas]

    def _dock_of(self, panel: QWidget) -> QDockWidget:
        return next(dock for dock in self._homes if dock.widget() is panel)

    def _share_heights(self) -> None:
        docks = self._docked_at(LEFT, RIGHT)
        self._window.resizeDocks(docks, [self._homes[dock][1] for dock in docks], Qt.Orientation.Vertical)
