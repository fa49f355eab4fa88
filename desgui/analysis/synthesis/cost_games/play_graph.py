"""An energy game that grows between one solution and the next, and whose weights follow a threshold."""

from array import array
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.cost_games.energy import EnergyGame, EnergyGraph

END = 0
"""The node at which the plant gives up."""
_BYTES_PER_EDGE = 150


class Threshold(NamedTuple):
    """A mean cost below `value` or, unless `strict`, equal to it."""

    value: Fraction
    strict: bool = True

    def admits(self, cost: Fraction | int) -> bool:
        return cost < self.value if self.strict else cost <= self.value

    def excess(self, price: int, fewest_steps: int, most_steps: int) -> int:
        """The most that a wait at this price pays above the threshold, scaled to an int."""
        each = price * self.value.denominator - self.value.numerator
        return each * (most_steps if each > 0 else fewest_steps)


class Steps(NamedTuple):
    """The label of an edge whose weight is `Threshold.excess`."""

    price: int
    fewest: int
    most: int


class Endless(NamedTuple):
    """The label of an edge that exists only while the threshold does not admit the price."""

    price: int


Label = int | Steps | Endless
"""An int is the weight itself."""


class PlayGraph:
    """The observer picks one of the waits that a choice offers, and the plant picks an edge of the wait."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._labels: Numbering[Label] = Numbering([0])
        self._edges, self._offers, self._removed = array("q"), array("q"), array("q")
        self._edges_of: list[list[tuple[int, int]]] = [[]]
        self._credits: list[int | None] = [0]
        self._weights: list[int | None] = []
        self._threshold, self._scale = Threshold(Fraction(0)), 1
        self._defeat = self.add_wait([])
        self.lost = self.add_choice()
        self.add_edge(self._defeat, self.lost, 1)

    def add_choice(self) -> int:
        choice = self._add_node(0)
        self.offer(choice, self._defeat)
        return choice

    def add_wait(self, edges: Iterable[tuple[int, Label]]) -> int:
        wait = self._add_node(None)
        self._edges.extend((wait, END, 0))
        for target, label in edges:
            self.add_edge(wait, target, label)
        return wait

    def add_edge(self, wait: int, target: int, label: Label) -> None:
        number = self._labels.add(label)
        self._edges.extend((wait, target, number))
        self._edges_of[wait].append((target, number))
        self._credits[wait] = None

    def offer(self, choice: int, wait: int) -> None:
        self._offers.extend((choice, wait))

    def remove(self, nodes: Iterable[int]) -> None:
        """No edge of another node may lead to them."""
        self._removed.extend(nodes)

    def solve(self, threshold: Threshold, start: int) -> bool:
        """Whether the observer can keep the mean within the threshold."""
        self._meter.reserve(len(self._edges) // 3 * _BYTES_PER_EDGE)
        self._meter.spend(200 + len(self._edges) // 10)
        self._threshold = threshold
        weights = list(map(self._weight, self._labels))
        kept = np.ones(len(self._credits), np.bool_)
        kept[np.array(self._removed, np.intp)] = False
        edges, offers = np.array(self._edges).reshape(-1, 3), np.array(self._offers).reshape(-1, 2)
        edges = edges[kept[edges[:, 0]] & np.array([weight is not None for weight in weights])[edges[:, 2]]]
        offers = offers[kept[offers].all(axis=1)]
        edges, offers = (rows[np.argsort(rows[:, 0], kind="stable")] for rows in (edges, offers))
        choices, waits = (np.flatnonzero(np.bincount(rows[:, 0])) for rows in (offers, edges))
        number = np.zeros(len(kept), np.intp)
        number[np.concatenate([choices, waits])] = 1 + np.arange(len(choices) + len(waits))
        first_wait = 1 + len(choices)
        graph = EnergyGraph(
            number[offers[:, 0]] - 1,
            number[offers[:, 1]] - first_wait,
            number[edges[:, 0]] - first_wait,
            number[edges[:, 1]],
        )
        levels = [weight or 0 for weight in weights]
        game = EnergyGame(graph, levels, edges[:, 2], strict=threshold.strict, meter=self._meter)
        self._credits = game.solve()[number].tolist()
        self._scale, self._weights = game.scale, []
        return self.credit(start) < self.credit(self.lost)

    def credit(self, node: int) -> int:
        """The most that the plant can collect above the threshold; an estimate for a node newer than the solution."""
        credit = self._credits[node]
        if credit is None:
            credit = self._credits[node] = max([0, *(gain for gain, _ in self.gains(node))])
        return credit

    def set_credit(self, choice: int, credit: int) -> None:
        self._credits[choice] = max(0, credit)

    def gains(self, wait: int) -> list[tuple[int, int]]:
        """For each edge, what the plant collects by it, and its target."""
        weights, tip = self._weights, int(self._threshold.strict)
        for label in self._labels.items[len(weights) :]:
            weight = self._weight(label)
            weights.append(None if weight is None else weight * self._scale + tip)
        return [
            (weight + self.credit(target), target)
            for target, number in self._edges_of[wait]
            if (weight := weights[number]) is not None
        ]

    def _weight(self, label: Label) -> int | None:
        if isinstance(label, Endless):
            return None if self._threshold.admits(label.price) else 0
        return self._threshold.excess(*label) if isinstance(label, Steps) else label

    def _add_node(self, credit: int | None) -> int:
        self._edges_of.append([])
        self._credits.append(credit)
        return len(self._credits) - 1
