"""Working the analysis panel as a user does."""

from xml.etree import ElementTree

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

from desgui.gui.analysis.system_tab import SystemTab
from desgui.gui.files.picture_dialog import PictureDialog
from desgui.gui.tabs.automaton_tab import AutomatonTab
from tests.gui import shell_helpers
from tests.gui.canvas import gestures
from tests.gui.shell_helpers import PATIENCE, answering, naming_file, open_files


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot = qtbot
        self.window = window
        self.workspace = window.workspace
        self.panel = window.analyses.panel
        self.checking, self.synthesis, self.comparing = self.panel.checking, self.panel.synthesis, self.panel.comparing

    def open(self, project):
        shell_helpers.show_project(self.window, project)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def click(self, widget):
        """Turning to its page first, if it is in the panel."""
        self._turn_to(widget)
        QApplication.processEvents()
        assert widget.isVisible() and widget.isEnabled()
        # The left end is where a check box takes clicks.
        shell_helpers.click(widget, widget.rect().center() - QPoint(widget.width() // 2 - 8, 0))

    def enter(self, field, value):
        self._turn_to(field)
        shell_helpers.focus(field)
        field.selectAll()
        QTest.keyClicks(field, str(value))
        QTest.keyClick(field, Qt.Key.Key_Tab)

    def pick(self, combo, words):
        self._turn_to(combo)
        QTest.keyClick(combo, Qt.Key.Key_Home)
        for _ in range(combo.findText(words, Qt.MatchFlag.MatchContains)):
            QTest.keyClick(combo, Qt.Key.Key_Down)
        assert words in combo.currentText()

    def answer(self, button, card):
        self.click(button)
        self.wait(lambda: not card.running)
        return card.result

    def check(self):
        return self.answer(self.checking.check_button, self.checking.verdict)

    def synthesize(self, k):
        self.enter(self.synthesis.delay, k)
        return self.answer(self.synthesis.synthesize_button, self.synthesis.outcome)

    def choose_from(self, button, title):
        """The menu of a button runs an event loop of its own, so it is opened directly."""
        self._turn_to(button)
        menu = button.menu()
        menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
        gestures.choose(menu, title)

    def show(self, title):
        self.choose_from(self.checking.show_button, title)
        self.wait(lambda: not self.checking.drawing.running)
        return self.workspace.tabs.current()

    def drawn_on(self, automaton):
        """The overlay on the automaton's own diagram, which must be in view."""
        for tab in self.workspace.tabs.widgets():
            if isinstance(tab, SystemTab) and tab.isVisible():
                return tab.panes[automaton.key].view.overlay()
        (tab,) = (t for t in self.workspace.tabs.widgets() if isinstance(t, AutomatonTab) and t.key == automaton.key)
        assert tab.isVisible()
        return tab.view.overlay()

    def _turn_to(self, widget):
        for index in range(self.panel.count()):
            page = self.panel.widget(index)
            if isinstance(page, QScrollArea) and page.isAncestorOf(widget):
                shell_helpers.click(self.panel.tabBar(), self.panel.tabBar().tabRect(index).center())
                page.ensureWidgetVisible(widget)


def export_and_reopen(user, folder):
    """Returns what the exported observer checks and costs to."""
    export = user.synthesis.outcome.export_button
    for suffix in ("png", "svg"):

        def choose_format(dialog, suffix=suffix):
            assert isinstance(dialog, PictureDialog)
            user.pick(dialog.formats, suffix.upper())
            dialog.accept()

        with answering(choose_format, naming_file(folder / f"observer.{suffix}")):
            user.choose_from(export, "Picture (PNG, SVG, PDF, TikZ)…")
    with answering(naming_file(folder / "observer.json")):
        user.choose_from(export, "JSON…")
    user.wait((folder / "observer.json").exists)
    assert QImage(str(folder / "observer.png")).width() > 100
    assert ElementTree.parse(folder / "observer.svg").getroot().tag.endswith("svg")

    user.window.file.may_discard = lambda: True
    open_files(user.qtbot, user.window, folder / "observer.json")
    user.pick(user.checking.chooser.kind, "Observer")
    return user.check().min_delay, user.answer(user.checking.cost_button, user.checking.cost).mean_cost
