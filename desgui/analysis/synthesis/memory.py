"""Observers that remember more than their knowledge: they keep every debt within a ceiling."""

from collections.abc import Iterator, Mapping
from operator import add, le

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.cost_game import Survivors
from desgui.analysis.synthesis.debts import Ledger
from desgui.analysis.synthesis.lazy_game import LazyGame

_Node = tuple[int, tuple[int, ...]]
"""An arena node, and a debt of at least 0 for each of its states."""
_SLACKS = (0, 1, 2, 4, 8, 16)
"""How far the ceiling lies above what the cost game needs, in dearest steps. Low ceilings give small observers."""


def observer_with_memory(survivors: Survivors, most_nodes: int, meter: Meter) -> Policy | None:
    """An observer that meets the threshold, which must not be strict. None proves nothing."""
    arena = survivors.game.arena
    needs: dict[int, list[int]] = {}
    for option, _, credit in zip(*(column.tolist() for column in survivors.offer_credits()), strict=True):
        if survivors.live[option]:
            needs.setdefault(option, []).append(credit)
    least = min(max(needs[option]) for option in arena.options_of(arena.start, survivors.live))
    step = max(abs(survivors.threshold.excess(arena.options[option].price)) for option in needs)
    ledger = Ledger(arena.system, survivors.threshold)
    start = (arena.start, (0,) * arena.states[arena.start].bit_count())
    for slack in _SLACKS:
        if policy := _DebtGame(survivors, ledger, needs, least + slack * step, meter).solve(start, most_nodes):
            return policy
    return None


class _DebtGame(LazyGame[_Node]):
    """Lower debts are never worse, so a node with higher ones can stand in, and a loss spreads upwards."""

    def __init__(
        self, survivors: Survivors, ledger: Ledger, needs: dict[int, list[int]], ceiling: int, meter: Meter
    ) -> None:
        super().__init__(meter)
        self._arena, self._live = survivors.game.arena, survivors.live
        self._ledger, self._needs, self._ceiling = ledger, needs, ceiling
        self._open: dict[int, list[tuple[int, ...]]] = {}
        self._hopeless: dict[int, list[tuple[int, ...]]] = {}

    def moves(self, node: _Node) -> Iterator[tuple[Sensors, Mapping[str, _Node]]]:
        arena, (at, debts) = self._arena, node
        options = arena.options_of(at, self._live)
        highest = {option: max(map(add, debts, self._needs.get(option, ())), default=0) for option in options}
        for index in sorted(options, key=highest.__getitem__):
            if highest[index] <= self._ceiling:
                option = arena.options[index]
                after = self._ledger.after(zip(members(arena.states[at]), debts, strict=True), option)
                targets = {
                    event: (target, tuple(max(0, after[event][state]) for state in members(arena.states[target])))
                    for event, target in option.targets.items()
                }
                yield option.watch, targets

    def stand_in(self, node: _Node) -> _Node:
        at, debts = node
        known = self._open.setdefault(at, [])
        higher = [other for other in known if all(map(le, debts, other))]
        if not higher:
            known.append(debts)
        return at, max(higher, key=sum, default=debts)

    def is_lost(self, node: _Node) -> bool:
        at, debts = node
        return any(all(map(le, other, debts)) for other in self._hopeless.get(at, ()))

    def lose(self, node: _Node) -> None:
        super().lose(node)
        at, debts = node
        self._open[at].remove(debts)
        if not self.is_lost(node):
            self._hopeless[at] = [debts, *(o for o in self._hopeless.get(at, ()) if not all(map(le, debts, o)))]
