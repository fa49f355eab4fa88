"""The plant that is analysed: the reachable product of the included plants, with numbered states."""

from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset
from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.graphs import Numbering, reachable
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.problems import require_analysable
from desgui.model import Plant, Project
from desgui.model.names import joined_name

Move = tuple[str | None, int]
"""An event (None is ε) and the number of the state that it leads to."""
Sensors = frozenset[str]

LISTABLE_STATES = 2_000_000
"""To list a larger system takes minutes and gigabytes."""


class Counting(NamedTuple):
    """Which steps count towards the delay of a fault type."""

    events: frozenset[str | None]
    """Those on its clock."""
    stopped: frozenset[int]
    """The states from which none of them can ever occur, so that every step counts."""

    def counts(self, state: int, event: str | None) -> bool:
        return event in self.events or state in self.stopped


@dataclass(frozen=True, eq=False)
class System:
    project: Project
    parts: Sequence[Parts]
    """For each state, the state of each included plant."""
    initial: Sequence[int]
    moves: Sequence[Sequence[Move]]
    """Never empty: a deadlock has an ε loop."""
    deadlocks: Sequence[int]
    counting: Mapping[str, Counting] = field(default_factory=dict)
    """For the fault types that do not count every step. The analyses read this, never the project's clocks."""

    def counts(self, fault_type: str, state: int, event: str | None) -> bool:
        return fault_type not in self.counting or self.counting[fault_type].counts(state, event)

    def name(self, state: int) -> str:
        return joined_name(self.parts[state])

    @cached_property
    def sensors(self) -> Sensors:
        """Those that can fire."""
        occurring = {event for moves in self.masked_moves for event, _ in moves}
        return frozenset(name for name in self.project.sensors if name in occurring)

    @cached_property
    def masked_moves(self) -> Sequence[Sequence[Move]]:
        """The same moves in the same order, each observable event under the name of its sensor."""
        return self.masked(self.moves)

    def masked(self, moves: Sequence[Sequence[Move]]) -> Sequence[Sequence[Move]]:
        mask = {event: sensor for event, sensor in self.project.sensor_of.items() if event != sensor}
        return [[(mask.get(event, event), target) for event, target in row] for row in moves] if mask else moves

    @cached_property
    def faults(self) -> dict[str, frozenset[str]]:
        """The events of each fault type."""
        return {name: self.project.fault_events(name) for name in self.project.fault_types}

    @cached_property
    def may_fail(self) -> list[int]:
        """For each fault type, the bit set of the states from which it can still occur."""
        leading_to = _search_backwards(self.moves)
        return [bitset(leading_to(faults)) for faults in self.faults.values()]

    @cached_property
    def price(self) -> Callable[[Iterable[str]], int]:
        """The cost of a set of sensors, as a whole number."""
        return Prices(self.project).of


def leaving_out(plants: Container[int], count: int) -> Callable[[Parts], Hashable]:
    """What is left of a state of `count` plants without those with the given indices."""
    others = [index for index in range(count) if index not in plants]
    return itemgetter(*others) if others else lambda _: ()


def alike_but_for(plants: Container[int], states: Sequence[Parts]) -> list[int]:
    """For each state, the bit set of those that differ from it only in the plants with the given indices."""
    keys = list(map(leaving_out(plants, len(states[0])), states))
    alike = dict.fromkeys(keys, 0)
    for state, key in enumerate(keys):
        alike[key] |= 1 << state
    return [alike[key] for key in keys]


def build_system(project: Project, meter: Meter | None = None, *, needs_fault: bool = True) -> System:
    """Raises ModelError if the plants cannot be analysed."""
    meter = meter or Meter()
    require_analysable(project, needs_fault=needs_fault)
    meter.stage("Composing the plants")
    plants = project.included_plants
    parts, initial, moves = _explore_one(plants[0], meter) if len(plants) == 1 else _explore_product(plants, meter)
    deadlocks = [state for state, leaving in enumerate(moves) if not leaving]
    for state in deadlocks:
        moves[state].append((None, state))
    return System(project, parts, range(initial), moves, deadlocks, _counting_of(project, moves))


def _counting_of(project: Project, moves: Sequence[Sequence[Move]]) -> dict[str, Counting]:
    clocks = {name: events for name in project.fault_types if (events := project.clock_events(name)) is not None}
    if not clocks:
        return {}
    leading_to, states = _search_backwards(moves), frozenset(range(len(moves)))
    return {name: Counting(events, states.difference(leading_to(events))) for name, events in clocks.items()}


def _search_backwards(moves: Sequence[Sequence[Move]]) -> Callable[[frozenset[str | None]], list[int]]:
    """A function from events to the states from which one of them can occur, now or later."""
    sources: list[list[int]] = [[] for _ in moves]
    for state, row in enumerate(moves):
        for _, target in row:
            sources[target].append(state)

    def leading_to(events: frozenset[str | None]) -> list[int]:
        enabling = (state for state, row in enumerate(moves) if any(event in events for event, _ in row))
        return reachable(enabling, sources.__getitem__)

    return leading_to


_Explored = tuple[list[Parts], int, list[list[Move]]]


def _explore_one(plant: Plant, meter: Meter) -> _Explored:
    leaving: dict[str, list[tuple[str | None, str]]] = {state.name: [] for state in plant.states}
    for source, event, target in dict.fromkeys(plant.transitions):
        leaving[source].append((event, target))
    states = Numbering(state.name for state in plant.states if state.initial)
    initial, moves = len(states), []
    for name in states:
        moves.append([(event, states.add(target)) for event, target in leaving[name]])
        meter.count_states(len(moves))
    return [(name,) for name in states], initial, moves


def _explore_product(plants: Sequence[Plant], meter: Meter) -> _Explored:
    composition = Composition(plants)
    states: Numbering[Parts] = Numbering()
    for start in composition.starts():
        meter.count_states(states.add(start) + 1)
    initial, moves = len(states), []
    for parts in states:
        moves.append(list(dict.fromkeys((event, states.add(after)) for event, after in composition.steps(parts))))
        meter.count_states(len(moves))
    return states.items, initial, moves
