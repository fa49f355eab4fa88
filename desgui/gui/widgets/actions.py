"""Making actions."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from desgui.gui import theme
from desgui.gui.widgets import text

Keys = str | QKeySequence.StandardKey


def make_action(
    parent: QObject,
    title: str,
    slot: Callable[[], object],
    *,
    icon: str = "",
    keys: Sequence[Keys] = (),
    tip: str = "",
    checkable: bool = False,
) -> QAction:
    """An action whose tooltip explains it and gives its shortcut."""
    action = QAction(title, parent)
    action.triggered.connect(lambda _checked=False: slot())
    action.setCheckable(checkable)
    if icon:
        action.setIcon(theme.icon(icon))
        action.setIconVisibleInMenu(not checkable)
    shortcuts: list[QKeySequence] = []
    for key in keys:
        bindings = [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        # Qt takes a shortcut that is listed twice for an ambiguous one.
        shortcuts += [binding for binding in bindings if binding not in shortcuts]
    action.setShortcuts(shortcuts)
    shortcut = f" ({shortcuts[0].toString(QKeySequence.SequenceFormat.NativeText)})" if shortcuts else ""
    action.setToolTip(text.tooltip((tip or action.iconText()) + shortcut))
    return action
