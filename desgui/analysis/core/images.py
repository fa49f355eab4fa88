"""Where a set of states can go, memoised: the same sets come up again and again."""

from collections import defaultdict
from functools import cached_property, lru_cache

from desgui.analysis.core.bitsets import bitset, halves, members
from desgui.analysis.core.system import Sensors, System

_CACHE_BYTES = 1 << 27
_ENTRY_BYTES = 1000
_FEW, _STATES_PER_FEW = 24, 50
"""A set with more members than this, and than one for so many states of the system, is taken in halves."""

NOTHING: frozenset[str] = frozenset()


class Images:
    """Sets of states are bit sets. `off` holds the sensors that are switched off; `barred` events are not taken.

    Observable events go by the names of their sensors."""

    def __init__(self, system: System, cache_bytes: int = _CACHE_BYTES, *, counted_for: str | None = None) -> None:
        """With `counted_for`, only the steps that count towards the delay of that fault type are taken."""
        self.system = system
        self._moves = system.masked_moves
        if counted_for is not None:
            counts = system.counting[counted_for].counts
            rows = [[move for move in row if counts(state, move[0])] for state, row in enumerate(system.moves)]
            self._moves = system.masked(rows)
        self._sensors = system.sensors
        cached = lru_cache(max(64, cache_bytes // (_ENTRY_BYTES + len(system.moves))))
        self.by_event = cached(self._by_event)
        self.unseen_step = cached(self._unseen_step)
        self.closure = cached(self._closure)
        self.sensors_met = cached(self._sensors_met)

    def after(self, states: int, event: str) -> int:
        return self.by_event(states).get(event, 0)

    def after_any(self, states: int, events: frozenset[str]) -> int:
        reached = 0
        for event in events:
            reached |= self.after(states & self._sources.get(event, 0), event)
        return reached

    def _by_event(self, states: int) -> dict[str | None, int]:
        if states.bit_count() > max(_FEW, len(self._moves) // _STATES_PER_FEW):
            # Sets that follow each other differ in few states, so most of their parts are known.
            low, high = map(self.by_event, halves(states))
            return low | {event: targets | low.get(event, 0) for event, targets in high.items()}
        reached = defaultdict[str | None, list[int]](list)
        for state in members(states):
            for event, target in self._moves[state]:
                reached[event].append(target)
        return {event: bitset(targets) for event, targets in reached.items()}

    def _unseen_step(self, states: int, off: Sensors) -> int:
        reached = 0
        for event, targets in self.by_event(states).items():
            if event in off or event not in self._sensors:
                reached |= targets
        return reached

    def _closure(self, states: int, off: Sensors, barred: frozenset[str]) -> int:
        """The states reached by any number of unseen steps."""
        moves, sensors = self._moves, self._sensors
        order = members(states)
        seen, given = set(order), len(order)
        for state in order:
            for event, target in moves[state]:
                if target not in seen and (event in off or (event not in sensors and event not in barred)):
                    seen.add(target)
                    order.append(target)
        return states | bitset(order[given:])

    def _sensors_met(self, states: int) -> Sensors:
        if states.bit_count() <= _FEW:
            return self._sensors.intersection(self.by_event(states))
        return frozenset(sensor for sensor in self._sensors if states & self._sources.get(sensor, 0))

    @cached_property
    def _sources(self) -> dict[str | None, int]:
        sources = defaultdict[str | None, list[int]](list)
        for state, row in enumerate(self._moves):
            for event, _ in row:
                sources[event].append(state)
        return {event: bitset(states) for event, states in sources.items()}
