"""Where the plants lie, seen from the faults."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from desgui.model import Project


def failing_plants(project: Project, types: Iterable[str]) -> list[int]:
    """By their index among the included ones, as everywhere here."""
    faults = frozenset().union(*map(project.fault_events, types))
    return [index for index, plant in enumerate(project.included_plants) if plant.events & faults]


def neighbourhoods(project: Project, types: Iterable[str]) -> list[tuple[int, ...]]:
    """Ever more plants: from those that fail outwards to all."""
    plants, order = project.included_plants, failing_plants(project, types) or [0]
    failing, others = len(order), [index for index in range(len(plants)) if index not in order]

    def rank(near: frozenset[str], index: int) -> tuple[int, int, Fraction]:
        """Of two that are as close and as small, the cheaper sensors are likelier to stand in for a costly one."""
        events = plants[index].events
        sensors = {project.sensor_of[event] for event in events if event in project.sensor_of}
        cost = sum((project.event_named[name].cost for name in sensors), Fraction(0))
        return -len(events & near), len(plants[index].states), cost

    while others:
        near = frozenset().union(*(plants[index].events for index in order))
        adjacent = [index for index in others if plants[index].events & near] or others
        order += sorted(adjacent, key=partial(rank, near))
        others = [index for index in others if index not in adjacent]
    added = [0, 1, 2, 3, *(1 << power for power in range(2, len(order).bit_length() + 1))]
    return list(dict.fromkeys(tuple(order[: failing + count]) for count in added))


def plants_in_a_row(project: Project) -> list[int]:
    """Those that fail, and then all others, as far as possible each behind one that it shares an event with."""
    plants, row = project.included_plants, failing_plants(project, project.fault_types)
    others = [index for index in range(len(plants)) if index not in row]
    while others:
        beside = (index for last in reversed(row) for index in others if plants[index].events & plants[last].events)
        row.append(next(beside, others[0]))
        others.remove(row[-1])
    return row
