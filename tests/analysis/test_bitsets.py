import random

import pytest

from desgui.analysis.core.bitsets import bitset, members
from desgui.analysis.core.images import Images
from desgui.analysis.core.system import build_system
from tests.benchmarks.families import family


@pytest.mark.parametrize("size", [0, 1, 30, 150, 151, 2000])
def test_a_bit_set_holds_its_members(size):
    numbers = random.Random(size).choices(range(77, 5000), k=size)
    assert bitset(iter(numbers)) == sum(1 << number for number in set(numbers))
    assert members(bitset(numbers)) == sorted(set(numbers))


@pytest.mark.parametrize("size", [1, 24, 25, 60, 900])
def test_images_of_small_and_large_sets_follow_the_moves(size):
    system = build_system(family("batch", 8))
    images, states = Images(system), random.Random(size).sample(range(len(system.moves)), size)
    moves = [move for state in states for move in system.moves[state]]
    assert images.sensors_met(bitset(states)) == {event for event, _ in moves} & system.sensors
    for events in [{"load"}, {"f", "wash"}, {"absent"}]:
        reached = images.after_any(bitset(states), frozenset(events))
        assert members(reached) == sorted({target for event, target in moves if event in events})
