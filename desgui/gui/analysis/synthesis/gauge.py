"""A bar on which the lower bound and the cost close in on the optimum."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain import terms
from desgui.gui import theme
from desgui.gui.widgets import text

_BAR_HEIGHT = 10
_MARGIN = 2
_CLEAR = 8


class Gauge(QWidget):
    """From 0 to the cost of the fixed set. The optimum lies in the coloured stretch."""

    def __init__(self) -> None:
        super().__init__()
        self._synthesis: Synthesis | None = None
        self.setFixedHeight(self.fontMetrics().height() + _BAR_HEIGHT + 8)
        self.setToolTip(text.tooltip(f"The bar runs from 0 to the cost of the best fixed set. {terms.BOUND}"))

    def show_synthesis(self, synthesis: Synthesis) -> None:
        self._synthesis = synthesis
        self.setVisible(synthesis.exists)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        found = self._synthesis
        if found is None or found.cost is None or found.lower_bound is None:
            return
        colours = theme.current()
        fixed_cost = found.static.cost if found.static else None
        top = max(found.cost, fixed_cost or 0) or 1
        width = self.width() - 2 * _MARGIN
        low, high = (_MARGIN + width * float(value / top) for value in (found.lower_bound, found.cost))
        colour = QColor((colours.good if found.optimal else colours.warning) if self.isEnabled() else colours.muted)
        with QPainter(self) as painter:
            painter.fillRect(QRectF(_MARGIN, 3, width, _BAR_HEIGHT), QColor(colours.border))
            for x in (low, high):
                painter.fillRect(QRectF(x - 2, 0, 4, _BAR_HEIGHT + 6), colour)
            painter.fillRect(QRectF(low, 3, high - low, _BAR_HEIGHT), colour)
            words = f"bound = cost = {found.cost}"
            if not found.optimal:
                words = f"bound {float(found.lower_bound):.3g} … cost {float(found.cost):.3g}"
            length = self.fontMetrics().horizontalAdvance(words)
            left = max(0.0, min((low + high - length) / 2, self.width() - length))
            self._write(painter, left, words, colour)
            for number in ("0", f"{float(top):.3g}"):
                taken = self.fontMetrics().horizontalAdvance(number)
                x = 0 if number == "0" else self.width() - taken
                if x + taken + _CLEAR < left or x > left + length + _CLEAR:
                    self._write(painter, x, number, QColor(colours.muted))

    def _write(self, painter: QPainter, left: float, words: str, colour: QColor) -> None:
        painter.setPen(colour)
        painter.drawText(QPointF(left, _BAR_HEIGHT + 7 + self.fontMetrics().ascent()), words)
