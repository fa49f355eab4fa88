"""Images in a system whose states are numbered like a grid, where one shift of a bit set takes many steps at once."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.system import Sensors, System

_STATES_PER_SHIFT, _MOST_SHIFTS = 6, 300
_REMEMBERED = 1024

_Shifts = list[tuple[int, int]]
"""Distances from source to target, each with the bit set of its sources."""


def quickest_images(system: System) -> Images:
    distances = {(event, to - state) for state, row in enumerate(system.masked_moves) for event, to in row}
    is_grid = len(distances) <= min(_MOST_SHIFTS, sum(map(bool, system.moves)) // _STATES_PER_SHIFT)
    return ShiftedImages(system) if is_grid else Images(system)


class ShiftedImages(Images):
    def __init__(self, system: System) -> None:
        super().__init__(system)
        sources: dict[str | None, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for state, row in enumerate(self._moves):
            for event, target in row:
                sources[event][target - state] |= 1 << state
        self._by_name = {event: list(shifts.items()) for event, shifts in sources.items()}
        self._unseen = lru_cache(_REMEMBERED)(self._unseen_shifts)

    def after(self, states: int, event: str) -> int:
        return shifted(states, self._by_name.get(event, []))

    def _unseen_step(self, states: int, off: Sensors) -> int:
        return shifted(states, self._unseen(off, NOTHING))

    def _closure(self, states: int, off: Sensors, barred: frozenset[str]) -> int:
        shifts, new = self._unseen(off, barred), states
        while new := shifted(new, shifts) & ~states:
            states |= new
        return states

    def _unseen_shifts(self, off: Sensors, barred: frozenset[str]) -> _Shifts:
        merged: dict[int, int] = defaultdict(int)
        for event, shifts in self._by_name.items():
            if event in off or (event not in self._sensors and event not in barred):
                for distance, sources in shifts:
                    merged[distance] |= sources
        return list(merged.items())


def shifted(states: int, shifts: Iterable[tuple[int, int]]) -> int:
    reached = 0
    for distance, sources in shifts:
        if moving := states & sources:
            reached |= moving << distance if distance > 0 else moving >> -distance
    return reached
