"""Pictures of one diagram or several: as on the canvas, cropped, and always on white."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, inf
from string import ascii_lowercase

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter

from desgui.formats.dot.writer import to_dot
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.highlights import badge_inks
from desgui.gui.canvas.ink import Ink, Layer, Text, paint, qpoint, write
from desgui.gui.canvas.legend import legend_of
from desgui.gui.canvas.scene import Scene
from desgui.gui.pictures.fitting import MARGIN, Part, fitted, scene_of, widest_for
from desgui.gui.pictures.rendering import Rendering, colours_for
from desgui.gui.pictures.tikz import Group, standalone, tikz_of
from desgui.layout.geometry import Box
from desgui.layout.lettering import LINE_HEIGHT, in_rows, printable
from desgui.layout.picture_style import Fitting, PictureStyle
from desgui.layout.text_line import SMALL_PIXELS, Face
from desgui.model import ProgressHook
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay, merged

Block = tuple[Group, Box]

_PART_GAP = 24
_TITLE_GAP = 6
_LEGEND_GAP = 6
_LEAST_LEGEND_WIDTH = 420


def svg_text(diagram: Diagram, overlay: Overlay | None = None, *, legend: bool = True) -> str:
    """An `<svg>` element, fit for a place in an HTML page."""
    return figure_of([(diagram, overlay)], PictureStyle(legend=legend)).encoded(".svg").decode()


def figure_of(
    parts: Sequence[Part], style: PictureStyle, *, seconds: float = 10, progress: ProgressHook | None = None
) -> Rendering:
    """Several parts stand in rows, each with its title, over one legend. `seconds` is for all their layouts."""
    return Figure(fitted(parts, style, seconds=seconds, progress=progress), style).rendering()


class Figure:
    """Of parts that are `fitted` already."""

    def __init__(self, parts: Sequence[Part], style: PictureStyle) -> None:
        self._scenes = scenes = [scene_of(part, style) for part in parts]
        self._style, widest = style, widest_for(style)
        self._colours = colours_for(style)
        self._groups: list[Group] = []
        """With the figure's middle at x = 0."""
        self._width, self._height = 0.0, float(MARGIN)
        blocks = [self._block(scene, i) for i, scene in enumerate(scenes)]
        area = sum((box.width + _PART_GAP) * (box.height + _PART_GAP) for _, box in blocks)
        row_width = max(widest - 2 * MARGIN - 1 if widest else (2 * area) ** 0.5, *(box.width for _, box in blocks))
        for row in in_rows(blocks, lambda block: block[1].width, _PART_GAP, row_width):
            self._add_row(row)
        self._height -= _PART_GAP
        if widest and style.fitting is not Fitting.AS_DRAWN:
            # A tall, narrow drawing gets margins rather than huge type.
            self._width = max(self._width, min(self._height, widest - 2 * MARGIN))
        if style.legend:
            self._add_legend(max(self._width, min(_LEAST_LEGEND_WIDTH, (widest or inf) - 2 * MARGIN)))
        self._size = QSize(ceil(self._width + 2 * MARGIN), ceil(self._height + MARGIN))
        self._groups = [group._replace(offset=group.offset + self._size.width() / 2) for group in self._groups]

    def rendering(self) -> Rendering:
        def tikz(points_per_pixel: float) -> str:
            return tikz_of(self._groups, self._size, self._colours, points_per_pixel)

        def dot(points_per_pixel: float) -> str:
            """Graphviz does no routing here, so it gets the places that the canvas chose."""
            return "".join(to_dot(s.sheet.explicit(), s.overlay, legend=self._style.legend) for s in self._scenes)

        title = printable(", ".join(scene.sheet.diagram.title for scene in self._scenes))
        sources = {".tex": lambda points: standalone(tikz(points)), ".tikz": tikz, ".dot": dot, ".gv": dot}
        faces = {ink.face for group in self._groups for ink in _all_inks(group) if isinstance(ink, Text)}
        small = None if faces.isdisjoint((Face.SMALL, Face.SMALL_BOLD)) else SMALL_PIXELS
        return Rendering(title, self._size, self._paint, small_pixels=small, sources=sources)

    def _block(self, scene: Scene, number: int) -> Block:
        box = scene.bounds()
        inks = scene.inks_of(scene.sheet.notes)
        inks += (ink for badge in scene.badges for ink in badge_inks(badge, self._colours, scene.fonts))
        if len(self._scenes) > 1:
            letter = f"({ascii_lowercase[number]}) " if len(self._scenes) <= len(ascii_lowercase) else ""
            title = printable(letter + scene.sheet.diagram.title)
            middle = complex(box.centre.real, box.bottom + _TITLE_GAP + LINE_HEIGHT / 2)
            place = Box.around(middle, scene.fonts.measure(title, Face.PLAIN), LINE_HEIGHT)
            inks.append(write(Layer.LABEL, title, Face.PLAIN, place, self._colours.text, scene.fonts))
            box = Box.union((box, place))
        return Group(0j, scene, inks, scene.fonts), box

    def _add_row(self, row: Sequence[Block]) -> None:
        width = sum(box.width for _, box in row) + _PART_GAP * (len(row) - 1)
        left, bottom = -width / 2, self._height + max(box.height for _, box in row)
        for group, box in row:
            self._groups.append(group._replace(offset=complex(left - box.left, bottom - box.bottom)))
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
            self._groups.append(Group(corner, None, legend.inks, Fonts(self._style.serif, whole.typeset)))
            self._width, self._height = max(self._width, legend.width), corner.imag + legend.height

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, self._size.width(), self._size.height()), QColor(self._colours.canvas))
        for group in self._groups:
            painter.save()
            painter.translate(qpoint(group.offset))
            paint(painter, _all_inks(group))
            painter.restore()


def _all_inks(group: Group) -> list[Ink]:
    scene = group.scene
    return [*(scene.inks_of((*scene.sheet.bodies, *scene.sheet.arrows)) if scene else ()), *group.inks]
