"""The product of the included plants, held as decision diagrams."""

import sys
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice

from desgui.analysis.core.composition import Parts
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.symbolic.diagrams import Diagrams, Relation, States, Variable, levels_for
from desgui.analysis.symbolic.order import plant_order
from desgui.analysis.symbolic.paths import shortest_cycle
from desgui.analysis.symbolic.space import State, StateSpace
from desgui.analysis.symbolic.steps import Move, Steps
from desgui.model import Plant, Project

MEMORY_LEVELS = levels_for(1 << 24)
"""Kept free above each plant for the state of an observer."""
_LEAST_CACHE, _MOST_CACHE = 1 << 17, 1 << 22


class Component:
    """One plant, or the copy of it in which a twin plant holds the fault-free run."""

    def __init__(self, diagrams: Diagrams, plant: Plant, names: Sequence[str], level: int) -> None:
        self.plant, self.names = plant, names
        self.variable = Variable(diagrams, level, len(names))
        self._diagrams = diagrams

    @cached_property
    def number(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @property
    def initial(self) -> States:
        return self.variable.among(self.number[state.name] for state in self.plant.states if state.initial)

    def steps(self) -> dict[str | None, list[tuple[int, int]]]:
        """For ε and each event, the numbers of its sources and targets."""
        steps: dict[str | None, list[tuple[int, int]]] = {event: [] for event in (None, *sorted(self.plant.events))}
        for source, event, target in self.plant.transitions:
            if source in self.number:
                steps[event].append((self.number[source], self.number[target]))
        return steps

    @cached_property
    def relations(self) -> dict[str | None, Relation]:
        return {event: self.variable.relation(pairs) for event, pairs in self.steps().items()}

    @cached_property
    def copy(self) -> "Component":
        return Component(self._diagrams, self.plant, self.names, self.variable.bits.stop)


def synchronise(diagrams: Diagrams, components: Iterable[Component]) -> list[Move]:
    """The moves of their product."""
    moves, sharers = [], dict[str, list[Component]]()
    for component in sorted(components, key=lambda component: -component.variable.level):
        moves.append(Move(None, component.relations[None], frozenset([component.variable])))
        for event in component.plant.events:
            sharers.setdefault(event, []).append(component)
    for event, movers in sorted(sharers.items()):
        relation = diagrams.intersection(mover.relations[event] for mover in movers)
        moves.append(Move(event, relation, frozenset(mover.variable for mover in movers)))
    return [move for move in moves if move.relation.satisfiable()]


class SymbolicSystem(StateSpace):
    """The project must be free of errors. `moves` has those that can occur, and the ε loop of the deadlocks."""

    def __init__(self, project: Project, meter: Meter) -> None:
        self.project = project
        plants = project.included_plants
        names = [_depth_first(plant) for plant in plants]
        level, levels = {}, 0
        for index in plant_order(plants):
            level[index] = levels + MEMORY_LEVELS
            levels = level[index] + 2 * levels_for(len(names[index]))
        # Saturation recurses through the levels that are in use.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + levels - MEMORY_LEVELS * len(plants)))
        diagrams = Diagrams(levels, _cache_entries(plants), meter)
        self.components = [Component(diagrams, plant, names[index], level[index]) for index, plant in enumerate(plants)]
        with diagrams.limited():
            initial = diagrams.intersection(component.initial for component in self.components)
            moves = synchronise(diagrams, self.components)
            steps = Steps(diagrams, moves)
            self.reachable = steps.closure(initial)
            self.deadlocked = self.reachable & ~steps.preimage(diagrams.everything)
            moves.append(Move(None, self.deadlocked, frozenset()))
            moves = [move for move in moves if _can_occur(diagrams, move, self.reachable)]
        super().__init__(diagrams, (component.variable for component in self.components), initial, moves)
        self._leading_to: dict[frozenset[str | None], States] = {}

    @cached_property
    def sensors(self) -> Sensors:
        """Those that can fire."""
        sensor_of = self.project.sensor_of
        return frozenset(sensor_of[move.event] for move in self.moves if move.event in sensor_of)

    def leading_to(self, events: frozenset[str | None]) -> States:
        """The states from which one of the events can occur, now or later."""
        if events not in self._leading_to:
            enabling = self.steps(events).preimage(self.diagrams.everything)
            self._leading_to[events] = self.steps().backward_closure(enabling, self.reachable)
        return self._leading_to[events]

    def every_step_counts(self, fault_type: str) -> States:
        """All states if the type has no clock, or else those from which no event on it can ever occur."""
        clock = self.project.clock_events(fault_type)
        return self.reachable if clock is None else self.reachable & ~self.leading_to(clock)

    def shortest_cycle(
        self, start: Parts, usable: frozenset[str | None], needed: frozenset[str | None]
    ) -> list[tuple[str | None, Parts]]:
        """The steps of one that has only usable events and one of the needed; none if there is no such cycle."""
        with self.diagrams.limited():
            hops = shortest_cycle(self, self.steps(usable), self.steps(needed), self.encode(start))
        return [(move.event, self.decode(state)) for move, state in hops]

    def encode(self, parts: Parts) -> States:
        return self.just({c.variable: c.number[part] for c, part in zip(self.components, parts, strict=True)})

    def decode(self, state: State) -> Parts:
        return tuple(component.names[state[component.variable]] for component in self.components)

    def examples(self, states: States, most: int | None) -> list[Parts]:
        return list(map(self.decode, islice(self.values(states, self.variables), most)))

    def local_states(self, states: States) -> list[frozenset[str]]:
        """For each plant, the states that it is in."""
        return [
            frozenset(component.names[state[component.variable]] for state in self.values(states, [component.variable]))
            for component in self.components
        ]


def _cache_entries(plants: Sequence[Plant]) -> int:
    """A long search is quick only while the cache holds the step before, but a large cache takes time to set up."""
    levels = sum(levels_for(len(plant.states)) for plant in plants)
    transitions = sum(len(plant.transitions) for plant in plants)
    return min(_MOST_CACHE, max(_LEAST_CACHE, 8 * levels**3, 256 * transitions))


def _can_occur(diagrams: Diagrams, move: Move, reachable: States) -> bool:
    diagrams.tick()
    return (move.sources(diagrams) & reachable).satisfiable()


def _depth_first(plant: Plant) -> list[str]:
    """Its own reachable states. Those that follow each other get near numbers, and so share their high bits."""
    targets: dict[str, list[str]] = {state.name: [] for state in plant.states}
    for source, _, target in reversed(plant.transitions):
        targets[source].append(target)
    pending, found = [state.name for state in plant.states if state.initial], dict[str, None]()
    while pending:
        if (name := pending.pop()) not in found:
            found[name] = None
            pending += targets[name]
    return list(found)
