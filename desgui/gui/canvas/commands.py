"""The canvas's commands and gestures as data, for its actions and for the Help dialog."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from desgui.gui.widgets.actions import make_action


class Command(NamedTuple):
    text: str
    icon: str = ""
    keys: tuple[str, ...] = ()
    checkable: bool = False


COMMANDS = {
    "zoom_in": Command("Zoom &In", "magnify-plus-outline", ("Ctrl++", "Ctrl+=")),
    "zoom_out": Command("Zoom &Out", "magnify-minus-outline", ("Ctrl+-",)),
    "actual_size": Command("&Actual Size", "magnify", ("Ctrl+1",)),
    "fit": Command("&Fit to Window", "fit-to-screen-outline", ("Ctrl+0",)),
    "find": Command("&Find State…", "text-search", ("Ctrl+F",)),
    "legend": Command("Show &Legend", checkable=True),
    "lay_out": Command("&Lay Out Automatically", "graph-outline", ("Ctrl+L",)),
    "cut": Command("Cu&t", "content-cut", ("Ctrl+X",)),
    "copy": Command("&Copy", "content-copy", ("Ctrl+C",)),
    "paste": Command("&Paste", "content-paste", ("Ctrl+V",)),
    "duplicate": Command("D&uplicate", "content-duplicate", ("Ctrl+D",)),
    "delete": Command("&Delete", "delete-outline", ("Del", "Backspace")),
    "select_all": Command("Select &All", "select-all", ("Ctrl+A",)),
    "add_state": Command("Add &State", "plus-circle-outline", ("Ins",)),
    "add_note": Command("Add &Note", "format-text", ("Ctrl+Shift+T",)),
    "add_loop": Command("Add L&oop", "restore"),
    "rename": Command("&Rename or Edit Events", "pencil-outline", ("F2", "Return", "Enter")),
    "rename_event": Command("Rename &Event Everywhere", "rename-box", ("Shift+F2",)),
    "initial": Command("&Initial State", keys=("Ctrl+Shift+I",), checkable=True),
    "also_initial": Command("Add to the Initial States"),
    "marked": Command("&Marked State", keys=("Ctrl+Shift+M",), checkable=True),
    "reverse": Command("Re&verse Arrow", "swap-horizontal"),
    "reset_shape": Command("Reset Arrow S&hape", "vector-line"),
    "align_row": Command("Align in a &Row", "align-vertical-center"),
    "align_column": Command("Align in a &Column", "align-horizontal-center"),
    "distribute_row": Command("Distribute &Horizontally", "distribute-horizontal-center"),
    "distribute_column": Command("Distribute &Vertically", "distribute-vertical-center"),
    "spread": Command("Spread O&ut", "arrow-expand-all", ("Ctrl+]",)),
    "gather": Command("Draw &Together", "arrow-collapse-all", ("Ctrl+[",)),
    "snap": Command("&Snap to Grid and States", checkable=True),
}

# Each menu as groups of command names, with a separator between groups.
EDIT_MENU = (
    ("cut", "copy", "paste", "duplicate", "delete", "select_all"),
    ("add_state", "add_loop", "add_note", "rename", "rename_event"),
    ("initial", "also_initial", "marked", "reverse"),
)
ALIGN_COMMANDS = ("align_row", "align_column", "distribute_row", "distribute_column", "spread", "gather")
ARRANGE_MENU = (("lay_out", "reset_shape"), ALIGN_COMMANDS, ("snap",))
VIEW_MENU = (("zoom_in", "zoom_out", "actual_size", "fit"), ("find", "legend"))


class Gesture(NamedTuple):
    what: str
    how: str


GESTURES = (
    Gesture("Add a state", "Double-click empty canvas"),
    Gesture("Add a transition", "Drag from a state's rim to another state"),
    Gesture("Add a loop", "Drag from a state's rim back onto the state"),
    Gesture("Add a state with its transition", "Drag from a state's rim to empty canvas"),
    Gesture("Rename a state, or edit an arrow's events", "Double-click it, or select it and type"),
    Gesture(
        "Switch an observer's sensor on or off", "Point at the state, and click the sensor in the tray that appears"
    ),
    Gesture("Several events on one arrow", "Separate them with commas: a, b"),
    Gesture("Observable, unobservable or fault", "Tab, or click the button under the text"),
    Gesture("A silent move (ε)", "Enter with no text, or type eps"),
    Gesture("Complete a name", "Down and Up, or click the suggestion"),
    Gesture("Keep what you typed", "Enter, or click elsewhere"),
    Gesture("Cancel typing or a drag", "Esc"),
    Gesture("Move states", "Drag by the middle; hold Alt not to snap"),
    Gesture("Nudge states", "Arrow keys; with Shift, one pixel"),
    Gesture("Bend an arrow or turn a loop", "Drag its line"),
    Gesture("Move a label", "Drag it"),
    Gesture("Reconnect an arrow", "Select it, then drag the handle at either end"),
    Gesture("Add a note", "Right-click empty canvas; Shift+Enter starts a new line"),
    Gesture("Select several", "Drag on empty canvas, or Shift+click"),
    Gesture("Zoom at the pointer", "Mouse wheel, or pinch"),
    Gesture("Pan", "Drag with the middle button or with Space held; two fingers on a touchpad"),
)


def action_for(name: str, widget: QWidget, run: Callable[[], object]) -> QAction:
    """Its shortcut works while the widget has the focus, so canvases and tables side by side never clash."""
    command = COMMANDS[name]
    action = make_action(widget, command.text, run, icon=command.icon, keys=command.keys, checkable=command.checkable)
    action.setObjectName(name)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    widget.addAction(action)
    return action
