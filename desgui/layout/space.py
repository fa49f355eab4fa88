"""Which parts of the plane are taken, for whatever looks for a free spot."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from math import floor

from desgui.layout.geometry import Box

_CELL = 80.0
BOX_COST = 10.0
_LINE_COST = 1.0
_MOST_STEPS = 200


class Space:
    """A grid of boxes and lines. What is added here leaves the space `under` it as it was."""

    def __init__(self, under: "Space | None" = None) -> None:
        self._under = under
        self._boxes: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)
        self._segments: defaultdict[tuple[int, int], list[tuple[complex, complex, int]]] = defaultdict(list)
        self._lines = 0

    def add_box(self, box: Box) -> None:
        for cell in _cells(box):
            self._boxes[cell].append(box)

    def add_line(self, line: Sequence[complex]) -> None:
        self._lines += 1
        for start, end in pairwise(line):
            steps = 1 + int(abs(end - start) / _CELL)
            if steps > _MOST_STEPS:
                continue  # Far longer than any screen: not worth filling the grid for.
            stops = [start + (end - start) * step / steps for step in range(steps + 1)]
            for cell in {cell for piece in pairwise(stops) for cell in _cells(Box.of_points(piece))}:
                self._segments[cell].append((start, end, self._lines))

    def boxes_at(self, point: complex) -> list[Box]:
        """Of those that were added here."""
        (cell,) = _cells(Box.around(point, 0, 0))
        return [box for box in self._boxes.get(cell, ()) if box.holds(point)]

    def cost(self, box: Box) -> float:
        """0 if the box is free. Covering a box costs far more than crossing a line."""
        cells = list(_cells(box))
        covered = {other for cell in cells for other in self._boxes.get(cell, ()) if box.meets(other)}
        crossing = {
            line for cell in cells for start, end, line in self._segments.get(cell, ()) if box.crossed_by(start, end)
        }
        own = BOX_COST * len(covered) + _LINE_COST * len(crossing)
        return own + self._under.cost(box) if self._under else own

    def freest(self, candidates: Iterable[Box], margin: float = 1.0) -> Box:
        """The first free candidate, or else the least crowded."""
        tried: list[tuple[float, int, Box]] = []
        for box in candidates:
            cost = self.cost(box.grown(margin))
            if not cost:
                return box
            tried.append((cost, len(tried), box))
        return min(tried)[2]


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    left, top, right, bottom = box
    columns = range(floor(left / _CELL), floor(right / _CELL) + 1)
    return product(columns, range(floor(top / _CELL), floor(bottom / _CELL) + 1))
