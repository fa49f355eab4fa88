"""The chart of cost against delay, on screen and in files."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, log10
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPainter,
    QPen,
)

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain.clocks import delay_unit
from desgui.gui.pictures.rendering import Rendering, colours_for, font_for
from desgui.gui.theme import Colours
from desgui.layout.picture_style import POINTS_PER_MM, PictureStyle
from desgui.model import Project
from desgui.model.overlay import Tone
from desgui.model.typesetting import unicode_text

_USUAL_WIDTH = 640
_LEAST_SIZE = QSize(280, 280)
_SHAPE = 0.625
_TEXT_PIXELS = 13
_TYPE_POINTS = 8
_ROW = 20
_SAMPLE = 30
_CENTRED = Qt.AlignmentFlag.AlignCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Series(NamedTuple):
    name: str
    colour: str
    style: Qt.PenStyle
    marker: str
    values: Sequence[Fraction | None]


class Chart:
    """The chart at one size. A point is filled only where it is proven optimal."""

    def __init__(
        self,
        points: Sequence[Synthesis],
        project: Project | None,
        size: QSize,
        colours: Colours,
        font: QFont,
        *,
        legend: bool = True,
    ) -> None:
        self._points, self._size, self._colours = points, size, colours
        self._font = QFont(font)
        self._font.setPixelSize(_TEXT_PIXELS)
        self._metrics = QFontMetricsF(self._font)
        fixed = [point.static.cost if point.static else None for point in points]
        bounds, costs = [point.lower_bound for point in points], [point.mean_cost for point in points]
        best = "best observer" + ("" if all(point.optimal for point in points) else " (hollow: not proven)")
        self._series = (
            _Series("best fixed set", colours.tones[Tone.FAULTY], Qt.PenStyle.DotLine, "square", fixed),
            _Series("lower bound", colours.tones[Tone.WINNING], Qt.PenStyle.DashLine, "diamond", bounds),
            _Series(best, colours.accent, Qt.PenStyle.SolidLine, "dot", costs),
        )
        highest = float(max((value for series in self._series for value in series.values if value), default=1))
        self._step = _round_step(highest / 5)
        self._top = self._step * ceil(highest * 1.08 / self._step)
        delays = [point.k for point in points] or [0]
        self._first, self._last = min(delays), max(delays)
        self._legend = self._place_legend() if legend else []
        self._ticks = [index * self._step for index in range(round(self._top / self._step) + 1)]
        top = (self._legend[-1].y() + _ROW if legend else 0) + 12
        left = 36 + max(self._metrics.horizontalAdvance(f"{tick:g}") for tick in self._ticks)
        self._plot = QRectF(left, top, size.width() - left - 14, size.height() - top - 52)
        self.delay_title = unicode_text(f"delay k, in {delay_unit(project)}", project is None or project.typeset)
        if self._metrics.horizontalAdvance(self.delay_title) > self._plot.width():
            self.delay_title = "delay k, in counted steps"

    def spot(self, point: Synthesis) -> QPointF:
        return self._at(point.k, point.mean_cost or 0)

    def point_near(self, position: QPointF) -> Synthesis | None:
        """The observer for the delay under the pointer."""
        if not self._plot.adjusted(0, -8, 0, 8).contains(position):
            return None
        found = (point for point in self._points if point.exists)
        return min(found, key=lambda point: abs(self.spot(point).x() - position.x()), default=None)

    def paint(self, painter: QPainter, chosen: Synthesis | None = None) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        painter.fillRect(QRectF(QPointF(), QSizeF(self._size)), QColor(self._colours.canvas))
        self._paint_axes(painter)
        for series, corner in zip(reversed(self._series), self._legend, strict=False):
            middle = corner + QPointF(_SAMPLE / 2, _ROW / 2)
            painter.setPen(QPen(QColor(series.colour), 2, series.style))
            painter.drawLine(middle - QPointF(_SAMPLE / 2, 0), middle + QPointF(_SAMPLE / 2, 0))
            self._paint_marker(painter, series, middle, filled=True)
            painter.setPen(QColor(self._colours.text))
            painter.drawText(corner + QPointF(_SAMPLE + 6, _ROW / 2 + 4), series.name)
        for series in self._series:
            known = [(p, value) for p, value in zip(self._points, series.values, strict=True) if value is not None]
            painter.setPen(QPen(QColor(series.colour), 2, series.style))
            painter.drawPolyline([self._at(point.k, value) for point, value in known])
            for point, value in known:
                filled = point.optimal or series.marker != "dot"
                self._paint_marker(painter, series, self._at(point.k, value), filled=filled)
        if chosen is not None:
            painter.setPen(QPen(QColor(self._colours.text), 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self.spot(chosen), 13, 13)

    def _at(self, k: int, cost: Fraction | float) -> QPointF:
        across = (k - self._first + 0.5) / (self._last - self._first + 1)
        plot = self._plot
        return QPointF(plot.left() + across * plot.width(), plot.bottom() - float(cost) / self._top * plot.height())

    def _place_legend(self) -> list[QPointF]:
        corners: list[QPointF] = []
        x, y = 12.0, 6.0
        for series in reversed(self._series):
            width = _SAMPLE + 6 + self._metrics.horizontalAdvance(series.name)
            if corners and x + width > self._size.width():
                x, y = 12.0, y + _ROW
            corners.append(QPointF(x, y))
            x += width + 16
        return corners

    def _paint_axes(self, painter: QPainter) -> None:
        plot, colours = self._plot, self._colours
        for tick in self._ticks:
            y = self._at(self._first, tick).y()
            painter.setPen(QPen(QColor(colours.border if tick else colours.muted), 0.6 if tick else 1))
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
            painter.setPen(QColor(colours.text))
            painter.drawText(QRectF(0, y - _ROW / 2, plot.left() - 6, _ROW), _RIGHT, f"{tick:g}")
        room = self._metrics.horizontalAdvance(str(self._last)) + 14
        every = max(1, ceil(_round_step((self._last - self._first + 1) * room / max(plot.width(), 1))))
        for k in range(ceil(self._first / every) * every, self._last + 1, every) if self._points else ():
            painter.drawText(QRectF(self._at(k, 0).x() - 40, plot.bottom() + 11, 80, _ROW), _CENTRED, str(k))
        painter.drawText(QRectF(plot.left(), plot.bottom() + 29, plot.width(), _ROW), _CENTRED, self.delay_title)
        painter.save()
        painter.translate(4, plot.bottom())
        painter.rotate(-90)
        painter.drawText(QRectF(0, 0, plot.height(), _ROW), _CENTRED, "mean cost per step")
        painter.restore()

    def _paint_marker(self, painter: QPainter, series: _Series, at: QPointF, *, filled: bool) -> None:
        painter.setPen(QPen(QColor(series.colour), 2))
        painter.setBrush(QColor(series.colour if filled else self._colours.canvas))
        if series.marker == "dot":
            painter.drawEllipse(at, 4.5, 4.5)
        elif series.marker == "square":
            painter.drawRect(QRectF(at.x() - 4.5, at.y() - 4.5, 9, 9))
        else:
            # Open and larger, so that it shows round a cost that meets it.
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon([at + QPointF(x, y) for x, y in ((-9, 0), (0, -9), (9, 0), (0, 9))])
        painter.setBrush(Qt.BrushStyle.NoBrush)


def chart_rendering(points: Sequence[Synthesis], style: PictureStyle, project: Project | None = None) -> Rendering:
    """The chart is drawn for the wanted width, so that its type stays readable. It needs no display."""
    wanted = _USUAL_WIDTH if style.width_mm is None else style.width_mm * POINTS_PER_MM * _TEXT_PIXELS / _TYPE_POINTS
    width = round(min(max(wanted, _LEAST_SIZE.width()), _USUAL_WIDTH))
    size = QSize(width, max(round(width * _SHAPE), _LEAST_SIZE.height()))
    chart = Chart(points, project, size, colours_for(style), font_for(style), legend=style.legend)
    return Rendering("Cost against delay", size, chart.paint, _TEXT_PIXELS)


def _round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** floor(log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
