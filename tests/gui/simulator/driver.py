"""Working the simulator as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desgui.gui.simulator import TAB_NAME
from tests.gui.canvas import gestures
from tests.gui.shell_helpers import PATIENCE, click, focus, press, show_project


class Driver:
    def __init__(self, qtbot, window, project=None):
        self.qtbot, self.window = qtbot, window
        if project is not None:
            show_project(window, project)
        focus(window)
        press("F9")
        self.tab = window.workspace.tab_named(TAB_NAME)
        self.session, self.side_panel = self.tab.session, self.tab.side_panel
        self.settle()

    @property
    def word(self):
        return " ".join(frame.event or "ε" for frame in self.session.recording.run()[1:])

    @property
    def verdict(self):
        return self.side_panel.verdicts[self.session.fault_type].headline.text()

    @property
    def notice(self):
        return self.tab.banner.label.text() if self.tab.banner.isVisible() else ""

    @property
    def status(self):
        return self.window.statusBar().currentMessage()

    def view(self, index=0):
        return list(self.tab.diagrams.plants.values())[index].view

    def settle(self):
        panes = (*self.tab.diagrams.plants.values(), self.tab.diagrams.observer)
        self.wait(lambda: not self.tab.busy and not any(pane.view.laying_out for pane in panes))
        QApplication.processEvents()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def press(self, *keys):
        for key in keys:
            press(key)
            self.settle()

    def click(self, widget, place=None):
        click(widget, place)
        self.settle()

    def click_arrow(self, source, target, index=0):
        gestures.click(self.view(index), gestures.line_spot(self.view(index), source, target))
        self.settle()

    def click_row(self, view, start):
        (item,) = view.findItems(start, Qt.MatchFlag.MatchStartsWith)
        view.scrollToItem(item)
        self.click(view.viewport(), view.visualItemRect(item).center())

    def fire(self, *starts):
        for start in starts:
            self.click_row(self.side_panel.moves, start)

    def choose_observer(self, name):
        box = self.tab.top_bar.observers
        # Letters typed soon after earlier ones would extend that search, so pick from the open list.
        box.showPopup()
        QTest.keyClick(box.view(), Qt.Key.Key_Home)
        for _ in range(box.count()):
            if box.view().currentIndex().data() != name:
                QTest.keyClick(box.view(), Qt.Key.Key_Down)
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        self.settle()
        assert box.currentText() == name

    def set_k(self, k):
        focus(self.tab.top_bar.delay)
        self.tab.top_bar.delay.selectAll()
        QTest.keyClicks(self.tab.top_bar.delay, str(k))
        self.press("Return")

    def trace_menu(self, title):
        menu = self.tab.top_bar.menu
        menu.aboutToShow.emit()
        actions = (*menu.actions(), *self.tab.top_bar.earlier.actions())
        (action,) = (action for action in actions if action.text().replace("&", "").startswith(title))
        assert action.isEnabled()
        action.trigger()
        self.settle()
