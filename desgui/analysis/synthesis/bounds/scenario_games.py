"""The games of ever larger restrictions round one scenario."""

from collections.abc import Callable, Generator, Iterator, Sequence

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.bounds.restriction import Plan, Restriction, restrict
from desgui.analysis.synthesis.bounds.scenario import Scenario
from desgui.analysis.synthesis.contribution import Contribution
from desgui.analysis.synthesis.cost_games.listed_arena import ListedArena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import least_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.turns import within

_FIRST_PATIENCE, _FIRST_SIZE, _GROWTH = 3_000_000, 8000, 4
"""A restriction is put off once it has taken this work without raising the bound, or if it has more states.

Those that were put off come again, with so many times as much of both."""
_LEAST_PROMISE, _AFTER_FAILURE, _POWER_OF_CLOSENESS = 0.1, 0.6, 4

Outcomes = dict[tuple[Scenario, bool, int, int, int], bool]
"""For each game that was played, whether it has given all that it can."""


class ScenarioGames:
    """`source` is asked for the scenario before each game, as it may follow the best observer."""

    def __init__(
        self,
        source: Callable[[], Scenario | None],
        plans: Callable[[Scenario], Sequence[Plan]],
        outcomes: Outcomes,
        best: Incumbent,
        meter: Meter,
    ) -> None:
        self._source, self._plans, self._outcomes, self._best, self._meter = source, plans, outcomes, best, meter
        self._gap, self._failures = Contribution(best), 0
        self.is_playing = False

    def promise(self) -> float:
        """Ever less while its games do not help, and less in a game that lags far behind the bound."""
        failures = 0 if self._gap.successes else self._failures
        return max(_LEAST_PROMISE, _AFTER_FAILURE**failures * self._gap.closeness**_POWER_OF_CLOSENESS)

    def play(self) -> Iterator[None]:
        done, put_off = set[tuple[Scenario, int]](), set[tuple[Scenario, int]]()
        scale, made_for, restriction, self.is_playing = 1, None, None, True
        while scenario := self._source():
            attempts = ((scenario, index) for index in range(len(self._plans(scenario))))
            if attempt := next((each for each in attempts if each not in done and each not in put_off), None):
                plan, best = self._plans(scenario)[attempt[1]], self._best
                # Plans that follow each other often differ only in what is paid for.
                if made_for != (scenario, plan.tracked, scale):
                    made_for = scenario, plan.tracked, scale
                    restriction = restrict(best.engine.project, plan, best.result.k, scale * _FIRST_SIZE, self._meter)
                is_done = restriction is not None and (yield from self._play(scenario, plan, restriction, scale))
                (done if is_done else put_off).add(attempt)
                self._gap, self._failures = Contribution(best), 0 if self._gap.successes else self._failures + 1
                yield
            elif put_off:
                put_off, scale = set(), scale * _GROWTH
            else:
                break
        self.is_playing = False

    def _play(
        self, scenario: Scenario, plan: Plan, restriction: Restriction, scale: int
    ) -> Generator[None, None, bool]:
        """Returns whether the restriction has given all that it can."""
        gap, meter, paying = self._gap, self._meter, restriction.paying(plan)
        # Plans that differ may yet come to the same game.
        key = scenario, plan.is_hasty, scale, len(paying), sum(map(len, paying))
        if key in self._outcomes:
            return self._outcomes[key]
        steps: Iterator[None] = least_peak(restriction.game, gap, meter)
        if self._best.result.objective == "mean":
            steps = Narrowing(ListedArena(restriction.game, meter, paying=paying, is_hasty=plan.is_hasty), meter).close(
                gap
            )
        invested = 0
        while key not in self._outcomes:
            successes, most = gap.successes, max(scale * _FIRST_PATIENCE, invested)
            invested += (spent := (yield from within(steps, most, meter)))
            if spent <= most or gap.successes == successes:
                self._outcomes[key] = spent <= most
        return self._outcomes[key]
