"""What an observer costs on a plant."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from desgui.analysis.core.cycle_mean import dearest_cycle
from desgui.analysis.core.graphs import shortest_path
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed, run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.runs import Run
from desgui.analysis.core.system import Move, build_system
from desgui.model import Limits, Observer, ProgressHook, Project


@dataclass(frozen=True, slots=True, kw_only=True)
class Cost:
    mean_cost: Fraction
    peak_cost: Fraction
    run: Run
    """A shortest way to a dearest cycle, and that cycle."""
    cycle_costs: tuple[Fraction, ...]
    """What each step of the cycle pays: the set watched in the state that it leaves."""
    deadlocks: tuple[str, ...] = ()


def observer_cost(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Cost:
    """The largest cycle mean of plant × observer, and the dearest set that is ever on."""
    meter = Meter(limits, progress)
    system = build_system(project, meter, needs_fault=False)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    meter.stage("Finding the dearest cycle")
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
        deadlocks=system.deadlock_names,
    )
