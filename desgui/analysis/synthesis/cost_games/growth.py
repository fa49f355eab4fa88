"""Where a cost game is built further: where the observer's best strategy profits from what is not built."""

from collections.abc import Generator
from heapq import heappop, heappush

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.cost_games.arena import REST
from desgui.analysis.synthesis.cost_games.cost_game import CostGame
from desgui.analysis.synthesis.cost_games.play_graph import END
from desgui.analysis.synthesis.cost_games.positions import Position, Told
from desgui.analysis.synthesis.turns import measured

LOCAL, TOLD = -1, 0
"""The least details. A greater one also builds so many blind positions in a row.

Local positions are told ones in which the only doubt is about the failing plants. They are few, and fit many others."""
_GROWING_PER_SOLVING, _BUILDING_PER_ESTIMATING = 2, 1.5
"""Ratios of work."""
_REGRET_PER_WAIT, _REGRET_PER_WAIT_FOR_BOUNDS = 0.4, 0.06
"""In steps at the threshold's price. It puts what is near the start first among the plant's equally good replies.

The games for bounds have long laps of many waits, whose ends must not come last."""
_LAST = 1000
"""In waits: the regret of what is followed only so that the growth does not end too soon."""


class Growth:
    def __init__(self, game: CostGame, meter: Meter, *, for_bounds_alone: bool) -> None:
        self._game, self._meter, self._generalises = game, meter, for_bounds_alone
        self._regret_per_wait = _REGRET_PER_WAIT_FOR_BOUNDS if for_bounds_alone else _REGRET_PER_WAIT
        self.is_complete = False
        """Whether, in the last round, the observer's strategy met no position that had too much detail."""

    def grow(self, detail: int, solving_work: int) -> Generator[None, None, None]:
        """For about as long as the last solution took, whose advice it follows, in rounds with new estimates."""
        game, meter = self._game, self._meter
        work_left, estimating = _GROWING_PER_SOLVING * solving_work, solving_work // 5
        while True:
            changes = game.changes
            work_left -= yield from self._round(detail, _BUILDING_PER_ESTIMATING * estimating)
            work_left -= (yield from measured(game.prepare(), meter))[0]
            before = meter.work
            if game.changes == changes or work_left <= 0 or not game.graph.estimate(game.arrival(game.start)):
                return
            estimating = meter.work - before
            work_left -= estimating

    def _round(self, detail: int, most_work: float) -> Generator[None, None, int]:
        """Follow the observer's strategy, the plant's best replies first, and build the positions that it reaches."""
        game, graph, changes, spent = self._game, self._game.graph, self._game.changes, 0
        per_wait = 1 + int(game.threshold.value.numerator * graph.scale * self._regret_per_wait)
        pending, visited = [(0, 1, game.arrival(game.start))], {END}
        self.is_complete = True
        while pending and (spent < most_work or game.changes == changes):
            regret, blind_in_a_row, wait = heappop(pending)
            if wait in visited:
                continue
            visited.add(wait)
            position = self._to_build(game.position_at[wait], blind_in_a_row, detail)
            if isinstance(position, Told) and (harder := game.as_good_but_harder(position)):
                heappush(pending, (regret + _LAST * per_wait, 0, game.arrival(harder)))
                continue
            if self._generalises and isinstance(position, Told) and blind_in_a_row <= detail:
                position = game.generalised(position)
            if position:
                before = game.changes
                work, (option, wait) = yield from measured(game.choose(position), self._meter)
                if option and detail > TOLD and isinstance(position, Told):
                    game.let_hide(position, option)
                if game.changes > before:
                    spent += work
                    yield
            gains = [(gain, target) for gain, target in graph.gains(wait) if target in game.position_at]
            self._meter.spend(5 + len(gains))
            best = max(gains, default=(0, 0))[0]
            for gain, target in gains:
                if target not in visited:
                    in_a_row = 0 if isinstance(game.position_at[target], Told) else blind_in_a_row + 1
                    heappush(pending, (regret + best - gain + per_wait, in_a_row, target))
        return spent

    def _to_build(self, position: Position, blind_in_a_row: int, detail: int) -> Position | None:
        if blind_in_a_row <= detail:
            return position
        self.is_complete = False
        if isinstance(position, Told) and (node := self._game.arena.local(*position)) != REST:
            return Told(node, position.state)
        return None
