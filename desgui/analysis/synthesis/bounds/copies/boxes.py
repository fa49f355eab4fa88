"""Knowledge about a team, copy by copy. Between meetings each moves alone, so any mix of their states can be."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from math import inf
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import static_policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.twin import TwinPlant
from desgui.analysis.synthesis.bounds.copies.team import Team

_REMEMBERED = 1 << 16

Estimates = tuple[int, ...]
"""One for each copy, by number."""


class Box(NamedTuple):
    """A state of the core, with each copy in any state of its estimate."""

    core: int
    is_faulty: bool
    age: float
    """The most steps since the fault; 0 without one."""
    copies: Estimates


class BoxTracker:
    """An *estimate* has for each state of a copy what it adds to the age of its box: 0 or less, −∞ if impossible."""

    def __init__(self, team: Team, k: int, meter: Meter) -> None:
        self._team, self._k, self._own = team, k, team.shape.own
        self._estimates = Numbering[tuple[float, ...]]()
        observed = run_beside(team.core, static_policy(team.core.sensors), meter)
        self._twin = TwinPlant(observed, team.core.project.fault_types[0], meter)
        self._node_of = {state: node for node, (state, _) in enumerate(observed.pairs)}
        states, self._longest = range(len(self._own)), [0] * len(self._own)
        for state in reversed(states):
            self._longest[state] = max((1 + self._longest[to] for _, to in self._own[state]), default=0)
        self.exactly = [self._number([0 if at == state else -inf for at in states])[0] for state in states]
        self._closed, self._after, self._ageless = cache(self._close), cache(self._image), cache(self._without_ages)
        self._above, self._hiding, self.spread = cache(self._excess), cache(self._hide), cache(self._spread)
        self._roles = cache(self._roles_ready)
        remembered = lru_cache(_REMEMBERED)
        self._all_closed, self._all_met = remembered(self._close_all), remembered(self._meet_all)
        self.excess = remembered(lambda ones, others: sum(map(self._above, ones, others)))
        """The most that a state is older in the first estimates than in the second; ∞ if these lack one."""
        self._all_hiding = remembered(lambda faulty, normal: sum(map(self._hiding, faulty, normal)))

    def is_within(self, box: Box, other: Box) -> bool:
        return box[:2] == other[:2] and box.age + self.excess(box.copies, other.copies) <= other.age

    def wait(self, boxes: Iterable[Box], watch: Sensors) -> list[Box] | None:
        """The knowledge after any unseen steps. None if a fault can get to where all sensors would be too late."""
        roles, pending, found = self._team.roles_watched(watch), list(boxes), list[Box]()
        for core, is_faulty, age, copies in pending:
            copies, steps = self._all_closed(copies, roles, is_faulty)
            if age + steps >= self._k:
                return None
            if self._add(box := Box(core, is_faulty, age + steps, copies), found):
                moves = (move for move in self._team.core_moves[core] if move[1] not in watch)
                pending += filter(None, (self._step(box, event, target) for event, _, target in moves))
        pairs = ((one, other) for one in found if one.is_faulty for other in found if not other.is_faulty)
        return None if any(self._is_late(*pair) for pair in pairs) else found

    def can_fire(self, waiting: Sequence[Box], sensor: str) -> bool:
        if place := self._team.copy_and_role.get(sensor):
            return any(place[1] in self._roles(box.copies[place[0]]) for box in waiting)
        return bool(self.see(waiting, sensor))

    def see(self, waiting: Iterable[Box], sensor: str) -> list[Box]:
        found, place = list[Box](), self._team.copy_and_role.get(sensor)
        for box in waiting:
            if place is None:
                for event, seen_by, target in self._team.core_moves[box.core]:
                    if seen_by == sensor and (after := self._step(box, event, target)):
                        self._add(after, found)
            else:
                (copy, role), (core, is_faulty, age, copies) = place, box
                estimate, change = self._after(copies[copy], role)
                if change > -inf:
                    copies = (*copies[:copy], estimate, *copies[copy + 1 :])
                    self._add(Box(core, is_faulty, age + change + is_faulty, copies), found)
        return found

    def _add(self, box: Box, found: list[Box]) -> bool:
        if any(self.is_within(box, other) for other in found):
            return False
        found[:] = [*(other for other in found if not self.is_within(other, box)), box]
        return True

    def _step(self, box: Box, event: str | None, target: int) -> Box | None:
        copies, change = self._all_met(box.copies, event) if event in self._team.meetings else (box.copies, 0)
        is_faulty = box.is_faulty or event in self._team.faults
        return Box(target, is_faulty, box.age + change + box.is_faulty, copies) if change > -inf else None

    def _is_late(self, faulty: Box, normal: Box) -> bool:
        """In both runs the copies can do the same, for as long as the core's fault stays hidden."""
        twin, nodes = self._twin, self._node_of
        hidden = self._all_hiding(faulty.copies, normal.copies)
        return faulty.age + hidden + twin.remaining(twin.pair(nodes[faulty.core], nodes[normal.core])) >= self._k

    def _close_all(self, copies: Estimates, roles: tuple[int, ...], is_faulty: bool) -> tuple[Estimates, float]:
        closed, steps = zip(*map(self._closed, copies, roles), strict=True)
        return (closed, sum(steps)) if is_faulty else (tuple(map(self._ageless, closed)), 0)

    def _meet_all(self, copies: Estimates, event: str) -> tuple[Estimates, float]:
        met, changes = zip(*(self._after(estimate, event) for estimate in copies), strict=True)
        return met, sum(changes)

    def _number(self, ages: Sequence[float]) -> tuple[int, float]:
        """The estimate, and the age of its oldest state."""
        oldest = max(ages)
        return self._estimates.add(tuple(age - oldest if age > -inf else age for age in ages)), oldest

    def _close(self, estimate: int, watched: int) -> tuple[int, float]:
        ages = list(self._estimates.items[estimate])
        for state, row in enumerate(self._own):
            for role, target in row:
                if not watched >> role & 1:
                    ages[target] = max(ages[target], ages[state] + 1)
        return self._number(ages)

    def _image(self, estimate: int, role_or_meeting: int | str) -> tuple[int, float]:
        ages = [-inf] * len(self._own)
        for state, age in enumerate(self._estimates.items[estimate]):
            for label, target in (*self._own[state], *self._team.shape.joint[state]):
                if label == role_or_meeting:
                    ages[target] = max(ages[target], age)
        return self._number(ages)

    def _without_ages(self, estimate: int) -> int:
        return self._number([0 if age > -inf else age for age in self._estimates.items[estimate]])[0]

    def _excess(self, estimate: int, other: int) -> float:
        pairs = zip(self._estimates.items[estimate], self._estimates.items[other], strict=True)
        return max(age - more for age, more in pairs if age > -inf)

    def _hide(self, faulty: int, normal: int) -> float:
        """The most that a copy can add to the age before the next meeting, from a state that both hold possible."""
        return max(
            map(sum, zip(self._estimates.items[faulty], self._estimates.items[normal], self._longest, strict=True))
        )

    def _spread(self, estimate: int) -> int:
        return sum(age > -inf for age in self._estimates.items[estimate])

    def _roles_ready(self, estimate: int) -> set[int]:
        rows = zip(self._estimates.items[estimate], self._own, strict=True)
        return {role for age, row in rows if age > -inf for role, _ in row}
