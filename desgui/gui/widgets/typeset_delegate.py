"""Names such as `σ_f` as mathematics, in the cells of lists and tables."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPointF, Qt
from PySide6.QtGui import QPainter, QPalette, QStaticText
from PySide6.QtWidgets import QApplication, QStyle, QStyleOptionViewItem, QWidget

from desgui.gui.widgets.ticks import TickDelegate
from desgui.model.typesetting import Run, rich_text, runs_of

Index = QModelIndex | QPersistentModelIndex


class TypesetDelegate(TickDelegate):
    """`typeset` tells whether the project wants that now. Editing shows the name as it is stored."""

    def __init__(self, typeset: Callable[[], bool], parent: QWidget) -> None:
        super().__init__(parent)
        self._typeset = typeset
        self._painted_apart = False

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if self._painted_apart:
            option.text = ""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        words = str(index.data() or "")
        if runs_of(words, self._typeset()) == (Run(words),):
            super().paint(painter, option, index)
            return
        self._painted_apart = True
        super().paint(painter, option, index)
        self._painted_apart = False
        cell = QStyleOptionViewItem(option)
        self.initStyleOption(cell, index)
        room = QApplication.style().subElementRect(QStyle.SubElement.SE_ItemViewItemText, cell, None)
        text = QStaticText(f"<nobr>{rich_text(words)}</nobr>")
        text.setTextFormat(Qt.TextFormat.RichText)
        selected = cell.state & QStyle.StateFlag.State_Selected
        painter.save()
        painter.setClipRect(room)
        painter.setFont(cell.font)
        painter.setPen(cell.palette.color(QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text))
        painter.drawStaticText(
            QPointF(room.left() + 3, room.top() + (room.height() - cell.fontMetrics.height()) / 2), text
        )
        painter.restore()
