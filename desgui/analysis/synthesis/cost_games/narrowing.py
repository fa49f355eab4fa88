"""Closing the gap between cost and bound in one arena, by playing the cost game at one threshold after another."""

from collections.abc import Callable, Generator, Iterator
from enum import Enum, auto
from fractions import Fraction
from functools import partial

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.cost_game import CostGame
from desgui.analysis.synthesis.cost_games.extraction import follow
from desgui.analysis.synthesis.cost_games.gap import Gap
from desgui.analysis.synthesis.cost_games.growth import LOCAL, TOLD, Growth
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.cost_games.thresholds import simple_middle, simplest_between
from desgui.analysis.synthesis.turns import measured, within

_FIRST_PATIENCE = 100_000
"""The work after which a threshold is left undecided. It grows each time that this happens."""
_STEP = Fraction(1, 100)
"""Of the cost, from one threshold to the next."""
_BLIND_STEPS = 3
"""So many at once where debts are counted, as each new threshold has to build their positions anew."""
_UNDERCUT_SHARE = 8
"""The part of the patience that goes into looking for an observer after a threshold was left undecided."""
_SIMPLE = 60
"""A denominator that is always worth trying."""
_JUST_BELOW = Fraction(999, 1000)


def _meets(gap: Gap, threshold: Threshold) -> bool:
    return threshold.admits(gap.mean)


class _Outcome(Enum):
    LOST = auto()
    WON = auto()
    UNDECIDED = auto()


class Narrowing:
    """Without `offer`, which takes the observers that are found, it looks for bounds alone."""

    def __init__(self, arena: Arena, meter: Meter, offer: Callable[[Policy], object] | None = None) -> None:
        self._game = CostGame(arena, Threshold(Fraction(0)), meter)
        self._growth, self._detail = Growth(self._game, meter, for_bounds_alone=offer is None), LOCAL
        self._meter, self._offer = meter, offer
        self._lost_at = Fraction(0)

    def close(self, gap: Gap) -> Iterator[None]:
        """It ends when the gap is closed, or when this arena can narrow it no further.

        The thresholds climb in small steps. Just above the value of what is built, few of the plant's replies are
        good, and the game grows only along those. Far above it, all look alike."""
        patience, value = _FIRST_PATIENCE, Fraction(0)
        yield from self._game.prepare()
        yield from self._prove_as_built(gap)
        while gap.mean_bound < gap.mean:
            if value <= self._lost_at:
                step = _STEP * gap.mean * (_BLIND_STEPS if self._detail > TOLD else 1)
                value = simple_middle(self._lost_at, self._lost_at + 2 * step)
            threshold = Threshold(min(value, gap.mean), strict=value >= gap.mean)
            outcome = yield from self.attempt(threshold, patience, partial(_meets, gap, threshold))
            if outcome is _Outcome.LOST:
                self._note_loss(gap)
            elif outcome is _Outcome.UNDECIDED:
                yield from self._undercut(gap, patience // _UNDERCUT_SHARE)
                patience = patience * 3 // 2
            elif not _meets(gap, threshold):
                yield from self._pin_down(gap, threshold.value, patience)
                return

    def _note_loss(self, gap: Gap) -> None:
        self._lost_at = self._game.threshold.value
        gap.raise_bounds(mean=self._lost_at)

    def _prove_as_built(self, gap: Gap) -> Iterator[None]:
        """Raise the bound to within a step of what the game proves without growing."""
        value = high = gap.mean
        while gap.mean_bound < gap.mean and high - self._lost_at > gap.mean * _STEP:
            self._game.aim_at(Threshold(value))
            if self._game.is_won():
                high = value
            else:
                self._note_loss(gap)
            yield
            if self._lost_at < high:
                value = simple_middle(self._lost_at, high)

    def _pin_down(self, gap: Gap, high: Fraction, patience: int) -> Iterator[None]:
        """The value of the game is likely to be about as simple as the cost, and a better observer may meet it."""
        value = high
        while gap.mean_bound < min(value, gap.mean):
            if (yield from self.attempt(Threshold(value), patience)) is not _Outcome.LOST:
                high = value
            else:
                self._note_loss(gap)
            if (low := gap.mean_bound) >= high:
                return
            if (value := simplest_between(low, high)).denominator > max(_SIMPLE, 2 * gap.mean.denominator):
                return
            if (yield from self.attempt(Threshold(low, strict=False), patience)) is not _Outcome.LOST:
                return

    def attempt(
        self, threshold: Threshold, patience: int, is_met: Callable[[], bool] = bool
    ) -> Generator[None, None, _Outcome]:
        game, meter, spent = self._game, self._meter, 0
        if threshold.value != game.threshold.value:
            self._detail = min(self._detail, TOLD)
        game.aim_at(threshold)
        while True:
            spent += (yield from measured(game.prepare(), meter))[0]
            before, changes = meter.work, game.changes
            if not game.is_won():
                return _Outcome.LOST
            solving = meter.work - before
            yield
            if is_met():
                return _Outcome.WON
            if (spent := spent + solving) > patience:
                return _Outcome.UNDECIDED
            spent += (yield from measured(self._growth.grow(self._detail, solving), meter))[0]
            if game.changes == changes:
                is_final = self._offer is None or (self._detail > TOLD and self._growth.is_complete)
                if self._detail >= TOLD:
                    yield from self._extract(patience if is_final else patience // 4, is_met)
                    if is_final or is_met():
                        return _Outcome.WON
                self._detail += 1

    def _extract(self, patience: int, is_met: Callable[[], bool]) -> Iterator[None]:
        value, strict = self._game.threshold
        for mean in [None, Threshold(value * _JUST_BELOW if strict else value)] if self._offer else []:
            if (yield from within(self._follow(mean), patience, self._meter)) > patience or is_met():
                return

    def _undercut(self, gap: Gap, patience: int) -> Iterator[None]:
        """The best options at a threshold that is open may yet make an observer between it and the cost."""
        if self._offer:
            yield from within(self._follow(None), patience, self._meter)
        mean = gap.mean * _JUST_BELOW
        while self._offer and gap.mean_bound < mean:
            yield from within(self._follow(Threshold(mean)), patience, self._meter)
            if gap.mean > mean or gap.mean <= gap.mean_bound:
                return
            mean = simple_middle(gap.mean_bound, gap.mean)

    def _follow(self, mean: Threshold | None) -> Iterator[None]:
        assert self._offer is not None
        if policy := (yield from follow(self._game, mean, self._meter)):
            self._offer(policy)
