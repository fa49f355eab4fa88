"""What an observer costs on a plant."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from desgui.analysis.core.cycle_mean import dearest_cycle
from desgui.analysis.core.graphs import components, shortest_path
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed, run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.runs import Run
from desgui.analysis.core.system import Move, build_system
from desgui.model import Limits, Observer, ProgressHook, Project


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


def observer_cost(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Cost:
    """The largest cycle mean of plant × observer, and the costliest set that is ever on."""
    meter = Meter(limits, progress)
    system = build_system(project, meter, needs_fault=False)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    meter.stage("Finding the costliest cycle")
    return cost_observed(observed, meter)


def cost_observed(observed: Observed, meter: Meter) -> Cost:
    system = observed.system
    prices = [system.price(watch) for watch in observed.policy.watch]
    weights = [prices[memory] for _, memory in observed.pairs]
    successors = [[target for _, target in moves] for moves in observed.moves]
    mean, cycle = dearest_cycle(successors, weights, meter)
    stem = shortest_path(observed.initial, successors.__getitem__, set(cycle).__contains__)
    assert stem is not None
    first = cycle.index(stem[-1])
    cycle = cycle[first:] + cycle[:first]

    def moves_along(nodes: list[int]) -> list[Move]:
        return [next(move for move in observed.moves[node] if move[1] == to) for node, to in pairwise(nodes)]

    return Cost(
        mean_cost=mean * system.cost_unit,
        peak_cost=max(weights) * system.cost_unit,
        run=observed.run(stem[0], moves_along(stem), moves_along([*cycle, cycle[0]])),
        cycle_costs=tuple(weights[node] * system.cost_unit for node in cycle),
        total_cost=None if mean else _costliest_path(successors, weights, observed.initial) * system.cost_unit,
        deadlocks=system.deadlock_names,
        deadlock_count=len(system.deadlocks),
    )


def _costliest_path(successors: Sequence[Sequence[int]], weights: Sequence[int], starts: Iterable[int]) -> int:
    """For a graph whose cycles are all free."""
    ahead = [0] * len(successors)
    for nodes in components(successors, starts):
        most = max(weights[node] + ahead[target] for node in nodes for target in successors[node])
        for node in nodes:
            ahead[node] = most
    return max(ahead)
