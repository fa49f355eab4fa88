"""The question which events are faults, which follows an import together with its report."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from desgui.gui.document import Document
from desgui.gui.widgets import text
from desgui.gui.widgets.typeset_delegate import Index, TypesetDelegate
from desgui.model import Event, EventKind

NAME, KIND, FAULT_TYPE = range(3)
_MOST_UNSEARCHED = 12
_Button = QDialogButtonBox.StandardButton


class _FaultTypeDelegate(TypesetDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if index.column() != FAULT_TYPE:
            return None  # type: ignore[return-value]
        return QLineEdit(parent, frame=False)


class FaultsDialog(QDialog):
    adding_wanted = Signal()
    """No event is the fault, and the user wants to add one."""

    def __init__(self, document: Document, parent: QWidget, summary: str = "", notes: Sequence[str] = ()) -> None:
        super().__init__(parent)
        self._document = document
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import Report" if summary else "Choose Faults")
        layout = QVBoxLayout(self)
        if summary:
            layout.addWidget(text.plain_label(summary))
        if notes:
            report = QPlainTextEdit("\n".join(f"• {note}" for note in notes), readOnly=True, tabChangesFocus=True)
            report.setMaximumHeight(self.fontMetrics().lineSpacing() * 6)
            layout.addWidget(report)

        hidden = [event for event in document.project.events if event.kind is not EventKind.OBSERVABLE]
        observable = [event for event in document.project.events if event.kind is EventKind.OBSERVABLE]
        question = text.plain_label("Which events are faults?")
        question.setStyleSheet("font-weight: bold")
        layout.addWidget(question)
        advice = (
            "Tick the events that are to be detected. Give the same fault type to those that need not be told apart."
        )
        layout.addWidget(text.plain_label(advice + ("" if hidden else " A ticked event becomes unobservable.")))

        self.search = QLineEdit(placeholderText="Find an event", clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        layout.addWidget(self.search)
        self.search.setVisible(len(document.project.events) > _MOST_UNSEARCHED)
        self.events = QTreeWidget()
        self.events.setRootIsDecorated(False)
        self.events.setAlternatingRowColors(True)
        self.events.setHeaderLabels(["Event", "Now", "Fault type"])
        self.events.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.events.setItemDelegate(_FaultTypeDelegate(lambda: document.project.typeset, self))
        self._items = [(event, self._add_item(event)) for event in (*hidden, *observable)]
        self.events.itemChanged.connect(self._keep_in_step)
        self.events.itemClicked.connect(self._edit_type)
        self.events.setCurrentIndex(self.events.model().index(0, NAME))
        layout.addWidget(self.events, 1)

        self.show_all = QCheckBox("Offer the o&bservable events too")
        self.show_all.setChecked(not hidden)
        self.show_all.toggled.connect(self._filter)
        layout.addWidget(self.show_all)
        self.show_all.setVisible(bool(hidden and observable))
        self._filter()

        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        if summary:
            buttons.button(_Button.Cancel).setText("Decide &Later")
        if document.project.plants and not document.project.fault_types:
            adding = buttons.addButton("None: &Add a Fault…", QDialogButtonBox.ButtonRole.ActionRole)
            adding.setToolTip("For a model that describes only normal behaviour")
            adding.clicked.connect(self.reject)
            adding.clicked.connect(self.adding_wanted)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout.addWidget(buttons)
        self.events.setFocus()
        self.resize(500, 480 if notes else 380)

    def accept(self) -> None:
        self.events.setFocus()  # Commits a fault type that is being typed.
        current = self._document.project.event_named
        events = [_as_chosen(current[event.name], item) for event, item in self._items if event.name in current]
        self._document.apply("Choose faults", self._document.project.with_events(events))
        super().accept()

    def _add_item(self, event: Event) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self.events, [event.name, event.kind.value, event.type_name or ""])
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        item.setCheckState(NAME, Qt.CheckState.Checked if event.type_name else Qt.CheckState.Unchecked)
        item.setToolTip(NAME, text.tooltip(event.name))
        return item

    def _filter(self) -> None:
        wanted = self.search.text().strip().casefold()
        for event, item in self._items:
            offered = event.kind is not EventKind.OBSERVABLE or self.show_all.isChecked() or _ticked(item)
            item.setHidden(wanted not in event.name.casefold() if wanted else not offered)

    def _edit_type(self, item: QTreeWidgetItem, column: int) -> None:
        if column == FAULT_TYPE:
            self.events.editItem(item, column)

    def _keep_in_step(self, item: QTreeWidgetItem, column: int) -> None:
        if column == NAME:
            item.setText(FAULT_TYPE, (item.text(FAULT_TYPE) or item.text(NAME)) if _ticked(item) else "")
        elif item.text(FAULT_TYPE):
            item.setCheckState(NAME, Qt.CheckState.Checked)


def _ticked(item: QTreeWidgetItem) -> bool:
    return item.checkState(NAME) == Qt.CheckState.Checked


def _as_chosen(event: Event, item: QTreeWidgetItem) -> Event:
    if not _ticked(item):
        return replace(event, kind=EventKind.UNOBSERVABLE) if event.kind is EventKind.FAULT else event
    fault_type = item.text(FAULT_TYPE).strip() or event.name
    if fault_type == event.type_name:
        return event
    return replace(event, kind=EventKind.FAULT, fault_type=None if fault_type == event.name else fault_type)
