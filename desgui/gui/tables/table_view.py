"""The view that all editable tables share: typing, copy, paste and delete by keyboard."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QGuiApplication, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolTip,
    QWidget,
)

from desgui.gui.tables import spreadsheet
from desgui.gui.tables.choice_box import ChoiceBox
from desgui.gui.tables.rows import RowsModel
from desgui.gui.widgets import text
from desgui.gui.widgets.actions import make_action
from desgui.gui.widgets.typeset_delegate import Index, TypesetDelegate
from desgui.model import ModelError

_MOST_COMPLETIONS = 20_000
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_COMMITTING = (*_ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_KEY_UP_MS = 250
"""Letting go of the key that was refused would hide a tooltip that is already up."""
_MEASURED_ROWS = 200
_CELL_PADDING = 9
_LOADED = "loaded"
_Trigger = QAbstractItemView.EditTrigger


class _Completer(QCompleter):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter and Tab commit the cell as usual. Qt would only close the list, or move on before a new row exists."""
        pressed = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if pressed in _COMMITTING and isinstance(watched, QAbstractItemView) and (line := self.widget()):
            watched.hide()
            QGuiApplication.sendEvent(line, event)
            return True
        return super().eventFilter(watched, event)


class _CellDelegate(TypesetDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, RowsModel)
        if choices := model.choices(index.column()):
            box = ChoiceBox(choices, parent)
            box.activated.connect(self._chosen)
            return box
        line = QLineEdit(parent)
        line.setFrame(False)
        if names := model.completions(index.column()):
            line.setCompleter(_Completer(list(names[:_MOST_COMPLETIONS]), line))
        return line

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the project changes, which would wipe out what is being typed.
        if not editor.property(_LOADED):
            editor.setProperty(_LOADED, True)
            if isinstance(editor, QComboBox):
                editor.setCurrentText(index.data(Qt.ItemDataRole.EditRole))
            else:
                super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox | QLineEdit)
        model.setData(index, editor.currentText() if isinstance(editor, QComboBox) else editor.text())

    def _chosen(self) -> None:
        box = self.sender()
        assert isinstance(box, QComboBox)
        self.commitData.emit(box)
        self.closeEditor.emit(box, QStyledItemDelegate.EndEditHint.NoHint)


class TableView(QTableView):
    refused = Signal(str)

    def __init__(self, model: RowsModel[Any], name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.rows_model = model
        self._was_adding = False
        model.setParent(self)
        model.refresh()
        model.refused.connect(self._refuse)
        model.document.changed.connect(self._repaint_names)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setItemDelegate(_CellDelegate(lambda: model.document.project.typeset, self))
        self.setEditTriggers(_Trigger.DoubleClicked | _Trigger.EditKeyPressed | _Trigger.AnyKeyPressed)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)
        self.clicked.connect(self._edit_on_click)
        self.commands = {
            "copy": self.add_command("&Copy Rows", self._copy, "Ctrl+C"),
            "paste": self.add_command("&Paste Rows", self._paste, "Ctrl+V"),
            "delete": self.add_command("&Delete Rows", self._delete, "Del", "Backspace"),
            "select_all": self.add_command("Select &All", self.selectAll, "Ctrl+A"),
        }

    def go_to(self, row: int, column: int = 0) -> None:
        self.setCurrentIndex(self.rows_model.index(row, column))
        self.scrollTo(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entering = event.key() in _ENTER
        if entering and self.state() != QAbstractItemView.State.EditingState:
            self._edit_cell(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if isinstance(editor := self.indexWidget(self.currentIndex()), ChoiceBox):
            editor.ignore_second_click(event.globalPosition().toPoint())

    def commitData(self, editor: QWidget) -> None:
        adding = self.currentIndex().row() == len(self.rows_model.rows)
        super().commitData(editor)
        self._was_adding = adding

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        """Enter in the blank row moves on, since further typing would otherwise replace what was just entered."""
        super().closeEditor(editor, hint)
        adding, self._was_adding = self._was_adding, False
        if adding and hint == QStyledItemDelegate.EndEditHint.SubmitModelCache:
            model, blank = self.rows_model, len(self.rows_model.rows)
            drafted = any(map(model.blank_cell, range(model.columnCount())))
            self.go_to(blank, min(self.currentIndex().column() + 1, model.columnCount() - 1) if drafted else 0)

    def _repaint_names(self) -> None:
        self.viewport().update()

    def add_command(self, title: str, slot: Callable[[], None], *keys: str) -> QAction:
        action = make_action(self, title, slot, keys=keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(action)
        return action

    def _edit_on_click(self, index: QModelIndex) -> None:
        blank = index.row() == len(self.rows_model.rows)
        if (blank or self.rows_model.choices(index.column())) and not QGuiApplication.keyboardModifiers():
            self._edit_cell(index)

    def _edit_cell(self, index: QModelIndex) -> None:
        if index.flags() & Qt.ItemFlag.ItemIsEditable and self.indexWidget(index) is None:
            self.edit(index)
            if isinstance(editor := self.indexWidget(index), QComboBox):
                editor.showPopup()

    def selected_rows(self) -> list[Any]:
        rows = self.rows_model.rows
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        numbers = {n for part in parts for n in range(part.top(), part.bottom() + 1)}
        return [rows[number] for number in sorted(numbers) if number < len(rows)]

    def _copy(self) -> None:
        model = self.rows_model
        cells = ([model.cell(row, column) for column in range(model.columnCount())] for row in self.selected_rows())
        rows = (["yes" if cell is True else cell or "" for cell in row] for row in cells)
        if copied := spreadsheet.to_clipboard(rows):
            QGuiApplication.clipboard().setText(copied)

    def _paste(self) -> None:
        try:
            self.rows_model.paste(QGuiApplication.clipboard().text())
        except ModelError as error:
            self._refuse(f"Nothing was pasted. {error}")

    def _delete(self) -> None:
        if rows := self.selected_rows():
            self.clearSelection()
            self.rows_model.remove(rows)

    def _refuse(self, message: str) -> None:
        place = self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())
        QTimer.singleShot(_KEY_UP_MS, self, lambda: QToolTip.showText(place, text.tooltip(message), self))
        self.refused.emit(message)


class FittedTable(TableView):
    """Each column is as wide as it needs, and `wide_column` gets the rest. In a narrow panel the last ones scroll."""

    def __init__(self, model: RowsModel[Any], name: str, wide_column: int = 0) -> None:
        super().__init__(model, name)
        self._wide_column = wide_column
        self.setHorizontalScrollMode(TableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        model.dataChanged.connect(self._fit_columns)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        model, room = self.rows_model, self.viewport().width()

        def needed(column: int) -> int:
            cells = (str(model.cell(row, column) or "") for row in model.rows[:_MEASURED_ROWS])
            words = (model.HEADERS[column][0], *cells, *model.choices(column)[:1])
            return min(max(map(self.fontMetrics().horizontalAdvance, words)) + _CELL_PADDING, room // 2)

        widths = [needed(column) for column in range(model.columnCount())]
        widths[self._wide_column] += max(room - sum(widths), 0)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)
