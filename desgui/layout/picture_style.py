"""How an exported picture is to look, and how large."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from desgui.model import FormatError

POINTS_PER_MM = 72 / 25.4
LEAST_TYPE_POINTS = 7.0
WIDTHS_MM = (10.0, 2000.0)

_MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 1 / POINTS_PER_MM}


class Fitting(Enum):
    """What may be done to a drawing whose type would be small at the wanted width."""

    AS_DRAWN = auto()
    CLOSER = auto()
    """The states move closer together, as far as nothing collides."""
    LAID_OUT = auto()
    """It is laid out afresh for that width, as a diagram without positions always is."""


@dataclass(frozen=True, kw_only=True)
class PictureStyle:
    width_mm: float | None = None
    """None is the natural size."""
    serif: bool = False
    mono: bool = False
    """Black, white and grey."""
    highlights: bool = True
    legend: bool = True
    scale: float = 2.0
    """A PNG's pixels for each pixel of the canvas."""
    fitting: Fitting = Fitting.CLOSER


def parse_width(text: str) -> float:
    """Read "85mm", "8.5cm", "3.5in" or "240pt" as millimetres."""
    found = re.fullmatch(r"\s*(\d+[.,]?\d*|\.\d+)\s*(mm|cm|in|pt)\s*", text.lower())
    if not found:
        raise FormatError(f"“{text}” is not a width. Write a number with mm, cm, in or pt, such as 85mm.")
    width, (least, most) = float(found[1].replace(",", ".")) * _MM_PER_UNIT[found[2]], WIDTHS_MM
    if not least <= width <= most:
        raise FormatError(f"A picture's width must be between {least:g} and {most:g} mm, but {text} is not.")
    return width


def small_type_warning(points: float) -> str | None:
    if round(points, 1) >= LEAST_TYPE_POINTS:
        return None
    return (
        f"The smallest type is {points:.1f} pt, and below {LEAST_TYPE_POINTS:g} pt it is hard to read. "
        "Choose a larger width."
    )
