"""Sharing a room among diagrams so that they are all as large as they can be."""

from collections.abc import Sequence
from operator import itemgetter

from desgui.layout.geometry import Box
from desgui.layout.lettering import in_rows

Size = tuple[float, float]

_LEAST_TILE = (150.0, 84.0)
_PERCENTAGES = range(160, 99, -4)
_PERCENTAGES_IN_PART = range(96, 55, -4)
_MOST_ROOMS_TALL = 2


def tiles(sizes: Sequence[Size], room: Size, title_height: float, *, in_part: bool = False) -> list[Box]:
    """In rows or in columns, keeping the order. If there are too many, the rows run on below the room, and later
    tiles fill the gaps in earlier rows.

    Each size is the least at which a whole diagram can be read. With `in_part`, tiles may be smaller than that."""

    def scaled(percentage: int) -> list[Size]:
        wanted = ((width * percentage / 100, height * percentage / 100 + title_height) for width, height in sizes)
        return [(max(width, _LEAST_TILE[0]), max(height, _LEAST_TILE[1])) for width, height in wanted]

    # A diagram that is larger than all the room is shown in part anyway, and must not squeeze the others.
    tallest = room[1] - title_height if in_part else _MOST_ROOMS_TALL * room[1]
    sizes = [(min(width, room[0]), min(height, tallest)) for width, height in sizes]
    percentages = [*_PERCENTAGES, *(_PERCENTAGES_IN_PART if in_part else ())]
    for percentage in percentages:
        tried = scaled(percentage)
        if _fit(tried, room):
            return _in_rows(tried, room)
        turned = [(height, width) for width, height in tried]
        if _fit(turned, (room[1], room[0])):
            return [Box(b.top, b.left, b.bottom, b.right) for b in _in_rows(turned, (room[1], room[0]))]
    return _packed(scaled(percentages[-1]), room)


def _packed(sizes: Sequence[Size], room: Size) -> list[Box]:
    """Rows of stacks. Each tile joins the first row with room for it, below the last tile there or else beside it."""

    def size_of(stack: Sequence[int]) -> Size:
        return max(sizes[index][0] for index in stack), sum(sizes[index][1] for index in stack)

    def joins(row: list[list[int]], index: int) -> bool:
        *others, last = map(size_of, row)
        width, height = size_of([*row[-1], index])
        free = room[0] - sum(each[0] for each in others)
        if others and width <= free and height <= _height(others):
            row[-1].append(index)
        elif last[0] + sizes[index][0] <= free:
            row.append([index])
        return index in row[-1]

    rows: list[list[list[int]]] = []
    for index in range(len(sizes)):
        if not any(joins(row, index) for row in rows):
            rows.append([[index]])
    stacks = [stack for row in rows for stack in row]
    boxes = {}
    for stack, box in zip(stacks, _stretched([list(map(size_of, row)) for row in rows], room), strict=True):
        top, taller = box.top, box.height / size_of(stack)[1]
        for index in stack:
            boxes[index] = Box(box.left, top, box.right, top + sizes[index][1] * taller)
            top = boxes[index].bottom
    return [boxes[index] for index in range(len(sizes))]


def _rows(sizes: Sequence[Size], room_width: float) -> list[list[Size]]:
    return in_rows(sizes, itemgetter(0), 0, room_width)


def _height(row: Sequence[Size]) -> float:
    return max(height for _, height in row)


def _fit(sizes: Sequence[Size], room: Size) -> bool:
    return all(width <= room[0] for width, _ in sizes) and sum(map(_height, _rows(sizes, room[0]))) <= room[1]


def _in_rows(sizes: Sequence[Size], room: Size) -> list[Box]:
    return _stretched(_rows(sizes, room[0]), room)


def _stretched(rows: Sequence[Sequence[Size]], room: Size) -> list[Box]:
    """So that they fill the room."""
    taller = max(1.0, room[1] / (sum(map(_height, rows)) or 1))
    boxes, top = [], 0.0
    for row in rows:
        left, bottom, wider = 0.0, top + _height(row) * taller, room[0] / sum(width for width, _ in row)
        for width, _ in row:
            boxes.append(Box(left, top, left + width * wider, bottom))
            left += width * wider
        top = bottom
    return boxes
