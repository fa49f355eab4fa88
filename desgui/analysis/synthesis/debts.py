"""Debts: for each state that the plant may be in, the most that a run to it has spent above a threshold.

Knowledge with debts is all that matters to the cost. There are infinitely many such values, so rounding debts up
yields observers, and forgetting some yields bounds.
"""

from collections import deque
from collections.abc import Iterable
from functools import cache

from desgui.analysis.core.system import Sensors, System
from desgui.analysis.synthesis.arena import Option
from desgui.analysis.synthesis.cost_game import Threshold

Debts = dict[int, int]


class Ledger:
    def __init__(self, system: System, threshold: Threshold) -> None:
        self._system, self._threshold = system, threshold
        self._leaps = cache(self._dearest_ways)

    def after(self, debts: Iterable[tuple[int, int]], option: Option) -> dict[str, Debts]:
        """For each event that can be seen next. The option must not be both endless and above the threshold."""
        after: dict[str, Debts] = {}
        for state, debt in debts:
            for event, target, spent in self._leaps(state, option.watch):
                row = after.setdefault(event, {})
                if target not in row or debt + spent > row[target]:
                    row[target] = debt + spent
        return after

    def _dearest_ways(self, start: int, watch: Sensors) -> list[tuple[str, int, int]]:
        excess = self._threshold.excess(self._system.price(watch))
        spent = {start: 0}
        seen: dict[tuple[str, int], int] = {}
        pending = deque([start])
        while pending:
            state = pending.popleft()
            total = spent[state] + excess
            for event, target in self._system.masked_moves[state]:
                if event in watch:
                    seen[event, target] = max(total, seen.get((event, target), total))
                elif target not in spent or total > spent[target]:
                    spent[target] = total
                    pending.append(target)
        return [(event, target, total) for (event, target), total in seen.items()]
