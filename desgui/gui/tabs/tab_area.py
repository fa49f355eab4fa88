"""Tabs in a pane, or in two panes."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QIcon, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMenu, QSplitter, QTabBar, QTabWidget, QToolButton, QWidget

from desgui.gui import theme
from desgui.gui.canvas import DiagramView
from desgui.gui.tabs.automaton_tab import AutomatonTab
from desgui.gui.tabs.room import narrow_beside, needed_size, scale_in, split_of, views_in
from desgui.gui.widgets import text


class TabArea(QSplitter):
    """A tab gets `close()` before it is deleted, so its `closeEvent` can stop its jobs."""

    current_changed = Signal()
    turned = Signal()
    """`stacks` has changed."""
    crowded = Signal(bool)
    """True once a split or a result needs more room to be read; False when a lone automaton is on view again."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setChildrenCollapsible(False)
        self.panes = (self._new_pane(), self._new_pane())
        self._active = self.panes[0]
        self._announced: QWidget | None = None
        self._stacking_chosen: bool | None = None
        self._was_crowded = False
        # Deferred, so that new tabs have their contents and their sizes.
        self._arranging = QTimer(self, singleShot=True, interval=0)
        self._arranging.timeout.connect(self._arrange)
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
        """From now on, whatever the shapes."""
        self._stacking_chosen = stacks
        self._arrange_soon()

    def widgets(self) -> list[QWidget]:
        return [widget for pane in self.panes for i in range(pane.count()) if (widget := pane.widget(i)) is not None]

    def current(self) -> QWidget | None:
        return self._active.currentWidget()

    def on_view(self) -> list[QWidget]:
        return [widget for pane in self.panes if (widget := pane.currentWidget()) is not None]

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

    def suit_layout(self, view: DiagramView) -> None:
        """Lay out a result so that it fits beside the other tab on view, once the side panels have made room."""
        room = QSize(self.mapTo(self.window(), self.rect().topRight()).x(), self.height())
        for other in self.on_view():
            if not other.isAncestorOf(view):
                narrow_beside(view, other, room)

    def step(self, by: int) -> None:
        widgets, current = self.widgets(), self.current()
        if current is not None:
            self.show_tab(widgets[(widgets.index(current) + by) % len(widgets)])

    def close_tab(self, widget: QWidget) -> None:
        pane, active, focused = self._pane_of(widget), self._active, self.window().focusWidget()
        had_keyboard = focused is not None and pane.isAncestorOf(focused)
        widget.close()
        pane.removeTab(pane.indexOf(widget))
        widget.deleteLater()
        self._active = active
        self._settle()
        if had_keyboard and (current := self.current()):
            current.setFocus()

    def close_current(self) -> None:
        if widget := self.current():
            self.close_tab(widget)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # A line of text that comes or goes below must not move the panes under the user's hand.
        if event.size().width() != event.oldSize().width():
            self._arrange_soon()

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
        pane.currentChanged.connect(self._arrange_soon)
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
        was_split = not any(pane.isHidden() for pane in self.panes)
        for pane in self.panes:
            pane.setVisible(bool(pane.count()) or pane is self._active)
        if self.is_split != was_split:
            self._share(0.5)
            for widget in self.widgets():
                if isinstance(widget, AutomatonTab):
                    widget.view.fit_readably()
        self.update()
        self._announced = self.current()
        self.current_changed.emit()

    def _arrange_soon(self) -> None:
        self._arranging.start()

    def _arrange(self) -> None:
        """Split the way that suits the shapes of the diagrams, and ask for more room if they need it."""
        panes = [pane for pane in self.panes if pane.count()]
        for view in (view for pane in panes for view in views_in(pane)):
            view.laid_out.connect(self._arrange_soon, Qt.ConnectionType.UniqueConnection)
        needs = list(map(needed_size, panes))
        if self.is_split:
            ways = (False, True) if self._stacking_chosen is None else (self._stacking_chosen,)
            scale, stacks, share = max(split_of(self.size(), *needs, stacks=way) for way in ways)
            if stacks != self.stacks:
                self.setOrientation(Qt.Orientation.Vertical if stacks else Qt.Orientation.Horizontal)
                self.turned.emit()
            self._share(share)
            crowded = self._was_crowded or scale < 1
        else:
            shows_result = bool(panes) and not isinstance(self.current(), AutomatonTab)
            crowded = shows_result and (self._was_crowded or scale_in(self.size(), needs[0]) < 1)
        if crowded != self._was_crowded:
            self._was_crowded = crowded
            self.crowded.emit(crowded)

    def _share(self, first: float) -> None:
        room = self.height() if self.stacks else self.width()
        self.setSizes([round(room * first), round(room * (1 - first))])

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        for pane in self.panes:
            if new is not None and pane.isAncestorOf(new):
                self._active = pane
                self._announce()

    def _announce(self) -> None:
        if self.current() is not self._announced:
            self._announced = self.current()
            self.current_changed.emit()
