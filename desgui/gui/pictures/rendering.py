"""Anything that can be painted, as an SVG, PDF or PNG file of a wanted width."""

import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import ceil
from os import PathLike
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QMarginsF, QMimeData, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QFont, QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from desgui.formats.common.files import write_atomically
from desgui.gui.canvas.clipboard import hand_over
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.theme import LIGHT, MONO, Colours
from desgui.layout.picture_style import POINTS_PER_MM, PictureStyle, small_type_warning
from desgui.layout.text_line import TEXT_PIXELS, Font
from desgui.model import FormatError

_DOTS_PER_INCH = 96
_NATURAL_POINTS = 72 / _DOTS_PER_INCH
_NATURAL_TIKZ_POINTS = 0.6  # Names come out at 9 pt.
_LONGEST_PDF_SIDE = 14_400  # In points; readers refuse more.
_LONGEST_IMAGE_SIDE = 32_000
_MOST_IMAGE_PIXELS = 120_000_000
_MOST_CLIPBOARD_PIXELS = 30_000_000
_PLAIN = PictureStyle()


def ensure_application() -> None:
    """Fonts need an application object. Without one of its own, a program gets one that needs no display."""
    if QApplication.instance() is None:
        # The offscreen platform finds no fonts on Windows, and neither that nor macOS needs it.
        QApplication(["desgui"] if sys.platform in ("win32", "darwin") else ["desgui", "-platform", "offscreen"])


def colours_for(style: PictureStyle) -> Colours:
    return MONO if style.mono else LIGHT


def font_for(style: PictureStyle, pixels: int = 13) -> QFont:
    ensure_application()
    return QFont(Fonts(style.serif).qfont(Font(pixels)))


@dataclass(frozen=True)
class Rendering:
    title: str
    size: QSize
    paint: Callable[[QPainter], None]
    """Fills `size`, background included."""
    text_pixels: float = TEXT_PIXELS
    """The size of its ordinary text."""
    small_pixels: float | None = None
    """The size of its sensors, badges and legend, if it has any."""
    sources: Mapping[str, Callable[[float], str]] = field(default_factory=dict)
    """Further formats by suffix. Each takes the points for a pixel."""

    @property
    def suffixes(self) -> tuple[str, ...]:
        return (".svg", ".pdf", ".png", *self.sources)

    def points_per_pixel(self, suffix: str, style: PictureStyle) -> float:
        if style.width_mm is None:
            return _NATURAL_TIKZ_POINTS if suffix in (".tex", ".tikz") else _NATURAL_POINTS
        return style.width_mm * POINTS_PER_MM / self.size.width()

    def type_points(self, suffix: str, style: PictureStyle) -> float:
        return self.text_pixels * self.points_per_pixel(suffix, style)

    def least_type_points(self, suffix: str, style: PictureStyle) -> float:
        """Subscripts aside."""
        return (self.small_pixels or self.text_pixels) * self.points_per_pixel(suffix, style)

    def save(self, path: str | PathLike[str], style: PictureStyle) -> str | None:
        """Write the format that the extension names. Returns a warning if the type is too small. Raises FormatError."""
        suffix = Path(path).suffix.lower()
        try:
            data = self.encoded(suffix, style)
        except FormatError as error:
            raise FormatError(error.cause, str(path)) from None
        write_atomically(Path(path), data)
        return small_type_warning(self.least_type_points(suffix, style))

    def encoded(self, suffix: str, style: PictureStyle = _PLAIN) -> bytes:
        if suffix not in self.suffixes:
            raise FormatError(f"A picture's name must end in one of {', '.join(self.suffixes)}.")
        points = self.points_per_pixel(suffix, style)
        if suffix in self.sources:
            return self.sources[suffix](points).encode()
        if suffix == ".svg":
            return self._svg(points).encode()
        buffer = _open_buffer()
        if suffix == ".pdf":
            self._write_pdf(buffer, points)
        else:
            QImageWriter(buffer, QByteArray(b"png")).write(self._image(self._checked(style.scale), points))
        return bytes(buffer.data().data())

    def copy(self, style: PictureStyle) -> None:
        """Put it on the clipboard, as an image and as SVG. A huge one is scaled down to fit."""
        scale, data = min(style.scale, self._largest_scale(_MOST_CLIPBOARD_PIXELS)), QMimeData()
        data.setImageData(self._image(scale, self.points_per_pixel(".png", style)))
        data.setData("image/svg+xml", self.encoded(".svg", style))
        hand_over(data)

    def _image(self, scale: float, points_per_pixel: float) -> QImage:
        image = QImage(ceil(self.size.width() * scale), ceil(self.size.height() * scale), QImage.Format.Format_RGB32)
        image.fill(QColor(LIGHT.canvas))
        self._paint_on(image, scale)
        dots_per_metre = round(1000 * POINTS_PER_MM * scale / points_per_pixel)
        image.setDotsPerMeterX(dots_per_metre)
        image.setDotsPerMeterY(dots_per_metre)
        return image

    def _largest_scale(self, pixels: int) -> float:
        by_area: float = (pixels / (self.size.width() * self.size.height())) ** 0.5
        return min(by_area, _LONGEST_IMAGE_SIDE / max(self.size.width(), self.size.height()))

    def _checked(self, scale: float) -> float:
        if not scale > 0:
            raise FormatError(f"The scale must be more than 0, but it is {scale:g}.")
        if scale > (largest := self._largest_scale(_MOST_IMAGE_PIXELS)):
            raise FormatError(
                f"At scale {scale:g} the image would be too large. Use SVG or PDF, or a scale below {largest:.2f}."
            )
        return scale

    def _svg(self, points_per_pixel: float) -> str:
        """An `<svg>` element, fit for a file of its own or for a place in an HTML page."""
        buffer, generator = _open_buffer(), QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(_DOTS_PER_INCH)
        generator.setSize(self.size)
        generator.setViewBox(QRectF(0, 0, self.size.width(), self.size.height()))
        generator.setTitle(self.title)
        generator.setDescription("Drawn with desgui")
        self._paint_on(generator, 1)
        text = bytes(buffer.data().data()).decode()
        text = re.sub(r"<g [^<>]*>\s*</g>\s*", "", text[text.index("<svg") :])
        width, height = (side * points_per_pixel / POINTS_PER_MM for side in (self.size.width(), self.size.height()))
        # Qt escapes the quotes in users' text, so only real attributes match.
        text = re.sub(r'width="[^"]*" height="[^"]*"', f'width="{width:.5g}mm" height="{height:.5g}mm"', text, count=1)
        serif = font_for(PictureStyle(serif=True)).family()
        return re.sub(
            r'font-family="([^"]*)"',
            lambda found: f'font-family="{found[1]}, {"Times, serif" if found[1] == serif else "sans-serif"}"',
            text,
        )

    def _write_pdf(self, buffer: QBuffer, points_per_pixel: float) -> None:
        points_per_pixel = min(points_per_pixel, _LONGEST_PDF_SIDE / max(self.size.width(), self.size.height()))
        width = max(1, round(self.size.width() * points_per_pixel))  # Qt's pages are whole points.
        points_per_pixel = width / self.size.width()
        page = QSizeF(width, ceil(self.size.height() * points_per_pixel))
        writer = QPdfWriter(buffer)
        writer.setResolution(_DOTS_PER_INCH)
        writer.setPageSize(QPageSize(page, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
        writer.setPageMargins(QMarginsF())
        writer.setTitle(self.title)
        writer.setCreator("desgui")
        self._paint_on(writer, points_per_pixel / _NATURAL_POINTS)

    def _paint_on(self, device: QPaintDevice, scale: float) -> None:
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            self.paint(painter)


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer
