"""Help on gestures, shortcuts and terms, and the About box."""

import platform
from collections.abc import Iterable
from functools import partial
from itertools import starmap

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTabWidget, QTextBrowser, QVBoxLayout, QWidget

from desgui.gui import canvas
from desgui.gui.widgets import text
from desgui.gui.widgets.menu_bar import MenuBar
from desgui.version import __version__

GESTURES, SHORTCUTS, GLOSSARY = range(3)

_GESTURES = (
    *((gesture.what, gesture.how + ".") for gesture in canvas.GESTURES),
    ("See two tabs at once", "Use View ▸ Split View, or right-click a tab or an automaton in the project."),
    ("Give a model a fault", "Right-click a state, an arrow or an event, and choose Add a Fault."),
    ("Type a model", "Open View ▸ Tables and fill in the last row. New names create states and events."),
    ("Paste a model", "Copy three columns (from, event, to) in a spreadsheet and paste them into the table."),
)

_SIMULATOR_KEYS = (
    ("↑ ↓, Enter", "Choose a step in the list and fire it; on the lamps, choose a sensor and switch it"),
    ("← →", "Step back and forth"),
    ("Home, End", "Go to either end of the run"),
    ("P", "Play or pause"),
    ("I", "Inject the fault at the next chance"),
    ("R", "Start again"),
)

_GLOSSARY = (
    ("Plant", "An automaton that models the system, faults included. It may be nondeterministic."),
    ("System", "The ticked plants running in parallel. They move together on each event that they share."),
    ("Sensor", "The means to see one observable event. It can be on or off, and has a cost while it is on."),
    ("Unobservable", "An event that has no sensor. The silent move ε has no name either, and is never shared."),
    ("Fault", "An unobservable event that is to be detected. Faults of one fault type need not be told apart."),
    (
        "Observer",
        "A deterministic automaton whose states say which sensors are on. Only an event that it watches can move it. "
        "With one state it is a fixed sensor set.",
    ),
    (
        "Diagnosable",
        "No run that goes on long enough after a fault looks the same, through the sensors, as a run without it.",
    ),
    (
        "Delay k",
        "How many steps after a fault it must be certain. By default every step counts, seen or not. "
        "A plant that deadlocks is taken to go on with silent steps.",
    ),
    (
        "Clock",
        "The steps that count towards the delay of a fault type: all, or only those of the failing plants (local), "
        "less the ignored events. Once none of them can occur again, every step counts.",
    ),
    ("Seen as", "An event that is seen as another shares that one's sensor, so an observer cannot tell them apart."),
    ("Witness", "Two runs that look the same, one with the fault and one without: the reason for a “no”."),
    ("Estimate", "The states that the plant may be in, given what has been seen, with and without each fault."),
    ("Diagnoser", "An automaton that follows the estimate. It raises the alarm once a fault type is certain."),
    ("Twin plant", "Two copies of the plant that show the same observation. A witness is a path in it."),
    (
        "Mean cost",
        "The average cost for each step of the sensors that are on, in the long run, on the costliest run. "
        "What happens only a few times does not count.",
    ),
    ("Peak cost", "The most that the sensors that are on cost at any one moment."),
    ("Lower bound", "A cost that no observer can beat. An observer that meets it is proven optimal."),
    (
        "Winning",
        "A choice of sensors is winning if every fault can still be diagnosed within k steps after it, "
        "whatever the plant does. Otherwise it is losing.",
    ),
    ("Most permissive observer", "All winning choices at once. Every observer with delay k stays within it."),
    ("Deadlock", "A state with no way out."),
)


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget, actions: Iterable[QAction], page: int) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("desgui Help")
        self.pages = QTabWidget()
        for title, rows in (("Gestures", _GESTURES), ("Shortcuts", _shortcuts(actions)), ("Glossary", _GLOSSARY)):
            browser = QTextBrowser()
            browser.setHtml(f'<table cellpadding="5">{"".join(starmap(_row, rows))}</table>')
            self.pages.addTab(browser, title)
        self.pages.setCurrentIndex(page)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.pages)
        layout.addWidget(buttons)
        self.resize(720, min(600, parent.height()))


def fill_help_menu(menus: MenuBar, window: QWidget) -> None:
    def show(page: int) -> None:
        HelpDialog(window, menus.all_actions(), page).show()

    add = partial(menus.add, menus.help, when=None)
    add("&Gestures", partial(show, GESTURES), "F1")
    add("&Shortcuts", partial(show, SHORTCUTS))
    add("G&lossary", partial(show, GLOSSARY))
    menus.help.addSeparator()
    add("&About desgui", partial(_show_about, window)).setMenuRole(QAction.MenuRole.AboutRole)


def _show_about(parent: QWidget) -> None:
    about = (
        f"desgui {__version__}\n\n"
        "Fault diagnosis of discrete event systems, after F. Cassez and S. Tripakis, "
        "“Fault Diagnosis with Dynamic Observers” (WODES 2008).\n\n"
        f"Free software under the MIT licence. It runs on Python {platform.python_version()} and uses "
        f"Qt {qVersion()} through PySide6 (LGPL 3), Graphviz (EPL) and Material Design Icons (Apache 2.0)."
    )
    text.message_box(parent, "About desgui", about, icon=QMessageBox.Icon.Information).open()


def _shortcuts(actions: Iterable[QAction]) -> list[tuple[str, str]]:
    """Taken from the actions themselves, so that the list is right on every system."""
    native = QKeySequence.SequenceFormat.NativeText
    window = [(action.shortcut().toString(native), action.iconText()) for action in actions]
    drawing = [
        (QKeySequence(command.keys[0]).toString(native), command.text.replace("&", "").rstrip("…"))
        for command in canvas.COMMANDS.values()
        if command.keys
    ]
    rows = (("Window", ""), *(row for row in window if row[0]), ("Canvas", ""), *drawing)
    return [*rows, ("Simulator", ""), *_SIMULATOR_KEYS]


def _row(term: str, meaning: str) -> str:
    """A term with no meaning is a heading."""
    if not meaning:
        return f'<tr><td colspan="2"><h3>{text.escaped(term)}</h3></td></tr>'
    return f"<tr><td><b>{text.escaped(term)}</b></td><td>{text.escaped(meaning)}</td></tr>"
