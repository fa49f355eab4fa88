"""Anything that can be painted, as the bytes of an SVG, PDF or PNG file."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from desgui.gui.theme import LIGHT

IMAGE_FILTERS = (("SVG picture", (".svg",)), ("PDF picture", (".pdf",)), ("PNG image", (".png",)))

_DOTS_PER_INCH = 96
_LONGEST_PDF_SIDE = 14_400  # In points; readers refuse more.


@dataclass(frozen=True)
class Rendering:
    title: str
    size: QSize
    paint: Callable[[QPainter], None]
    """Fills `size`, background included."""

    def encoded(self, suffix: str, scale: float = 2) -> bytes:
        """SVG or PDF if the suffix says so, else PNG at `scale`."""
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        if suffix == ".svg":
            self._write_svg(buffer)
        elif suffix == ".pdf":
            self._write_pdf(buffer)
        else:
            QImageWriter(buffer, QByteArray(b"png")).write(self.image(scale))
        return bytes(buffer.data().data())

    def image(self, scale: float) -> QImage:
        image = QImage(ceil(self.size.width() * scale), ceil(self.size.height() * scale), QImage.Format.Format_RGB32)
        image.fill(QColor(LIGHT.canvas))
        self._paint_on(image, scale)
        dots_per_metre = round(_DOTS_PER_INCH * scale / 0.0254)
        image.setDotsPerMeterX(dots_per_metre)
        image.setDotsPerMeterY(dots_per_metre)
        return image

    def _write_svg(self, buffer: QBuffer) -> None:
        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(_DOTS_PER_INCH)
        generator.setSize(self.size)
        generator.setViewBox(QRectF(0, 0, self.size.width(), self.size.height()))
        generator.setTitle(self.title)
        generator.setDescription("Drawn with desgui")
        self._paint_on(generator, 1)

    def _write_pdf(self, buffer: QBuffer) -> None:
        width, height = (side * 72 / _DOTS_PER_INCH for side in (self.size.width(), self.size.height()))
        scale = min(1.0, _LONGEST_PDF_SIDE / max(width, height))
        page = QSizeF(ceil(width * scale), ceil(height * scale))
        writer = QPdfWriter(buffer)
        writer.setResolution(_DOTS_PER_INCH)
        writer.setPageSize(QPageSize(page, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
        writer.setPageMargins(QMarginsF())
        writer.setTitle(self.title)
        writer.setCreator("desgui")
        self._paint_on(writer, scale)

    def _paint_on(self, device: QPaintDevice, scale: float) -> None:
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            self.paint(painter)
