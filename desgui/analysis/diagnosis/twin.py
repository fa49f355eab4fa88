"""The twin plant of one fault type: a run that may be faulty beside a fault-free run that looks the same.

The fault-free side is condensed: states that reach each other unseen are one *class*. No cycle of the twin plant
is then made of fault-free steps alone. After the fault, a cycle with a counted step hides it for ever.
A pair is the int `node * width + class`.
"""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from desgui.analysis.core.graphs import components, path_to, reachable
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed

UNBOUNDED = sys.maxsize

Shown = tuple[str | None, int]
"""What the observer sees of a move (None for nothing), and the node that it leads to."""
_Frame = tuple[int, int, int, list[int], list[int], Iterator[int]]


class Confusion(NamedTuple):
    """The worst moment for the fault."""

    before: list[int]
    """The pairs from the start up to the fault."""
    entry: int
    """The pair right after it."""
    steps: int
    """For how many more counted steps the faulty run can pass for a fault-free one."""


class TooManyPairs(Exception):
    """The search has outgrown `TwinPlant.most_pairs`."""


class TwinPlant:
    def __init__(self, observed: Observed, fault_type: str, meter: Meter) -> None:
        self.observed = observed
        self.fault_type = fault_type
        self.faults = faults = observed.system.faults[fault_type]
        self.most_pairs = UNBOUNDED
        self._meter = meter
        self._remaining: dict[int, int] = {}
        self._pairs_met = 0
        self.after_fault: list[list[Shown]] = []
        self.before_fault: list[list[Shown]] = []
        self.fault_targets: list[list[int]] = []
        for moves, watch in zip(observed.system.masked(observed.moves), observed.watch, strict=True):
            shown = [(event if event in watch else None, target) for event, target in moves]
            faulty = [target for event, target in moves if event in faults]
            self.after_fault.append(shown)
            self.fault_targets.append(faulty)
            self.before_fault.append(
                [step for step, (event, _) in zip(shown, moves, strict=True) if event not in faults]
                if faulty
                else shown
            )
        self.can_show = [any(seen is not None for seen, _ in row) for row in self.after_fault]
        self.has_clock = fault_type in observed.system.counting
        self.counted, self.uncounted = self._split_by_clock() if self.has_clock else (self.after_fault, [])
        self._condense()

    def _split_by_clock(self) -> tuple[list[list[Shown]], list[list[Shown]]]:
        observed, counts = self.observed, self.observed.system.counting[self.fault_type].counts
        counted, uncounted = [], []
        for (state, _), moves, shown in zip(observed.pairs, observed.moves, self.after_fault, strict=True):
            steps = [(counts(state, event), step) for (event, _), step in zip(moves, shown, strict=True)]
            counted.append([step for does_count, step in steps if does_count])
            uncounted.append([step for does_count, step in steps if not does_count])
        return counted, uncounted

    def _condense(self) -> None:
        normal = reachable(self.observed.initial, lambda node: [target for _, target in self.before_fault[node]])
        self.classes = components([[to for seen, to in row if seen is None] for row in self.before_fault], normal)
        self.class_of = {node: index for index, nodes in enumerate(self.classes) for node in nodes}
        self.width = len(self.classes)
        # follows[c][seen]: where class c can go while the other run shows `seen`. drifts[c]: where it goes alone.
        self.follows: list[dict[str | None, list[int]]] = []
        self.drifts: list[list[int]] = []
        for index, nodes in enumerate(self.classes):
            row: dict[str | None, list[int]] = {}
            for seen, target in dict.fromkeys((s, self.class_of[t]) for n in nodes for s, t in self.before_fault[n]):
                row.setdefault(seen, []).append(target)
            self.drifts.append([target for target in row.get(None, ()) if target != index])
            row[None] = [index]
            self.follows.append(row)

    def pair(self, node: int, normal_node: int) -> int:
        return node * self.width + self.class_of[normal_node]

    def starts(self) -> list[int]:
        initial = self.observed.initial
        return list(dict.fromkeys(self.pair(node, other) for node in initial for other in initial))

    def steps(self, pair: int, moves: list[list[Shown]]) -> list[int]:
        """The pairs after a step of the first run, taken from one of the tables of moves."""
        node, index = divmod(pair, self.width)
        follows, width = self.follows[index], self.width
        return [target * width + other for seen, target in moves[node] for other in follows.get(seen, ())]

    def drifted(self, pair: int) -> list[int]:
        """The pairs after an unseen step of the fault-free run, which does not count towards the delay.

        It can wait until the other run has something to show, which keeps two unseen stretches from multiplying."""
        node, index = divmod(pair, self.width)
        drifts = self.drifts[index]
        return [pair - index + other for other in drifts] if drifts and self.can_show[node] else []

    def free_steps(self, pair: int) -> list[int]:
        """The pairs after a step of either run that adds nothing to the delay."""
        return self.steps(pair, self.uncounted) + self.drifted(pair) if self.has_clock else self.drifted(pair)

    def entries(self, pair: int) -> list[int]:
        """The pairs after the fault."""
        node, index = divmod(pair, self.width)
        return [target * self.width + index for target in self.fault_targets[node]]

    def remaining(self, pair: int) -> int:
        """The longest ambiguous continuation of a pair after the fault, in counted steps of the faulty run."""
        if pair not in self._remaining:
            unfinished: list[int] = []
            try:
                self._search_from(pair, unfinished)
            except BaseException:
                # The table outlives an interrupted search, so it must not keep that search's marks.
                for marked in unfinished:
                    self._remaining.pop(marked, None)
                raise
        return self._remaining[pair]

    def worst_confusion(self) -> Confusion | None:
        """The earliest of the worst moments; None if the fault cannot occur."""
        parent: dict[int, int | None] = dict.fromkeys(self.starts())
        order = list(parent)
        worst, worst_at = -1, (0, 0)
        for pair in order:
            self._count_pair()
            for entry in self.entries(pair):
                if (steps := self.remaining(entry)) > worst:
                    worst, worst_at = steps, (pair, entry)
            if worst == UNBOUNDED:
                break
            for target in self.steps(pair, self.before_fault) + self.drifted(pair):
                if target not in parent:
                    parent[target] = pair
                    order.append(target)
        return Confusion(path_to(worst_at[0], parent), worst_at[1], worst) if worst >= 0 else None

    def _search_from(self, pair: int, unfinished: list[int]) -> None:
        """Longest paths by Tarjan's search, as pairs on a cycle of free steps share their value.

        Until then a pair's entry is `~n`, for the earliest place n in `unfinished` that it is known to reach.
        `entered` is the last place on the path that a counted step led to: a way back past it closes a cycle."""
        known, exits = self._remaining, {}
        stack = [self._open(pair, unfinished, 0)]
        while stack:
            current, place, entered, counted, free, waiting = stack[-1]
            for target in waiting:
                value = known.get(target)
                if value is None:
                    stack.append(self._open(target, unfinished, len(unfinished) if target in counted else entered))
                    break
                if value == UNBOUNDED or (value < 0 and (~value < entered or target in counted)):
                    known.update(dict.fromkeys(unfinished, UNBOUNDED))
                    return
                if known[current] < value < 0:
                    known[current] = value
            else:
                stack.pop()
                longest = 0
                for target in counted:
                    if known[target] >= longest:
                        longest = known[target] + 1
                for target in free:
                    if known[target] > longest:
                        longest = known[target]
                if known[current] != ~place:
                    exits[current], parent = longest, stack[-1][0]
                    known[parent] = max(known[parent], known[current])
                elif unfinished[-1] == current:
                    known[unfinished.pop()] = longest
                else:
                    longest = max(longest, *map(exits.pop, unfinished[place + 1 :]))
                    known.update(dict.fromkeys(unfinished[place:], longest))
                    del unfinished[place:]

    def _open(self, pair: int, unfinished: list[int], entered: int) -> _Frame:
        self._count_pair()
        place = len(unfinished)
        unfinished.append(pair)
        self._remaining[pair] = ~place
        counted, free = self.steps(pair, self.counted), self.free_steps(pair)
        return pair, place, entered, counted, free, iter(counted + free)

    def _count_pair(self) -> None:
        self._pairs_met += 1
        self._meter.count_states(self._pairs_met)
        if self._pairs_met > self.most_pairs:
            raise TooManyPairs
