"""Tick boxes in lists and tables."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from desgui.gui import theme


class TickDelegate(QStyledItemDelegate):
    """Outlines the boxes in the dark theme, where Qt's own empty box cannot be seen."""

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        if theme.current().dark and index.data(Qt.ItemDataRole.CheckStateRole) is not None:
            filled = QStyleOptionViewItem(option)
            self.initStyleOption(filled, index)
            box = QApplication.style().subElementRect(QStyle.SubElement.SE_ItemViewItemCheckIndicator, filled, None)
            painter.save()
            painter.setPen(QColor(theme.current().muted))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
            painter.restore()
