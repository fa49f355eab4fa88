"""A few runs of the system on which any observer is likely to pay much."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.graphs import shortest_path
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.runs import Run
from desgui.analysis.diagnosis.engine import Engine

_MOST_LAPS, _LONGEST_DETOUR = 3, 1000
_MOST_INTERLEAVINGS = 1500

_Events = frozenset[str | None]
_Step = tuple[str | None, Parts]


@dataclass(frozen=True, eq=False)
class Scenario:
    paid: Sequence[Parts]
    """The states of the runs that are paid for. The first is reached without a fault."""
    detours: Sequence[Parts]
    """Where faults lead from there."""
    interleavings: Sequence[Parts] = ()
    """The states of the same steps in any order. In one order, a sensor tells how far independent plants have got."""
    delaying: Sequence[Parts] = ()
    """Further states, through which a fault can stay hidden for long."""
    overtaking: Sequence[Parts] = ()
    """The states of the first run with each plant going first in turn, if several can."""
    pays_for_faults: bool = False


class Scenarios:
    def __init__(self, engine: Engine, meter: Meter) -> None:
        project, self._symbolic, self._meter = engine.project, engine.symbolic, meter
        self._plants = project.included_plants
        self._composition = Composition(self._plants)
        self._faults: _Events = frozenset().union(*map(project.fault_events, project.fault_types))
        self._fault_free = frozenset([None, *project.event_named]) - self._faults
        self._place = {event: at for at, plant in enumerate(self._plants) for event in plant.events}

    def round_cycle(self, run: Run) -> Scenario:
        steps = [*run.prefix, *run.cycle]
        first_fault = next((index for index, step in enumerate(steps) if step.event in self._faults), len(steps))
        paid = [run.start.parts, *(step.to.parts for step in steps)][min(first_fault, len(run.prefix)) :]
        return Scenario(paid, self._detours(paid), pays_for_faults=first_fault < len(steps))

    def round_witness(self, faulty: Run) -> Scenario:
        """Short laps through the state in which a fault can stay hidden longest: there, no time is to spare."""
        at = next(index for index, step in enumerate(faulty.prefix) if step.event in self._faults)
        before, *after = [faulty.start.parts, *(step.to.parts for step in faulty.prefix)][at:]
        fault, *hiding = (step.event for step in faulty.prefix[at:])
        own: _Events = frozenset().union(*(plant.events for plant in self._plants if fault in plant.events))
        laps = self._laps(before, own, frozenset(hiding))
        orders = [order for lap in laps for order in self._orders(before, lap, own)]
        paid = [before, *(state for order in orders for _, state in order)]
        # With its first steps in the order of a lap, the witness can be joined from anywhere on that lap.
        shared = Counter(event for order in orders[:1] for event, _ in order if event not in own) & Counter(hiding)
        for event in shared.elements():
            hiding.remove(event)
        reordered = [after[0], *(state for _, state in self._replay(after[0], [*shared.elements(), *hiding]))]
        delaying = reordered if len(reordered) == len(after) else after
        overtaking = self._overtaking(before, orders[0], own) if orders else []
        return Scenario(paid, self._detours(paid), self._interleavings(before, laps), delaying, overtaking)

    def _laps(self, start: Parts, own: _Events, hiding: _Events) -> list[list[_Step]]:
        """First those that are most like the run that hides the fault, as they keep the time short."""
        laps, usable, missing = list[list[_Step]](), self._fault_free & (own | hiding), own
        while missing and len(laps) < _MOST_LAPS and (lap := self._lap(start, usable, missing)):
            laps.append(lap)
            missing = hiding.difference(event for lap in laps for event, _ in lap)
        laps.sort(key=lambda lap: -len(hiding.intersection(event for event, _ in lap)))
        laps = laps or [self._lap(start, self._fault_free, own)]
        # The other plants may be able to go round for ever while the failing ones stand still.
        return list(filter(None, [*laps, self._lap(start, self._fault_free - own, self._fault_free)]))

    def _lap(self, start: Parts, usable: _Events, needed: _Events) -> list[_Step]:
        """A shortest cycle of usable events that has one of the needed; empty if there is none."""
        if self._symbolic is not None:
            return self._symbolic.shortest_cycle(start, usable, needed & usable)

        def onwards(node: tuple[_Step, bool]) -> list[tuple[_Step, bool]]:
            return [(step, node[1] or step[0] in needed) for step in self._steps(node[0][1]) if step[0] in usable]

        first: tuple[_Step, bool] = (None, start), False
        path = shortest_path([first], onwards, lambda node: node[1] and node[0][1] == start)
        return [step for step, _ in (path or [])[1:]]

    def _orders(self, start: Parts, lap: list[_Step], own: _Events) -> list[list[_Step]]:
        """Its steps with the first plants first, and with the last. The failing plants wait, with the fault near."""

        def rank(direction: int, event: str | None) -> tuple[bool, int]:
            return event in own, direction * self._place.get(event or "", 0)

        events = [event for event, _ in lap]
        orders = [self._replay(start, sorted(events, key=partial(rank, direction))) for direction in (1, -1)]
        return [order for order in orders if len(order) == len(lap) and order[-1][1] == start] or [lap]

    def _overtaking(self, start: Parts, lap: list[_Step], own: _Events) -> list[Parts]:
        events, enabled = [event for event, _ in lap], dict(self._steps(start)).keys()
        ready = dict.fromkeys(plant.events - own for plant in self._plants if (plant.events - own) & enabled)
        orders = (sorted(events, key=first.__contains__, reverse=True) for first in ready)
        return [state for order in orders for _, state in self._replay(start, order)] if len(ready) > 2 else []

    def _replay(self, state: Parts, events: Iterable[str | None]) -> list[_Step]:
        """Always the first of the remaining events that can occur."""
        left, taken = list(events), list[_Step]()
        while steps := dict(self._steps(state)):
            if (at := next((at for at, event in enumerate(left) if event in steps), None)) is None:
                break
            state = steps[left[at]]
            taken.append((left.pop(at), state))
        return taken

    def _interleavings(self, start: Parts, laps: Iterable[Sequence[_Step]]) -> list[Parts]:
        """Only of those laps for which they are not too many."""
        found: dict[Parts, None] = {}
        for lap in laps:
            left, order = {start: Counter(event for event, _ in lap)}, [start]
            for state in order:
                for event, after in self._steps(state):
                    if left[state][event] and after not in left:
                        left[after] = left[state] - Counter([event])
                        order.append(after)
                if len(found) + len(order) > _MOST_INTERLEAVINGS:
                    return list(found)
            found |= dict.fromkeys(order)
        return list(found)

    def _detours(self, states: Sequence[Parts]) -> list[Parts]:
        """For each fault event, the way on from the last of the states that has it: with and without it again."""
        steps = (step for state in states for step in self._steps(state))
        known, found = set(states), []
        for fault, after in {event: after for event, after in steps if event in self._faults}.items():
            for events in (self._fault_free, self._fault_free | {fault}):
                found += self._walk(after, events, known)
        return found

    def _walk(self, state: Parts, events: _Events, ends: Container[Parts]) -> list[Parts]:
        """The plant that has waited longest moves next, which keeps the run close to where it began."""
        states, last_moved = {state: None}, [int(not self._faults.isdisjoint(plant.events)) for plant in self._plants]

        def movers(step: _Step) -> list[int]:
            event, after = step
            return [at for at, plant in enumerate(self._plants) if event in plant.events or after[at] != state[at]]

        def rank(step: _Step) -> tuple[bool, tuple[int, int]]:
            return step[0] not in self._faults, min(((last_moved[at], at) for at in movers(step)), default=(0, 0))

        while len(states) < _LONGEST_DETOUR and state not in ends:
            step = min((step for step in self._steps(state) if step[0] in events), key=rank, default=None)
            if step is None or step[1] in states:
                break
            for at in movers(step):
                last_moved[at] = 1 + len(states)
            states[state := step[1]] = None
        return list(states)

    def _steps(self, state: Parts) -> list[_Step]:
        self._meter.spend(10 + 5 * len(state))
        return list(self._composition.steps(state))
