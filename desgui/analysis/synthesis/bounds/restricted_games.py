"""Bounds from a few scenarios, whose games take turns."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import search_mean
from desgui.analysis.synthesis.bounds.plans import plans
from desgui.analysis.synthesis.bounds.scenario import Scenario, Scenarios
from desgui.analysis.synthesis.bounds.scenario_games import Outcomes, ScenarioGames
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly
from desgui.analysis.synthesis.turns import Method, turns

_LEAST_PROMISE, _UNTIL_FIRST_BOUND = 0.35, 5
_CYCLE_WORK, _HEAD_START = 1_000_000, 2_000_000


class RestrictedGames:
    def __init__(self, best: Incumbent, assembly: Assembly, meter: Meter) -> None:
        self._best, self._assembly, self._meter = best, assembly, meter
        self._scenarios = Scenarios(best.engine, meter)
        self._round_cycle = cache(self._scenarios.round_cycle)
        sources: list[Callable[[], Scenario | None]] = [lambda: self._slowest, self._costliest, lambda: self._close]
        if len(assembly.groups) > 1:
            sources.reverse()  # A witness shows only where one of the faults leaves no time.
        plans_for = cache(lambda scenario: list(plans(best.engine.project, assembly.groups, scenario)))
        self._outcomes: Outcomes = {}
        self._games = [ScenarioGames(source, plans_for, self._outcomes, best, meter) for source in sources]

    def play(self) -> Iterator[None]:
        methods = [
            Method("Bounding the cost", games.play, spent=index * _HEAD_START, promise=games.promise)
            for index, games in enumerate(self._games)
        ]
        yield from turns(methods, self._meter, bool, lambda: self._best.standing()[1])

    def promise(self) -> float:
        # With several groups it pays to wait for a better observer, whose costliest cycle makes a better scenario.
        if len(self._assembly.groups) == 1 and not self._outcomes and not self._best.result.lower_bound:
            return _UNTIL_FIRST_BOUND
        return max(_LEAST_PROMISE, max((games.promise() for games in self._games if games.is_playing), default=1))

    def _costliest(self) -> Scenario:
        """Of the observer that is best by the time that a restriction gets its turn."""
        return self._round_cycle(self._best.leader.cost.run())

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
        return self._scenarios.round_cycle(cost.run())

    @cached_property
    def _slowest(self) -> Scenario | None:
        slowest = max(self._best.all_on.fault_types.values(), key=lambda found: found.min_delay or 0)
        return None if slowest.witness is None else self._scenarios.round_witness(slowest.witness.faulty)
