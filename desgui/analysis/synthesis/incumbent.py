"""The best observers and bounds so far. Every candidate, however it was found, is checked and costed here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from desgui.analysis.core.answers import TypeAlarms
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.prices import Prices
from desgui.analysis.diagnosis.cost import MeanSearch, search_mean
from desgui.analysis.diagnosis.diagnosability import Diagnosis, diagnose
from desgui.analysis.diagnosis.engine import Engine
from desgui.analysis.diagnosis.sensor_search import SensorChoice
from desgui.analysis.synthesis.observers.candidate import Candidate, KnownRuns
from desgui.analysis.synthesis.result import Synthesis
from desgui.model import Observer

_MEAN_EFFORT = 1_500_000
"""On a huge system, a candidate is judged by the bounds that its mean has after this much work."""
_DELAY_EFFORT = 300_000
_READABLE_SIZE, _FAR_SMALLER, _NEARLY_AS_CHEAP = 10, Fraction(1, 2), Fraction(6, 5)
"""Beside an observer of more states than this, one of at most this share of them and this multiple of its cost."""


class Score(NamedTuple):
    mean: Fraction
    total: int
    """0 unless the mean is."""
    peak: int
    size: int


@dataclass(eq=False)
class Kept:
    """A candidate whose alarms are right."""

    candidate: Candidate
    cost: MeanSearch
    alarm_delay: int
    shown: tuple[Observer, int] | None = None
    """The observer and its least delay, once it has been part of a result."""

    @property
    def score(self) -> Score:
        """As good as it may be."""
        cost = self.cost
        return Score(cost.at_least, 0 if cost.at_most else cost.total, cost.peak, len(self.candidate))


class Incumbent:
    """Costs are in prices here, and in the user's units in `result`."""

    def __init__(self, engine: Engine, nothing: Synthesis, meter: Meter) -> None:
        self.engine, self.result, self._meter = engine, nothing, meter
        self._all_on: Diagnosis | None = None
        self._last_check: tuple[tuple[Policy, str, int], TypeAlarms] | None = None
        """A part is checked when it is chosen, and again when it is offered alone."""
        self.prices, self.known_runs = Prices(engine.project), KnownRuns(engine.project, meter)
        self.mean_bound = Fraction(0)
        """Under the peak objective, this holds only for the observers of least peak."""
        self.peak_bound = 0
        self.kept: list[Kept] = []
        """The best first, and each of the others smaller than all before it."""

    @property
    def all_on(self) -> Diagnosis:
        """The check with every sensor on."""
        if self._all_on is None:
            self._meter.stage("Checking with every sensor on")
            self._all_on = diagnose(self.engine, static_policy(self.engine.project.sensors), self.result.k)
        return self._all_on

    @property
    def is_checked(self) -> bool:
        """Whether `all_on` is at hand."""
        return self._all_on is not None

    @property
    def leader(self) -> Kept:
        """The best of any size."""
        return self.kept[0]

    @property
    def mean(self) -> Fraction:
        return self.leader.cost.at_most

    @property
    def peak(self) -> int:
        return self.leader.cost.peak

    @property
    def is_proven(self) -> bool:
        cost = self.leader.cost
        return cost.at_most <= self.mean_bound if self.result.objective == "mean" else cost.peak <= self.peak_bound

    def standing(self) -> tuple[Fraction | None, int]:
        """A method has helped if this changes: with a cheaper observer, or a bound higher by 1 % of the cost."""
        cost, bound = self.result.cost, self.result.lower_bound
        return cost, 100 * bound // cost if cost and bound else 0

    @property
    def wants_smaller(self) -> bool:
        return len(self.leader.candidate) > min(_READABLE_SIZE, self.result.max_size or _READABLE_SIZE)

    def rank(self, score: Score) -> tuple[Fraction | int, ...]:
        return score if self.result.objective == "mean" else (score.peak, score.mean, score.total, score.size)

    def score(self, policies: list[Policy], size: int) -> Score:
        """At best, going by the known runs."""
        return Score(*self.known_runs.cost(policies), size)

    def delay(self, policy: Policy, types: Iterable[str], k: int) -> int | None:
        """The most counted steps until an alarm; None if that is more than `k`, or if an alarm can be false."""
        longest = 0
        if any(self.known_runs.is_late(policy, name, k) for name in types):
            return None
        for name in types:
            if self._last_check is None or self._last_check[0] != (policy, name, k):
                self._last_check = (policy, name, k), self.engine.check_alarms(policy, name, k)
            found = self._last_check[1]
            self._meter.spend(self._work_per_check)
            if not found.right or found.min_delay is None:
                self.known_runs.slow[name] += filter(None, [found.slowest])
                return None
            longest = max(longest, found.min_delay)
        return longest

    def offer(self, candidate: Candidate) -> bool:
        """Keep it if its alarms are right and it is better than those that are kept, or usefully smaller."""
        if self.kept and not self._is_wanted(self.score([candidate.policy], len(candidate))):
            return False
        delay = self.delay(candidate.policy, self.engine.project.fault_types, self.result.k)
        if delay is None:
            return False
        new = Kept(candidate, search_mean(self.engine, candidate.policy, self._meter), delay)
        self._meter.spend(self._work_per_check)
        if not self.kept:
            self._keep(new)
        spent = self._meter.work + _MEAN_EFFORT
        for work in new.cost.rounds():
            self._meter.spend(work)
            if self._meter.work > spent or (new not in self.kept and not self._is_wanted(new.score)):
                break
        if new.cost.at_least > self.score([candidate.policy], 0).mean or not self.known_runs.costly:
            self.known_runs.costly.append(new.cost.run())
        if new in self.kept or self._is_wanted(new.score):
            self._keep(new)
        return new in self.kept

    def tighten(self) -> Iterator[None]:
        """Work on a mean that is known only within bounds."""
        cost, before = self.leader.cost, self.leader.cost.at_least
        for work in cost.rounds():
            self._meter.spend(work)
            if cost.at_least > before:
                before = cost.at_least
                self.known_runs.costly.append(cost.run())
                self.publish()
            yield
        self.publish()

    def offer_fixed(self, choice: SensorChoice) -> None:
        known = self.result.static
        if known is None or (choice.cost, not choice.optimal) < (known.cost, not known.optimal):
            self.result = replace(self.result, static=choice)
            self.publish()

    def raise_bounds(self, *, mean: Fraction | int = 0, peak: int = 0) -> None:
        if mean > self.mean_bound or peak > self.peak_bound:
            self.mean_bound, self.peak_bound = max(self.mean_bound, Fraction(mean)), max(self.peak_bound, peak)
            self.publish()

    @cached_property
    def _work_per_check(self) -> int:
        return 20_000 if self.engine.symbolic else 200 + 60 * self.engine.size.states

    def _proven_rank(self, kept: Kept) -> tuple[Fraction | int, ...]:
        proven = self.rank(kept.score._replace(mean=kept.cost.at_most))[:2]
        return *proven, *self.rank(kept.score), sum(map(self.prices.of, kept.candidate.policy.watch))

    def _best_within(self, size: int | None) -> Kept | None:
        return next((kept for kept in self.kept if size is None or len(kept.candidate) <= size), None)

    def _is_wanted(self, score: Score) -> bool:
        most = self.result.max_size
        best = self._best_within(most if most is None or score.size <= most else None)
        if best is None or self.rank(score) < self.rank(best.score):
            return True
        # Where checking is cheap, an equal one may yet watch less.
        is_equal = score == best.score and not self.engine.symbolic
        smaller = self._smaller(best)
        return is_equal or (self._can_stand_beside(score, best) and (not smaller or score.size < smaller.score.size))

    def _can_stand_beside(self, score: Score, best: Kept) -> bool:
        size, cost, best_cost = len(best.candidate), self.rank(score)[0], self.rank(best.score)[0]
        return size > _READABLE_SIZE and score.size <= size * _FAR_SMALLER and cost <= best_cost * _NEARLY_AS_CHEAP

    def _smaller(self, best: Kept) -> Kept | None:
        near = (k for k in self.kept if self._can_stand_beside(k.score._replace(mean=k.cost.at_most), best))
        return min(near, key=lambda kept: (len(kept.candidate), self._proven_rank(kept)), default=None)

    def _keep(self, new: Kept) -> None:
        self.kept.append(new)
        # Watching more never hurts, so all the sensors of an observer are a fixed set that works.
        used = new.candidate.sensors
        names = tuple(name for name in self.engine.project.sensors if name in used)
        self.offer_fixed(SensorChoice(sensors=names, cost=self.prices.of(used) * self.prices.unit, optimal=False))
        self.publish()

    def publish(self) -> None:
        by_rank, self.kept = sorted(self.kept, key=self._proven_rank), []
        for kept in by_rank:
            if not self.kept or len(kept.candidate) < len(self.kept[-1].candidate):
                self.kept.append(kept)
        bound = self.mean_bound if self.result.objective == "mean" else self.peak_bound
        if best := self._best_within(self.result.max_size):
            common, smaller = replace(self.result, lower_bound=bound * self.prices.unit), self._smaller(best)
            beside = None if smaller is None else self._result(common, smaller, "Small")
            self.result = replace(self._result(common, best), smaller=beside)
            self._meter.offer(self.result)

    def _result(self, common: Synthesis, kept: Kept, kind: str = "Best") -> Synthesis:
        if kept.shown is None:
            kept.shown = kept.candidate.policy.as_observer("", kept.candidate.note), self._least_delay(kept)
        cost, unit = kept.cost, self.prices.unit
        return replace(
            common,
            observer=replace(kept.shown[0], name=f"{kind} {common.objective}, k = {common.k}"),
            mean_cost=cost.at_most * unit,
            mean_at_least=max(cost.at_least, self.mean_bound if common.objective == "mean" else 0) * unit,
            peak_cost=cost.peak * unit,
            total_cost=None if cost.at_most else cost.total * unit,
            min_delay=kept.shown[1],
            smaller=None,
        )

    def _least_delay(self, kept: Kept) -> int:
        """What it sees may make a fault certain before the alarm, which knows only the plants near the fault."""
        if self._all_on is None or kept.alarm_delay != self._all_on.min_delay:
            with self._meter.allowance(_DELAY_EFFORT):
                self._meter.spend(self._work_per_check)  # On a large system, setting out is already too much.
                return diagnose(self.engine, kept.candidate.policy, None).min_delay or 0
        return kept.alarm_delay
