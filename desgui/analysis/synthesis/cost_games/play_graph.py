"""An energy game that grows between one solution and the next, and whose weights follow a threshold."""

from array import array
from collections.abc import Collection, Iterable
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from desgui.analysis.core.arrays import Ints, offsets
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.cost_games.energy import EnergyGame, EnergyGraph

END = 0
"""The node at which the plant gives up."""
_BYTES_PER_EDGE = 150
_UNKNOWN = -1
_SWEEPS = 5
"""For an estimate."""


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
        self._owners, self._targets, self._label_numbers = array("q"), array("q"), array("q")
        self._edges_of: list[list[tuple[int, int]]] = [[]]
        self._offers: dict[int, Collection[int]] = {}
        self._credits = [0]
        self._weights: list[int | None] = []
        self._threshold, self.scale = Threshold(Fraction(0)), 1
        self._solved: Ints | None = None
        """The credits of the last solution, as long as the game has only grown."""
        self._defeat = self.add_wait([])
        self.lost = self.add_choice([])
        self.add_edge(self._defeat, self.lost, 1)

    def add_choice(self, waits: Collection[int]) -> int:
        """It offers what `waits` holds at the time of each solution."""
        choice = self._add_node(0)
        self._offers[choice] = waits
        return choice

    def add_wait(self, edges: Iterable[tuple[int, Label]]) -> int:
        wait, number = self._add_node(_UNKNOWN), self._labels.add
        row = self._edges_of[wait] = [(target, number(label)) for target, label in edges]
        self._owners.extend([wait] * len(row))
        self._targets.extend([target for target, _ in row])
        self._label_numbers.extend([number for _, number in row])
        return wait

    def add_edge(self, wait: int, target: int, label: Label) -> None:
        number = self._labels.add(label)
        self._owners.append(wait)
        self._targets.append(target)
        self._label_numbers.append(number)
        self._edges_of[wait].append((target, number))
        self._credits[wait] = _UNKNOWN

    def remove(self, nodes: set[int]) -> None:
        """With their edges, and those that lead to them."""
        for node in nodes:
            self._offers.pop(node, None)
        owners, targets, numbers = self._columns()
        is_gone = np.isin(np.arange(len(self._credits)), list(nodes))
        for wait in set(owners[is_gone[targets]].tolist()):
            self._edges_of[wait] = [edge for edge in self._edges_of[wait] if edge[0] not in nodes]
        kept = ~(is_gone[owners] | is_gone[targets])
        self._owners, self._targets, self._label_numbers = (
            array("q", column[kept].tobytes()) for column in (owners, targets, numbers)
        )
        self._solved = None

    def estimate(self, start: int) -> bool:
        """Raise the last credits by a few sweeps over what has grown. False if only a solution can tell more."""
        if self._solved is None or self._solved.dtype == object:
            return False
        infinite, scaled = self._solved[self.lost], self._scaled_weights()
        if any(abs(weight or 0) > infinite for weight in scaled):
            return False
        (choices, offer_owner, offers), (owners, targets, numbers) = self._offer_columns(), self._columns()
        self._meter.spend(len(owners) // 40)
        targets = self._shortcuts(owners, targets, numbers)[targets]
        weights = np.array([-infinite if weight is None else weight for weight in scaled])[numbers]
        credits, first_offer = np.zeros(len(self._credits), np.int64), offsets(offer_owner, len(choices))[:-1]
        credits[: len(self._solved)] = self._solved
        edges: Ints | slice = slice(None)
        for _ in range(_SWEEPS):
            self._meter.spend(30 + len(owners) // 300)
            before = credits.copy()
            np.maximum.at(credits, owners[edges], weights[edges] + credits[targets[edges]])
            credits[credits > infinite // 2] = infinite
            credits[choices] = np.maximum(before[choices], np.minimum.reduceat(credits[offers], first_offer))
            edges = np.flatnonzero((credits != before)[targets])
        self._solved, self._credits = credits, credits.tolist()
        return bool(credits[start] < infinite)

    def solve(self, threshold: Threshold, start: int) -> bool:
        """Whether the observer can keep the mean within the threshold."""
        self._meter.reserve(len(self._owners) * _BYTES_PER_EDGE)
        self._meter.spend(200 + len(self._owners) // 15)
        self._threshold, (choices, offer_owner, offers) = threshold, self._offer_columns()
        weights, (owners, targets, numbers) = list(map(self._weight, self._labels)), self._columns()
        shortcuts = self._shortcuts(owners, targets, numbers)
        targets, used = shortcuts[targets], np.zeros(len(self._credits), np.bool_)
        used[choices] = used[offers] = used[END] = True
        used[shortcuts[start]] = True
        while not used[reached := targets[used[owners]]].all():
            used[reached] = True
        edges = np.flatnonzero(used[owners] & np.array([weight is not None for weight in weights])[numbers])
        used[choices] = used[END] = False
        waits = np.flatnonzero(used)
        # Each wait begins with an edge by which the plant gives up.
        owners, targets, numbers = (
            np.concatenate([first, column[edges]])
            for first, column in ((waits, owners), (0 * waits, targets), (0 * waits, numbers))
        )
        order, number, first_wait = np.argsort(owners, kind="stable"), np.zeros(len(used), np.intp), 1 + len(choices)
        number[np.concatenate([choices, waits])] = 1 + np.arange(len(choices) + len(waits))
        graph = EnergyGraph(
            offer_owner, number[offers] - first_wait, number[owners[order]] - first_wait, number[targets[order]]
        )
        levels = [weight or 0 for weight in weights]
        game = EnergyGame(graph, levels, numbers[order], strict=threshold.strict, meter=self._meter)
        self._solved = game.solve()[number := number[shortcuts]]
        self._credits = np.where(number, self._solved, _UNKNOWN).tolist()
        self._credits[END], self.scale, self._weights = 0, game.scale, []
        return self.credit(start) < self.credit(self.lost)

    def _shortcuts(self, owners: Ints, targets: Ints, numbers: Ints) -> Ints:
        """For each node itself or, if it has just one edge and that weighs nothing, the choice that this leads to."""
        nodes = np.arange(len(self._credits))
        is_choice = np.zeros(len(nodes), np.bool_)
        is_choice[np.fromiter(self._offers, np.intp)] = True
        free = np.flatnonzero(numbers == 0)
        free = free[(np.bincount(owners)[owners[free]] == 1) & is_choice[targets[free]]]
        nodes[owners[free]] = targets[free]
        return nodes

    def credit(self, node: int) -> int:
        """The most that the plant can collect above the threshold; an estimate for a node newer than the solution."""
        credit = self._credits[node]
        if credit == _UNKNOWN:
            credit = self._credits[node] = max([0, *(gain for gain, _ in self.gains(node))])
        return credit

    def set_credit(self, choice: int, credit: int) -> None:
        self._credits[choice] = max(0, credit)

    def gains(self, wait: int) -> list[tuple[int, int]]:
        """For each edge, what the plant collects by it, and its target."""
        weights = self._scaled_weights()
        return [
            (weight + self.credit(target), target)
            for target, number in self._edges_of[wait]
            if (weight := weights[number]) is not None
        ]

    def _scaled_weights(self) -> list[int | None]:
        """Of the labels, in the units of the credits."""
        for label in self._labels.items[len(self._weights) :]:
            weight = self._weight(label)
            self._weights.append(None if weight is None else weight * self.scale + self._threshold.strict)
        return self._weights

    def _weight(self, label: Label) -> int | None:
        if isinstance(label, Endless):
            return None if self._threshold.admits(label.price) else 0
        return self._threshold.excess(*label) if isinstance(label, Steps) else label

    def _offer_columns(self) -> tuple[Ints, Ints, Ints]:
        """The choices, and for each offer the index of its choice and its wait."""
        rows = [(self._defeat, *waits) for waits in self._offers.values()]
        offers = np.fromiter(chain.from_iterable(rows), np.intp)
        self._meter.spend(100 + len(offers) // 8)
        return np.fromiter(self._offers, np.intp), np.repeat(np.arange(len(rows)), list(map(len, rows))), offers

    def _columns(self) -> tuple[Ints, Ints, Ints]:
        return np.array(self._owners), np.array(self._targets), np.array(self._label_numbers)

    def _add_node(self, credit: int) -> int:
        self._edges_of.append([])
        self._credits.append(credit)
        return len(self._credits) - 1
