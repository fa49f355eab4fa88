"""What an observer costs on a plant."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Protocol

from desgui.analysis.core.cycle_mean import costliest_cycle
from desgui.analysis.core.graphs import components, shortest_path
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.runs import Run
from desgui.analysis.core.system import Move
from desgui.analysis.diagnosis.engine import Engine, open_engine
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.model import LimitReached, Limits, Observer, ProgressHook, Project

_ALWAYS_EXACT_STATES = 1_500_000
_DEFAULT_WORK = 2_000_000
"""On a larger system with no time limit, the mean is given as bounds after this much, some ten seconds."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Cost:
    mean_cost: Fraction
    """A proven upper bound if it is not `exact`."""
    peak_cost: Fraction
    run: Run
    """A way to the costliest cycle that was found, and that cycle."""
    cycle_costs: tuple[Fraction, ...]
    """What each step of the cycle pays: the set watched in the state that it leaves."""
    total_cost: Fraction | None = None
    """The most that any run pays in all; None unless the mean is 0."""
    deadlocks: tuple[str, ...] = ()
    deadlock_count: int = 0

    @property
    def mean_at_least(self) -> Fraction:
        """The mean of the cycle of `run`."""
        return Fraction(sum(self.cycle_costs), len(self.cycle_costs))

    @property
    def exact(self) -> bool:
        return self.mean_at_least == self.mean_cost


class MeanSearch(Protocol):
    """The cost of one policy, in prices. Its mean lies between `at_least` and `at_most`."""

    peak: int
    at_least: Fraction
    at_most: Fraction
    total: int
    """Once the mean is known to be 0: the most that a run pays in all."""

    def rounds(self) -> Iterator[int]:
        """Close the bounds in, pausing with the work done. It can be taken up again after a pause."""

    def run(self) -> Run:
        """A shortest way to a cycle that pays `at_least`, and that cycle."""


def observer_cost(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Cost:
    """The largest cycle mean of plant × observer, and the costliest set that is ever on.

    On a huge system the mean may be out of reach, and then the result has bounds on it."""
    meter = Meter(limits, progress)
    engine = open_engine(project, meter, needs_fault=False)
    policy = resolve_policy(project, observer, sensors)
    meter.stage("Finding the costliest cycle")
    search = search_mean(engine, policy, meter)
    if (cost := cost_of(engine, search, search.run())).exact:
        return cost
    work, unit = 0, Prices(project).unit
    may_give_up = meter.limits.seconds is None and engine.size.states > _ALWAYS_EXACT_STATES
    with suppress(LimitReached):
        for done in search.rounds():
            if search.at_least * unit > cost.mean_at_least:
                cost = cost_of(engine, search, search.run())
            if may_give_up and (work := work + done) > _DEFAULT_WORK:
                break
        cost = cost_of(engine, search, cost.run)  # The cycle changes only when the lower bound rises.
    return cost


def search_mean(engine: Engine, policy: Policy, meter: Meter) -> MeanSearch:
    if isinstance(engine, ExplicitEngine):
        return ListedMean(engine.beside(policy), meter)
    from desgui.analysis.symbolic.cycle_mean import CycleSearch
    from desgui.analysis.symbolic.engine import SymbolicEngine

    assert isinstance(engine, SymbolicEngine)
    return CycleSearch(engine.beside(policy), list(map(Prices(engine.project).of, policy.watch)))


def cost_of(engine: Engine, search: MeanSearch, run: Run) -> Cost:
    prices = Prices(engine.project)
    return Cost(
        mean_cost=search.at_most * prices.unit,
        peak_cost=search.peak * prices.unit,
        run=run,
        cycle_costs=tuple(prices.of(step.to.watch) * prices.unit for step in (run.cycle[-1], *run.cycle[:-1])),
        total_cost=None if search.at_most else search.total * prices.unit,
        deadlocks=engine.size.deadlocks,
        deadlock_count=engine.size.deadlock_count,
    )


class ListedMean:
    """A `MeanSearch` that is exact at once."""

    def __init__(self, observed: Observed, meter: Meter) -> None:
        self._observed = observed
        prices = [observed.system.price(watch) for watch in observed.policy.watch]
        weights = [prices[memory] for _, memory in observed.pairs]
        self._successors = [[target for _, target in moves] for moves in observed.moves]
        mean, self._cycle = costliest_cycle(self._successors, weights, meter)
        self.peak, self.at_least, self.at_most = max(weights), mean, mean
        self.total = 0 if mean else _costliest_path(self._successors, weights, observed.initial)

    def rounds(self) -> Iterator[int]:
        return iter(())

    def run(self) -> Run:
        observed, cycle = self._observed, self._cycle
        stem = shortest_path(observed.initial, self._successors.__getitem__, set(cycle).__contains__)
        assert stem is not None
        first = cycle.index(stem[-1])

        def moves_along(nodes: list[int]) -> list[Move]:
            return [next(move for move in observed.moves[node] if move[1] == to) for node, to in pairwise(nodes)]

        return observed.run(stem[0], moves_along(stem), moves_along(cycle[first:] + cycle[: first + 1]))


def _costliest_path(successors: Sequence[Sequence[int]], weights: Sequence[int], starts: Iterable[int]) -> int:
    """For a graph whose cycles are all free."""
    ahead = [0] * len(successors)
    for nodes in components(successors, starts):
        most = max(weights[node] + ahead[target] for node in nodes for target in successors[node])
        for node in nodes:
            ahead[node] = most
    return max(ahead)
