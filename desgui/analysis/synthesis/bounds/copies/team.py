"""Finding the copies of one plant that go their own ways, and meet the rest of the system only all at once."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from math import prod
from operator import le
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.system import System, build_system
from desgui.model import Plant, Project

_LEAST_COPIES, _MOST_CORE_STATES, _MOST_ROLES, _MOST_KINDS = 3, 200, 6, 3


class Shape(NamedTuple):
    """A plant without its names. Its own events, which no other plant has, are numbered: their *roles*."""

    start: int
    own: tuple[tuple[tuple[int, int], ...], ...]
    """For each state, its roles and their targets. These have higher numbers."""
    joint: tuple[tuple[tuple[str, int], ...], ...]
    """The same for the shared events. A state with no own moves has them all."""


@dataclass(frozen=True, eq=False)
class Team:
    shape: Shape
    sensors: Sequence[Sequence[str]]
    """For each copy, by role."""
    kinds: Sequence[int]
    """For each copy, in ascending order."""
    prices: Mapping[str, int]
    """No higher than the real ones, and the same for the copies of one kind."""
    core: System
    """All other plants, with one fault type."""

    @cached_property
    def meetings(self) -> frozenset[str]:
        return frozenset(event for row in self.shape.joint for event, _ in row)

    @cached_property
    def copy_and_role(self) -> dict[str, tuple[int, int]]:
        return {name: (copy, role) for copy, names in enumerate(self.sensors) for role, name in enumerate(names)}

    @cached_property
    def core_moves(self) -> list[list[tuple[str | None, str | None, int]]]:
        """Event, sensor and target. Where the core is stuck the copies may yet move, so no ε loop is added."""
        core, stuck = self.core, set(self.core.deadlocks)
        rows = ([] if state in stuck else row for state, row in enumerate(core.moves))
        return [[(event, core.project.sensor_of.get(event), target) for event, target in row] for row in rows]

    @cached_property
    def faults(self) -> frozenset[str]:
        (events,) = self.core.faults.values()
        return events

    def roles_watched(self, watch: frozenset[str]) -> tuple[int, ...]:
        """For each copy, as a bit set."""
        roles = [0] * len(self.sensors)
        for copy, role in filter(None, map(self.copy_and_role.get, watch)):
            roles[copy] |= 1 << role
        return tuple(roles)


def find_team(project: Project, fault_type: str, meter: Meter) -> Team | None:
    """None unless every step counts, each event of the copies has a sensor to itself, and the core is small."""
    plants, reporting = project.included_plants, Counter(project.sensor_of.values())
    sharers = Counter(event for plant in plants for event in plant.events)
    alike = defaultdict[Shape, dict[str, list[str]]](dict)
    for plant in plants if len(plants) > _LEAST_COPIES and project.clock_events(fault_type) is None else ():
        events = [step.event for step in plant.transitions]
        if plant.events == plant.used_events and all(event and reporting[event] == 1 for event in events):
            roles = [event for event in dict.fromkeys(events) if event and sharers[event] == 1]
            if 0 < len(roles) <= _MOST_ROLES and (shape := _shape_of(plant, roles)):
                alike[shape][plant.key] = roles
    shape, copies = max(alike.items(), key=lambda each: len(each[1]), default=(None, {}))
    others = tuple(plant for plant in plants if plant.key not in copies)
    if shape is None or len(copies) < _LEAST_COPIES or prod(len(each.states) for each in others) > _MOST_CORE_STATES:
        return None
    if any(sharers[event] == len(copies) for row in shape.joint for event, _ in row):
        return None
    prices = Prices(project).by_sensor
    kinds = _cheapest_rows([tuple(prices[name] for name in names) for names in copies.values()])
    lowered, sensors = zip(*sorted(zip(kinds, copies.values(), strict=True)), strict=True)
    for row, names in zip(lowered, sensors, strict=True):
        prices |= dict(zip(names, row, strict=True))
    core = replace(project.with_only_types([fault_type]), plants=others, observers=())
    return Team(shape, sensors, list(map(lowered.index, lowered)), prices, build_system(core, meter))


def _cheapest_rows(rows: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """For each row of prices, one of a few rows that is nowhere higher."""
    lowest = [next(other for other in sorted(rows) if all(map(le, other, row))) for row in rows]
    return lowest if len(set(lowest)) <= _MOST_KINDS else [tuple(map(min, *rows))] * len(rows)


def _shape_of(plant: Plant, roles: list[str]) -> Shape | None:
    """None unless it has to wait for the others sooner or later, and is then ready for whatever they do."""
    leaving: dict[str, list[tuple[str, str]]] = {state.name: [] for state in plant.states}
    for source, event, target in plant.transitions:
        leaving[source].append((event or "", target))
    first_with: dict[frozenset[tuple[str, str]], str] = {}
    merged = {name: first_with.setdefault(frozenset(row), name) for name, row in leaving.items()}
    own = {
        name: [(roles.index(e), merged[to]) for e, to in leaving[name] if e in roles] for name in first_with.values()
    }
    joint = {name: {event: merged[to] for event, to in leaving[name] if event not in roles} for name in own}
    meetings = plant.events.difference(roles)
    if not meetings or any(not own[name] and joint[name].keys() != meetings for name in own):
        return None
    try:
        last_first = list(TopologicalSorter({name: [to for _, to in row] for name, row in own.items()}).static_order())
    except CycleError:
        return None
    states = Numbering(reversed(last_first))
    return Shape(
        states.index[next(merged[state.name] for state in plant.states if state.initial)],
        tuple(tuple((role, states.index[to]) for role, to in own[name]) for name in states),
        tuple(tuple((event, states.index[to]) for event, to in joint[name].items()) for name in states),
    )
