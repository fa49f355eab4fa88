"""Plane geometry. A point is a complex number: x + yj, in pixels with y downwards."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from desgui.model import Point


def as_point(point: complex) -> Point:
    """A point as the model keeps it, rounded so that files stay readable."""
    return round(point.real, 1) + 0.0, round(point.imag, 1) + 0.0


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(centre: complex, width: float, height: float) -> "Box":
        x, y = centre.real, centre.imag
        return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @staticmethod
    def of_points(points: Sequence[complex]) -> "Box":
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return Box(min(xs), min(ys), max(xs), max(ys))

    @staticmethod
    def union(boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*(list(boxes) or [Box(0, 0, 0, 0)]), strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def moved(self, by: complex) -> "Box":
        return Box(self.left + by.real, self.top + by.imag, self.right + by.real, self.bottom + by.imag)

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def nearest(self, point: complex) -> complex:
        return complex(min(max(point.real, self.left), self.right), min(max(point.imag, self.top), self.bottom))

    def covers(self, other: "Box") -> bool:
        return self.holds(complex(other.left, other.top)) and self.holds(complex(other.right, other.bottom))

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def crossed_by_line(self, line: Sequence[complex]) -> bool:
        return any(self.crossed_by(start, end) for start, end in pairwise(line))

    def crossed_by(self, start: complex, end: complex) -> bool:
        left, top, right, bottom = self
        x, y, end_x, end_y = start.real, start.imag, end.real, end.imag
        if (x < left and end_x < left) or (x > right and end_x > right):
            return False
        if (y < top and end_y < top) or (y > bottom and end_y > bottom):
            return False
        dx, dy = end_x - x, end_y - y
        off_line = dx * (top + bottom - 2 * y) - dy * (left + right - 2 * x)
        return abs(off_line) <= abs(dx) * (bottom - top) + abs(dy) * (right - left)


class Band(NamedTuple):
    """The strip along a line's chord that holds all of the line. A slanting line fills little of its box."""

    normal_x: float
    normal_y: float
    offset: float
    """Of its middle from the origin, along the normal."""
    reach: float
    """Half its width."""

    @staticmethod
    def along(line: Sequence[complex]) -> "Band":
        normal = 1j * unit(line[-1] - line[0])
        offsets = [(point / normal).real for point in line]
        least, most = min(offsets), max(offsets)
        return Band(normal.real, normal.imag, (least + most) / 2, (most - least) / 2)


class Outline(NamedTuple):
    """A rectangle with round corners, which covers circles, pills and squares."""

    centre: complex
    width: float
    height: float
    radius: float

    @staticmethod
    def of(box: Box, radius: float = 0) -> "Outline":
        return Outline(box.centre, box.width, box.height, radius)

    @property
    def box(self) -> Box:
        return Box.around(self.centre, self.width, self.height)

    def grown(self, margin: float) -> "Outline":
        return Outline(self.centre, self.width + 2 * margin, self.height + 2 * margin, max(0, self.radius + margin))

    def distance(self, point: complex) -> float:
        """How far outside the rim a point is; negative inside."""
        offset = point - self.centre
        x = abs(offset.real) - self.width / 2 + self.radius
        y = abs(offset.imag) - self.height / 2 + self.radius
        return (hypot(x, y) if x > 0 and y > 0 else max(x, y)) - self.radius

    def rim(self, direction: complex) -> complex:
        """Where a ray from the centre leaves."""
        direction = unit(direction)
        if self.width == self.height == 2 * self.radius:
            return self.centre + direction * self.radius
        inside, outside = 0.0, self.width + self.height
        for _ in range(16):
            middle = (inside + outside) / 2
            if self.distance(self.centre + direction * middle) < 0:
                inside = middle
            else:
                outside = middle
        return self.centre + direction * outside

    def normal(self, point: complex) -> complex:
        """The outward direction near a point of the rim."""
        distance = self.distance
        return unit(complex(distance(point + 1) - distance(point - 1), distance(point + 1j) - distance(point - 1j)))


def beside(point: complex, direction: complex, width: float, height: float, gap: float) -> Box:
    """A box that keeps `gap` from the line through `point` that is square to `direction`."""
    reach = (abs(direction.real) * width + abs(direction.imag) * height) / 2
    return Box.around(point + direction * (reach + gap), width, height)


def against(point: complex, direction: complex, width: float, height: float, gap: float) -> Box:
    """A box whose nearest side or corner is `gap` from a point on a round rim."""
    x, y = (max(-1.0, min(1.0, 1.5 * part)) for part in (direction.real, direction.imag))
    return Box.around(point + direction * gap + complex(x * width, y * height) / 2, width, height)


def length_of(line: Sequence[complex]) -> float:
    return sum(abs(end - start) for start, end in pairwise(line))


def point_along(line: Sequence[complex], share: float) -> tuple[complex, complex]:
    """The point at a share of a polyline's length, and the heading there."""
    left = share * length_of(line)
    for start, end in pairwise(line):
        step = abs(end - start)
        if left <= step and step:
            return start + (end - start) * left / step, (end - start) / step
        left -= step
    return line[-1], unit(line[-1] - line[0])


def distance_to(line: Sequence[complex], point: complex) -> float:
    nearest = abs(point - line[0])
    for start, end in pairwise(line):
        if start != end:
            # The layout spends much of its time here, and calls of min and max would double that.
            local = (point - start) / (end - start)
            distance = abs(local.imag * (end - start)) if 0 < local.real < 1 else abs(point - end)
            if distance < nearest:
                nearest = distance
    return nearest


def lines_cross(one: Sequence[complex], other: Sequence[complex]) -> bool:
    def parts(a: complex, b: complex, c: complex, d: complex) -> bool:
        """Whether the line through a and b has c and d on different sides."""
        turn = (b - a).conjugate()
        return ((c - a) * turn).imag * ((d - a) * turn).imag < 0

    return any(parts(a, b, c, d) and parts(c, d, a, b) for a, b in pairwise(one) for c, d in pairwise(other))


def parallel_to(line: Sequence[complex], offset: float) -> list[complex]:
    """A polyline shifted to the right of its direction of travel."""
    last = len(line) - 1
    return [point + 1j * offset * unit(line[min(i + 1, last)] - line[max(i - 1, 0)]) for i, point in enumerate(line)]
