"""Showing names such as `σ_f` as mathematics in labels and in lists. Other text stays plain."""

import re

from PySide6.QtCore import QRectF, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QFont, QPainter, QPalette, QTextDocument
from PySide6.QtWidgets import QLabel, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from desgui.gui.widgets.text import escaped
from desgui.model.typesetting import rich_text


def maths_in(words: str, typeset: bool) -> str | None:
    """`words` as rich text, if any of them is typeset."""
    rich = rich_text(words, typeset)
    if rich == escaped(words):
        return None
    # Qt sets a script at two thirds of the size, which would fall below 9 px.
    return re.sub("<(su[bp])>", r'<\1 style="font-size: large">', rich)


def set_typeset_text(label: QLabel, words: str, typeset: bool) -> None:
    rich = maths_in(words, typeset)
    label.setTextFormat(Qt.TextFormat.RichText if rich else Qt.TextFormat.PlainText)
    label.setText(rich or words)


def typeset_tooltip(words: str, typeset: bool) -> str:
    return f"<qt>{maths_in(words, typeset) or escaped(words)}</qt>"


def rich_document(rich: str, font: QFont) -> QTextDocument:
    document = QTextDocument(defaultFont=font, documentMargin=0)
    document.setHtml(rich)
    return document


def draw_document(painter: QPainter, document: QTextDocument, box: QRectF, colour: QColor) -> None:
    """From the left of `box`, centred in its height."""
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette.setColor(QPalette.ColorRole.Text, colour)
    painter.save()
    painter.translate(box.left(), box.center().y() - document.size().height() / 2)
    document.documentLayout().draw(painter, context)
    painter.restore()


class TypesetDelegate(QStyledItemDelegate):
    """An item keeps its plain text, for searching and for screen readers."""

    typeset = True

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        item = QStyleOptionViewItem(option)
        self.initStyleOption(item, index)
        rich = maths_in(item.text, self.typeset)
        if rich is None:
            super().paint(painter, option, index)
            return
        style = item.widget.style()
        box = style.subElementRect(QStyle.SubElement.SE_ItemViewItemText, item, item.widget).adjusted(3, 0, 0, 0)
        item.text = ""
        style.drawControl(QStyle.ControlElement.CE_ItemViewItem, item, painter, item.widget)
        document = rich_document(rich, item.font)
        if item.features & QStyleOptionViewItem.ViewItemFeature.WrapText:
            document.setTextWidth(box.width())
        selected = item.state & QStyle.StateFlag.State_Selected
        colour = item.palette.color(QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text)
        draw_document(painter, document, QRectF(box), colour)
