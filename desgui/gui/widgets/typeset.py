"""Showing names such as `σ_f` as mathematics in labels, tooltips and painted text. Other text stays plain."""

import re

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QFont, QPainter, QPalette, QTextDocument
from PySide6.QtWidgets import QLabel

from desgui.gui.widgets.text import escaped
from desgui.model.typesetting import rich_text


def maths_in(words: str, typeset: bool) -> str | None:
    """`words` as rich text, if any of them is typeset."""
    rich = rich_text(words, typeset)
    return None if rich == escaped(words) else with_readable_scripts(rich)


def typeset_html(words: str, typeset: bool) -> str:
    return maths_in(words, typeset) or escaped(words)


def with_readable_scripts(rich: str) -> str:
    """Qt sets a script at two thirds of the size, which would fall below 9 px."""
    return re.sub("<(su[bp])>", r'<\1 style="font-size: large">', rich)


def set_typeset_text(label: QLabel, words: str, typeset: bool) -> None:
    rich = maths_in(words, typeset)
    label.setTextFormat(Qt.TextFormat.RichText if rich else Qt.TextFormat.PlainText)
    label.setText(rich or words)


def typeset_tooltip(words: str, typeset: bool) -> str:
    return f"<qt>{typeset_html(words, typeset)}</qt>"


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
