"""Working a canvas as a user does, with real mouse and key events. Positions are (x, y) in the widget."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desgui.layout.geometry import point_along
from desgui.model import EventKind

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
ALT = Qt.KeyboardModifier.AltModifier


def activate(canvas):
    """Shortcuts and focus work only in the active window."""
    window = canvas.window()
    window.show()
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    canvas.setFocus()


def wait_for_layout(qtbot, canvas):
    qtbot.waitUntil(lambda: not canvas.laying_out, timeout=60_000)


def on_screen(canvas, point):
    position = canvas.to_widget(point)
    return round(position.x()), round(position.y())


def state_spot(canvas, name):
    """On the state's name, clear of its chips."""
    return on_screen(canvas, canvas.scene.sheet.bodies[name].words[0].box.centre)


def rim_spot(canvas, name, towards=1):
    return on_screen(canvas, canvas.scene.sheet.bodies[name].outline.rim(towards))


def line_spot(canvas, source, target, share=0.5):
    return on_screen(canvas, point_along(canvas.scene.sheet.arrows[source, target].route.line, share)[0])


def label_spot(canvas, source, target):
    return on_screen(canvas, canvas.scene.sheet.arrows[source, target].label.centre)


def hover(canvas, spot):
    QTest.mouseMove(canvas, QPoint(*spot))


def click(canvas, spot, modifiers=PLAIN):
    QTest.mouseClick(canvas, LEFT, modifiers, QPoint(*spot))


def double_click(canvas, spot):
    click(canvas, spot)
    QTest.mouseDClick(canvas, LEFT, PLAIN, QPoint(*spot))
    QTest.mouseRelease(canvas, LEFT, PLAIN, QPoint(*spot))


def drag(canvas, start, *stops, button=LEFT, modifiers=PLAIN, release=True):
    QTest.mousePress(canvas, button, modifiers, QPoint(*start))
    for stop in stops:
        QTest.mouseMove(canvas, (QPoint(*start) + QPoint(*stop)) / 2)
        QTest.mouseMove(canvas, QPoint(*stop))
        start = stop
    if release:
        QTest.mouseRelease(canvas, button, modifiers, QPoint(*start))


def turn_wheel(canvas, spot, notches, modifiers=PLAIN):
    position, buttons, phase = QPointF(*spot), Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    turn = QPoint(0, 120 * notches)
    event = QWheelEvent(position, canvas.mapToGlobal(position), QPoint(), turn, buttons, modifiers, phase, False)
    QApplication.sendEvent(canvas, event)


def focused(canvas):
    return canvas.window().focusWidget() or canvas


def press(canvas, *shortcuts):
    """Keys such as "Ctrl+D" or "Esc", to whatever has the focus."""
    for shortcut in shortcuts:
        combination = QKeySequence(shortcut)[0]
        QTest.keyClick(focused(canvas), combination.key(), combination.keyboardModifiers())


def type_text(canvas, text):
    for letter in text:
        if letter.isascii():
            QTest.keyClicks(focused(canvas), letter)
        else:
            QTest.sendKeyEvent(QTest.KeyAction.Click, focused(canvas), Qt.Key.Key_unknown, letter, PLAIN)


def type_events(editor, text, kind=None):
    """Type into the open entry, Tab to `kind` for the last name, and press Enter. No text gives ε."""
    type_text(editor, text)
    for _ in EventKind if kind else ():
        if not editor.inline_editor.entry.kind_buttons[EventKind(kind)].isChecked():
            press(editor, "Tab")
    press(editor, "Return")


def draw_state(editor, spot):
    """Returns the new state's name."""
    before = set(editor.automaton.state_named)
    double_click(editor, spot)
    (name,) = set(editor.automaton.state_named) - before
    return name


def drag_transition(editor, source, target):
    """From a rim to a state, given by name, or to a spot on empty canvas. The entry for its events is left open."""
    editor.window().isActiveWindow() or activate(editor)
    if target == source:
        x, y = start = rim_spot(editor, source, -1j)
        drag(editor, start, (x, y - 20), state_spot(editor, source))
    else:
        end = state_spot(editor, target) if isinstance(target, str) else target
        towards = complex(*end) - complex(*state_spot(editor, source))
        drag(editor, rim_spot(editor, source, towards), end)


def draw_transition(editor, source, target, events, kind=None):
    """Returns the target's name, which is new if `target` is a spot."""
    drag_transition(editor, source, target)
    type_events(editor, events, kind)
    return target if isinstance(target, str) else editor.automaton.states[-1].name


def toggle_chip(editor, state, sensor):
    (chip,) = (chip for chip in editor.scene.sheet.bodies[state].chips if chip.name == sensor)
    click(editor, on_screen(editor, chip.box.centre))


def tray_spot(editor, sensor):
    (chip,) = (chip for chip in editor.trays.current().chips if chip.name == sensor)
    return round(chip.box.centre.real), round(chip.box.centre.imag)


def switch_sensor(editor, state, sensor):
    """In the tray that appears when the pointer is on the state."""
    hover(editor, state_spot(editor, state))
    hover(editor, spot := tray_spot(editor, sensor))
    click(editor, spot)


def click_arrow(canvas, source, target):
    click(canvas, label_spot(canvas, source, target))


def open_menu(canvas, spot):
    position = QPoint(*spot)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, position, canvas.mapToGlobal(position))
    QApplication.sendEvent(canvas, event)
    return QApplication.activePopupWidget()


def choose(menu, *texts):
    """Pick an item, by way of its submenus."""
    for text in texts:
        (action,) = (action for action in menu.actions() if action.text().replace("&", "") == text)
        assert action.isEnabled()
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Return)
        menu = action.menu()


def draw_figure_1(editor):
    """The plant of the paper, on an empty canvas of at least 520 by 300 pixels."""
    start = draw_state(editor, (70, 170))
    state = draw_transition(editor, start, (190, 100), "f", "fault")
    state = draw_transition(editor, state, (310, 100), "a")
    state = draw_transition(editor, state, (430, 100), "b")
    draw_transition(editor, state, state, "")
    state = draw_transition(editor, start, (190, 240), "b")
    state = draw_transition(editor, state, (310, 240), "a")
    draw_transition(editor, state, state, "")


def draw_figure_2(editor):
    """The observer of the paper: watch a, then b, then nothing."""
    state = draw_state(editor, (80, 150))
    state = draw_transition(editor, state, (240, 150), "a")
    draw_transition(editor, state, (400, 150), "b")
