"""The games of ever larger restrictions, round a few scenarios that take turns."""

from collections.abc import Callable, Generator, Iterator
from functools import cache, cached_property

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import search_mean
from desgui.analysis.synthesis.bounds.plans import plans
from desgui.analysis.synthesis.bounds.restriction import Plan, Region, Restriction, restrict
from desgui.analysis.synthesis.bounds.scenario import Scenario, Scenarios
from desgui.analysis.synthesis.contribution import Contribution
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import least_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly
from desgui.analysis.synthesis.turns import Method, turns, within

_FIRST_PATIENCE, _FIRST_SIZE, _GROWTH = 3_000_000, 8000, 4
"""A restriction is put off once it has taken this work without raising the bound, or if it has more states.

Those that were put off come again, with so many times as much of both."""
_LEAST_PROMISE, _AFTER_FAILURE, _LEAST_IN_ALL = 0.1, 0.6, 0.35
_CYCLE_WORK, _HEAD_START = 1_000_000, 2_000_000

_Source = Callable[[], Scenario | None]


class RestrictedGames:
    def __init__(self, best: Incumbent, assembly: Assembly, meter: Meter) -> None:
        self._best, self._assembly, self._meter = best, assembly, meter
        self._scenarios = Scenarios(best.engine, meter)
        self._plans = cache(lambda scenario: list(plans(best.engine.project, assembly.groups, scenario)))
        self._round_cycle = cache(self._scenarios.round_cycle)
        self._promises: dict[_Source, Callable[[], float]] = {}
        self._latest: dict[Scenario, tuple[tuple[Region, int], Restriction | None]] = {}
        self._outcomes: dict[tuple[Scenario, bool, int, int, int], bool] = {}

    def play(self) -> Iterator[None]:
        sources = [lambda: self._slowest, self._costliest, lambda: self._close]
        if len(self._assembly.groups) > 1:
            sources.reverse()  # A witness shows only where one of the faults leaves no time.
        methods = [self._method(source, index * _HEAD_START) for index, source in enumerate(sources)]
        yield from turns(methods, self._meter, bool, lambda: self._best.standing()[1])

    def promise(self) -> float:
        return max(_LEAST_IN_ALL, max((promise() for promise in self._promises.values()), default=1))

    def _method(self, source: _Source, later: int) -> Method:
        """A scenario gets ever less time while its games do not help, and less in a game that lags far behind."""
        gap, failures = Contribution(self._best), 0

        def promise() -> float:
            return max(_LEAST_PROMISE, _AFTER_FAILURE ** (0 if gap.successes else failures) * gap.closeness**4)

        def play() -> Iterator[None]:
            nonlocal gap, failures
            done, put_off = set[tuple[Scenario, int]](), set[tuple[Scenario, int]]()
            scale, self._promises[source] = 1, promise
            while scenario := source():
                attempts = ((scenario, index) for index in range(len(self._plans(scenario))))
                if attempt := next((each for each in attempts if each not in done and each not in put_off), None):
                    is_done = yield from self._play(scenario, self._plans(scenario)[attempt[1]], gap, scale)
                    (done if is_done else put_off).add(attempt)
                    gap, failures = Contribution(self._best), 0 if gap.successes else failures + 1
                    yield
                elif put_off:
                    put_off, scale = set(), scale * _GROWTH
                else:
                    break
            del self._promises[source]

        return Method("Bounding the cost", play, spent=later, promise=promise)

    def _play(self, scenario: Scenario, plan: Plan, gap: Contribution, scale: int) -> Generator[None, None, bool]:
        """Returns whether the restriction has given all that it can."""
        best, meter, patience = self._best, self._meter, scale * _FIRST_PATIENCE
        if (restriction := self._restriction(scenario, plan, scale * _FIRST_SIZE)) is None:
            return False
        paying = restriction.paying(plan)
        # Plans that differ may yet come to the same game.
        key = scenario, plan.is_hasty, scale, len(paying), sum(map(len, paying))
        if key in self._outcomes:
            return self._outcomes[key]
        steps: Iterator[None] = least_peak(restriction.game, gap, meter)
        if best.result.objective == "mean":
            arena = Arena(restriction.game, meter, paying=paying, is_hasty=plan.is_hasty)
            steps = Narrowing(arena, meter).close(gap)
        invested = 0
        while key not in self._outcomes:
            successes, most = gap.successes, max(patience, invested)
            invested += (spent := (yield from within(steps, most, meter)))
            if spent <= most or gap.successes == successes:
                self._outcomes[key] = spent <= most
        return self._outcomes[key]

    def _restriction(self, scenario: Scenario, plan: Plan, size: int) -> Restriction | None:
        """Plans that follow each other often differ only in what is paid for."""
        if scenario not in self._latest or self._latest[scenario][0] != (plan.tracked, size):
            self._latest.pop(scenario, None)
            made = restrict(self._best.engine.project, plan, self._best.result.k, size, self._meter)
            self._latest[scenario] = (plan.tracked, size), made
        return self._latest[scenario][1]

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
