"""Other editors' coordinates to ours, where a state is about 44 pixels across."""

import math
from collections.abc import Sequence
from statistics import median

from desgui.formats.common import limits
from desgui.model import EdgeShape, Point

_LEAST_SPACING = 80
_PIXELS_PER_LETTER = 8
_ARROW_ROOM = 44
_LONGEST_NAME = 30
_SAMPLE = 200
_STRAIGHT_PIXELS = 4


def point(x: object, y: object) -> Point | None:
    """A position from two values of a file. Layout is not worth an error, so nonsense is no position."""
    try:
        pair = float(str(x).replace(",", ".")), float(str(y).replace(",", "."))
    except ValueError:
        return None
    return pair if all(abs(value) < limits.FARTHEST_POSITION for value in pair) else None


def fitting_scale(placed: Sequence[tuple[str, Point]]) -> float | None:
    """How much to enlarge a drawing so that our states have room in it; None if the positions are no layout."""
    positions = list(dict.fromkeys(position for _, position in placed))
    if len(positions) * 2 <= len(placed) or not positions:
        return None
    sample = positions[:_SAMPLE]
    if len(sample) == 1:
        return 1
    nearest = sorted(min(math.dist(one, other) for other in sample if other is not one) for one in sample)
    letters = min(median(len(name) for name, _ in placed[:_SAMPLE]), _LONGEST_NAME)
    wanted = max(_LEAST_SPACING, letters * _PIXELS_PER_LETTER + _ARROW_ROOM)
    scale = max(1, wanted / nearest[len(nearest) // 4])
    farthest = max(max(abs(x), abs(y)) for x, y in positions)
    return scale if farthest * scale < limits.FARTHEST_POSITION else None


def bend_shape(
    ends: tuple[str, str], start: Point, end: Point, through: Sequence[Point], scale: float
) -> EdgeShape | None:
    """The shape of an arrow through some points, or None if automatic routing does as well."""
    offsets = [(x - start[0], y - start[1]) for x, y in through]
    if ends[0] == ends[1]:
        east, south = sum(x for x, _ in offsets), sum(y for _, y in offsets)
        return EdgeShape(*ends, loop_angle=round(math.degrees(math.atan2(-south, east))) % 360)
    dx, dy = end[0] - start[0], end[1] - start[1]
    length = math.hypot(dx, dy)
    if length * scale < 1:
        return None
    via = tuple(
        (round((x * dx + y * dy) / length / length, 3), round((y * dx - x * dy) / length * scale, 1))
        for x, y in offsets
    )
    straight = all(abs(across) < _STRAIGHT_PIXELS for _, across in via)
    too_far = any(abs(value) > limits.FARTHEST_POSITION for pair in via for value in pair)
    return None if straight or too_far else EdgeShape(*ends, via=via)
