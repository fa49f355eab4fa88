import random
from itertools import combinations

import pytest

from desgui.gui.board.tiling import tiles


def least_zoom(extents, boxes):
    return min(min(box.width / w, box.height / h) for (w, h), box in zip(extents, boxes, strict=True))


def test_wide_diagrams_are_stacked_and_tall_ones_stand_side_by_side():
    upper, lower = tiles([(800, 200)] * 2, (800, 600), 0)
    assert (upper.width, upper.bottom) == (800, lower.top)
    left, right = tiles([(200, 800)] * 2, (800, 600), 0, in_part=True)
    assert (left.height, left.right) == (600, right.left)


def test_small_diagrams_share_a_column_beside_a_tall_one():
    extents = [(400, 600), (400, 300), (400, 300)]
    assert least_zoom(extents, tiles(extents, (800, 600), 0)) == 1


@pytest.mark.parametrize("seed", range(30))
def test_tiles_fill_the_room_without_overlap_and_run_on_only_downwards(seed):
    chance = random.Random(seed)
    extents = [(chance.randint(50, 1500), chance.randint(50, 700)) for _ in range(chance.randint(1, 40))]
    width, height = chance.randint(100, 1500), chance.randint(100, 900)
    boxes = tiles(extents, (width, height), 20)
    bottom = max(box.bottom for box in boxes)
    assert len(boxes) == len(extents) and bottom > height - 1
    assert sum(box.width * box.height for box in boxes) == pytest.approx(width * bottom)
    assert not any(one.grown(-1).meets(other) for one, other in combinations(boxes, 2))


def test_on_a_board_that_scrolls_a_later_tile_fills_the_gap_beside_a_narrow_one():
    narrow, wide, other = tiles([(300, 900), (800, 400), (300, 900)], (800, 600), 0)
    assert (narrow.top, other.top, other.left, wide.top) == (0, 0, narrow.right, narrow.bottom)


def test_on_a_board_that_scrolls_flat_tiles_are_stacked_beside_a_tall_one():
    tall, upper, lower = tiles([(300, 900), (500, 200), (400, 200)], (800, 600), 0)
    assert (upper.left, lower.left, lower.top, lower.bottom) == (tall.right, tall.right, upper.bottom, tall.bottom)
