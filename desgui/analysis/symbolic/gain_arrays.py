"""The gains of `cycle_mean` in arrays. Up to a few million states, that is several times as quick as a diagram."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import prod
from random import Random

import numpy as np

from desgui.analysis.core.arrays import Ints, expand, offsets
from desgui.analysis.core.cycle_mean import cycle_from
from desgui.analysis.symbolic.diagrams import States, Variable
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.space import State

_MOST_STATES = 1_500_000
_BYTES_PER_STATE = 500
_HIGHEST_PRICE = 1 << 20
"""Above it, sums might not fit 64 bits."""
_EDGES_PER_WORK = 300

_Steps = tuple[Variable, list[tuple[int, int]]]


class GainArrays:
    """A state's *code* has a digit for each variable, and its number is the rank of its code."""

    @staticmethod
    def fits(observed: SymbolicObserved, peak: int) -> bool:
        states, codes = observed.count(observed.reachable), prod(variable.size for variable in observed.variables)
        is_small = states <= _MOST_STATES and codes < 1 << 62 and peak <= _HIGHEST_PRICE
        return is_small and observed.diagrams.meter.has_room(states * _BYTES_PER_STATE)

    def __init__(self, observed: SymbolicObserved) -> None:
        self._observed, self._meter = observed, observed.diagrams.meter
        variables = observed.variables
        self._unit = {v: prod(lower.size for lower in variables[index + 1 :]) for index, v in enumerate(variables)}
        self._codes = self._list(observed.reachable)
        self._digits = {v: (self._codes // unit % v.size).astype(np.int32) for v, unit in self._unit.items()}
        edges = [self._edges(movers) for movers in self._moves()]
        stuck = np.searchsorted(self._codes, self._list(observed.reachable & observed.system.deadlocked))
        sources, targets = map(np.concatenate, zip(*edges, (stuck, stuck), strict=True))
        self._first_edge = offsets(sources, len(self._codes))
        self._targets = targets[np.argsort(sources, kind="stable")]
        # With the states in order of falling degree, a column holds one edge of each of the first so many.
        degrees = np.diff(self._first_edge)
        by_degree = np.argsort(-degrees, kind="stable")
        self._rank = np.argsort(by_degree)
        heights = len(degrees) - np.cumsum(np.bincount(degrees))[:-1]
        self._columns = [self._targets[self._first_edge[by_degree[:height]] + at] for at, height in enumerate(heights)]

    def reset(self, excess: Sequence[int]) -> None:
        self._excess = np.array(excess, np.int64)[self._digits[self._observed.memory]]
        self._gain = np.zeros(len(self._codes), np.int64)

    def grow(self) -> int:
        self._meter.tick()
        best = np.zeros_like(self._gain)
        for column in self._columns:
            np.maximum(best[: len(column)], self._gain.take(column), out=best[: len(column)])
        onwards = self._excess + best.take(self._rank)
        if not (onwards > self._gain).any():
            return 0
        np.maximum(self._gain, onwards, out=self._gain)
        return 1 + len(self._targets) // _EDGES_PER_WORK

    def at_start(self) -> int:
        return int(self._gain[np.searchsorted(self._codes, self._list(self._observed.initial))].max())

    def cycle(self, chance: Random) -> list[State]:
        def best_next(state: int) -> int:
            self._meter.tick()
            targets = self._targets[self._first_edge[state] : self._first_edge[state + 1]]
            gains = self._gain[targets]
            return int(chance.choice(targets[gains == gains.max()].tolist()))

        cycle = cycle_from(int(self._gain.argmax()), best_next)
        return [{variable: int(digits[state]) for variable, digits in self._digits.items()} for state in cycle]

    def _list(self, states: States) -> Ints:
        """The codes, in ascending order."""
        variables = self._observed.variables

        @cache
        def codes(rest: States, index: int) -> Ints:
            if index == len(variables):
                return np.zeros(1, np.int64)
            variable = variables[index]
            parts = [value * self._unit[variable] + codes(lower, index + 1) for value, lower in variable.split(rest)]
            return np.concatenate([np.zeros(0, np.int64), *parts])

        listed = codes(states, 0)
        codes.cache_clear()
        return listed

    def _moves(self) -> Iterator[list[_Steps]]:
        """For each event, and for the ε of each plant, the steps of the variables that take part."""
        observed, policy = self._observed, self._observed.policy
        by_event: dict[str, list[_Steps]] = {}
        for component in observed.system.components:
            for event, steps in component.steps().items():
                if event is None:
                    yield [(component.variable, steps)]
                else:
                    by_event.setdefault(event, []).append((component.variable, steps))
        for event, movers in sorted(by_event.items()):
            sensor = observed.system.project.sensor_of.get(event)
            yield [*movers, (observed.memory, [(at, policy.after(at, sensor)) for at in range(len(policy.watch))])]

    def _edges(self, movers: Iterable[_Steps]) -> tuple[Ints, Ints]:
        self._meter.tick()
        sources, codes = np.arange(len(self._codes)), self._codes
        for variable, steps in movers:
            before, after = np.array(sorted(steps), np.int64).reshape(-1, 2).T
            kept, step = expand(offsets(before, variable.size), self._digits[variable][sources])
            sources, codes = sources[kept], codes[kept] + (after - before)[step] * self._unit[variable]
        return sources, np.searchsorted(self._codes, codes)
