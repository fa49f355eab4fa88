"""The timeline as a picture. At a given width it runs on in further rows, so that its type stays legible."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from desgui.explain.simulation.frames import Recording
from desgui.gui.pictures.rendering import Rendering, colours_for, font_for
from desgui.gui.simulator.timeline_painter import HEADER, KEY, LANE, TEXT_PIXELS, Timeline
from desgui.layout.picture_style import POINTS_PER_MM, PictureStyle
from desgui.model import Project

_MOST_COLUMNS = 150
_MARGIN = 16
_LEAST_WIDTH = 520
_TYPE_POINTS = 8
_FEW_SENSORS = 12


def columns_around(recording: Recording, column: int) -> range:
    """Those that a picture holds."""
    first = max(0, min(column - _MOST_COLUMNS // 2, len(recording.frames) - _MOST_COLUMNS))
    return range(first, min(first + _MOST_COLUMNS, len(recording.frames)))


def render_timeline(
    project: Project, recording: Recording, k: int | None, columns: range, style: PictureStyle
) -> Rendering:
    colours = colours_for(style)
    timeline = Timeline(project, recording, font_for(style), colours, _sensors_shown(project, recording, columns))
    rows, beside = range(len(timeline.lanes)), timeline.gutter + _MARGIN
    if style.width_mm is None:
        width = max(_LEAST_WIDTH, beside + len(columns) * timeline.column_width)
    else:
        width = max(round(style.width_mm * POINTS_PER_MM * TEXT_PIXELS / _TYPE_POINTS), beside + timeline.column_width)
    per_band, band_height = (width - beside) // timeline.column_width, HEADER + len(rows) * LANE + _MARGIN // 2
    bands = [columns[first : first + per_band] for first in range(0, len(columns), per_band)]
    key_height = QFontMetrics(timeline.font).boundingRect(0, 0, width - 12, 0, Qt.TextFlag.TextWordWrap, KEY).height()
    size = QSize(width, len(bands) * band_height + key_height + _MARGIN // 4)

    def paint(painter: QPainter) -> None:
        painter.fillRect(0, 0, size.width() + 1, size.height() + 1, QColor(colours.canvas))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(timeline.font)
        painter.setPen(QColor(colours.muted))
        painter.drawText(QRectF(6, len(bands) * band_height, width - 12, 2 * key_height), Qt.TextFlag.TextWordWrap, KEY)
        painter.translate(timeline.gutter, HEADER)
        for band in bands:
            timeline.paint_header(painter, band)
            timeline.paint_titles(painter, rows)
            timeline.paint_lanes(painter, band, rows, k)
            painter.translate(0, band_height)

    return Rendering("Timeline", size, paint, TEXT_PIXELS)


def _sensors_shown(project: Project, recording: Recording, columns: range) -> list[str]:
    """Of many, only those that are switched or whose events occur."""
    if len(project.sensors) <= _FEW_SENSORS:
        return list(project.sensors)
    frames = [run[column] for run in (recording.frames, recording.twin) if run for column in columns]
    active = {project.sensor_of.get(frame.event) for frame in frames}
    active.update(*(frame.watch ^ frames[0].watch for frame in frames))
    return [name for name in project.sensors if name in active]
