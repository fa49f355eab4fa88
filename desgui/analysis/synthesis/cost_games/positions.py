"""The two kinds of position of the cost game.

In a *told* one the observer learns the plant's state, as in the paper's game. In a *blind* one it does not: each
possible state has a *debt*, the most that a run to it has paid above the threshold.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Told(NamedTuple):
    node: int
    state: int


class Blind(NamedTuple):
    node: int
    debts: tuple[tuple[int, int], ...]
    """States in ascending order with their debts, of which the largest is 0."""


Position = Told | Blind
Debts = Iterable[tuple[int, int]]


def blind(node: int, debts: Mapping[int, int]) -> Blind:
    """Only the differences between debts matter."""
    largest = max(debts.values())
    return Blind(node, tuple((state, debts[state] - largest) for state in sorted(debts)))
