"""The base of the table models: rows of the project, and a blank last row that adds one."""

from collections.abc import Sequence
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from desgui.gui.document import Document
from desgui.gui.widgets import text
from desgui.gui.widgets.typeset_delegate import Index
from desgui.model import ModelError

Row = TypeVar("Row")
Role = Qt.ItemDataRole
ROOT = QModelIndex()


class RowsModel(QAbstractTableModel, Generic[Row]):
    """Subclasses say what the rows are and turn each edit into one undo step, or raise ModelError."""

    refused = Signal(str)

    HEADERS: ClassVar[Sequence[tuple[str, str]]]
    """The title and the explanation of each column."""
    PROMPT: ClassVar[str] = ""
    """What the blank row says. Without it there is no such row."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.rows: Sequence[Row] = ()
        document.changed.connect(self.refresh)

    def read_rows(self) -> Sequence[Row]:
        raise NotImplementedError

    def cell(self, row: Row, column: int) -> str | bool | None:
        """Text, a tick, or None where the column does not apply to this row."""
        raise NotImplementedError

    def edit(self, row: Row, column: int, value: Any) -> None:
        raise NotImplementedError

    def add(self, column: int, value: str) -> None:
        """Take what was typed into the blank row."""
        raise NotImplementedError

    def remove(self, rows: Sequence[Row]) -> None:
        raise NotImplementedError

    def paste(self, clipboard: str) -> None:
        raise NotImplementedError

    def blank_cell(self, column: int) -> str | None:
        return "" if column == 0 else None

    def choices(self, column: int) -> Sequence[str]:
        """The only values that a column takes, if it has such a list."""
        return ()

    def completions(self, column: int) -> Sequence[str]:
        return ()

    def refresh(self) -> None:
        """Follow the project. Rows come and go at the end, since a reset would drop the cursor and an open editor."""
        rows = self.read_rows()
        old, new = len(self.rows), len(rows)
        if rows is self.rows:
            return
        blank = self.rowCount() - old
        if new > old:
            self.beginInsertRows(ROOT, old + blank, new + blank - 1)
            self.rows = rows
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(ROOT, new + blank, old + blank - 1)
            self.rows = rows
            self.endRemoveRows()
        else:
            self.rows = rows
        if self.rowCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + (1 if self.PROMPT else 0)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> str | None:
        if orientation == Qt.Orientation.Vertical:
            return None
        title, explanation = self.HEADERS[section]
        if role == Role.ToolTipRole:
            return text.tooltip(explanation)
        return title if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        value = self._value(index) if index.isValid() else None
        if value is None:
            return flags
        return flags | (Qt.ItemFlag.ItemIsUserCheckable if isinstance(value, bool) else Qt.ItemFlag.ItemIsEditable)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self._value(index)
        if isinstance(value, bool):
            state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
            return state if role == Role.CheckStateRole else None
        prompting = index.row() == len(self.rows) and index.column() == 0 and not value
        if role == Role.DisplayRole:
            return self.PROMPT if prompting else value
        if role == Role.EditRole:
            return value
        if role == Role.ToolTipRole and value:
            return text.tooltip(value)
        if role == Role.ForegroundRole and prompting:
            return QGuiApplication.palette().placeholderText()
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            value = Qt.CheckState(value) == Qt.CheckState.Checked
        elif value == self._value(index):
            return True
        else:
            value = value.strip()
        try:
            if index.row() < len(self.rows):
                self.edit(self.rows[index.row()], index.column(), value)
            else:
                self.add(index.column(), value)
        except ModelError as error:
            self.refused.emit(str(error))
            return False
        self.dataChanged.emit(index, index)
        return True

    def _value(self, index: Index) -> str | bool | None:
        if index.row() < len(self.rows):
            return self.cell(self.rows[index.row()], index.column())
        return self.blank_cell(index.column())
