"""Working the main window, its tables and its dialogs as a user does."""

from contextlib import contextmanager

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QFileDialog, QLineEdit, QMessageBox

from desgui.gui.files.origin import Origin
from desgui.model import Event, Observer, Plant, Project, State, Transition

PATIENCE = 30_000
Key = Qt.Key


def paper_project():
    """Figures 1 and 2 of the paper, already laid out."""
    places = {"0": (0, 0), "1": (120, -60), "2": (240, -60), "3": (360, -60), "4": (120, 60), "5": (240, 60)}
    moves = ["0 f 1", "1 a 2", "2 b 3", "3 ε 3", "0 b 4", "4 a 5", "5 ε 5"]
    plant = Plant(
        "B",
        tuple(State(name, initial=name == "0", position=place) for name, place in places.items()),
        tuple(Transition(s, None if e == "ε" else e, t) for s, e, t in map(str.split, moves)),
    )
    watches = [{"a"}, {"b"}, set()]
    observer = Observer(
        "Obs",
        tuple(State(str(n), initial=n == 0, watch=frozenset(w), position=(n * 120, 0)) for n, w in enumerate(watches)),
        (Transition("0", "a", "1"), Transition("1", "b", "2")),
    )
    return Project((Event("a"), Event("b"), Event("f", "fault")), (plant,), (observer,))


def show_project(window, project):
    """Put a project into the window as if it had just been opened."""
    window.opener.opening.emit()
    window.file.show(project, Origin())
    QApplication.processEvents()


def open_files(qtbot, window, *paths):
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE):
        window.opener.open(paths)


def focus(widget):
    widget.window().activateWindow()
    assert QTest.qWaitForWindowActive(widget.window())
    widget.setFocus()


def _keyboard_target():
    if QApplication.activePopupWidget() is None and QApplication.focusWidget() is None:
        # With no window manager, nothing hands the keyboard back after a popup or a dialog.
        (window,) = (w for w in QApplication.topLevelWidgets() if w.isVisible() and w.parent() is None)
        focus(window.focusWidget() or window)
    popup = QApplication.activePopupWidget()
    return (popup.focusWidget() or popup) if popup else QApplication.focusWidget()


def press(keys):
    """A shortcut or a key, such as "Ctrl+S", sent to whatever has the keyboard."""
    QTest.keySequence(_keyboard_target(), QKeySequence(keys))
    QApplication.processEvents()


def type_text(typed):
    """Tabs and newlines are the Tab and Return keys."""
    for character in typed:
        key = {"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(character, character)
        QTest.keyClick(_keyboard_target(), key)
        QApplication.processEvents()


def click(widget, place=None):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=place or widget.rect().center())


def click_cell(view, row, column):
    click(view.viewport(), view.visualRect(view.model().index(row, column)).center())


def click_tick(view, rectangle):
    place = rectangle.center()
    place.setX(rectangle.left() + 10)
    click(view.viewport(), place)


def click_button(dialog, title):
    (button,) = (b for b in dialog.findChildren(QAbstractButton) if b.text().replace("&", "").strip() == title)
    click(button)


def choose_menu(window, title):
    (action,) = (action for action in window.menus.all_actions() if action.text().replace("&", "").startswith(title))
    assert action.isEnabled()
    action.trigger()


def choose_in_context_menu(widget, place, title):
    QApplication.sendEvent(widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, widget.mapToGlobal(place)))
    menu = QApplication.activePopupWidget()
    (action,) = (action for action in menu.actions() if action.text().replace("&", "").startswith(title))
    click(menu, menu.actionGeometry(action).center())


def shown_dialog(qtbot, kind=QMessageBox):
    qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), kind), timeout=PATIENCE)
    return QApplication.activeModalWidget()


def naming_file(path, file_type=None):
    def answer(dialog):
        assert isinstance(dialog, QFileDialog)
        if file_type:
            types = dialog.findChild(QComboBox, "fileTypeCombo")
            types.setCurrentIndex(types.findText(file_type, Qt.MatchFlag.MatchContains))
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return answer


@contextmanager
def answering(*answers):
    """Answer the dialogs that open meanwhile, each by the title of a button or by a function."""
    waiting = list(answers)

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is not None:
            try:
                answer = waiting.pop(0)
                click_button(dialog, answer) if isinstance(answer, str) else answer(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()

    timer = QTimer(interval=5)
    timer.timeout.connect(look)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
    assert not waiting, "a dialog did not appear"
