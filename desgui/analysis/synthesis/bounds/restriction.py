"""A system with most of its runs taken away. That only makes the observer's job easier, so its optimum is a bound.

The plants near a fault move freely, and the others keep to the states of a scenario.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.images import Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Counting, Move, System
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.bounds.scenario import Scenario
from desgui.model import Project

_KEPT_PER_TRACKED = 12
_MOST_FORESEEN = 700

Freedom = Sequence[frozenset[int]]
"""Sets of plants, by their index. In any one state, only the plants of one set may have left the scenario."""


class Restriction(NamedTuple):
    """Three systems within each other, which number their states alike."""

    kept: System
    """It tells how long a fault can stay hidden."""
    tracked: System
    """The observer's knowledge follows this."""
    paying: Sequence[Sequence[Move]]

    def game(self, k: int, meter: Meter) -> SafetyGame:
        foresight = len(self.paying) <= _MOST_FORESEEN
        return SafetyGame(self.kept, k, meter, images=Images(self.tracked), foresight=foresight)


def restrict(
    project: Project, scenario: Scenario, paid: Freedom, free: Freedom, most_tracked: int, meter: Meter
) -> Restriction | None:
    """None if it is too large."""
    composition, known = Composition(project.included_plants), [*scenario.paid, *scenario.detours]
    states, deadlocks = Numbering(scenario.paid[:1]), []
    steps: list[list[tuple[str | None, Parts]]] = []

    def explore(allowed: Callable[[Parts], bool], most: int) -> Iterator[list[Move]]:
        for state, parts in zip(range(most), states, strict=False):
            if state == len(steps):
                steps.append(list(dict.fromkeys(composition.steps(parts))))
                if not steps[state]:
                    deadlocks.append(state)
                    steps[state].append((None, parts))
            meter.spend(len(parts) * (2 + len(steps[state])))
            meter.count_states(state)
            yield [(event, states.add(after)) for event, after in steps[state] if allowed(after)]

    tracked = list(explore(_near(known, free), most_tracked))
    if len(tracked) < len(states):
        return None
    kept = list(explore(_near([*known, *scenario.delaying], free), most_tracked * _KEPT_PER_TRACKED))
    if len(kept) < len(states):
        return None

    # Here a clock may seem to have stopped where in the whole it has not, so only a deadlock counts as a stop.
    clocks = {name: project.clock_events(name) for name in project.fault_types}
    counting = {name: Counting(events, frozenset(deadlocks)) for name, events in clocks.items() if events is not None}
    system = System(project, states.items, [0], kept, deadlocks, counting)
    is_paid = list(map(_near(scenario.paid, paid), states.items[: len(tracked)]))
    unpaid = set() if scenario.pays_for_faults else {event.name for event in project.events if event.type_name}
    paying = [[(event, to) for event, to in row if is_paid[to] and event not in unpaid] for row in tracked]
    return Restriction(system, replace(system, moves=tracked + [[]] * (len(kept) - len(tracked))), paying)


def _near(states: Sequence[Parts], free: Iterable[frozenset[int]]) -> Callable[[Parts], bool]:
    """Tells whether a state is one of `states` but for one set of free plants."""
    others = ([index for index in range(len(states[0])) if index not in plants] for plants in free)
    views = [itemgetter(*indices) if indices else lambda _: () for indices in others]
    known = [(view, set(map(view, states))) for view in views]
    return lambda parts: any(view(parts) in seen for view, seen in known)
