"""The safety game, solved locally: which knowledge is winning, and which sets of sensors keep it so.

Watching more never hurts, so knowledge wins exactly if watching everything from there on wins, and that splits
over the pairs of the twin plant. No fixpoint over knowledge is needed.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.graphs import reachable
from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import static_policy
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.twin import UNBOUNDED, TwinPlant
from desgui.analysis.games.knowledge import Doubt, Knowledge, Tracker

_CACHE_ENTRIES = 1 << 17


class Choice(NamedTuple):
    """A set of sensors, each of which can fire, and what comes of watching it."""

    watch: Sensors
    waiting: Knowledge
    outcomes: dict[str, Knowledge]
    """Empty if a fault can become overdue during the wait."""
    winning: bool


class _Deadline:
    """Whether one fault type can still be detected in time."""

    def __init__(self, twin: TwinPlant, k: int, meter: Meter) -> None:
        self._twin, self._k, self._meter = twin, k, meter
        self._doomed: dict[int, bool] = {}
        self._pairs: dict[tuple[int, int | None], tuple[int, int]] = {}
        """For a state and its age, None before the fault: the partners that have been tried, and those that lose."""
        self.can_be_met = lru_cache(_CACHE_ENTRIES)(self._can_be_met)

    def _can_be_met(self, doubt: Doubt) -> bool:
        normal, older = doubt.normal, 0
        for age, layer in reversed(list(enumerate(doubt.aged))):
            if any(self._loses(state, age, normal) for state in members(layer & ~older)):
                return False
            older = layer
        return not any(self._loses(state, None, normal) for state in members(normal))

    def _loses(self, state: int, age: int | None, partners: int) -> bool:
        tried, losing = self._pairs.get((state, age), (0, 0))
        if (untried := partners & ~tried) and not partners & losing:
            twin = self._twin
            self._meter.spend(5 + untried.bit_count())
            for other in members(untried):
                pair = twin.pair(state, other)
                if self._is_doomed(pair) if age is None else age + twin.remaining(pair) >= self._k:
                    losing |= 1 << other
            self._pairs[state, age] = tried | untried, losing
        return bool(partners & losing)

    def _is_doomed(self, start: int) -> bool:
        """Whether, from a pair with no fault yet, a fault can come and stay hidden for k steps."""
        twin, doomed = self._twin, self._doomed
        if start in doomed:
            return doomed[start]
        sources: dict[int, list[int]] = {start: []}
        order, hopeless = [start], []
        for count, pair in enumerate(order, len(doomed) + 1):
            self._meter.count_states(count)
            if doomed.get(pair) is False:
                continue
            if pair in doomed or any(twin.remaining(entry) >= self._k for entry in twin.entries(pair)):
                hopeless.append(pair)
                continue
            for target in twin.steps(pair, twin.before_fault) + twin.drifted(pair):
                if target not in sources:
                    sources[target] = []
                    order.append(target)
                sources[target].append(pair)
        doomed.update(dict.fromkeys(order, False))
        doomed.update(dict.fromkeys(reachable(hopeless, sources.__getitem__), True))
        return doomed[start]


class SafetyGame:
    """The game for delay `k`, in which the observer may use the `usable` sensors (by default all).

    With `k` None, winning means that some finite delay can still be met. An observer that keeps winning may yet
    put the decisive sensor off for ever."""

    def __init__(
        self, system: System, k: int | None, meter: Meter, usable: Sensors | None = None, images: Images | None = None
    ) -> None:
        self.system = system
        self.k = k
        self.tracker = Tracker(system, k, images or Images(system))
        self._meter = meter
        self.usable = system.sensors if usable is None else system.sensors & usable
        observed = run_beside(system, static_policy(self.usable), meter)
        self._twins = [TwinPlant(observed, name, meter) for name in system.faults]
        self._deadlines = [_Deadline(twin, UNBOUNDED if k is None else k, meter) for twin in self._twins]

    def is_winning(self, knowledge: Knowledge) -> bool:
        return all(
            deadline.can_be_met(doubt) for deadline, doubt in zip(self._deadlines, knowledge.doubts, strict=True)
        )

    def is_settled(self, knowledge: Knowledge) -> bool:
        """Whether watching nothing wins: each type is either certain or impossible from now on."""
        doubts = zip(knowledge.doubts, self.system.may_fail, strict=True)
        return not any(aged or normal & may_fail for (normal, aged), may_fail in doubts)

    def choose(self, knowledge: Knowledge, watch: Sensors) -> Choice:
        return self._switch_off(knowledge, self.system.sensors - watch)

    def choices(
        self, knowledge: Knowledge, *, losing_too: bool = False, skip: Callable[[Sensors], bool] | None = None
    ) -> Iterator[Choice]:
        """Every winning choice once, found by branching on the sensors that the wait really meets.

        `skip(sensors)` passes over all choices that hold these sensors, so it must be closed upwards."""
        pending = [(self.system.sensors - self.usable, NOTHING)]
        while pending:
            off, on = pending.pop()
            if skip is not None and skip(on):
                continue
            self._meter.tick()
            choice = self._switch_off(knowledge, off)
            if choice.winning or losing_too:
                if skip is None or not skip(choice.watch):
                    yield choice
                undecided = sorted(choice.watch - on)
                pending += [(off | {undecided[i]}, on.union(undecided[:i])) for i in reversed(range(len(undecided)))]

    def minimal_choices(self, knowledge: Knowledge) -> list[Choice]:
        """The winning choices with no sensor to spare, cheapest first. All others are their supersets."""
        found: list[Choice] = []
        for choice in self.choices(knowledge, skip=lambda on: any(known.watch <= on for known in found)):
            found.append(self._shrink(knowledge, choice))
        return sorted(found, key=self.thrift)

    def thrift(self, choice: Choice) -> tuple[int, int, list[str]]:
        """A sort key: the cheaper set first, then the smaller."""
        return self.system.price(choice.watch), len(choice.watch), sorted(choice.watch)

    def _shrink(self, knowledge: Knowledge, choice: Choice) -> Choice:
        for sensor in sorted(choice.watch):
            if (smaller := self.choose(knowledge, choice.watch - {sensor})).winning:
                choice = smaller
        return choice

    def _switch_off(self, knowledge: Knowledge, off: Sensors) -> Choice:
        waiting, overdue = self.tracker.wait(knowledge, off)
        watch = self.tracker.images.sensors_met(waiting.states) - off
        if overdue:
            return Choice(watch, waiting, {}, False)
        return self._judge(watch, waiting)

    def _judge(self, watch: Sensors, waiting: Knowledge) -> Choice:
        outcomes = self._outcomes(watch, waiting)
        return Choice(watch, waiting, outcomes, all(map(self.is_winning, outcomes.values())))

    def _outcomes(self, watch: Sensors, waiting: Knowledge) -> dict[str, Knowledge]:
        return {sensor: self.tracker.see(waiting, sensor) for sensor in sorted(watch)}
