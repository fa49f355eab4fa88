"""The box for finding a state by name."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from desgui.gui.widgets.text import plain_label
from desgui.model.diagram import Node
from desgui.model.typesetting import search_key

T = TypeVar("T")


def matching(items: Iterable[T], text: str, name_of: Callable[[T], str]) -> list[T]:
    """Those whose name holds the text, as typed or as shown, with the closest first."""
    typed, shown = text.casefold(), search_key(text)

    def rank(item: T) -> tuple[bool, bool, int]:
        key = search_key(name := name_of(item))
        return name != text, key != shown, max(name.casefold().find(typed), key.find(shown))

    ranked = sorted(((rank(item), item) for item in items), key=lambda pair: pair[0])
    return [item for (_, _, place), item in ranked if place >= 0]


class Finder(QLineEdit):
    """Goes to the best match while one types; Enter and the arrow keys step through the others."""

    found = Signal(str)

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._nodes: Sequence[Node] = ()
        self._matches: list[str] = []
        self._index = 0
        self.tally = plain_label(wrap=False)
        self.tally.setEnabled(False)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 6, 0)
        row.addWidget(self.tally, alignment=Qt.AlignmentFlag.AlignRight)
        self.setTextMargins(2, 2, 70, 2)
        self.setPlaceholderText("Find a state")
        self.textEdited.connect(self._search)
        self.hide()

    def open(self, nodes: Sequence[Node]) -> None:
        self._nodes, self._matches = nodes, []
        self.clear()
        self.tally.clear()
        self.resize(min(260, self._canvas.width() - 16), self.sizeHint().height())
        self.move(self._canvas.width() - self.width() - 8, 8)
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        entered = key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if key == Qt.Key.Key_Escape or (entered and len(self._matches) == 1):
            self._canvas.setFocus()
            self.hide()
        elif entered or key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self._go(self._index + (-1 if key == Qt.Key.Key_Up else 1))
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.hide()

    def _search(self, text: str) -> None:
        wanted = text.strip()
        self._matches = [node.key for node in matching(self._nodes, wanted, lambda node: node.label)] if wanted else []
        self.tally.setText("no match" if wanted else "")
        self._go(0)

    def _go(self, index: int) -> None:
        if self._matches:
            self._index = index % len(self._matches)
            self.tally.setText(f"{self._index + 1} of {len(self._matches)}")
            self.found.emit(self._matches[self._index])
