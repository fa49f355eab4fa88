"""The few ways on which the plant of a team's game goes to the next seen event. Fewer only lower the bound."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from desgui.analysis.core.graphs import reachable
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.bounds.copies.team import Team

MOST_TOLD_APART = 3
"""So many copies may be on their way at once, and so many of their sensors are as good as all."""


class Way(NamedTuple):
    steps: int
    core: int
    copies: tuple[int, ...]


class Ways:
    """The plant has no fault. It goes to a sensor at once, or first does all else that it can do unseen.

    Its core stays where the fault is near until the copies are done."""

    def __init__(self, team: Team) -> None:
        self._team, self._shape = team, team.shape
        self._moves = [[move for move in row if move[0] not in team.faults] for row in team.core_moves]
        self._alone, self._is_fault_near = cache(self._copy_alone), cache(self._can_fail_alone)

    def to_sensors(self, start: Way, watch: Sensors) -> tuple[dict[str, list[Way]], bool]:
        """A shortest and a longest for each, and whether the plant can stay unseen for ever."""
        found, rounds = defaultdict[str, list[Way]](list), {start[1:]: start}
        onwards: Way | None = start
        while onwards:
            this, onwards = onwards, None
            for sensor, way in self._in_one_round(this, watch):
                if sensor in watch:
                    found[sensor].append(way)
                else:
                    onwards = way
            if onwards and rounds.setdefault(onwards[1:], onwards) is not onwards:
                break
        return {sensor: sorted({min(ways), max(ways)}) for sensor, ways in found.items()}, onwards is not None

    def _in_one_round(self, start: Way, watch: Sensors) -> Iterator[tuple[str, Way]]:
        """Also to the meetings that are not watched."""
        team, roles, copies = self._team, self._team.roles_watched(watch), start.copies
        furthest, lengths, exits = zip(*map(self._alone, copies, roles), strict=True)
        longer, steps_to, order = sum(lengths), {start.core: start.steps}, [start.core]
        ways: list[tuple[str, Way]] = []
        for core in order:
            steps = steps_to[core] + 1
            for event, sensor, target in self._moves[core]:
                if event in team.meetings:
                    met = tuple(dict(self._shape.joint[state]).get(event, -1) for state in furthest)
                    if -1 not in met:
                        yield event, Way(steps + longer, target, met)
                elif sensor in watch:
                    ways += [(sensor, Way(steps, target, copies)), (sensor, Way(steps + longer, target, furthest))]
                elif target not in steps_to:
                    steps_to[target] = steps
                    order.append(target)
        last = next(filter(self._is_fault_near, reversed(order)), start.core)
        for copy in self._to_fire([at for at, row in enumerate(exits) if row], copies):
            for role, target, steps in exits[copy]:
                slowly = steps_to[last] + longer - lengths[copy]
                for before, core, others in ((start.steps, start.core, copies), (slowly, last, furthest)):
                    way = Way(before + steps, core, (*others[:copy], target, *others[copy + 1 :]))
                    ways.append((team.sensors[copy][role], way))
        yield from ((sensor, way) for sensor, way in ways if self._is_orderly(way))

    def _to_fire(self, able: list[int], copies: tuple[int, ...]) -> list[int]:
        """If many are watched they go in line."""
        return able if len(able) < MOST_TOLD_APART else [max(able, key=lambda copy: (copies[copy], copy))]

    def _is_orderly(self, way: Way) -> bool:
        busy = [state for state in way.copies if self._shape.own[state]]
        return not busy or (self._is_fault_near(way.core) and len(busy) - busy.count(min(busy)) <= MOST_TOLD_APART)

    def _copy_alone(self, start: int, watched: int) -> tuple[int, int, list[tuple[int, int, int]]]:
        """The furthest state that it reaches unseen, in how many steps; role, target and steps of each seen move."""
        steps_to, exits = {start: 0}, []
        for state, row in enumerate(self._shape.own):
            for role, target in row if state in steps_to else ():
                if watched >> role & 1:
                    exits.append((role, target, steps_to[state] + 1))
                else:
                    steps_to[target] = max(steps_to.get(target, 0), steps_to[state] + 1)
        furthest = max(steps_to, key=lambda state: (not self._shape.own[state], steps_to[state]))
        return furthest, steps_to[furthest], exits

    def _can_fail_alone(self, start: int) -> bool:
        team, moves = self._team, self._moves
        alone = reachable([start], lambda core: [to for event, _, to in moves[core] if event not in team.meetings])
        return any(event in team.faults for core in alone for event, _, _ in team.core_moves[core])
