"""An upper bound on the cycle mean of system × observer, from how often each transition is taken.

On a cycle, each plant and the observer enter each state as often as they leave it, and all that share a move take it
equally often. That is a linear program of the size of the plants, not of their product.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering, cyclic_components
from desgui.analysis.core.simplex import largest_average
from desgui.analysis.symbolic.diagrams import States, Variable
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.paths import LongestPaths
from desgui.analysis.symbolic.space import State
from desgui.analysis.symbolic.steps import Steps, by_level

_MOST_TRANSITIONS = 1500
_MOST_COMBINATIONS = 600
"""Of the observer's states with those of the plants that count as part of it, which makes the bound tighter."""

_Owner = tuple[Variable, ...]
"""A plant alone, or the observer with some plants."""
_Values = tuple[int, ...]


class _Transition(NamedTuple):
    owner: _Owner
    move: int
    source: _Values
    target: _Values


def flow_bound(observed: SymbolicObserved, prices: Sequence[int]) -> tuple[Fraction, list[State]] | None:
    """The bound, and a cycle that is likely to meet it, if there is one. None if the plants are too large."""
    system = observed.system
    if sum(len(component.plant.transitions) for component in system.components) > _MOST_TRANSITIONS:
        return None

    def price(step: _Transition) -> int:
        return prices[step.source[0]]

    of_plants, observer = _of_plants(observed), _observer_with_plants(observed)
    parts = _strongly_connected(_of_observer(observed, observer, of_plants))
    bound, best = Fraction(0), list[_Transition]()
    for part in sorted(parts, key=lambda steps: -max(map(price, steps))):
        if max(map(price, part)) > bound:
            # Of the loops on one move, the costliest can stand for the others.
            loops = sorted((step for step in part if step.source == step.target), key=price)
            costliest = {step.move: step for step in loops}
            steps = [*(step for step in part if step.source != step.target), *costliest.values()]
            if len(steps) > _MOST_TRANSITIONS:
                return None
            values, steps = dict(enumerate(map(price, steps))), steps + of_plants
            mean, unused = largest_average(values, _balances(steps, observer, observed), system.diagrams.meter)
            if mean > bound:
                bound, best = mean, [step for number, step in enumerate(steps) if number not in unused]
                looping = {step.move: price(step) for step in set(costliest.values()).intersection(best)}
                best += [step for step in loops if looping.get(step.move) == price(step)]
    return bound, _cycle_of(best, observer, observed)


def _of_plants(observed: SymbolicObserved) -> list[_Transition]:
    found = []
    for component in sorted(observed.system.components, key=lambda component: component.variable.level):
        own, number = component.variable, component.number
        moves = {move.event: at for at, move in enumerate(observed.system.moves) if own in move.variables}
        for source, event, target in dict.fromkeys(component.plant.transitions):
            if event in moves and source in number:
                found.append(_Transition((own,), moves[event], (number[source],), (number[target],)))
    return found


def _observer_with_plants(observed: SymbolicObserved) -> _Owner:
    """First those plants that have the most events that it watches."""
    sensor_of, watched = observed.system.project.sensor_of, frozenset().union(*observed.policy.watch)
    seen = (move for move in observed.system.moves if sensor_of.get(move.event) in watched)
    owner = [observed.memory]
    for plant, _ in Counter(plant for move in seen for plant in sorted(move.variables, key=by_level)).most_common():
        if prod(variable.size for variable in owner) * plant.size <= _MOST_COMBINATIONS:
            owner.append(plant)
    return tuple(owner)


def _of_observer(observed: SymbolicObserved, owner: _Owner, of_plants: Sequence[_Transition]) -> list[_Transition]:
    """Only those that can occur, with its loops on the moves of others."""
    targets: dict[tuple[Variable, int, int], list[int]] = defaultdict(list)
    for step in of_plants:
        targets[step.owner[0], step.move, step.source[0]].append(step.target[0])
    found = []
    for at, move in enumerate(observed.system.moves):
        sensor = observed.system.project.sensor_of.get(move.event)
        for state in observed.values(observed.reachable & move.sources(observed.diagrams), owner):
            source = tuple(state[variable] for variable in owner)
            onwards = (targets.get((plant, at, state[plant]), [state[plant]]) for plant in owner[1:])
            for target in product([observed.policy.after(source[0], sensor)], *onwards):
                found.append(_Transition(owner, at, source, target))
    return found


def _strongly_connected(steps: Sequence[_Transition]) -> list[list[_Transition]]:
    nodes = Numbering(end for step in steps for end in (step.source, step.target))
    successors: list[list[int]] = [[] for _ in nodes]
    for step in steps:
        successors[nodes.index[step.source]].append(nodes.index[step.target])
    parts = [{nodes.items[node] for node in part} for part in cyclic_components(successors)]
    return [[step for step in steps if step.source in part and step.target in part] for part in parts]


def _balances(steps: Sequence[_Transition], observer: _Owner, observed: SymbolicObserved) -> list[Counter[int]]:
    flows: dict[tuple[_Owner, _Values], Counter[int]] = defaultdict(Counter)
    takers: dict[tuple[_Owner, int], list[int]] = defaultdict(list)
    for number, step in enumerate(steps):
        flows[step.owner, step.source][number] -= 1
        flows[step.owner, step.target][number] += 1
        takers[step.owner, step.move].append(number)
    shared = [
        Counter(dict.fromkeys(takers[(plant,), at], 1) | dict.fromkeys(takers[observer, at], -1))
        for at, move in enumerate(observed.system.moves)
        for plant in sorted(move.variables, key=by_level)
    ]
    return [*flows.values(), *shared]


def _cycle_of(steps: Sequence[_Transition], observer: _Owner, observed: SymbolicObserved) -> list[State]:
    sources: dict[tuple[_Owner, int], States] = defaultdict(lambda: observed.nothing)
    for step in steps:
        sources[step.owner, step.move] |= observed.just(dict(zip(step.owner, step.source, strict=True)))
    moves = []
    for at, move in enumerate(observed.moves):
        owners = [observer, *((plant,) for plant in observed.system.moves[at].variables)]
        allowed = observed.diagrams.intersection(sources[owner, at] for owner in owners)
        moves.append(move.over(move.variables.union(observer)).only_from(allowed))
    chosen = Steps(observed.diagrams, moves)
    paths = LongestPaths(observed, chosen, chosen, observed.steps(()), observed.reachable)
    return [state for _, state in paths.path(paths.best_starts).cycle] if paths.endless else []
