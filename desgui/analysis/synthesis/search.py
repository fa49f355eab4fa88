"""The any-time search. Its methods take turns by the work that each has done, until cost and bound meet."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from math import inf

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import search_mean
from desgui.analysis.diagnosis.sensor_search import SensorSearch
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import observer_within_peak
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.incumbent import Incumbent, Kept
from desgui.analysis.synthesis.observers.assembly import TINY, Assembly
from desgui.analysis.synthesis.observers.polish import polish
from desgui.analysis.synthesis.observers.shrink import ever_smaller
from desgui.analysis.synthesis.restriction import Scenario, restrict, round_cycle, round_witness
from desgui.analysis.synthesis.smaller_games import SmallerGames

_DEFAULT_WORK = 30_000_000
"""Where no time limit is given: about half a minute."""
_FINISHING_WORK = 400_000
"""For each of the last touches to an observer that is proven."""
_REWARD = 0.6
_TURN = 20_000
_HEAD_START = 300_000
_CYCLE_WORK = 1_500_000
_LARGEST_TO_SHRINK = 1000


@dataclass(eq=False)
class _Method:
    stage: str
    steps: Iterator[None]
    share: float = 1
    spent: float = 0
    again: Callable[[], Iterator[None]] | None = None
    """Starts it anew, for as long as other methods can give it something to do."""


class Search:
    def __init__(self, best: Incumbent, meter: Meter) -> None:
        self._best, self._meter = best, meter
        self._k, self._least = best.result.k, best.all_on.min_delay or 0
        self._shrunk: set[Kept] = set()
        self._assembly = Assembly(best, meter)
        self._fixed = _Method("Choosing fixed sensors", self._fixed_sets(), 0.4)

    def run(self) -> None:
        best, is_tiny = self._best, self._best.engine.size.states <= TINY
        # The fixed sets come in only if the plants near the faults do not soon give an observer.
        self._fixed.spent = 0 if is_tiny else 10 * _HEAD_START
        self._take_turns([_Method("Finding a first observer", self._first()), self._fixed], lambda: bool(best.kept))

        self._fixed.spent, later = 0, _HEAD_START if is_tiny else 0
        shrinking = _Method(
            "Simplifying the observer", self._shrink(), 1 if best.result.max_size else 0.15, later, self._shrink
        )
        smaller = SmallerGames(best, self._assembly, self._meter)
        methods = [
            _Method("Costing the observer", best.tighten(), 0.3, again=best.tighten),
            _Method("Trying other sensors", self._improve(), 1, later),
            _Method("Bounding the cost", self._restrictions(self._costliest), 1, later),
            _Method("Bounding the cost", self._restrictions(self._slowest), 1, later),
            _Method("Solving the games of subsystems", smaller.of_subsystems(), 0.7, later),
            _Method("Solving games with fewer sensors", smaller.with_few_sensors(), 1, later),
            _Method("Solving the cost game", self._whole_game(), 3 if best.engine.size.states < 4 * TINY else 0.5),
        ]
        most = _DEFAULT_WORK if self._meter.limits.seconds is None else inf
        self._take_turns([*methods, self._fixed, shrinking], lambda: best.is_proven, most)
        if not best.is_proven:
            note = "The search ended at its usual effort. With a time limit it goes on for that long."
            best.result = replace(best.result, limit=note if self._meter.work > most else None)
            return
        finishing = [self._fixed]
        if self._assembly.whole.system is not None:
            finishing += [_Method("Choosing among equally cheap observers", self._break_ties())]
            finishing += [_Method("Simplifying the observer", polish(best, self._assembly.whole))]
        for method in finishing:
            self._take_turns([method], bool, self._meter.work + _FINISHING_WORK)
        more = 20 if best.result.max_size else 2
        shrinking.steps = chain(shrinking.steps, self._shrink())
        self._take_turns([shrinking], bool, self._meter.work + more * _FINISHING_WORK)

    def _take_turns(self, methods: list[_Method], is_done: Callable[[], bool], most: float = inf) -> None:
        meter = self._meter
        while methods and not is_done() and meter.work <= most:
            method = min(methods, key=lambda each: each.spent)
            meter.stage(method.stage)
            started, gap = meter.work, self._gap()
            for _ in method.steps:
                if meter.work > started + _TURN or is_done():
                    break
            else:
                if method.again is None or all(other.again for other in methods):
                    methods.remove(method)
                else:
                    method.steps = method.again()
            method.spent += max(_TURN, meter.work - started) / method.share
            if self._gap() != gap:
                # What has just helped is likely to help again.
                method.spent *= _REWARD

    def _gap(self) -> object:
        best = self._best
        return best.result.cost, best.mean_bound, best.peak_bound

    def _first(self) -> Iterator[None]:
        while True:
            for delay in dict.fromkeys([self._least, self._k]):
                yield from self._assembly.use(self._best.engine.sensors, delay)
            self._assembly.effort *= 2

    def _improve(self) -> Iterator[None]:
        """What serves a shorter delay comes first, so that asking for less never gives a costlier observer."""
        for delay in dict.fromkeys([self._least, (self._least + self._k) // 2, self._k]):
            yield from self._assembly.use(self._best.engine.sensors, delay)
            yield from self._assembly.improve(delay)

    def _fixed_sets(self) -> Iterator[None]:
        search = SensorSearch(self._best.engine, self._k, self._meter)
        for stage in (search.find_good_set, search.prove):
            # One check can take very long, so each gets an allowance. The search remembers those that it finished.
            steps, allowance, is_over = stage(), _TURN, False
            while not is_over:
                yield
                with self._meter.allowance(allowance):
                    is_over = next(steps, None) is None
                    continue
                steps, allowance = stage(), 2 * allowance
            self._best.offer_fixed(search.result())
            yield from self._assembly.use(search.best, self._k)
        while not self._best.kept:
            yield from self._assembly.use(search.best, self._k)
            self._assembly.effort *= 2

    def _whole_game(self) -> Iterator[None]:
        best, meter, system = self._best, self._meter, self._assembly.whole.system
        if system is None:
            return
        game = SafetyGame(system, self._k, meter)
        while best.result.objective == "peak" and not best.is_proven:
            peak = (best.peak_bound + best.leader.cost.peak - 1) // 2
            if policy := (yield from observer_within_peak(game, peak, meter)):
                self._assembly.offer_whole(policy)
            else:
                best.raise_bounds(peak=peak + 1)
        yield from Narrowing(Arena(game, meter), meter, self._assembly.offer_whole).close(best)

    def _break_ties(self) -> Iterator[None]:
        best, meter, system = self._best, self._meter, self._assembly.whole.system
        assert system is not None
        game, peak = SafetyGame(system, self._k, meter), None
        if best.result.objective == "peak":
            peak = best.peak_bound
            yield from Narrowing(Arena(game, meter, peak), meter, self._assembly.offer_whole).close(best)
        while True:
            leader = best.leader
            narrowing = Narrowing(Arena(game, meter, peak), meter, self._assembly.offer_whole)
            yield from narrowing.attempt(Threshold(best.mean, strict=False), _FINISHING_WORK // 5)
            if (
                best.result.objective == "peak"
                or (peak is not None and leader is best.leader)
                or not best.leader.cost.peak
            ):
                return
            peak = best.leader.cost.peak - 1

    def _costliest(self) -> Iterator[Scenario]:
        best = self._best
        # The best observer may also be costly where it need not be. One that watches closely shows where it must.
        close = self._assembly.closest_watch()
        if close and best.score([close.policy], 0).mean < best.mean:
            cost = search_mean(best.engine, close.policy, self._meter)
            with self._meter.allowance(_CYCLE_WORK):
                for work in cost.rounds():
                    self._meter.spend(work)
            yield round_cycle(best.engine.project, cost.run())
        yield round_cycle(best.engine.project, best.leader.cost.run())

    def _slowest(self) -> Iterator[Scenario]:
        slowest = max(self._best.all_on.fault_types.values(), key=lambda found: found.min_delay or 0)
        if slowest.witness is not None:
            yield round_witness(self._best.engine.project, slowest.witness.faulty, self._meter)

    def _restrictions(self, scenarios: Callable[[], Iterator[Scenario]]) -> Iterator[None]:
        best, meter, groups = self._best, self._meter, self._assembly.groups
        for reach in range(max(len(group.rings) for group in groups)):
            failing, free = ([group.rings[min(at, len(group.rings) - 1)] for group in groups] for at in (0, reach))
            for scenario in scenarios():
                if (restriction := restrict(best.engine.project, scenario, failing, free, meter)) is None:
                    return
                game = restriction.game(self._k, meter)
                if best.result.objective == "mean":
                    yield from Narrowing(Arena(game, meter, paying=restriction.paying), meter).close(best)
                else:
                    while not (yield from observer_within_peak(game, best.peak_bound, meter)):
                        best.raise_bounds(peak=best.peak_bound + 1)

    def _shrink(self) -> Iterator[None]:
        best = self._best
        for kept in list(best.kept):
            if kept not in self._shrunk and best.wants_smaller and len(kept.candidate) <= _LARGEST_TO_SHRINK:
                self._shrunk.add(kept)
                smaller = []
                for candidate in ever_smaller(kept.candidate, best.trials, self._meter):
                    smaller.append(candidate)
                    yield
                for candidate in reversed(smaller):
                    best.offer(candidate)
                    yield
