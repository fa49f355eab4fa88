"""A system with most of its runs taken away. That only makes the observer's job easier, so its optimum is a bound.

The plants near a fault move freely, and the others keep to the states of a scenario.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Counting, Move, System, alike_but_for, leaving_out
from desgui.analysis.synthesis.bounds.restricted_safety import RestrictedSafety
from desgui.analysis.synthesis.places import plants_in_a_row
from desgui.model import Project

_KEPT_PER_TRACKED = 12


class Region(NamedTuple):
    """The given states, and all that differ from one of them only in one of the `free` sets of plants."""

    states: Sequence[Parts]
    free: Sequence[frozenset[int]] = (frozenset(),)

    def test(self) -> Callable[[Parts], bool]:
        views = [leaving_out(plants, len(self.states[0])) for plants in self.free]
        known = [(view, set(map(view, self.states))) for view in views]
        return lambda parts: any(view(parts) in seen for view, seen in known)


class Plan(NamedTuple):
    paid: Region
    """Its first state is reached without a fault, and play starts there."""
    tracked: Region
    """The observer's knowledge follows this."""
    delaying: Sequence[Parts]
    """Further states, through which a fault can stay hidden for long."""
    doubted: Mapping[str, frozenset[int]]
    """For each fault type, the plants in which a faulty run may differ from the one that it passes for."""
    pays_for_faults: bool
    is_hasty: bool = False
    """See `ListedArena`."""


class Restriction(NamedTuple):
    """It serves all plans of one scenario that track the same region."""

    game: RestrictedSafety
    tracked: Sequence[Sequence[Move]]

    def paying(self, plan: Plan) -> list[list[Move]]:
        system = self.game.system
        is_paid = list(map(plan.paid.test(), system.parts[: len(self.tracked)]))
        unpaid = set() if plan.pays_for_faults else {event.name for event in system.project.events if event.type_name}
        return [[(event, to) for event, to in row if is_paid[to] and event not in unpaid] for row in self.tracked]


def restrict(project: Project, plan: Plan, k: int, most_tracked: int, meter: Meter) -> Restriction | None:
    """None if it is too large."""
    composition = Composition(project.included_plants)

    @cache
    def steps(parts: Parts) -> list[tuple[str | None, Parts]]:
        meter.spend(10 + 3 * len(parts))
        return list(dict.fromkeys(composition.steps(parts)))

    def explore(states: Numbering[Parts], region: Region, most: int) -> list[list[Move]] | None:
        allowed, rows = region.test(), list[list[Move]]()
        for parts in states:
            if len(rows) == most:
                return None
            meter.count_states(len(rows))
            leaving = steps(parts) or [(None, parts)]
            rows.append([(event, states.add(to)) for event, to in leaving if to in states.index or allowed(to)])
        return rows

    found = Numbering(plan.paid.states[:1])
    if (moves := explore(found, plan.tracked, most_tracked)) is None:
        return None
    followed = _like_a_grid(project, found.items)
    states = Numbering(followed)
    number = list(map(states.add, found))
    tracked = [[(event, number[to]) for event, to in moves[found.index[parts]]] for parts in followed]
    delaying = Region([*plan.tracked.states, *plan.delaying], list(dict.fromkeys(plan.doubted.values())))
    if (kept := explore(states, delaying, most_tracked * _KEPT_PER_TRACKED)) is None:
        return None
    deadlocks = [state for state, parts in enumerate(states) if not steps(parts)]

    # Here a clock may seem to have stopped where in the whole it has not, so only a deadlock counts as a stop.
    clocks = {name: project.clock_events(name) for name in project.fault_types}
    counting = {name: Counting(events, frozenset(deadlocks)) for name, events in clocks.items() if events is not None}
    system = System(project, states.items, number[:1], kept, deadlocks, counting)
    alike = [alike_but_for(plan.doubted[name], followed) for name in system.faults]
    game = RestrictedSafety(system, replace(system, moves=tracked + [[]] * (len(kept) - len(tracked))), alike, k, meter)
    return Restriction(game, tracked)


def _like_a_grid(project: Project, states: Sequence[Parts]) -> list[Parts]:
    """Sorted plant by plant, so that the steps of one event mostly cover the same distance."""
    order = plants_in_a_row(project)
    ranks = [Numbering(parts[plant] for parts in states).index for plant in order]
    return sorted(states, key=lambda parts: [rank[parts[plant]] for plant, rank in zip(order, ranks, strict=True)])
