"""Tabs in a pane, or in two panes."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QIcon, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMenu, QSplitter, QTabBar, QTabWidget, QToolButton, QWidget

from desgui.gui import theme
from desgui.gui.widgets import text

_WIDE_ENOUGH = 1100
_FLATTEST_STACK = 1.7
"""Width over height. In a flatter area, stacked panes would be mere strips."""


class TabArea(QSplitter):
    """A tab gets `close()` before it is deleted, so its `closeEvent` can stop its jobs."""

    current_changed = Signal()
    turned = Signal()
    """`stacks` has changed."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setChildrenCollapsible(False)
        self.panes = (self._new_pane(), self._new_pane())
        self._active = self.panes[0]
        self._announced: QWidget | None = None
        self._stacking_chosen: bool | None = None
        self.panes[1].hide()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    @property
    def is_split(self) -> bool:
        return all(pane.count() for pane in self.panes)

    @property
    def stacks(self) -> bool:
        """Whether two panes go one above the other."""
        return self.orientation() == Qt.Orientation.Vertical

    def choose_stacking(self, stacks: bool) -> None:
        """From now on, whatever the width."""
        self._stacking_chosen = stacks
        self._orient()

    def widgets(self) -> list[QWidget]:
        return [widget for pane in self.panes for i in range(pane.count()) if (widget := pane.widget(i)) is not None]

    def current(self) -> QWidget | None:
        return self._active.currentWidget()

    def add(self, widget: QWidget, title: str, icon: QIcon, *, beside: bool = False) -> None:
        pane = self._other(self._active) if beside and self._active.count() else self._active
        index = pane.addTab(widget, icon, "")
        pane.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, self._close_button(widget))
        self.set_title(widget, title)
        self.show_tab(widget)

    def show_tab(self, widget: QWidget, *, beside: bool = False) -> None:
        """With `beside`, the current tab stays in view next to it."""
        pane = self._pane_of(widget)
        if beside and pane is self._active and widget is not self.current():
            self.move_across(widget)
            return
        self._active = pane
        pane.setCurrentWidget(widget)
        self._settle()
        widget.setFocus()

    def set_title(self, widget: QWidget, title: str) -> None:
        pane = self._pane_of(widget)
        widget.setWindowTitle(title)
        pane.setTabText(pane.indexOf(widget), text.menu_text(text.shortened(title)))
        pane.setTabToolTip(pane.indexOf(widget), text.tooltip(title))

    def move_across(self, widget: QWidget) -> None:
        pane = self._pane_of(widget)
        icon = pane.tabIcon(pane.indexOf(widget))
        pane.removeTab(pane.indexOf(widget))
        self._active = self._other(pane)
        self.add(widget, widget.windowTitle(), icon)

    def join(self) -> None:
        """Gather all tabs in one pane."""
        current = self.current()
        for widget in self.widgets():
            if self._pane_of(widget) is self.panes[1]:
                self.move_across(widget)
        if current is not None:
            self.show_tab(current)

    def step(self, by: int) -> None:
        widgets, current = self.widgets(), self.current()
        if current is not None:
            self.show_tab(widgets[(widgets.index(current) + by) % len(widgets)])

    def close_tab(self, widget: QWidget) -> None:
        widget.close()
        pane = self._pane_of(widget)
        pane.removeTab(pane.indexOf(widget))
        widget.deleteLater()
        self._settle()

    def close_current(self) -> None:
        if widget := self.current():
            self.close_tab(widget)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._orient()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.widgets():
            with QPainter(self) as painter:
                painter.setPen(self.palette().placeholderText().color())
                advice = "Click a plant or an observer under Project, or choose New Plant."
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, advice)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(watched, QTabBar) and isinstance(event, QMouseEvent):
            index = watched.tabAt(event.position().toPoint())
            released = event.type() == QEvent.Type.MouseButtonRelease
            if released and event.button() == Qt.MouseButton.MiddleButton and index >= 0:
                watched.tabCloseRequested.emit(index)
                return True
        return False

    def _new_pane(self) -> QTabWidget:
        pane = QTabWidget(self, documentMode=True, movable=True)
        pane.currentChanged.connect(self._announce)
        pane.tabCloseRequested.connect(partial(self._close_at, pane))
        pane.tabBarClicked.connect(partial(self._show_at, pane))
        pane.tabBar().installEventFilter(self)
        pane.tabBar().setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pane.tabBar().customContextMenuRequested.connect(partial(self._show_menu, pane))
        self.addWidget(pane)
        return pane

    def _close_button(self, widget: QWidget) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setIcon(theme.icon("close"))
        button.setFixedSize(18, 18)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setToolTip("Close this tab")
        button.clicked.connect(lambda: self.close_tab(widget))
        return button

    def _close_at(self, pane: QTabWidget, index: int) -> None:
        if widget := pane.widget(index):
            self.close_tab(widget)

    def _show_at(self, pane: QTabWidget, index: int) -> None:
        if widget := pane.widget(index):
            self.show_tab(widget)

    def _show_menu(self, pane: QTabWidget, place: QPoint) -> None:
        if widget := pane.widget(pane.tabBar().tabAt(place)):
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            title = "Move to the Other Pane" if self.is_split else "Show in a Second Pane"
            menu.addAction(title, partial(self.move_across, widget)).setEnabled(len(self.widgets()) > 1)
            if self.is_split:
                title = "Put the Panes Side by Side" if self.stacks else "Put One Pane Above the Other"
                menu.addAction(title, partial(self.choose_stacking, not self.stacks))
            menu.addAction("Close", partial(self.close_tab, widget))
            menu.popup(pane.tabBar().mapToGlobal(place))

    def _pane_of(self, widget: QWidget) -> QTabWidget:
        return next(pane for pane in self.panes if pane.indexOf(widget) >= 0)

    def _other(self, pane: QTabWidget) -> QTabWidget:
        return next(other for other in self.panes if other is not pane)

    def _settle(self) -> None:
        """Hide an empty pane, and share the room evenly when the second one appears."""
        if not self._active.count():
            self._active = next((pane for pane in self.panes if pane.count()), self.panes[0])
        newly_split = self.is_split and any(pane.isHidden() for pane in self.panes)
        for pane in self.panes:
            pane.setVisible(bool(pane.count()) or pane is self._active)
        if newly_split:
            self._share_evenly()
        self.update()
        self._announced = self.current()
        self.current_changed.emit()

    def _orient(self) -> None:
        """Diagrams run from left to right, so in a narrow window two of them read better one above the other."""
        narrow = self.width() < min(_WIDE_ENOUGH, _FLATTEST_STACK * self.height())
        stacks = narrow if self._stacking_chosen is None else self._stacking_chosen
        if stacks != self.stacks:
            self.setOrientation(Qt.Orientation.Vertical if stacks else Qt.Orientation.Horizontal)
            self._share_evenly()
            self.turned.emit()

    def _share_evenly(self) -> None:
        self.setSizes([self.height() if self.stacks else self.width()] * len(self.panes))

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        for pane in self.panes:
            if new is not None and pane.isAncestorOf(new):
                self._active = pane
                self._announce()

    def _announce(self) -> None:
        if self.current() is not self._announced:
            self._announced = self.current()
            self.current_changed.emit()
