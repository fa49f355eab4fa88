"""A list of names to tick."""

from collections.abc import Callable, Collection, Iterable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from desgui.gui.widgets.actions import make_action
from desgui.gui.widgets.typeset_delegate import TypesetDelegate


class TickList(QListWidget):
    def __init__(self, typeset: Callable[[], bool]) -> None:
        super().__init__()
        self.setItemDelegate(TypesetDelegate(typeset, self))
        self.setToolTip("Right-click to tick all or none")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(make_action(self, "Tick &All", partial(self._tick_all, Qt.CheckState.Checked)))
        self.addAction(make_action(self, "Tick &None", partial(self._tick_all, Qt.CheckState.Unchecked)))

    def offer(self, names: Iterable[str], ticked: Collection[str]) -> None:
        with QSignalBlocker(self):
            self.clear()
            for name in names:
                item = QListWidgetItem(name, self)
                item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)

    def ticked(self) -> list[str]:
        return [item.text() for item in self._items() if item.checkState() == Qt.CheckState.Checked]

    def unticked(self) -> set[str]:
        return {item.text() for item in self._items()}.difference(self.ticked())

    def _items(self) -> list[QListWidgetItem]:
        return [self.item(row) for row in range(self.count())]

    def _tick_all(self, state: Qt.CheckState) -> None:
        with QSignalBlocker(self):
            for item in self._items():
                item.setCheckState(state)
        if self.count():
            self.itemChanged.emit(self.item(0))
