"""Bounds for systems whose whole game is out of reach, from ever larger restrictions of them."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import search_mean
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import observer_within_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly
from desgui.analysis.synthesis.restriction import Plants, Scenario, restrict, round_cycle, round_witness
from desgui.analysis.synthesis.turns import Method, turns

_HANDICAP = 1_000_000
"""For each ring that a restriction frees or pays for."""
_UNPROMISING = 0.3
_CYCLE_WORK = 1_000_000


class Bounds:
    def __init__(self, best: Incumbent, assembly: Assembly, meter: Meter) -> None:
        self._best, self._assembly, self._meter = best, assembly, meter
        self._project = best.engine.project

    def search(self) -> Iterator[None]:
        """Which restriction gives most is hard to tell, so they take turns, the smaller ones with a head start."""
        groups, best = self._assembly.groups, self._best
        reaches = range(max(len(group.rings) for group in groups))
        rings = [[group.rings[min(reach, len(group.rings) - 1)] for group in groups] for reach in reaches]
        # The best observer may have changed by the time that a larger restriction gets its turn.
        scenarios: list[tuple[Callable[[], Scenario | None], float]] = [
            (self._costliest, 1),
            (lambda: self._slowest, 1),
        ]
        if close := self._close():
            scenarios = [(lambda: close, 1), (self._costliest, _UNPROMISING), scenarios[1]]
        methods = [
            Method("Bounding the cost", partial(self._play, scenario, paid, free), share / (1 + size), _HANDICAP * size)
            for reach, free in enumerate(rings)
            for size, paid in enumerate([[frozenset[int]()], rings[0]], reach)
            for scenario, share in scenarios
        ]
        yield from turns(methods, self._meter, bool, lambda: best.result.lower_bound)

    def _costliest(self) -> Scenario:
        return round_cycle(self._project, self._best.leader.cost.run(), self._meter)

    def _close(self) -> Scenario | None:
        """The best observer may also be costly where it need not be. One that watches closely shows where it must."""
        best, close = self._best, self._assembly.closest_watch()
        if close is None or best.score([close.policy], 0).mean >= best.mean:
            return None
        cost = search_mean(best.engine, close.policy, self._meter)
        with self._meter.allowance(_CYCLE_WORK):
            for work in cost.rounds():
                self._meter.spend(work)
        return round_cycle(self._project, cost.run(), self._meter)

    @cached_property
    def _slowest(self) -> Scenario | None:
        slowest = max(self._best.all_on.fault_types.values(), key=lambda found: found.min_delay or 0)
        return None if slowest.witness is None else round_witness(self._project, slowest.witness.faulty, self._meter)

    def _play(self, scenario: Callable[[], Scenario | None], paid: list[Plants], free: list[Plants]) -> Iterator[None]:
        best, meter, chosen = self._best, self._meter, scenario()
        if chosen is None or (restriction := restrict(self._project, chosen, paid, free, meter)) is None:
            return
        game = restriction.game(best.result.k, meter)
        if best.result.objective == "peak":
            yield from self._bound_peak(game)
        else:
            yield from Narrowing(Arena(game, meter, paying=restriction.paying), meter).close(best)

    def _bound_peak(self, game: SafetyGame) -> Iterator[None]:
        best = self._best
        enough = best.leader.cost.peak
        while best.peak_bound < (enough := min(enough, best.leader.cost.peak)):
            peak = (best.peak_bound + enough - 1) // 2
            if (yield from observer_within_peak(game, peak, self._meter)):
                enough = peak
            else:
                best.raise_bounds(peak=peak + 1)
