"""A few runs of the system on which any observer is likely to pay much."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from random import Random

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.runs import Run
from desgui.model import Project

_WALKS, _WALKS_ELSEWHERE, _LONGEST_WALK = 8, 2, 2000

_Step = tuple[str | None, Parts]


@dataclass(frozen=True)
class Scenario:
    paid: Sequence[Parts]
    """The states of the runs that are paid for. The first is reached without a fault."""
    detours: Sequence[Parts]
    """Where faults lead from there."""
    pays_for_faults: bool = False
    delaying: Sequence[Parts] = ()
    """Further states, through which a fault can stay hidden for long."""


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
        allowed = [self._fault_free] * _WALKS + [self._fault_free.difference(*failing)] * _WALKS_ELSEWHERE
        walks = [self._walk(before, _plenty_of(events)) for events in allowed]
        paid = [before, *(state for states, is_cycle in walks if is_cycle for state in states)]
        # In the order of the cycles, the witness shares their first steps.
        reordered, _ = self._walk(after[0], Counter(step.event for step in faulty.prefix[first_fault + 1 :]))
        return Scenario(paid, self._detours(paid), delaying=reordered if len(reordered) == len(after) else after)

    def _detours(self, states: Sequence[Parts]) -> list[Parts]:
        """For each fault event, the way on from the last of the states that has it: with and without it again."""
        steps = (step for state in states for step in self._composition.steps(state))
        known, found = set(states), []
        for fault, after in {event: after for event, after in steps if event in self._faults}.items():
            for events in (self._fault_free, self._fault_free | {fault}):
                found += self._walk(after, _plenty_of(events), known)[0]
        return found

    def _walk(self, state: Parts, events: Counter[str | None], ends: Container[Parts] = ()) -> tuple[list[Parts], bool]:
        """The states of a run that takes each event at most as often as given, and whether it came back to one.

        The plant that has waited longest moves next, which keeps the run close to where it began. The failing plants
        go last, so that the others take their steps while the fault is near."""
        states, last_moved = {state: None}, list(map(int, self._can_fail))

        def movers(step: _Step) -> list[int]:
            event, after = step
            return [at for at, plant in enumerate(self._plants) if event in plant.events or after[at] != state[at]]

        def rank(step: _Step) -> tuple[bool, int]:
            return step[0] not in self._faults, min((last_moved[at] for at in movers(step)), default=0)

        while len(states) < _LONGEST_WALK and state not in ends:
            if not (steps := [step for step in self._composition.steps(state) if events[step[0]]]):
                break
            self._meter.spend(5 * len(state))
            self._chance.shuffle(steps)
            step = min(steps, key=rank)
            for at in movers(step):
                last_moved[at] = 1 + len(states)
            event, state = step
            if state in states:
                return list(states), True
            states[state] = None
            events[event] -= 1
        return list(states), False


def _plenty_of(events: Iterable[str | None]) -> Counter[str | None]:
    return Counter(dict.fromkeys(events, _LONGEST_WALK))
