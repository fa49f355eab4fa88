"""Names such as `σ_f` as mathematics, in the cells of lists and tables."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import QApplication, QStyle, QStyleOptionViewItem, QWidget

from desgui.gui.widgets.ticks import TickDelegate
from desgui.gui.widgets.typeset import draw_document, maths_in, rich_document

Index = QModelIndex | QPersistentModelIndex
_INDENT = 3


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
        rich = maths_in(str(index.data() or ""), self._typeset())
        if rich is None:
            super().paint(painter, option, index)
            return
        self._painted_apart = True
        super().paint(painter, option, index)
        self._painted_apart = False
        cell = QStyleOptionViewItem(option)
        self.initStyleOption(cell, index)
        room = QApplication.style().subElementRect(QStyle.SubElement.SE_ItemViewItemText, cell, None)
        document = rich_document(rich, cell.font)
        if cell.features & QStyleOptionViewItem.ViewItemFeature.WrapText:
            document.setTextWidth(room.width() - _INDENT)
        selected = cell.state & QStyle.StateFlag.State_Selected
        colour = cell.palette.color(QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text)
        painter.save()
        painter.setClipRect(room)
        draw_document(painter, document, QRectF(room).adjusted(_INDENT, 0, 0, 0), colour)
        painter.restore()
