"""The any-time search: an observer, then all methods in turns until cost and bound meet, then the last touches."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from math import inf

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import LISTABLE_STATES, Sensors, System
from desgui.analysis.diagnosis.sensor_search import SensorSearch
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.bounds.copies.games import team_games
from desgui.analysis.synthesis.bounds.restricted_games import RestrictedGames
from desgui.analysis.synthesis.contribution import Contribution
from desgui.analysis.synthesis.cost_games.listed_arena import ListedArena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import least_peak
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.incumbent import Incumbent, Kept
from desgui.analysis.synthesis.observers.assembly import TINY, Assembly
from desgui.analysis.synthesis.observers.polish import polish
from desgui.analysis.synthesis.observers.relax import relaxed
from desgui.analysis.synthesis.observers.shrink import ever_smaller
from desgui.analysis.synthesis.smaller_games import OF_SUBSYSTEMS, WITH_FEW_SENSORS, SmallerGames
from desgui.analysis.synthesis.turns import Method, take_turns

_DEFAULT_WORK = 30_000_000
"""Where no time limit is given: about half a minute."""
_FINISHING_WORK = 400_000
"""For each of the last touches to an observer that is proven."""
_HEAD_START = 300_000
"""Of the whole game on a tiny system, which it mostly settles alone."""
_FIRST_BOUND = 1_500_000
"""Of the restrictions on a larger one, as they give a fair bound soonest."""
_MODEST = 300
"""Up to so many states, the whole game is the most promising method."""
_ONCE_AHEAD = 3
"""The whole game's share grows by this factor once it has given the best bound: no other is likely to catch up."""
_DELAY_PER_STATE = 5000
"""The games on all of a system that is held as diagrams start this much later."""
_SLOW_TO_CHECK = 5000
"""On a listed system with more states, a diagnoser can be had sooner than the pairs of the twin plant."""
_LARGEST_TO_SHRINK = 1000
_FINDING, _BOUNDING = "Finding a first observer", "Bounding the cost"
_USUAL_EFFORT = "The search ended at its usual effort. Given a time limit, it goes on for that long."
_NOTHING_LEFT = "The search has tried all its methods."


class Search:
    def __init__(self, best: Incumbent, meter: Meter) -> None:
        self._best, self._meter = best, meter
        self._k = best.result.k
        self._assembly = Assembly(best, meter)
        self._sensors = SensorSearch(best.engine, self._k, meter)
        self._fixed = Method("Choosing fixed sensors", self._fixed_sets, 0.3, allowance=200_000)
        self._shrunk: set[Kept] = set()
        self._relaxed: set[Kept] = set()

    def run(self) -> None:
        best = self._best
        if best.engine.symbolic is None and best.engine.size.states > _SLOW_TO_CHECK:
            self._try_before_checking()
        if not best.kept and not best.all_on.diagnosable:
            return
        if not best.kept:
            self._find_first()
        self._narrow()
        if best.is_proven:
            self._finish()

    @property
    def _least(self) -> int:
        return self._best.all_on.min_delay or 0

    def _try_before_checking(self) -> None:
        """Only briefly, for there may be no observer."""
        self._meter.stage(_FINDING)
        end = self._meter.work + self._assembly.effort * 3 // 2
        for _ in self._assembly.use(self._best.engine.sensors, self._k):
            if not self._best.kept and self._meter.work > end:
                return

    def _find_first(self) -> None:
        best = self._best
        for sensors in chain([best.engine.sensors], self._fewer_sensors()):
            self._meter.stage(_FINDING)
            for delay in dict.fromkeys([self._least, self._k]):
                for _ in self._assembly.use(sensors, delay):
                    pass
                if best.kept:
                    return

    def _fewer_sensors(self) -> Iterator[Sensors]:
        """If the diagnosers are too large: all sensors and the best fixed set so far in turn, with ever more effort."""
        while True:
            self._assembly.effort *= 2
            yield self._best.engine.sensors
            take_turns([self._fixed], self._meter, lambda: bool(self._best.kept), most_work=4 * self._assembly.effort)
            yield self._sensors.best

    def _narrow(self) -> None:
        best, meter, states = self._best, self._meter, self._best.engine.size.states
        smaller, bounds = SmallerGames(best, self._assembly, meter), RestrictedGames(best, self._assembly, meter)
        later = _HEAD_START if states <= TINY else 0
        first_bound, teams = later or -_FIRST_BOUND, team_games(best, meter)
        methods = [
            Method("Costing the observer", best.tighten, 0.15, repeats=True),
            Method("Trying other sensors", self._improve, 1, later),
            Method("Watching less on the costliest cycle", self._relax, 1.4, later, repeats=True),
            Method(_BOUNDING, bounds.play, 1.7, first_bound, allowance=inf, promise=bounds.promise),
            # A team's bound is mostly exact, and then it takes a subsystem to find the observer that meets it.
            Method(OF_SUBSYSTEMS, smaller.of_subsystems, 1 if teams else 0.3, later, allowance=inf),
            Method("Simplifying the observer", self._shrink, 1 if best.result.max_size else 0.15, later, repeats=True),
            self._fixed,
            *(Method(_BOUNDING, t.play, 6, first_bound, repeats=True, allowance=inf, promise=t.promise) for t in teams),
        ]
        if states <= LISTABLE_STATES:
            listing = states * _DELAY_PER_STATE if best.engine.symbolic else 0
            gap, share = Contribution(best), 4 if states <= _MODEST else 0.3
            whole = Method("Solving the cost game", partial(self._whole_game, gap), share, listing)
            whole.promise = lambda: _ONCE_AHEAD if gap.successes else 1
            methods += [
                Method(WITH_FEW_SENSORS, smaller.with_few_sensors, 1, later + listing, allowance=inf),
                whole,
            ]
        most = _DEFAULT_WORK if meter.limits.seconds is None else inf
        end = meter.work + most
        take_turns(methods, meter, lambda: best.is_proven, best.standing, most)
        if not best.is_proven:
            best.result = replace(best.result, limit=_USUAL_EFFORT if meter.work >= end else _NOTHING_LEFT)

    def _finish(self) -> None:
        best, whole, simplifying = self._best, self._assembly.whole, "Simplifying the observer"
        touches = [(self._fixed, 2), (Method("Costing the observer", best.tighten), 2)]
        if best.engine.size.states > TINY:
            touches.append((Method("Trying other sensors", self._improve), 1))
        if whole.system is not None:
            ties = Method("Choosing among equally cheap observers", partial(self._break_ties, whole.system))
            touches.append((ties, 1))
            touches.append((Method(simplifying, partial(polish, best, whole)), 1))
        touches.append((Method(simplifying, self._shrink), 20 if best.result.max_size else 4))
        for method, portions in touches:
            take_turns([method], self._meter, most_work=portions * _FINISHING_WORK)
        best.publish()

    def _improve(self) -> Iterator[None]:
        """What serves a shorter delay comes first, so that asking for less does not give a costlier observer."""
        # After a proof, no shorter delay has a cheaper observer, and finding the least one can take seconds.
        least = self._k if self._best.is_proven and not self._best.is_checked else self._least
        for delay in dict.fromkeys([least, (least + self._k) // 2, self._k]):
            yield from self._assembly.use(self._best.engine.sensors, delay)
            yield from self._assembly.improve(delay)

    def _relax(self) -> Iterator[None]:
        best, project = self._best, self._best.engine.project
        if (leader := best.leader) not in self._relaxed:
            self._relaxed.add(leader)
            near = [project.included_plants[index] for group in self._assembly.groups for index in group.within(2)]
            further = dict.fromkeys(
                project.sensor_of[e] for plant in near for e in sorted(plant.events) if e in project.sensor_of
            )
            for candidate in relaxed(leader.candidate, leader.cost.run(), further, project):
                best.offer(candidate)
                yield
                if best.leader is not leader:
                    return

    def _fixed_sets(self) -> Iterator[None]:
        search = self._sensors
        for stage in (search.find_good_set, search.prove):
            for _ in stage():
                yield
            self._best.offer_fixed(search.result())
            yield from self._assembly.use(search.best, self._k)

    def _whole_game(self, gap: Contribution) -> Iterator[None]:
        best, meter = self._best, self._meter
        game = SafetyGame(self._assembly.list_whole(), self._k, meter)
        if best.result.objective == "mean":
            yield from Narrowing(ListedArena(game, meter), meter, self._assembly.offer_whole).close(gap)
        else:
            yield from least_peak(game, gap, meter, self._assembly.offer_whole)

    def _break_ties(self, system: System) -> Iterator[None]:
        """The least mean under the least peak; then, at the same mean, a lower total and a lower peak."""
        best, meter, offer = self._best, self._meter, self._assembly.offer_whole
        game, by_peak = SafetyGame(system, self._k, meter), best.result.objective == "peak"
        peak = best.peak_bound if by_peak else None
        if by_peak:
            yield from Narrowing(ListedArena(game, meter, peak), meter, offer).close(best)
        while peak is None or peak >= 0:
            leader, same_mean = best.leader, Threshold(best.mean, strict=False)
            yield from Narrowing(ListedArena(game, meter, peak), meter, offer).attempt(same_mean, _FINISHING_WORK // 5)
            if by_peak or (peak is not None and leader is best.leader):
                return
            peak = best.peak - 1

    def _shrink(self) -> Iterator[None]:
        best = self._best
        for kept in list(best.kept):
            if kept not in self._shrunk and best.wants_smaller and len(kept.candidate) <= _LARGEST_TO_SHRINK:
                smaller = []
                for candidate in ever_smaller(kept.candidate, best.known_runs, self._meter):
                    smaller.append(candidate)
                    yield
                # Of those that cost the same, only the smallest needs a check.
                for candidate in sorted(smaller, key=lambda each: best.rank(best.score([each.policy], len(each)))):
                    best.offer(candidate)
                    yield
                self._shrunk.add(kept)
