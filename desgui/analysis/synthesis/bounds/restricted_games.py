"""The games of ever larger restrictions. Which gives the best bound is hard to tell, so they take turns."""

from collections.abc import Callable, Iterator
from functools import cached_property

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import search_mean
from desgui.analysis.synthesis.bounds.restriction import Freedom, restrict
from desgui.analysis.synthesis.bounds.scenario import Scenario, Scenarios
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import least_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly
from desgui.analysis.synthesis.turns import Method, turns

_HANDICAP = 1_000_000
"""For each step outwards from the failing plants that a restriction frees or pays for."""
_UNPROMISING = 0.3
_CYCLE_WORK = 1_000_000
_FIRST_SIZE, _GROWTH = 2500, 4


class RestrictedGames:
    def __init__(self, best: Incumbent, assembly: Assembly, meter: Meter) -> None:
        self._best, self._assembly, self._meter = best, assembly, meter
        self._scenarios = Scenarios(best.engine.project, meter)
        self._size = _FIRST_SIZE
        self._too_large: list[Method] = []

    def play(self) -> Iterator[None]:
        groups, best = self._assembly.groups, self._best
        reaches = range(max(len(group.neighbourhoods) for group in groups))
        outwards = [[group.within(reach) for group in groups] for reach in reaches]
        shares: dict[Callable[[], Scenario | None], float] = {self._costliest: 1, lambda: self._slowest: 1}
        if close := self._close():
            shares = {lambda: close: 1.0} | shares | {self._costliest: _UNPROMISING}
        methods = [
            self._method(scenario, paid, free, share / (1 + size), _HANDICAP * size)
            for reach, free in enumerate(outwards)
            for size, paid in enumerate([[frozenset[int]()], outwards[0]], reach)
            for scenario, share in shares.items()
        ]
        while methods:
            yield from turns(methods, self._meter, bool, lambda: best.result.lower_bound)
            methods, self._too_large, self._size = self._too_large, [], self._size * _GROWTH

    def _method(
        self, scenario: Callable[[], Scenario | None], paid: Freedom, free: Freedom, share: float, handicap: int
    ) -> Method:
        best, meter = self._best, self._meter

        def play() -> Iterator[None]:
            if (chosen := scenario()) is None:
                return
            if (restriction := restrict(best.engine.project, chosen, paid, free, self._size, meter)) is None:
                self._too_large.append(method)
            elif best.result.objective == "peak":
                yield from least_peak(restriction.game(best.result.k, meter), best, meter)
            else:
                arena = Arena(restriction.game(best.result.k, meter), meter, paying=restriction.paying)
                yield from Narrowing(arena, meter).close(best)

        method = Method("Bounding the cost", play, share, handicap)
        return method

    def _costliest(self) -> Scenario:
        """Of the observer that is best by the time that a restriction gets its turn."""
        return self._scenarios.round_cycle(self._best.leader.cost.run())

    def _close(self) -> Scenario | None:
        """The best observer may also be costly where it need not be. One that watches closely shows where it must."""
        best, close = self._best, self._assembly.closest_watch()
        if close is None or best.score([close.policy], 0).mean >= best.mean:
            return None
        cost = search_mean(best.engine, close.policy, self._meter)
        with self._meter.allowance(_CYCLE_WORK):
            for work in cost.rounds():
                self._meter.spend(work)
        return self._scenarios.round_cycle(cost.run())

    @cached_property
    def _slowest(self) -> Scenario | None:
        slowest = max(self._best.all_on.fault_types.values(), key=lambda found: found.min_delay or 0)
        return None if slowest.witness is None else self._scenarios.round_witness(slowest.witness.faulty)
