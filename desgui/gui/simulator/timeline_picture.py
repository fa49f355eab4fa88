"""The timeline as a picture file, always light."""

from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from desgui.explain.simulation.frames import Recording
from desgui.formats.common.files import write_atomically
from desgui.gui.pictures.rendering import Rendering
from desgui.gui.simulator.timeline_painter import HEADER, KEY, LANE, Timeline
from desgui.gui.theme import LIGHT
from desgui.model import FormatError, Project

MOST_COLUMNS = 150

_MARGIN = 16
_LEAST_WIDTH = 520
_MOST_PIXELS = 60_000_000


def save_timeline(project: Project, recording: Recording, k: int | None, around: int, path: Path) -> range:
    """Returns the columns drawn: of a long run, those around one column."""
    timeline = Timeline(project, recording, QFont(), LIGHT)
    first = max(0, min(around - MOST_COLUMNS // 2, len(recording.frames) - MOST_COLUMNS))
    columns, rows = range(first, min(first + MOST_COLUMNS, len(recording.frames))), range(len(timeline.lanes))
    size = QSize(
        max(_LEAST_WIDTH, timeline.gutter + len(columns) * timeline.column_width + _MARGIN),
        HEADER + (len(rows) + 1) * LANE + _MARGIN // 2,
    )

    def paint(painter: QPainter) -> None:
        painter.fillRect(0, 0, size.width() + 1, size.height() + 1, QColor(LIGHT.canvas))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(timeline.font)
        foot = QRectF(6, size.height() - LANE, size.width(), LANE)
        timeline.write(painter, foot, KEY, LIGHT.muted, Qt.AlignmentFlag.AlignLeft)
        painter.translate(timeline.gutter, HEADER)
        timeline.paint_header(painter, columns)
        timeline.paint_titles(painter, rows)
        timeline.paint_lanes(painter, columns, rows, k)

    suffix = path.suffix.lower()
    if suffix not in (".svg", ".pdf") and 4 * size.width() * size.height() > _MOST_PIXELS:
        raise FormatError("The timeline is too large for an image. Export it as SVG, PDF or CSV.", str(path))
    write_atomically(path, Rendering("Timeline", size, paint).encoded(suffix))
    return columns
