"""The panel beside a canvas that holds its transitions and states as tables."""

from typing import Any

from PySide6.QtCore import QModelIndex, QTimer, Signal
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from desgui.gui.document import Document
from desgui.gui.tables.automaton_rows import AutomatonRows
from desgui.gui.tables.states import ObserverStatesModel, StatesModel
from desgui.gui.tables.table_view import TableView
from desgui.gui.tables.transitions import TO, TransitionsModel
from desgui.gui.widgets.layouts import column
from desgui.model import Observer, Transition

_FILTER_DELAY_MS = 200


class AutomatonTables(QWidget):
    state_chosen = Signal(str)
    refused = Signal(str)

    def __init__(self, document: Document, key: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        is_observer = isinstance(document.project.with_key(key), Observer)
        states = (ObserverStatesModel if is_observer else StatesModel)(document, key)
        self._models: tuple[AutomatonRows[Any], ...] = (TransitionsModel(document, key), states)
        self.transitions = TableView(self._models[0], "Transitions")
        self.states = TableView(self._models[1], "States")
        if not is_observer:
            self.states.add_command(
                "Add as Another &Initial State", lambda: states.add_initial(self.states.selected_rows())
            )
        self.pages = QTabWidget(documentMode=True)
        for table in (self.transitions, self.states):
            self.pages.addTab(table, table.accessibleName())
            table.refused.connect(self.refused)
            table.selectionModel().currentChanged.connect(self._cursor_moved)

        self.filter = QLineEdit(placeholderText="Filter by state or event", clearButtonEnabled=True)
        self._filter_timer = QTimer(self, singleShot=True, interval=_FILTER_DELAY_MS)
        self._filter_timer.timeout.connect(self._apply_filter)
        self.filter.textChanged.connect(self._filter_typed)

        self.setLayout(column(self.pages, self.filter, spacing=2))

    def start_typing(self) -> None:
        table = self.pages.currentWidget()
        assert isinstance(table, TableView)
        if not table.currentIndex().isValid():
            table.go_to(len(table.rows_model.rows))
        table.setFocus()

    def _filter_typed(self) -> None:
        self._filter_timer.start()

    def _apply_filter(self) -> None:
        for model in self._models:
            model.set_filter(self.filter.text())

    def _cursor_moved(self, index: QModelIndex) -> None:
        model = index.model()
        if isinstance(model, AutomatonRows) and index.row() < len(model.rows):
            row = model.rows[index.row()]
            if isinstance(row, Transition):
                self.state_chosen.emit(row.target if index.column() == TO else row.source)
            else:
                self.state_chosen.emit(row.name)
