"""The fonts of a picture, and how wide a text is in them."""

from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtGui import QFont, QFontDatabase, QFontInfo, QFontMetricsF

from desgui.layout.text_line import Face, Font, TextLine, text_line

_LIKE_TIMES = ("Times New Roman", "Liberation Serif", "TeX Gyre Termes", "Nimbus Roman")
"""They have the same widths, and Greek letters."""
_SERIF_ROOM = 1.1
"""TeX's usual font is wider than Times."""


class Fonts(NamedTuple):
    serif: bool = False
    typeset: bool = True

    def line(self, text: str, face: Face) -> TextLine:
        return _line(self, text, face)

    def measure(self, text: str, face: Face) -> float:
        """The room that a text gets."""
        return _line(self, text, face).width * (_SERIF_ROOM if self.serif else 1)

    def qfont(self, font: Font) -> QFont:
        return _qfont(self.serif, font)


@lru_cache(maxsize=20_000)
def _line(fonts: Fonts, text: str, face: Face) -> TextLine:
    def width_of(piece: str, font: Font) -> float:
        return QFontMetricsF(fonts.qfont(font)).horizontalAdvance(piece)

    return text_line(text, face, fonts.typeset, width_of)


@cache
def _qfont(serif: bool, font: Font) -> QFont:
    wanted = QFont()
    if serif:
        installed = (name for like in _LIKE_TIMES for name in QFontDatabase.families() if name.split(" [")[0] == like)
        wanted = QFont(next(installed, "serif"))
        wanted.setStyleHint(QFont.StyleHint.Serif)
    # The real family, because an alias such as "Sans Serif" means nothing to the reader of an SVG file.
    result = QFont(QFontInfo(wanted).family().split(" [")[0])
    result.setPixelSize(font.pixels)
    result.setItalic(font.italic)
    result.setBold(font.bold)
    # Unhinted text keeps its proportions at every zoom; coloured fringes do not belong in a picture.
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    result.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return result
