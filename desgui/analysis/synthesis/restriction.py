"""A system with most of its runs taken away. That only makes the observer's job easier, so its optimum is a bound.

The plants near a fault move freely, and the others keep to the states of a few chosen runs.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from random import Random

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.images import Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.runs import Run
from desgui.analysis.core.system import Counting, Move, System
from desgui.analysis.games.safety import SafetyGame
from desgui.model import Project

_MOST_TRACKED, _MOST_STATES = 2500, 30_000
_MOST_FORESEEN = 700
_WALKS, _LONGEST_WALK = 8, 2000

Plants = frozenset[int]


@dataclass(frozen=True)
class Scenario:
    start: Parts
    """A state that is reached without a fault."""
    paid: Sequence[Parts]
    """The states of the runs that are paid for."""
    detours: Sequence[Parts]
    """Where faults lead from there."""
    has_faults: bool = False
    delaying: Sequence[Parts] = ()
    """Further states, through which a fault can stay hidden for long."""


def round_cycle(project: Project, run: Run, meter: Meter) -> Scenario:
    steps = [*run.prefix, *run.cycle]
    states = [run.start.parts, *(step.to.parts for step in steps)]
    first_fault = next((index for index, step in enumerate(steps) if _is_fault(project, step.event)), len(steps))
    first = min(first_fault, len(run.prefix))
    paid = states[first:]
    return Scenario(paid[0], paid, _FairWalker(project, meter).detours(paid), first_fault < len(steps))


def round_witness(project: Project, faulty: Run, meter: Meter) -> Scenario:
    """Short cycles through the state in which a fault can stay hidden longest, as there is no time to spare there."""
    first_fault = next(index for index, step in enumerate(faulty.prefix) if _is_fault(project, step.event))
    before, *after = [faulty.start.parts, *(step.to.parts for step in faulty.prefix)][first_fault:]
    walker = _FairWalker(project, meter)
    fault_free = _fault_free(project)
    failing = (plant for name in project.fault_types for plant in project.failing_plants(name))
    # The other plants may be able to go round for ever while the failing ones stand still.
    elsewhere = fault_free.difference(*(plant.events for plant in failing))
    walks = [walker.walk(before, _plenty_of(events)) for events in [fault_free] * _WALKS + [elsewhere] * 2]
    cycles = [before, *(state for states, is_cycle in walks if is_cycle for state in states)]
    reordered, _ = walker.walk(after[0], Counter(step.event for step in faulty.prefix[first_fault + 1 :]))
    return Scenario(
        before, cycles, walker.detours(cycles), delaying=reordered if len(reordered) == len(after) else after
    )


class _FairWalker:
    """The plant that has waited longest moves next. That keeps a walk close to the state where it began."""

    def __init__(self, project: Project, meter: Meter) -> None:
        self._project, self._meter, self._chance = project, meter, Random(0)
        self._composition = Composition(project.included_plants)

    def detours(self, states: Sequence[Parts]) -> list[Parts]:
        """For each fault event, the way on from the last of the states that has it: with and without it again."""
        project, known, found = self._project, set(states), []
        faults = {
            step[0]: step[1] for at in states for step in self._composition.steps(at) if _is_fault(project, step[0])
        }
        for fault, after in faults.items():
            for further in ([], [fault]):
                found += self.walk(after, _plenty_of([*_fault_free(project), *further]), known)[0]
        return found

    def walk(self, state: Parts, events: Counter[str | None], ends: Container[Parts] = ()) -> tuple[list[Parts], bool]:
        """Each event is taken at most as often as given. Returns the states, and whether it ended by repeating one."""
        plants, states = self._project.included_plants, {state: None}
        # The failing plants go last, so that the others take their steps while the fault is near.
        last_moved = [int(any(_is_fault(self._project, event) for event in plant.events)) for plant in plants]

        def movers(step: tuple[str | None, Parts]) -> list[int]:
            return [i for i, plant in enumerate(plants) if step[0] in plant.events or step[1][i] != state[i]]

        while len(states) < _LONGEST_WALK and state not in ends:
            if not (steps := [step for step in self._composition.steps(state) if events[step[0]]]):
                break
            self._meter.spend(5 * len(plants))
            self._chance.shuffle(steps)
            faults = [step for step in steps if _is_fault(self._project, step[0])]
            step = min(faults or steps, key=lambda step: min((last_moved[i] for i in movers(step)), default=0))
            for index in movers(step):
                last_moved[index] = 1 + len(states)
            if (state := step[1]) in states:
                return list(states), True
            states[state] = None
            events[step[0]] -= 1
        return list(states), False


class Restriction:
    """`paying` lies within the states that knowledge tracks, and those within `system`, which sets the deadlines."""

    def __init__(self, system: System, tracked: System, paying: Sequence[Sequence[Move]]) -> None:
        self._system, self._tracked, self.paying = system, tracked, paying

    def game(self, k: int, meter: Meter) -> SafetyGame:
        return SafetyGame(
            self._system, k, meter, images=Images(self._tracked), foresight=len(self.paying) <= _MOST_FORESEEN
        )


def restrict(
    project: Project, scenario: Scenario, paid: Iterable[Plants], free: Iterable[Plants], meter: Meter
) -> Restriction | None:
    """In each state, one of the `free` sets of plants may have left the scenario, and where it pays, one of
    `paid`. None if that is too large."""
    composition = Composition(project.included_plants)
    known = [*scenario.paid, *scenario.detours]
    is_paid, is_tracked = _near(scenario.paid, paid), _near(known, free)
    is_kept = _near([*known, *scenario.delaying], free)
    states, steps, deadlocks = Numbering([scenario.start]), list[list[tuple[str | None, Parts]]](), []

    def explore(allowed: Callable[[Parts], bool], most: int) -> Iterator[list[Move]]:
        for state, parts in enumerate(states):
            if state == len(steps):
                steps.append(list(dict.fromkeys(composition.steps(parts))))
                if not steps[-1]:
                    deadlocks.append(state)
                    steps[-1].append((None, parts))
            meter.spend(len(parts) * (2 + len(steps[state])))
            meter.count_states(state)
            if state > most:
                return
            yield [(event, states.add(after)) for event, after in steps[state] if allowed(after)]

    tracked = list(explore(is_tracked, _MOST_TRACKED))
    if len(tracked) < len(states) or len(moves := list(explore(is_kept, _MOST_STATES))) < len(states):
        return None
    pays = [is_paid(parts) for parts in states.items[: len(tracked)]]
    paying = [
        [(event, to) for event, to in row if pays[to] and (scenario.has_faults or not _is_fault(project, event))]
        for row in tracked
    ]
    # Here a clock may seem to have stopped where in the whole it has not, so only a deadlock counts as a stop.
    clocks = {name: project.clock_events(name) for name in project.fault_types}
    counting = {name: Counting(events, frozenset(deadlocks)) for name, events in clocks.items() if events is not None}
    system = System(project, states.items, [0], moves, deadlocks, counting)
    return Restriction(system, replace(system, moves=tracked + [[]] * (len(moves) - len(tracked))), paying)


def _near(states: Sequence[Parts], free: Iterable[Plants]) -> Callable[[Parts], bool]:
    """Tells whether a state is one of `states` but for one set of free plants."""
    others = ([index for index in range(len(states[0])) if index not in plants] for plants in free)
    views = [itemgetter(*indices) if indices else len for indices in others]
    known = [(view, set(map(view, states))) for view in views]
    return lambda parts: any(view(parts) in seen for view, seen in known)


def _plenty_of(events: Iterable[str | None]) -> Counter[str | None]:
    return Counter(dict.fromkeys(events, _LONGEST_WALK))


def _fault_free(project: Project) -> set[str | None]:
    return {None, *(event.name for event in project.events if event.type_name is None)}


def _is_fault(project: Project, event: str | None) -> bool:
    return event is not None and project.event_named[event].type_name is not None
