"""Who wins a mean-payoff game at threshold 0, by strategy iteration on the equivalent energy game, in exact ints.

The observer picks at *choice* nodes and the plant at *wait* nodes, whose edges carry the weights. A node's *credit*
is the least bound that the observer can keep the running sum below. It is finite exactly where the observer can
keep the mean at or below 0.
"""

import numpy as np

from desgui.analysis.core.arrays import Ints, offsets
from desgui.analysis.core.meter import Meter

_SWEEPS = 4
"""Improvements of the plant's strategy between two exact evaluations of it."""


class EnergyGraph:
    """Node 0 ends the play, choice nodes come next, and wait nodes start at `first_wait`.

    `offers` holds the wait nodes (counted from 0) of each choice node, at least one. The first edge of each wait
    node must lead to node 0 with weight 0, and no cycle of wait nodes alone may be positive."""

    def __init__(self, offer_owner: Ints, offers: Ints, edge_owner: Ints, edge_target: Ints) -> None:
        self.first_wait = 1 + (int(offer_owner[-1]) + 1 if len(offers) else 0)
        self.waits = int(edge_owner[-1]) + 1 if len(edge_owner) else 0
        self.offers, self.offer_owner = offers, offer_owner
        self.edge_owner, self.edge_target = edge_owner, edge_target
        self.first_offer = offsets(offer_owner, self.first_wait - 1)[:-1]
        self.first_edge = offsets(edge_owner, self.waits)[:-1]


class EnergyGame:
    """An edge weighs `levels[level[edge]]`. If `strict`, the observer must keep the mean below 0."""

    def __init__(self, graph: EnergyGraph, levels: list[int], level: Ints, *, strict: bool, meter: Meter) -> None:
        self.graph, self._meter = graph, meter
        self.scale = graph.waits + 1 if strict else 1
        if strict:
            # No cycle has more than `waits` edges, so this tips those of weight 0 and no others.
            levels = [weight * self.scale + 1 for weight in levels]
        self._largest = max(map(abs, levels), default=0) * (graph.waits + 1)
        self._infinite = 3 * self._largest + 1
        self._type = np.int64 if 3 * self._infinite < 2**63 else object
        self._weight: Ints = np.array(levels, self._type)[level]
        self._weight[graph.first_edge] = 0
        self._credit: Ints = np.zeros(graph.first_wait + graph.waits, self._type)
        self._edge = graph.first_edge.copy()
        """The plant's strategy. All cycles that it allows are positive."""

    def solve(self) -> Ints:
        """The credits, times `scale`. All that are not finite have the same value, above all others."""
        while True:
            for _ in range(_SWEEPS):
                self._meter.spend(40 + len(self._weight) // 50)
                if not self._improve():
                    return self._credit
            self._evaluate()

    def _improve(self) -> bool:
        graph, credit = self.graph, self._credit
        waits = credit[graph.first_wait :]
        credit[1 : graph.first_wait] = np.minimum.reduceat(waits[graph.offers], graph.first_offer)
        gains = self._weight + credit[graph.edge_target]
        best = np.maximum.reduceat(gains, graph.first_edge)
        better = (best > waits) & (waits <= self._largest)
        if not better.any():
            return False
        edges = np.flatnonzero(gains == np.where(better, best, -self._infinite)[graph.edge_owner])
        self._edge[graph.edge_owner[edges]] = edges
        np.copyto(waits, self._saturated(best), where=better)
        return True

    def _evaluate(self) -> None:
        """The observer's best reply: shortest paths to node 0, where the plant gives up."""
        graph, credit = self.graph, self._credit
        lost = credit[graph.first_wait :] > self._largest
        exits = np.where(lost, 0, graph.edge_target[self._edge])
        sums = self._weight[self._edge]
        sums[lost] = self._infinite
        inner = np.flatnonzero(exits >= graph.first_wait)
        while len(inner):
            onwards = exits[inner] - graph.first_wait
            sums[inner] += sums[onwards]
            exits[inner] = exits[onwards]
            inner = inner[exits[inner] >= graph.first_wait]
        offer_sums, offer_exits = sums[graph.offers], exits[graph.offers]
        choices = credit[: graph.first_wait]
        choices[1:] = self._infinite
        while True:
            self._meter.spend(15 + len(offer_sums) // 200)
            shorter = self._saturated(np.minimum.reduceat(offer_sums + choices[offer_exits], graph.first_offer))
            if np.array_equal(shorter, choices[1:]):
                break
            choices[1:] = shorter
        credit[graph.first_wait :] = self._saturated(sums + choices[exits])

    def _saturated(self, values: Ints) -> Ints:
        values[values > self._largest] = self._infinite
        return values
