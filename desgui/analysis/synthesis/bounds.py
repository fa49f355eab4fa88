"""Bounds for systems whose whole game is out of reach, from ever larger restrictions of them."""

from collections.abc import Callable, Iterator
from functools import cached_property

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import search_mean
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import observer_within_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly
from desgui.analysis.synthesis.restriction import Restriction, Scenario, restrict, round_cycle, round_witness

_CYCLE_WORK = 1_000_000


class Bounds:
    def __init__(self, best: Incumbent, assembly: Assembly, meter: Meter) -> None:
        self._best, self._assembly, self._meter = best, assembly, meter
        self._project = best.engine.project

    def round_costliest_cycles(self) -> Iterator[None]:
        return self._widen(self._costliest)

    def round_longest_delay(self) -> Iterator[None]:
        return self._widen(self._slowest)

    def _costliest(self) -> Iterator[Scenario]:
        if self._close is not None:
            yield self._close
        yield round_cycle(self._project, self._best.leader.cost.run())

    @cached_property
    def _close(self) -> Scenario | None:
        """The best observer may also be costly where it need not be. One that watches closely shows where it must."""
        best, close = self._best, self._assembly.closest_watch()
        if close is None or best.score([close.policy], 0).mean >= best.mean:
            return None
        cost = search_mean(best.engine, close.policy, self._meter)
        with self._meter.allowance(_CYCLE_WORK):
            for work in cost.rounds():
                self._meter.spend(work)
        return round_cycle(self._project, cost.run())

    def _slowest(self) -> Iterator[Scenario]:
        slowest = max(self._best.all_on.fault_types.values(), key=lambda found: found.min_delay or 0)
        if slowest.witness is not None:
            yield round_witness(self._project, slowest.witness.faulty, self._meter)

    def _widen(self, scenarios: Callable[[], Iterator[Scenario]]) -> Iterator[None]:
        """More and more plants move freely. At first only the scenario itself is paid for, which mostly suffices."""
        groups = self._assembly.groups
        reaches = range(max(len(group.rings) for group in groups))
        rings = [[group.rings[min(reach, len(group.rings) - 1)] for group in groups] for reach in reaches]
        for paid in ([frozenset[int]()], rings[0]):
            for free in rings:
                restrictions = (restrict(self._project, each, paid, free, self._meter) for each in scenarios())
                is_too_large = True
                for restriction in filter(None, restrictions):
                    is_too_large = False
                    yield from self._play(restriction)
                if is_too_large:
                    break

    def _play(self, restriction: Restriction) -> Iterator[None]:
        best, meter = self._best, self._meter
        game = restriction.game(best.result.k, meter)
        if best.result.objective == "peak":
            return self._bound_peak(game)
        return Narrowing(Arena(game, meter, paying=restriction.paying), meter).close(best)

    def _bound_peak(self, game: SafetyGame) -> Iterator[None]:
        best = self._best
        enough = best.leader.cost.peak
        while best.peak_bound < (enough := min(enough, best.leader.cost.peak)):
            peak = (best.peak_bound + enough - 1) // 2
            if (yield from observer_within_peak(game, peak, self._meter)):
                enough = peak
            else:
                best.raise_bounds(peak=peak + 1)
