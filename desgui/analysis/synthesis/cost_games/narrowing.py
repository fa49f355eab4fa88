"""Closing the gap between cost and bound in one arena, by playing the cost game at one threshold after another."""

from collections.abc import Callable, Generator, Iterator
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from math import inf

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.cost_games.arena import REST, Arena
from desgui.analysis.synthesis.cost_games.cost_game import Blind, CostGame, Detail
from desgui.analysis.synthesis.cost_games.gap import Gap
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.cost_games.thresholds import simple_middle, simplest_between
from desgui.analysis.synthesis.turns import within

_FIRST_PATIENCE = 100_000
"""The work after which a threshold is left undecided. It grows each time that this happens."""
_LEAST_STRIDE = Fraction(1, 8)
"""Of the gap, from the bound to the next threshold."""
_LEAST_GAP = Fraction(1, 200)
"""Below this share of the cost, only the cost itself is worth trying."""
_TOLERANCES = (inf, 2, 0)
"""How far, in steps at a price of 1, debts may differ in one state of an observer. More gives fewer states."""


def _is_below(gap: Gap, value: Fraction) -> bool:
    return gap.mean < value


class _Outcome(Enum):
    LOST = auto()
    WON = auto()
    UNDECIDED = auto()


class Narrowing:
    """Without `offer`, which takes the observers that are found, it looks for bounds alone."""

    def __init__(self, arena: Arena, meter: Meter, offer: Callable[[Policy], object] | None = None) -> None:
        self._game = CostGame(arena, Threshold(Fraction(0)), meter)
        self._meter, self._offer = meter, offer

    def close(self, gap: Gap) -> Iterator[None]:
        """It ends when the gap is closed, or when this arena can narrow it no further.

        The thresholds climb from the bound, for just above the game's value its growth goes where it matters."""
        patience, stride, won_at = _FIRST_PATIENCE, Fraction(1), None
        yield from self._game.prepare()
        yield from within(self._prove_as_built(gap), patience, self._meter)
        while (low := gap.mean_bound) < gap.mean:
            high = gap.mean if won_at is None else min(gap.mean, won_at)
            is_narrow = high - low <= gap.mean * _LEAST_GAP
            if high == won_at and is_narrow:
                return
            at_cost = high != won_at and (stride == 1 or is_narrow)
            value = high if at_cost else simple_middle(low, low + (high - low) * min(Fraction(1), 2 * stride))
            outcome = yield from self.attempt(Threshold(value), patience, partial(_is_below, gap, value))
            if outcome is _Outcome.LOST:
                gap.raise_bounds(mean=value)
                stride = min(Fraction(1), 2 * stride)
                yield from within(self._prove_as_built(gap), patience // 2, self._meter)
            elif outcome is _Outcome.WON:
                won_at = value
            else:
                stride, patience = max(_LEAST_STRIDE, stride / 2), patience * 4 // 3

    def _prove_as_built(self, gap: Gap) -> Iterator[None]:
        """Raise the bound as far as the game proves it without growing."""
        value = high = gap.mean
        while gap.mean_bound < value:
            self._game.aim_at(Threshold(value))
            if self._game.is_won():
                high = value
            else:
                gap.raise_bounds(mean=value)
            yield
            if high <= gap.mean_bound:
                return
            if high - gap.mean_bound > gap.mean * _LEAST_GAP:
                value = simple_middle(gap.mean_bound, high)
            # The value of the game is likely to be about as simple as the cost, and a better observer may meet it.
            elif (value := simplest_between(gap.mean_bound, high)).denominator > 2 * gap.mean.denominator:
                return

    def attempt(
        self, threshold: Threshold, patience: int, is_met: Callable[[], bool] = bool
    ) -> Generator[None, None, _Outcome]:
        game, detail, spent = self._game, Detail.LOCAL, 0
        game.aim_at(threshold)
        yield from game.prepare()
        while True:
            before = self._meter.work
            if not game.is_won():
                return _Outcome.LOST
            spent += self._meter.work - before
            if spent > patience:
                yield from self._extract(patience, is_met)
                return _Outcome.WON if is_met() else _Outcome.UNDECIDED
            spent += yield from within(game.grow(detail), patience - spent, self._meter)
            if game.is_closed:
                if detail >= Detail.TOLD:
                    yield from self._extract(patience, is_met)
                    if detail is Detail.BLIND or self._offer is None or is_met():
                        return _Outcome.WON
                detail = Detail(detail + 1)
            spent += yield from within(game.prepare(), inf, self._meter)

    def _extract(self, patience: int, is_met: Callable[[], bool]) -> Iterator[None]:
        for tolerance in _TOLERANCES if self._offer else ():
            if (yield from within(self._follow(tolerance), patience, self._meter)) > patience or is_met():
                return

    def _follow(self, tolerance: float) -> Iterator[None]:
        """Offer the observer that plays the best option at each blind position."""
        game = self._game
        positions, by_node = [game.start], {game.start.node: [0]}
        watch: list[Sensors] = []
        targets: list[dict[str, int]] = []

        def state_for(position: Blind) -> int:
            def distance(state: int) -> int:
                pairs = zip(positions[state].debts, position.debts, strict=True)
                return 0 if position.node == REST else max(abs(debt - other) for (_, debt), (_, other) in pairs)

            alike = by_node.setdefault(position.node, [])
            self._meter.spend(len(alike) * len(position.debts))
            if not alike or min(map(distance, alike)) > tolerance * game.threshold.value.denominator:
                alike.append(len(positions))
                positions.append(position)
            return min(alike, key=distance)

        for position in positions:
            if position.node == REST:
                watch.append(frozenset())
                targets.append({})
            elif chosen := (yield from game.choose(position)):
                watch.append(chosen[0].watch)
                targets.append({sensor: state_for(after) for sensor, after in sorted(chosen[1].items())})
            else:
                return
            yield
        assert self._offer is not None
        self._offer(Policy(watch, targets))
