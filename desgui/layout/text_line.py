"""One line of text as pieces in several fonts: which, how large and where."""

import unicodedata
from collections.abc import Callable, Iterable
from enum import Enum
from functools import lru_cache, partial
from typing import NamedTuple

from desgui.model.diagram import Diagram
from desgui.model.typesetting import Run, runs_of

TEXT_PIXELS = 15
SMALL_PIXELS = 13
SCRIPT_SHARE = 0.8
_LEAST_SCRIPT_PIXELS = 10
_DROP, _RISE = 0.22, -0.4


class Font(NamedTuple):
    pixels: int
    italic: bool = False
    bold: bool = False


class Face(Enum):
    PLAIN = Font(TEXT_PIXELS)
    ITALIC = Font(TEXT_PIXELS, italic=True)
    BOLD = Font(TEXT_PIXELS, bold=True)
    SMALL = Font(SMALL_PIXELS)
    SMALL_BOLD = Font(SMALL_PIXELS, bold=True)


class Piece(NamedTuple):
    text: str
    font: Font
    offset: complex
    """From the start of the line's baseline."""


class TextLine(NamedTuple):
    pieces: tuple[Piece, ...]
    width: float


Measure = Callable[[str, Face], float]
"""The width of a text in pixels."""


def text_line(text: str, face: Face, typeset: bool, width_of: Callable[[str, Font], float]) -> TextLine:
    pieces: list[Piece] = []

    def place(runs: Iterable[Run], font: Font, x: float, y: float) -> float:
        script = font._replace(pixels=max(_LEAST_SCRIPT_PIXELS, round(font.pixels * SCRIPT_SHARE)))
        for run in runs:
            own = font._replace(italic=run.italic) if run.maths else font
            pieces.append(Piece(run.text, own, complex(x, y)))
            x += width_of(run.text, own)
            if run.sub or run.sup:
                below = place(run.sub, script, x, y + _DROP * font.pixels)
                x = 1 + max(below, place(run.sup, script, x + 1, y + _RISE * font.pixels))
        return x

    width = place(runs_of(text, typeset), face.value, 0, 0)
    return TextLine(tuple(pieces), width)


@lru_cache(maxsize=20_000)
def estimated_width(text: str, face: Face, typeset: bool = True) -> float:
    """A measure that needs no fonts, so it is the same on every machine. It errs on the wide side."""
    return text_line(text, face, typeset, _estimate).width


def measure_of(diagram: Diagram) -> Measure:
    return partial(estimated_width, typeset=diagram.typeset)


def _estimate(text: str, font: Font) -> float:
    return sum(map(_ems, text)) * font.pixels * (1.12 if font.bold else 1)


def _ems(letter: str) -> float:
    if letter in "mwMW@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.36 if letter in "iljt,.:|' " else 0.66
