"""A few runs of the system on which any observer is likely to pay much."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.runs import Run
from desgui.model import Project

_WALKS, _LONGEST_WALK = 8, 1000

_MOST_INTERLEAVINGS = 500

_Step = tuple[str | None, Parts]


@dataclass(frozen=True)
class Scenario:
    paid: Sequence[Parts]
    """The states of the runs that are paid for. The first is reached without a fault."""
    detours: Sequence[Parts]
    """Where faults lead from there, and the same steps in other orders."""
    pays_for_faults: bool = False
    delaying: Sequence[Parts] = ()
    """Further states, through which a fault can stay hidden for long."""


class _Walk(NamedTuple):
    steps: list[_Step]
    is_cycle: bool
    """Whether it ends in a state where it has been."""


class Scenarios:
    def __init__(self, project: Project, meter: Meter) -> None:
        self._plants, self._meter, self._chance = project.included_plants, meter, Random(0)
        self._composition = Composition(self._plants)
        self._faults = frozenset[str | None]().union(*map(project.fault_events, project.fault_types))
        self._fault_free = frozenset([None, *project.event_named]) - self._faults
        self._can_fail = [not self._faults.isdisjoint(plant.events) for plant in self._plants]

    def round_cycle(self, run: Run) -> Scenario:
        steps = [*run.prefix, *run.cycle]
        first_fault = next((index for index, step in enumerate(steps) if step.event in self._faults), len(steps))
        paid = [run.start.parts, *(step.to.parts for step in steps)][min(first_fault, len(run.prefix)) :]
        return Scenario(paid, self._detours(paid), pays_for_faults=first_fault < len(steps))

    def round_witness(self, faulty: Run) -> Scenario:
        """Short cycles through the state in which a fault can stay hidden longest: there, no time is to spare."""
        first_fault = next(index for index, step in enumerate(faulty.prefix) if step.event in self._faults)
        before, *after = [faulty.start.parts, *(step.to.parts for step in faulty.prefix)][first_fault:]
        # The other plants may be able to go round for ever while the failing ones stand still.
        failing = (plant.events for plant, can_fail in zip(self._plants, self._can_fail, strict=True) if can_fail)
        cycles = self._short_cycles(before, self._fault_free)
        cycles += self._short_cycles(before, self._fault_free.difference(*failing))[:1]
        paid = [before, *(state for steps in cycles for _, state in steps)]
        detours = self._detours(paid) + self._interleavings(before, cycles)
        # In the order of the cycles, the witness shares their first steps.
        steps, _ = self._walk(after[0], Counter(step.event for step in faulty.prefix[first_fault + 1 :]))
        reordered = [after[0], *(state for _, state in steps)]
        return Scenario(paid, detours, delaying=reordered if len(reordered) == len(after) else after)

    def _short_cycles(self, start: Parts, events: Iterable[str | None]) -> list[Sequence[_Step]]:
        """A walk that is much longer than the shortest has strayed far from the start."""
        walks = [self._walk(start, _plenty_of(events)) for _ in range(_WALKS)]
        cycles = sorted(dict.fromkeys(tuple(walk.steps) for walk in walks if walk.is_cycle), key=len)
        return [steps for steps in cycles if 2 * len(steps) <= 3 * len(cycles[0])]

    def _interleavings(self, start: Parts, walks: Iterable[Sequence[_Step]]) -> list[Parts]:
        """The states of the walks' steps in any order, unless they are too many.

        In a fixed order, one sensor would tell how far several independent plants have got."""
        found: dict[Parts, None] = {}
        for steps in walks:
            left = {start: Counter(event for event, _ in steps)}
            order = [start]
            for state in order:
                self._meter.spend(10 * len(state))
                for event, after in self._composition.steps(state):
                    if left[state][event] and after not in left:
                        left[after] = left[state] - Counter([event])
                        order.append(after)
                if len(found.keys() | left.keys()) > _MOST_INTERLEAVINGS:
                    return list(found)
            found |= dict.fromkeys(order)
        return list(found)

    def _detours(self, states: Sequence[Parts]) -> list[Parts]:
        """For each fault event, the way on from the last of the states that has it: with and without it again."""
        steps = (step for state in states for step in self._composition.steps(state))
        known, found = set(states), []
        for fault, after in {event: after for event, after in steps if event in self._faults}.items():
            for events in (self._fault_free, self._fault_free | {fault}):
                found += [after, *(state for _, state in self._walk(after, _plenty_of(events), known).steps)]
        return found

    def _walk(self, state: Parts, events: Counter[str | None], ends: Container[Parts] = ()) -> _Walk:
        """A run that takes each event at most as often as given.

        The plant that has waited longest moves next, which keeps the run close to where it began. The failing plants
        go last, so that the others take their steps while the fault is near."""
        states, taken, last_moved = {state}, list[_Step](), list(map(int, self._can_fail))

        def movers(step: _Step) -> list[int]:
            event, after = step
            return [at for at, plant in enumerate(self._plants) if event in plant.events or after[at] != state[at]]

        def rank(step: _Step) -> tuple[bool, tuple[int, int]]:
            return step[0] not in self._faults, min(((last_moved[at], at) for at in movers(step)), default=(0, 0))

        while len(states) < _LONGEST_WALK and state not in ends:
            if not (steps := [step for step in self._composition.steps(state) if events[step[0]]]):
                break
            self._meter.spend(5 * len(state))
            self._chance.shuffle(steps)
            step = min(steps, key=rank)
            for at in movers(step):
                last_moved[at] = 1 + len(states)
            event, state = step
            taken.append(step)
            if state in states:
                return _Walk(taken, True)
            states.add(state)
            events[event] -= 1
        return _Walk(taken, False)


def _plenty_of(events: Iterable[str | None]) -> Counter[str | None]:
    return Counter(dict.fromkeys(events, _LONGEST_WALK))
