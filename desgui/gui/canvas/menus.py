"""The editor's context menus."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import QMenu, QWidget

from desgui.gui.canvas.commands import ALIGN_COMMANDS
from desgui.gui.canvas.edits import Edits
from desgui.gui.canvas.inline_editing.inline_editor import InlineEditor
from desgui.gui.canvas.scene import Hit, Scene
from desgui.gui.widgets.text import menu_text, shortened
from desgui.layout.sheet import Ends
from desgui.model import EventKind, Observer

_MOST_EVENT_MENUS = 8


class MenuCanvas(Protocol):
    scene: Scene
    edits: Edits
    inline_editor: InlineEditor
    commands: dict[str, QAction]

    def free_spot(self) -> complex: ...
    def selected_states(self) -> list[str]: ...
    def fill_menu(self, menu: QMenu, groups: Sequence[Sequence[str]]) -> None: ...


def fill_context_menu(menu: QMenu, editor: MenuCanvas, hit: Hit | None) -> None:
    if hit is None:
        here = editor.free_spot()
        # The pointer is on the menu by the time that one of these is chosen.
        for name, run in (
            ("add_state", editor.edits.add_state),
            ("add_note", editor.inline_editor.begin_note),
            ("paste", editor.edits.paste),
        ):
            action = editor.commands[name]
            menu.addAction(action.icon(), action.text(), partial(run, here)).setEnabled(action.isEnabled())
        editor.fill_menu(menu, (("select_all",), ("lay_out", "fit", "find"), ("snap", "legend")))
        return
    if isinstance(hit.element, int):
        editor.fill_menu(menu, (("rename",), ("cut", "copy", "duplicate", "delete")))
    elif isinstance(hit.element, str):
        editor.fill_menu(menu, (("rename", "add_loop", "initial", "also_initial", "marked"),))
        if isinstance(editor.edits.drawn(), Observer):
            _add_observer_menus(menu, editor, hit.element)
        if len(editor.selected_states()) > 1:
            editor.fill_menu(menu, (ALIGN_COMMANDS,))
        editor.fill_menu(menu, (("cut", "copy", "duplicate", "delete"),))
    else:
        editor.fill_menu(menu, (("rename",),))
        _add_event_menus(menu, editor, hit.element, hit.event)
        editor.fill_menu(menu, (("reverse", "reset_shape"), ("delete",)))


class SensorMenu(QMenu):
    """Stays open after a click, since sensors are mostly switched several at a time."""

    def __init__(self, edits: Edits, name: str, parent: QWidget) -> None:
        super().__init__("&Sensors On", parent)
        watch = edits.drawn().state_named[name].watch
        for sensor in dict.fromkeys((*edits.project.sensors, *sorted(watch))):
            _add_switch(self, sensor, sensor in watch, partial(edits.toggle_sensor, name, sensor))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        action = self.actionAt(event.position().toPoint())
        if action is not None and action is self.activeAction():
            action.trigger()
        else:
            super().mouseReleaseEvent(event)


def _add_observer_menus(menu: QMenu, editor: MenuCanvas, name: str) -> None:
    menu.addMenu(sensors := SensorMenu(editor.edits, name, menu))
    alarms = menu.addMenu("&Alarm")
    raised = editor.edits.drawn().state_named[name].alarm
    for fault in dict.fromkeys((*editor.edits.project.fault_types, *sorted(raised))):
        _add_switch(alarms, fault, fault in raised, partial(editor.edits.toggle_alarm, name, fault))
    for submenu in (sensors, alarms):
        submenu.setEnabled(not submenu.isEmpty())


def _add_event_menus(menu: QMenu, editor: MenuCanvas, ends: Ends, pointed_at: str | None) -> None:
    known = editor.edits.project.event_named
    names = [label.event for label in editor.scene.sheet.arrows[ends].edge.labels if label.event in known]
    for name in sorted(filter(None, names), key=lambda name: name != pointed_at)[:_MOST_EVENT_MENUS]:
        submenu = menu.addMenu(f"Event “{menu_text(shortened(name))}”")
        submenu.addAction("&Rename Everywhere", partial(editor.inline_editor.rename_event, ends, name))
        submenu.addSeparator()
        for kind in EventKind:
            chosen = known[name].kind is kind
            _add_switch(submenu, kind.value.capitalize(), chosen, partial(editor.edits.set_kind, name, kind))


def _add_switch(menu: QMenu, text: str, on: bool, run: Callable[[], None]) -> None:
    action = menu.addAction(menu_text(shortened(text)))
    action.setCheckable(True)
    action.setChecked(on)
    action.triggered.connect(lambda: run())
