"""The window's menus and toolbar, for the parts of the editor to fill."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QToolButton

from desgui.gui.widgets.actions import Keys, make_action

Condition = Callable[[], object]


class MenuBar(QObject):
    refreshed = Signal()

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.has_project = False
        self._bar = window.menuBar()
        self._conditions: dict[QAction, Condition] = {}
        self.file, self.edit, self.view, self.model, self.analysis, self.help = (
            self._bar.addMenu(title) for title in ("&File", "&Edit", "&View", "&Model", "&Analysis", "&Help")
        )
        self.toolbar = window.addToolBar("Toolbar")
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))

    def add(
        self,
        menu: QMenu,
        title: str,
        slot: Callable[[], object],
        *keys: Keys,
        icon: str = "",
        tip: str = "",
        when: Condition | None = lambda: True,
        checked: Condition | None = None,
    ) -> QAction:
        """An action with an icon is also in the toolbar. It needs a project, unless `when` is None."""
        action = make_action(self, title, slot, icon=icon, keys=keys, tip=tip, checkable=checked is not None)
        menu.addAction(action)
        if icon:
            self.toolbar.addAction(action)
        if when is not None:
            self._conditions[action] = when
        if checked is not None:
            self.refreshed.connect(lambda: action.setChecked(bool(checked())))
            action.triggered.connect(self.refresh)
        return action

    def label(self, *actions: QAction) -> None:
        """Put words beside icons that do not speak for themselves."""
        for button in map(self.toolbar.widgetForAction, actions):
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def all_actions(self) -> Iterator[QAction]:
        # Not by `action.menu()`: some versions of PySide then take the menu for their own, and delete it.
        menus = self._bar.findChildren(QMenu)
        submenus = {menu.menuAction() for menu in menus}
        return (action for menu in menus for action in menu.actions() if action not in submenus)

    def refresh(self) -> None:
        """Enable and tick what applies now."""
        for action, condition in self._conditions.items():
            action.setEnabled(self.has_project and bool(condition()))
        self.analysis.setEnabled(self.has_project)
        self.refreshed.emit()
