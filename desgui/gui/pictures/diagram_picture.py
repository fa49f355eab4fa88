"""Pictures of a diagram for files and the clipboard: as on the canvas, cropped, and always light."""

import re
import sys
from dataclasses import replace
from math import ceil
from os import PathLike
from pathlib import Path

from PySide6.QtCore import QMimeData, QRectF, QSize
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication

from desgui.formats.common.files import write_atomically
from desgui.gui.canvas.clipboard import hand_over
from desgui.gui.canvas.ink import paint
from desgui.gui.canvas.legend import legend_of
from desgui.gui.canvas.scene import Scene
from desgui.gui.pictures.rendering import Rendering
from desgui.gui.theme import LIGHT
from desgui.layout import lay_out
from desgui.layout.lettering import printable
from desgui.model import FormatError
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay

PICTURE_SUFFIXES = (".svg", ".pdf", ".png", ".tex", ".tikz", ".dot", ".gv")

_MARGIN = 6
_LEGEND_GAP = 14
_LEAST_LEGEND_WIDTH = 420
_LONGEST_IMAGE_SIDE = 32_000
_MOST_IMAGE_PIXELS = 120_000_000
_MOST_CLIPBOARD_PIXELS = 30_000_000


def save_picture(
    diagram: Diagram, overlay: Overlay | None, path: str | PathLike[str], *, scale: float = 2.0, legend: bool = True
) -> None:
    """Write the format that the extension names. `scale` applies to PNG. Raises FormatError."""
    suffix = Path(path).suffix.lower()
    if suffix not in PICTURE_SUFFIXES:
        raise FormatError(f"A picture's name must end in one of {', '.join(PICTURE_SUFFIXES)}.", str(path))
    picture = _Picture(diagram, overlay, legend)
    if suffix == ".svg":
        data = picture.svg().encode()
    elif suffix == ".pdf":
        data = picture.rendering.encoded(suffix)
    elif suffix == ".png":
        data = picture.png(scale, str(path))
    elif suffix in (".tex", ".tikz"):
        from desgui.formats.tikz import to_tikz

        data = to_tikz(*picture.for_other_writers(), standalone=suffix == ".tex", legend=legend).encode()
    else:
        from desgui.formats.dot.writer import to_dot

        data = to_dot(*picture.for_other_writers(), legend=legend).encode()
    write_atomically(Path(path), data)


def svg_text(diagram: Diagram, overlay: Overlay | None = None, *, legend: bool = True) -> str:
    """An `<svg>` element, fit for a file of its own or for a place in an HTML page."""
    return _Picture(diagram, overlay, legend).svg()


def copy_picture(diagram: Diagram, overlay: Overlay | None = None, *, scale: float = 2.0, legend: bool = True) -> None:
    """Put the picture on the clipboard, as an image and as SVG. A huge one is scaled down to fit."""
    picture = _Picture(diagram, overlay, legend)
    data = QMimeData()
    data.setImageData(picture.rendering.image(min(scale, picture.largest_scale(_MOST_CLIPBOARD_PIXELS))))
    data.setData("image/svg+xml", picture.svg().encode())
    hand_over(data)


def ensure_application() -> None:
    """Fonts need an application object. Without one of its own, a program gets one that needs no display."""
    if QApplication.instance() is None:
        # The offscreen platform finds no fonts on Windows, and neither that nor macOS needs it.
        QApplication(["desgui"] if sys.platform in ("win32", "darwin") else ["desgui", "-platform", "offscreen"])


class _Picture:
    def __init__(self, diagram: Diagram, overlay: Overlay | None, with_legend: bool) -> None:
        ensure_application()
        self._scene = Scene(LIGHT)
        self._scene.show(lay_out(diagram, only_missing=True))
        self._scene.set_overlay(overlay if with_legend or overlay is None else replace(overlay, legend=()))
        self._box = self._scene.bounds().grown(_MARGIN)
        widest = max(self._box.width - 2 * _MARGIN, _LEAST_LEGEND_WIDTH)
        self._legend = legend_of(diagram, overlay, LIGHT, widest) if with_legend else None
        self._width = ceil(max(self._box.width, self._legend.width + 2 * _MARGIN if self._legend else 0))
        self._height = ceil(self._box.height + (self._legend.height + _LEGEND_GAP if self._legend else 0))

    def for_other_writers(self) -> tuple[Diagram, Overlay | None]:
        """They do no routing, so they get the curves, loops and label places that the canvas chose."""
        return self._scene.sheet.explicit(), self._scene.overlay

    def largest_scale(self, pixels: int) -> float:
        by_area: float = (pixels / (self._width * self._height)) ** 0.5
        return min(by_area, _LONGEST_IMAGE_SIDE / max(self._width, self._height))

    def png(self, scale: float, file: str) -> bytes:
        largest = self.largest_scale(_MOST_IMAGE_PIXELS)
        if not scale > 0:
            raise FormatError(f"The scale must be more than 0, but it is {scale:g}.", file)
        if scale > largest:
            raise FormatError(
                f"At scale {scale:g} the image would be too large. Use SVG or PDF, or a scale below {largest:.2f}.",
                file,
            )
        return self.rendering.encoded(".png", scale)

    def svg(self) -> str:
        text = self.rendering.encoded(".svg").decode()
        text = re.sub(r"<g [^<>]*>\s*</g>\s*", "", text[text.index("<svg") :])
        # Qt escapes the quotes in users' text, so only real attributes match.
        return re.sub(r'font-family="([^"]*)"', r'font-family="\1, sans-serif"', text)

    @property
    def rendering(self) -> Rendering:
        return Rendering(printable(self._scene.sheet.diagram.title), QSize(self._width, self._height), self._paint)

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, self._width, self._height), QColor(LIGHT.canvas))
        painter.save()
        painter.translate(self._width / 2 - self._box.centre.real, -self._box.top)
        paint(painter, self._scene.inks_in(self._box))
        painter.restore()
        if self._legend:
            painter.translate((self._width - self._legend.width) / 2, self._height - self._legend.height - _MARGIN)
            paint(painter, self._legend.inks)
