"""Pictures of one diagram or several: as on the canvas, cropped, and always on white."""

import time
from collections.abc import Sequence
from dataclasses import replace
from math import ceil, inf
from os import PathLike
from string import ascii_lowercase

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter

from desgui.formats.dot.writer import to_dot
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.ink import Layer, paint, qpoint, write
from desgui.gui.canvas.legend import legend_of
from desgui.gui.canvas.scene import Scene
from desgui.gui.pictures.fitting import draw_closer
from desgui.gui.pictures.rendering import Rendering, colours_for, ensure_application
from desgui.gui.pictures.tikz import Group, standalone, tikz_of
from desgui.layout import lay_out
from desgui.layout.automatic import cleared
from desgui.layout.geometry import Box
from desgui.layout.lettering import LINE_HEIGHT, printable
from desgui.layout.picture_style import POINTS_PER_MM, Fitting, PictureStyle
from desgui.layout.text_line import TEXT_PIXELS, Face
from desgui.model import ProgressHook
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay, merged

Part = tuple[Diagram, Overlay | None]

_MARGIN = 4
_PART_GAP = 24
_TITLE_GAP = 6
_LEGEND_GAP = 6
_LEAST_LEGEND_WIDTH = 420
_WANTED_POINTS = 8.0
"""The type size that a drawing is made narrower for."""


def save_figure(
    parts: Sequence[Part],
    path: str | PathLike[str],
    style: PictureStyle,
    *,
    seconds: float = 10,
    progress: ProgressHook | None = None,
) -> str | None:
    """Write the format that the extension names. Returns a warning if the type is too small. Raises FormatError."""
    return figure_of(parts, style, seconds=seconds, progress=progress).save(path, style)


def svg_text(diagram: Diagram, overlay: Overlay | None = None, *, legend: bool = True) -> str:
    """An `<svg>` element, fit for a place in an HTML page."""
    return figure_of([(diagram, overlay)], PictureStyle(legend=legend)).encoded(".svg").decode()


def figure_of(
    parts: Sequence[Part], style: PictureStyle, *, seconds: float = 10, progress: ProgressHook | None = None
) -> Rendering:
    """Several parts stand in rows, each with its title, over one legend. `seconds` is for all their layouts."""
    ensure_application()
    deadline = time.monotonic() + seconds
    widest = None if style.width_mm is None else style.width_mm * POINTS_PER_MM * TEXT_PIXELS / _WANTED_POINTS
    scenes = []
    for diagram, overlay in parts:
        if style.fitting is Fitting.LAID_OUT:
            diagram = replace(cleared(diagram), notes=diagram.notes)
        scene = Scene(colours_for(style), serif=style.serif)
        seconds = deadline - time.monotonic()
        scene.show(lay_out(diagram, only_missing=True, seconds=seconds, progress=progress, widest=widest))
        scene.set_overlay(overlay if style.highlights else None)
        if widest is not None and style.fitting is not Fitting.AS_DRAWN:
            draw_closer(scene, widest - 2 * _MARGIN)
        scenes.append(scene)
    return _Figure(scenes, style, widest).rendering()


class _Figure:
    def __init__(self, scenes: Sequence[Scene], style: PictureStyle, widest: float | None) -> None:
        self._scenes = scenes
        self._style = style
        self._colours = colours_for(style)
        self._groups: list[Group] = []
        """With the figure's middle at x = 0."""
        self._width, self._height = 0.0, float(_MARGIN)
        blocks = [self._block(scene, i) for i, scene in enumerate(scenes)]
        area = sum((box.width + _PART_GAP) * (box.height + _PART_GAP) for _, box in blocks)
        for row in _rows(blocks, max(widest or (2 * area) ** 0.5, *(box.width for _, box in blocks))):
            self._add_row(row)
        self._height -= _PART_GAP
        if widest and style.fitting is not Fitting.AS_DRAWN:
            # A tall, narrow drawing gets margins rather than huge type.
            self._width = max(self._width, min(self._height, widest - 2 * _MARGIN))
        if style.legend:
            self._add_legend(max(self._width, min(_LEAST_LEGEND_WIDTH, (widest or inf) - 2 * _MARGIN)))
        self._size = QSize(ceil(self._width + 2 * _MARGIN), ceil(self._height + _MARGIN))
        self._groups = [(offset + self._size.width() / 2, inks, fonts) for offset, inks, fonts in self._groups]

    def rendering(self) -> Rendering:
        def tikz(points_per_pixel: float) -> str:
            return tikz_of(self._groups, self._size, self._colours, points_per_pixel)

        def dot(points_per_pixel: float) -> str:
            """Graphviz does no routing here, so it gets the places that the canvas chose."""
            return "".join(to_dot(s.sheet.explicit(), s.overlay, legend=self._style.legend) for s in self._scenes)

        title = printable(", ".join(scene.sheet.diagram.title for scene in self._scenes))
        sources = {".tex": lambda points: standalone(tikz(points)), ".tikz": tikz, ".dot": dot, ".gv": dot}
        return Rendering(title, self._size, self._paint, sources=sources)

    def _block(self, scene: Scene, number: int) -> tuple[Group, Box]:
        box = scene.bounds()
        inks = scene.inks_in(box.grown(_MARGIN))
        if len(self._scenes) > 1:
            letter = f"({ascii_lowercase[number]}) " if len(self._scenes) <= len(ascii_lowercase) else ""
            title = printable(letter + scene.sheet.diagram.title)
            middle = complex(box.centre.real, box.bottom + _TITLE_GAP + LINE_HEIGHT / 2)
            place = Box.around(middle, scene.fonts.measure(title, Face.PLAIN), LINE_HEIGHT)
            inks.append(write(Layer.LABEL, title, Face.PLAIN, place, self._colours.text, scene.fonts))
            box = Box.union((box, place))
        return (0j, inks, scene.fonts), box

    def _add_row(self, row: Sequence[tuple[Group, Box]]) -> None:
        width = sum(box.width for _, box in row) + _PART_GAP * (len(row) - 1)
        left, bottom = -width / 2, self._height + max(box.height for _, box in row)
        for (_, inks, fonts), box in row:
            self._groups.append((complex(left - box.left, bottom - box.bottom), inks, fonts))
            left += box.width + _PART_GAP
        self._width, self._height = max(self._width, width), bottom + _PART_GAP

    def _add_legend(self, widest: float) -> None:
        diagrams = [scene.sheet.diagram for scene in self._scenes]
        whole = replace(
            diagrams[0],
            nodes=tuple(node for diagram in diagrams for node in diagram.nodes),
            edges=tuple(edge for diagram in diagrams for edge in diagram.edges),
        )
        overlay = merged([scene.overlay for scene in self._scenes if scene.overlay])
        if legend := legend_of(whole, overlay, self._colours, widest, serif=self._style.serif):
            corner = complex(-legend.width / 2, self._height + _LEGEND_GAP)
            self._groups.append((corner, legend.inks, Fonts(self._style.serif, whole.typeset)))
            self._width, self._height = max(self._width, legend.width), corner.imag + legend.height

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, self._size.width(), self._size.height()), QColor(self._colours.canvas))
        for offset, inks, _ in self._groups:
            painter.save()
            painter.translate(qpoint(offset))
            paint(painter, inks)
            painter.restore()


def _rows(blocks: Sequence[tuple[Group, Box]], widest: float) -> list[list[tuple[Group, Box]]]:
    rows: list[list[tuple[Group, Box]]] = []
    for block in blocks:
        if not rows or sum(box.width + _PART_GAP for _, box in rows[-1]) + block[1].width > widest:
            rows.append([])
        rows[-1].append(block)
    return rows
