"""An upper bound on the cycle mean of system × observer, from how often each transition is taken.

On a cycle, each plant and the observer enter each state as often as they leave it, and all that share a move take it
equally often. That is a linear program of the size of the plants, not of their product.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from fractions import Fraction
from typing import NamedTuple

from desgui.analysis.core.graphs import components
from desgui.analysis.core.simplex import largest_average
from desgui.analysis.symbolic.diagrams import Variable
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.paths import LongestPaths
from desgui.analysis.symbolic.space import State
from desgui.analysis.symbolic.steps import Steps

_MOST_TRANSITIONS = 1500


class _Transition(NamedTuple):
    owner: Variable
    """Of a plant or of the observer."""
    move: int
    source: int
    target: int


def flow_bound(observed: SymbolicObserved, prices: Sequence[int]) -> tuple[Fraction, list[State]] | None:
    """The bound, and a cycle that is likely to meet it, if there is one. None if the plants are too large."""
    system = observed.system
    if sum(len(component.plant.transitions) for component in system.components) > _MOST_TRANSITIONS:
        return None
    of_plants, of_observer = _of_plants(observed), _of_observer(observed)
    successors: list[list[int]] = [[] for _ in prices]
    for step in of_observer:
        successors[step.source].append(step.target)
    bound, best = Fraction(0), list[_Transition]()
    for memories in sorted(map(set, components(successors, [0])), key=lambda some: -max(prices[at] for at in some)):
        if max(prices[memory] for memory in memories) > bound:
            inside = _within(memories, of_observer, prices)
            if len(inside) > _MOST_TRANSITIONS:
                return None
            transitions = inside + of_plants
            values = {number: prices[step.source] for number, step in enumerate(inside)}
            mean, unused = largest_average(values, _balances(transitions, observed), system.diagrams.meter)
            if mean > bound:
                bound, best = mean, [step for number, step in enumerate(transitions) if number not in unused]
    return bound, _cycle_of(best, observed)


def _of_plants(observed: SymbolicObserved) -> list[_Transition]:
    found = []
    for component in sorted(observed.system.components, key=lambda component: component.variable.level):
        own, number = component.variable, component.number
        moves = {move.event: at for at, move in enumerate(observed.system.moves) if own in move.variables}
        for source, event, target in dict.fromkeys(component.plant.transitions):
            if event in moves and source in number:
                found.append(_Transition(own, moves[event], number[source], number[target]))
    return found


def _of_observer(observed: SymbolicObserved) -> list[_Transition]:
    """Only those that can occur, with its loops on the moves that it does not see."""
    diagrams, memory, sensor_of = observed.diagrams, observed.memory, observed.system.project.sensor_of
    found = []
    for at, move in enumerate(observed.system.moves):
        enabled = move.relation.exists(diagrams.intersection(variable.next_bits for variable in move.variables))
        for state in observed.values(observed.reachable & enabled, [memory]):
            source = state[memory]
            found.append(_Transition(memory, at, source, observed.policy.after(source, sensor_of.get(move.event))))
    return found


def _within(memories: Container[int], steps: Sequence[_Transition], prices: Sequence[int]) -> list[_Transition]:
    """Of the loops on one move, the costliest can stand for the others."""
    steps = [step for step in steps if step.source in memories and step.target in memories]
    loops = sorted((step for step in steps if step.source == step.target), key=lambda step: prices[step.source])
    most = {step.move: prices[step.source] for step in loops}
    return [step for step in steps if step.source != step.target or prices[step.source] == most[step.move]]


def _balances(transitions: Sequence[_Transition], observed: SymbolicObserved) -> list[Counter[int]]:
    flows: dict[tuple[Variable, int], Counter[int]] = defaultdict(Counter)
    takers: dict[tuple[Variable, int], list[int]] = defaultdict(list)
    for number, step in enumerate(transitions):
        flows[step.owner, step.source][number] -= 1
        flows[step.owner, step.target][number] += 1
        takers[step.owner, step.move].append(number)
    shared = [
        Counter(dict.fromkeys(takers[plant, at], 1) | dict.fromkeys(takers[observed.memory, at], -1))
        for at, move in enumerate(observed.system.moves)
        for plant in sorted(move.variables, key=lambda variable: variable.level)
    ]
    return [*flows.values(), *shared]


def _cycle_of(transitions: Sequence[_Transition], observed: SymbolicObserved) -> list[State]:
    sources: dict[tuple[Variable, int], list[int]] = defaultdict(list)
    for step in transitions:
        sources[step.owner, step.move].append(step.source)
    moves = []
    for at, move in enumerate(observed.moves):
        owners = move.variables | {observed.memory}
        allowed = observed.diagrams.intersection(owner.among(sources[owner, at]) for owner in owners)
        moves.append(move.over(owners).only_from(allowed))
    steps = Steps(observed.diagrams, moves)
    paths = LongestPaths(observed, steps, steps, observed.steps(()), observed.reachable)
    return [state for _, state in paths.path(paths.best_starts).cycle] if paths.endless else []
