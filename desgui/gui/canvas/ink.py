"""Things to paint, as values. The canvas and every picture file paint the same ones, so they look the same."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPainterPath, QPen

from desgui.gui.canvas.fonts import Fonts
from desgui.gui.theme import Pattern
from desgui.layout.curves import Bezier, Route
from desgui.layout.geometry import Box, Outline
from desgui.layout.text_line import Face


class Layer(IntEnum):
    GLOW = 0
    TRACE = 1
    LONG_LINE = 2
    """On screen these are one pixel wide, which Qt paints many times faster."""
    LINE = 3
    STATE = 4
    LABEL = 5
    BADGE = 6


class Shape(NamedTuple):
    layer: Layer
    path: QPainterPath
    pen: QPen
    brush: QBrush
    form: Outline | Route | None
    """What `path` is made from, if that is a circle, a rectangle or an arrow."""


class Text(NamedTuple):
    layer: Layer
    baseline: complex
    """Its middle."""
    text: str
    face: Face
    pieces: tuple[tuple[QPointF, str, QFont], ...]
    pen: QPen


Ink = Shape | Text
Form = QPainterPath | Outline

BASELINE_DROP = 0.34
"""Below the middle of a line, as a share of the font's size."""
_LEAST_ZOOM_FOR_TEXT = 0.22
_LEAST_ZOOM_FOR_TRUE_LINES = 0.4
_NO_PEN = QPen(Qt.PenStyle.NoPen)
_NO_BRUSH = QBrush()


def paint(painter: QPainter, inks: Iterable[Ink], *, zoom: float | None = None) -> None:
    """`zoom` is for the screen. Far out, lines stay a pixel wide so that they do not fade, and text is left out."""
    with_text = zoom is None or zoom >= _LEAST_ZOOM_FOR_TEXT
    far = zoom is not None and zoom < _LEAST_ZOOM_FOR_TRUE_LINES
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    pen = brush = font = layer = None
    for ink in sorted(inks, key=attrgetter("layer")):
        if ink.pen is not pen or ink.layer is not layer:
            pen, layer = ink.pen, ink.layer
            fine = isinstance(ink, Shape) and (far or (zoom is not None and layer is Layer.LONG_LINE))
            painter.setPen(_in_screen_pixels(pen) if fine else pen)
        if isinstance(ink, Shape):
            if ink.brush is not brush:
                painter.setBrush(brush := ink.brush)
            painter.drawPath(ink.path)
        elif with_text:
            for start, text, own_font in ink.pieces:
                if own_font is not font:
                    painter.setFont(font := own_font)
                painter.drawText(start, text)


def stroke(layer: Layer, form: Form, colour: str, pattern: Pattern, opacity: float = 1) -> Shape:
    return _shape(layer, form, pen_of(colour, pattern, opacity), _NO_BRUSH)


def fill(layer: Layer, form: Form, colour: str, opacity: float = 1) -> Shape:
    return _shape(layer, form, _NO_PEN, _brush(colour, opacity))


def plate(layer: Layer, form: Form, inside: str, rim: str, pattern: Pattern) -> Shape:
    return _shape(layer, form, pen_of(rim, pattern), _brush(inside, 1))


def write(layer: Layer, text: str, face: Face, box: Box, colour: str, fonts: Fonts) -> Text:
    """Centred in a box."""
    line = fonts.line(text, face)
    middle = box.centre + 1j * BASELINE_DROP * face.value.pixels
    start = middle - line.width / 2
    pieces = tuple((qpoint(start + piece.offset), piece.text, fonts.qfont(piece.font)) for piece in line.pieces)
    return Text(layer, middle, text, face, pieces, pen_of(colour, Pattern(1)))


def qpoint(point: complex) -> QPointF:
    return QPointF(point.real, point.imag)


def qrect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def outline_path(outline: Outline) -> QPainterPath:
    path = QPainterPath()
    path.addRoundedRect(qrect(outline.box), outline.radius, outline.radius)
    return path


def dot(centre: complex, radius: float) -> Outline:
    return Outline(centre, 2 * radius, 2 * radius, radius)


def line_path(points: Sequence[complex], *, closed: bool = False) -> QPainterPath:
    path = QPainterPath(qpoint(points[0]))
    for point in points[1:]:
        path.lineTo(point.real, point.imag)
    if closed:
        path.closeSubpath()
    return path


def curve_path(curve: Sequence[Bezier]) -> QPainterPath:
    path = QPainterPath(qpoint(curve[0][0]))
    for start, first, second, end in curve:
        if abs(start - 2 * first + second) + abs(first - 2 * second + end) < 0.01:
            path.lineTo(end.real, end.imag)
        else:
            path.cubicTo(first.real, first.imag, second.real, second.imag, end.real, end.imag)
    return path


def _shape(layer: Layer, form: Form, pen: QPen, brush: QBrush) -> Shape:
    if isinstance(form, Outline):
        return Shape(layer, outline_path(form), pen, brush, form)
    return Shape(layer, form, pen, brush, None)


def _in_screen_pixels(pen: QPen) -> QPen:
    visible = QPen(pen)
    visible.setCosmetic(True)
    visible.setWidthF(1 if pen.widthF() <= 2 else 0.7 * pen.widthF())
    return visible


@cache
def pen_of(colour: str, pattern: Pattern, opacity: float = 1) -> QPen:
    pen = QPen(_brush(colour, opacity), pattern.width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if pattern.dashes:
        pen.setDashPattern([length / pattern.width for length in pattern.dashes])
    return pen


@cache
def _brush(colour: str, opacity: float) -> QBrush:
    paint_colour = QColor(colour)
    paint_colour.setAlphaF(opacity)
    return QBrush(paint_colour)
