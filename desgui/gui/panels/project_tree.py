"""The list of the project's plants and observers. A plant's tick makes it part of the system."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QAbstractItemModel, QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu, QTreeWidget, QTreeWidgetItem, QWidget

from desgui.explain.wording import automaton_size
from desgui.gui import theme
from desgui.gui.panels.model_commands import ModelCommands
from desgui.gui.widgets import text
from desgui.gui.widgets.typeset_delegate import Index, TypesetDelegate
from desgui.gui.workspace import Workspace, icon_name
from desgui.model import Automaton, ModelError, Plant
from desgui.model.names import listed

_KEY = Qt.ItemDataRole.UserRole
_Flag = Qt.ItemFlag


class _NameDelegate(TypesetDelegate):
    def __init__(self, rename: Callable[[str, str], None], typeset: Callable[[], bool], parent: QWidget) -> None:
        super().__init__(typeset, parent)
        self._rename = rename

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        self._rename(index.data(_KEY), editor.text().strip())


class ProjectTree(QTreeWidget):
    def __init__(self, workspace: Workspace, commands: ModelCommands) -> None:
        super().__init__()
        self._workspace = workspace
        self._commands = commands
        self.context_actions: list[QAction] = []
        self._items: dict[str, QTreeWidgetItem] = {}
        self._plants = self._add_heading("Plants", "The ticked plants run in parallel and make up the system.")
        self._observers = self._add_heading("Observers", "An observer says which sensors are on at each moment.")
        self.setAccessibleName("Plants and observers")
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setIndentation(10)
        self.setItemDelegate(_NameDelegate(self._rename, lambda: workspace.project.typeset, self))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.itemClicked.connect(self._open)
        self.itemChanged.connect(self._tick)
        workspace.document.changed.connect(self._refresh)
        workspace.tabs.current_changed.connect(self._select_current)

    def item_of(self, key: str) -> QTreeWidgetItem:
        return self._items[key]

    def start_renaming(self, automaton: Automaton) -> None:
        self.setCurrentItem(self._items[automaton.key])
        self.editItem(self._items[automaton.key])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        automaton = self._automaton_of(self.currentItem())
        if event.matches(QKeySequence.StandardKey.SelectAll) or event.matches(QKeySequence.StandardKey.Copy):
            event.ignore()  # These are meant for the canvas that the click here has just opened.
        elif automaton is None or self.state() == QTreeWidget.State.EditingState:
            super().keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._commands.delete(automaton)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._workspace.open_automaton(automaton.key)
        else:
            super().keyPressEvent(event)

    def _add_heading(self, title: str, explanation: str) -> QTreeWidgetItem:
        heading = QTreeWidgetItem(self, [title])
        heading.setFlags(_Flag.ItemIsEnabled)
        heading.setToolTip(0, text.tooltip(explanation))
        font = self.font()
        font.setBold(True)
        heading.setFont(0, font)
        heading.setExpanded(True)
        return heading

    def _refresh(self) -> None:
        project = self._workspace.project
        with QSignalBlocker(self):
            if [automaton.key for automaton in project.automata] != list(self._items):
                self._plants.takeChildren()
                self._observers.takeChildren()
                self._items = {automaton.key: self._add_item(automaton) for automaton in project.automata}
                self._select_current()
            for automaton in project.automata:
                item = self._items[automaton.key]
                item.setText(0, automaton.name)
                item.setToolTip(0, text.tooltip(_description(automaton)))
                if isinstance(automaton, Plant):
                    item.setCheckState(0, Qt.CheckState.Checked if automaton.included else Qt.CheckState.Unchecked)
        self._observers.setHidden(not project.observers)
        self.viewport().update()

    def _add_item(self, automaton: Automaton) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self._plants if isinstance(automaton, Plant) else self._observers)
        item.setData(0, _KEY, automaton.key)
        item.setIcon(0, theme.icon(icon_name(automaton)))
        item.setFlags(item.flags() | _Flag.ItemIsEditable)
        return item

    def _automaton_of(self, item: QTreeWidgetItem | None) -> Automaton | None:
        return self._workspace.project.with_key(item.data(0, _KEY)) if item is not None else None

    def _select_current(self) -> None:
        automaton = self._workspace.current_automaton()
        if automaton is not None and automaton.key in self._items:
            self.setCurrentItem(self._items[automaton.key])

    def _open(self, item: QTreeWidgetItem) -> None:
        if automaton := self._automaton_of(item):
            self._workspace.open_automaton(automaton.key)
            self.setFocus()  # So that F2 and Delete act on what was clicked.

    def _tick(self, item: QTreeWidgetItem) -> None:
        plant, ticked = self._automaton_of(item), item.checkState(0) == Qt.CheckState.Checked
        if isinstance(plant, Plant):
            step = f"Include {plant.name} in the system" if ticked else f"Leave {plant.name} out of the system"
            self._workspace.document.apply_automaton(step, replace(plant, included=ticked))

    def _rename(self, key: str, name: str) -> None:
        if automaton := self._workspace.project.with_key(key):
            try:
                self._workspace.document.apply_automaton(f"Rename {automaton.name}", replace(automaton, name=name))
            except ModelError as error:
                self._workspace.show_status(str(error))

    def _show_menu(self, place: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if automaton := self._automaton_of(self.itemAt(place)):
            menu.addAction("&Open", lambda: self._workspace.open_automaton(automaton.key))
            menu.addAction("Open in Other &Pane", lambda: self._workspace.open_automaton(automaton.key, beside=True))
            menu.addAction("&Rename", lambda: self.start_renaming(automaton))
            menu.addAction("D&uplicate", lambda: self._commands.duplicate(automaton))
            menu.addAction("&Delete", lambda: self._commands.delete(automaton))
            menu.addSeparator()
            if isinstance(automaton, Plant):
                menu.addAction("Add a &Fault…", lambda: self._commands.add_fault(automaton))
            menu.addAction("Remove U&nreachable States", lambda: self._commands.remove_unreachable(automaton))
            menu.addAction("&Merge Equivalent States", lambda: self._commands.merge_equivalent(automaton))
            menu.addSeparator()
        menu.addActions(self.context_actions)
        menu.popup(self.viewport().mapToGlobal(place))


def _description(automaton: Automaton) -> str:
    lines = [f"{automaton.name}: {automaton_size(automaton)}", automaton.note]
    if isinstance(automaton, Plant):
        if blocked := sorted({name for name in automaton.alphabet if name not in automaton.used_events}):
            lines.append(f"It blocks {listed(blocked)}.")
        lines.append("Part of the system." if automaton.included else "Tick it to make it part of the system.")
    return "\n".join(filter(None, lines))
