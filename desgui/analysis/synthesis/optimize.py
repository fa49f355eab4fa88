"""Closing the gap between cost and bound on one arena."""

from fractions import Fraction
from itertools import cycle

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.arena import Arena
from desgui.analysis.synthesis.blind import rule_out
from desgui.analysis.synthesis.cost_game import CostGame, Survivors, Threshold
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.memory import observer_with_memory
from desgui.analysis.synthesis.positional import branch_and_bound, watch_less
from desgui.analysis.synthesis.thresholds import simple_middle, simplest_between

# Effort is counted in edges of the games solved, never in seconds, so the outcome does not depend on the machine.
_BRANCHING_WORK, _NARROWING_WORK = 2_000_000, 10_000_000
_OVERHEAD = 2000
"""What solving a game costs besides its edges."""
_ROUNDS = ((200, 2000), (1000, 20_000))
"""How many nodes the search for memory may open, and how many waits the blind game may have."""
_PICKS = (simplest_between, simple_middle) * 3


class Optimizer:
    """If the arena is `whole`, it holds every observer, so what cannot be done in it is a bound."""

    def __init__(self, arena: Arena, best: Incumbent, meter: Meter, *, whole: bool) -> None:
        self._best, self._meter, self._whole = best, meter, whole
        self._floor = best.mean_bound
        """No observer in this arena costs less."""
        self._game = CostGame(arena, arena.everything(), meter)
        self._work = 0

    def improve_quickly(self) -> None:
        while self._is_open() and self._branch(self._cheaper(), share=20):
            pass

    def solve_game(self) -> None:
        """Raise the floor to the value of the cost game, then find the best observer that chooses by knowledge."""
        high, picks = self._best.mean, cycle((simple_middle, simplest_between))
        if not self._is_open() or not self._cheaper():
            return
        if not self._within(self._floor):
            # The value lies strictly between the floor and `high`.
            while self._is_open():
                middle = self._best.mean if self._best.mean < high else next(picks)(self._floor, high)
                if self._within(middle):
                    high = middle
                    if not self._within(middle, strict=True):
                        break
        if self._is_open():
            self._branch(self._within(self._floor))
        while self._is_open() and self._branch(self._cheaper()):
            pass

    def close_gap(self) -> None:
        """Alternate between stronger bounds and observers with more memory."""
        self._work = 0
        for nodes, waits in _ROUNDS:
            self._remember(self._floor, nodes)
            self._refute(self._best.mean, waits)
            failed = self._floor
            for pick in _PICKS:
                if failed < self._best.mean:
                    middle = pick(failed, self._best.mean)
                    if self._remember(middle, nodes):
                        self._refute(self._best.mean, waits)
                    else:
                        failed = middle
            unrefuted = self._best.mean
            for pick in _PICKS:
                if self._floor < min(unrefuted, self._best.mean):
                    middle = pick(self._floor, min(unrefuted, self._best.mean))
                    if self._refute(middle, waits):
                        self._remember(middle, nodes)
                    else:
                        unrefuted = middle

    def break_ties(self) -> None:
        if not (survivors := self._game.within(Threshold(self._best.mean))):
            return
        survivors = survivors.compacted()
        candidate = branch_and_bound(survivors, _tries(survivors, share=10), self._meter)
        if candidate is not None and survivors.threshold.admits(candidate.mean):
            self._best.offer(candidate.policy, on_tie=True)
            thrifty = watch_less(survivors, candidate, _tries(survivors, share=4), self._meter)
            self._best.offer(thrifty.policy, on_tie=True)

    def _is_open(self) -> bool:
        return self._floor < self._best.mean

    def _may_narrow(self) -> bool:
        return self._is_open() and self._work < _NARROWING_WORK

    def _cheaper(self) -> Survivors:
        return self._within(self._best.mean, strict=True)

    def _within(self, cost: Fraction, *, strict: bool = False) -> Survivors:
        self._work += self._game.size + _OVERHEAD
        survivors = self._game.within(Threshold(cost, strict))
        if not survivors:
            self._raise_floor(cost)
            return survivors
        self._try(survivors, 1)
        # An option that no observer as cheap as the best can use is gone for good.
        if survivors.threshold.admits(self._best.mean) and 3 * survivors.live.sum() < 2 * self._game.live.sum():
            self._game = self._game.on(survivors.live)
        return survivors

    def _branch(self, survivors: Survivors, share: int = 1) -> bool:
        """Whether there now is an observer within the threshold, or at least a cheaper one."""
        if not survivors or survivors.threshold.admits(self._best.mean):
            return bool(survivors)
        survivors = survivors.compacted()
        return self._try(survivors, _tries(survivors, share))

    def _try(self, survivors: Survivors, tries: int) -> bool:
        candidate = branch_and_bound(survivors, tries, self._meter)
        return candidate is not None and candidate.mean < self._best.mean and self._best.offer(candidate.policy)

    def _remember(self, cost: Fraction, nodes: int) -> bool:
        if not self._may_narrow() or not (survivors := self._within(cost)):
            return False
        if cost >= self._best.mean:
            return True
        policy = observer_with_memory(survivors, nodes, self._meter)
        return policy is not None and self._best.offer(policy)

    def _refute(self, cost: Fraction, waits: int) -> bool:
        """Try to prove that no observer costs less."""
        if not self._may_narrow() or rule_out(self._within(cost, strict=True), waits, self._meter):
            return False
        self._raise_floor(cost)
        return True

    def _raise_floor(self, cost: Fraction) -> None:
        self._floor = max(self._floor, cost)
        if self._whole:
            self._best.raise_bounds(mean=self._floor)


def _tries(survivors: Survivors, share: int) -> int:
    return max(3, _BRANCHING_WORK // (survivors.game.size + _OVERHEAD) // share)
