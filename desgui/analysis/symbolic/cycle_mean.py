"""The largest cycle mean of system × observer, where the system is too large to compose state by state.

Often a cycle meets the `flow_bound`. If not, take the mean of the costliest cycle known, and give each state its
*gain*: the most that a run from it can pay above that mean. If the gains settle, no cycle is costlier. If they keep
growing, following them leads to one that is.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from random import Random
from typing import Protocol

from desgui.analysis.core.runs import Run
from desgui.analysis.symbolic.flow_bound import flow_bound
from desgui.analysis.symbolic.gain_arrays import GainArrays
from desgui.analysis.symbolic.gain_diagram import GainDiagram
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.paths import Lasso, shortest_path, way_into
from desgui.analysis.symbolic.space import State

_FIRST_ROUNDS = 16
"""How long the gains grow before they are followed. It doubles whenever that leads to nothing new."""


class Gains(Protocol):
    def reset(self, excess: Sequence[int]) -> None:
        """Set all gains to 0. `excess` is what a step pays above the mean, for each state of the observer."""

    def grow(self) -> int:
        """Allow runs that are one step longer. Returns the work that this took, or 0 if no gain rose."""

    def at_start(self) -> int: ...

    def cycle(self, chance: Random) -> list[State]:
        """One reached by always going to the highest gain. A fixed rule for ties could miss the best for ever."""


class CycleSearch:
    """`prices` has one for each state of the observer. The true mean lies between `at_least` and `at_most`."""

    def __init__(self, observed: SymbolicObserved, prices: Sequence[int]) -> None:
        self._observed, self._prices = observed, prices
        self._chance = Random(0)
        with observed.diagrams.limited():
            met = {prices[state[observed.memory]] for state in observed.values(observed.reachable, [observed.memory])}
            self.peak = max(met)
            self._is_even = min(met) == self.peak
            bound, cycle = flow_bound(observed, prices) or (0, [])
            # At a mean of 0, the gains are needed for the total.
            self.at_most, self._cycle = Fraction(bound or self.peak), cycle
            if not cycle:
                self._gains.reset(prices)
                self._gains.grow()
                self._cycle = self._gains.cycle(self._chance)
        self.at_least = self._mean(self._cycle)
        self.total = 0
        """Once the mean is known to be 0: the most that a run pays in all."""
        self._aim: Fraction | None = None
        """The mean that the gains are measured from."""
        self._rounds = self._rounds_left = _FIRST_ROUNDS

    @cached_property
    def _gains(self) -> Gains:
        in_arrays = not self._is_even and GainArrays.fits(self._observed, self.peak)
        return GainArrays(self._observed) if in_arrays else GainDiagram(self._observed)

    def rounds(self) -> Iterator[int]:
        """Close the bounds in, pausing after each round with the work that it took."""
        with self._observed.diagrams.limited():
            while (mean := self.at_least) < self.at_most:
                gains = self._gains
                if self._aim != mean:
                    gains.reset([price * mean.denominator - mean.numerator for price in self._prices])
                    self._aim = mean
                if not (work := gains.grow()):
                    self.total, self.at_most = gains.at_start(), mean
                    return
                self._rounds_left -= 1
                if self._rounds_left <= 0:
                    self._cycle = max(self._cycle, gains.cycle(self._chance), key=self._mean)
                    self.at_least = self._mean(self._cycle)
                    self._rounds = self._rounds_left = self._rounds * (2 if self.at_least == mean else 1)
                yield work

    def run(self) -> Run:
        """A shortest way to the costliest cycle known, and that cycle."""
        observed, steps = self._observed, self._observed.steps()
        with observed.diagrams.limited():
            goal = observed.diagrams.union(map(observed.just, self._cycle))
            stem = shortest_path(observed, steps, observed.initial, goal)
            first = self._cycle.index(stem.end)
            states = self._cycle[first:] + self._cycle[: first + 1]
            hops = [way_into(observed, steps, steps, at, observed.just(to))[0] for at, to in pairwise(states)]
        return observed.run(Lasso(stem.start, stem.prefix, hops))

    def _mean(self, cycle: Sequence[State]) -> Fraction:
        return Fraction(sum(self._prices[state[self._observed.memory]] for state in cycle), len(cycle))
