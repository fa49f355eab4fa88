"""Drawing a recording like a logic analyser: a column for each step; lanes for the events, fault types and sensors."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from desgui.analysis.core.estimate import Verdict
from desgui.explain.simulation.frames import Frame, Recording
from desgui.explain.simulation.narration import clocked_types, kind_of
from desgui.formats.logs.stamps import date_and_time
from desgui.gui.theme import Colours, blend
from desgui.gui.widgets.typeset import draw_document, maths_in, rich_document
from desgui.layout.lettering import printable
from desgui.model import Project
from desgui.model.events import event_text
from desgui.model.overlay import Tone
from desgui.model.typesetting import unicode_text

LANE = 20
HEADER = 18
TEXT_PIXELS = 12
KEY = "A boxed event was seen. A high line is a sensor that is on: ● seen, ○ missed."

_CENTRED = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_COLUMN_WIDTHS = (48, 130)
_FEW_NAMES = 30
_GUTTER_WIDTHS = (64, 170)
_VERDICT_TINTS = {Verdict.NO_FAULT: 0.08, Verdict.UNCERTAIN: 0.2, Verdict.CERTAIN: 0.32}
"""They differ in black and white too."""


class Kind(Enum):
    DATE = auto()
    TIME = auto()
    RUN = auto()
    TWIN = auto()
    FAULT_TYPE = auto()
    CLOCK = auto()
    SENSOR = auto()


class Lane(NamedTuple):
    kind: Kind
    name: str
    title: str


def verdict_colour(verdict: Verdict, colours: Colours) -> str:
    return {Verdict.NO_FAULT: colours.good, Verdict.UNCERTAIN: colours.warning, Verdict.CERTAIN: colours.bad}[verdict]


class Timeline:
    """The painter's origin is where the first column to draw meets the first lane."""

    def __init__(
        self, project: Project, recording: Recording, font: QFont, colours: Colours, sensors: Sequence[str]
    ) -> None:
        self.recording = recording
        self.colours = colours
        self.font = QFont(font)
        self.font.setPixelSize(TEXT_PIXELS)
        self._project = project
        self._metrics = QFontMetricsF(self.font)
        stamps = [date_and_time(frame.time) for frame in (*recording.frames[:20], recording.frames[-1]) if frame.time]
        self.lanes = [*_first_lanes(project, recording, stamps), *(Lane(Kind.SENSOR, name, name) for name in sensors)]
        names = sorted(project.event_named, key=len)
        # A few long names among many are cut, rather than widening every column.
        texts = [*names[: max(_FEW_NAMES, len(names) * 4 // 5)], *(part for stamp in stamps for part in stamp)]
        self.column_width = self._width_for(texts, _COLUMN_WIDTHS)
        self.gutter = self._width_for([lane.title for lane in self.lanes], _GUTTER_WIDTHS)

    def paint_titles(self, painter: QPainter, rows: range) -> None:
        for row in rows:
            box = QRectF(6 - self.gutter, row * LANE, self.gutter - 8, LANE)
            self.write(painter, box, self.lanes[row].title, self.colours.text, _LEFT)

    def paint_header(self, painter: QPainter, columns: range) -> None:
        frames = self.recording.frames
        word = "step" if frames[0].moment else "number"
        self.write(painter, QRectF(6 - self.gutter, -HEADER, self.gutter, HEADER), word, self.colours.muted, _LEFT)
        for column, box in self._cells(columns, -HEADER):
            number = str(frames[column].step) if _moves_at(frames, column) or not column else ""
            lap = "↻ " if column in self.recording.laps else ""
            self.write(painter, box.adjusted(0, 0, 0, HEADER - LANE), lap + number, self.colours.muted)

    def paint_lanes(self, painter: QPainter, columns: range, rows: range, k: int | None) -> None:
        for column, box in self._cells(columns, rows.start * LANE):
            lap = column in self.recording.laps
            faint = blend(self.colours.canvas, self.colours.border, 0.4)
            painter.setPen(_pen(self.colours.text if lap else faint, 1, dashed=lap))
            painter.drawLine(QLineF(box.left(), box.top(), box.left(), rows.stop * LANE))
        for row in rows:
            kind, name, _ = self.lanes[row]
            if kind is Kind.SENSOR:
                self._paint_sensor(painter, columns, row, name)
            elif kind in (Kind.DATE, Kind.TIME):
                self._paint_stamps(painter, columns, row, kind)
            elif kind is Kind.CLOCK:
                self._paint_clock(painter, columns, row, name)
            elif kind is Kind.FAULT_TYPE:
                self._paint_fault_type(painter, columns, row, name, k)
            else:
                frames = self.recording.twin if kind is Kind.TWIN else self.recording.frames
                self._paint_events(painter, columns, row, frames)

    def write(self, painter: QPainter, box: QRectF, text: str, colour: str, align: Qt.AlignmentFlag = _CENTRED) -> None:
        text = printable(text)
        if rich := maths_in(text, self._project.typeset):
            document = rich_document(rich, self.font)
            spare = box.width() - document.idealWidth()
            if spare >= 0:
                indent = spare / 2 if align == _CENTRED else 0
                draw_document(painter, document, box.translated(indent, 0), QColor(colour))
                return
        text = unicode_text(text, self._project.typeset)
        painter.setPen(QColor(colour))
        painter.drawText(box, align, self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, box.width()))

    def _width_for(self, texts: Sequence[str], bounds: tuple[int, int]) -> int:
        widest = max(map(self._metrics.horizontalAdvance, sorted(texts, key=len)[-20:]), default=0)
        return max(bounds[0], min(int(widest) + 14, bounds[1]))

    def _cells(self, columns: range, top: float) -> Iterator[tuple[int, QRectF]]:
        for column in columns:
            yield column, QRectF((column - columns.start) * self.column_width, top, self.column_width, LANE)

    def _paint_events(self, painter: QPainter, columns: range, row: int, frames: Sequence[Frame]) -> None:
        for column, box in self._cells(columns, row * LANE):
            if _moves_at(frames, column):
                frame, chip = frames[column], box.adjusted(3, 1.5, -3, -1.5)
                colour = self.colours.kinds[kind_of(self._project, frame.event)]
                if frame.seen:
                    painter.setPen(_pen(colour, 1))
                    painter.setBrush(QColor(self.colours.state))
                    painter.drawRoundedRect(chip, 4, 4)
                self.write(painter, chip, event_text(frame.event), colour)

    def _paint_fault_type(self, painter: QPainter, columns: range, row: int, name: str, k: int | None) -> None:
        frames, colours = self.recording.frames, self.colours
        stretches: list[tuple[Verdict | None, QRectF]] = []
        for column, box in self._cells(columns, row * LANE):
            frame, band = frames[column], box.adjusted(0, 2, 0, -2)
            verdict = frame.beliefs[name].verdict
            colour = verdict_colour(verdict, colours)
            if mark := self.mark_at(column, name, k):
                painter.fillRect(band, QColor(colours.text if mark == "fault" else colours.bad))
                self.write(painter, band, mark, colours.canvas)
                stretches.append((None, band))
                continue
            painter.fillRect(band, QColor(blend(colours.canvas, colour, _VERDICT_TINTS[verdict])))
            if stretches and stretches[-1][0] is verdict:
                band = stretches.pop()[1].united(band)
            stretches.append((verdict, band))
        for stretch, band in stretches:
            if stretch is not None:
                fits = self._metrics.horizontalAdvance(stretch.value) + 4 <= band.width()
                short = {Verdict.NO_FAULT: "none", Verdict.UNCERTAIN: "?", Verdict.CERTAIN: "!"}[stretch]
                self.write(painter, band, stretch.value if fits else short, colours.text)

    def mark_at(self, column: int, fault_type: str, k: int | None) -> str:
        frames = self.recording.frames
        if not _moves_at(frames, column):
            return ""
        frame = frames[column]
        if frame.is_certain(fault_type):
            return "" if frames[column - 1].is_certain(fault_type) else "alarm"
        since = frame.since_fault(fault_type)
        if since == frames[column - 1].since_fault(fault_type):
            return ""
        return "fault" if since == 0 else "late" if since == k else ""

    def _paint_clock(self, painter: QPainter, columns: range, row: int, name: str) -> None:
        """A tick for each step that counts; after the fault, the count itself."""
        frames = self.recording.frames
        for column, box in self._cells(columns, row * LANE):
            if _moves_at(frames, column) and frames[column].counts_for(name):
                since = frames[column].since_fault(name)
                self.write(painter, box, str(since or "✓"), self.colours.text if since else self.colours.muted)

    def _paint_stamps(self, painter: QPainter, columns: range, row: int, kind: Kind) -> None:
        """A date is written only where it changes."""
        last_date = ""
        for column, box in self._cells(columns, row * LANE):
            date, time = date_and_time(self.recording.frames[column].time or "")
            if kind is Kind.TIME or date != last_date:
                self.write(painter, box, time if kind is Kind.TIME else date, self.colours.text)
            last_date = date

    def _paint_sensor(self, painter: QPainter, columns: range, row: int, name: str) -> None:
        """A step is drawn under the sensors that were on when it was taken; the line runs on to show the next."""
        frames, colour = self.recording.frames, self.colours.tones[Tone.SENSORS]
        high, low = row * LANE + 5, (row + 1) * LANE - 4
        wave, pulses = [], []
        for column, box in self._cells(range(columns.start, columns.stop + 1), row * LANE):
            on = name in frames[max(column - 1, 0)].watch
            y, right = high if on else low, box.right() if column in columns else box.left() + 12
            wave += [QPointF(box.left(), y), QPointF(right, y)]
            if on:
                painter.fillRect(QRectF(wave[-2], QPointF(right, low)), QColor(blend(self.colours.canvas, colour, 0.2)))
            runs = (run for run in (frames, self.recording.twin) if run and column in columns)
            if any(_moves_at(run, column) and self._project.sensor_of.get(run[column].event) == name for run in runs):
                pulses.append((QPointF(box.center().x(), (high + low) / 2), on))
        painter.setPen(_pen(colour, 1.5))
        painter.drawPolyline(QPolygonF(wave))
        painter.setPen(_pen(self.colours.text, 1.3))
        for centre, seen in pulses:
            painter.setBrush(QColor(self.colours.text if seen else self.colours.canvas))
            painter.drawEllipse(centre, 3.5, 3.5)


def _first_lanes(project: Project, recording: Recording, stamps: Sequence[tuple[str, str]]) -> Iterator[Lane]:
    if any(date for date, _ in stamps):
        yield Lane(Kind.DATE, "", "date")
    if stamps:
        yield Lane(Kind.TIME, "", "time")
    yield Lane(Kind.RUN, "", "faulty run" if recording.twin else "event")
    if recording.twin:
        yield Lane(Kind.TWIN, "", "fault-free run")
    clocked = clocked_types(project) if recording.frames[0].moment else []
    for name in project.fault_types:
        yield Lane(Kind.FAULT_TYPE, name, f"fault {name}")
        if name in clocked:
            yield Lane(Kind.CLOCK, name, "counted steps")


def _moves_at(frames: Sequence[Frame], column: int) -> bool:
    return column > 0 and frames[column].step != frames[column - 1].step


def _pen(colour: str, width: float, *, dashed: bool = False) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
