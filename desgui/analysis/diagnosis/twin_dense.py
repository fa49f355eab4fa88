"""The search of a wide twin plant, a whole frontier at a time in NumPy. Its tables have a cell for every pair."""

from collections.abc import Iterator, Sequence

import numpy as np

from desgui.analysis.core.arrays import Ints, distinct, expand, offsets
from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.twin import UNBOUNDED, Confusion, Shown, TwinPlant

_CHUNK = 1 << 13
"""Pairs expanded at once: few enough for the temporaries to stay in the processor's cache."""
_WORK_PER_CHUNK, _PAIRS_PER_WORK = 100, 2
_BYTES_PER_CELL = 10
_SORTING_STEPS = 50
_DRIFT = 0
"""The label of an unseen step of the fault-free run, during which the other run stays where it is."""
_THIN_AFTER_LEVELS, _THIN_WIDTH = 1000, 20

_Edges = Sequence[tuple[int, int, int]]


class TooThin(Exception):
    """The frontiers are so narrow that a search pair by pair is quicker."""


def fits(twin: TwinPlant, meter: Meter) -> bool:
    rows = len(twin.after_fault) + len(twin.observed.system.sensors)
    return rows * twin.width < 2**31 and meter.has_room(rows * twin.width * _BYTES_PER_CELL)


class _Join:
    """Steps pairs along equally labelled edges (source, label, target) of the two sides."""

    def __init__(self, left: Ints, right: Ints, height: int, width: int, labels: int) -> None:
        left = left[np.argsort(left[:, 0], kind="stable")]
        keys = right[:, 1] * width + right[:, 0]
        self._width = width
        self._left_offsets = offsets(left[:, 0], height)
        self._left_key, self._left_row = left[:, 1] * width, left[:, 2] * width
        self._right_offsets = offsets(keys, labels * width)
        self._right_count = np.diff(self._right_offsets)
        self._right_target = right[np.argsort(keys, kind="stable"), 2]

    def __call__(self, pairs: Ints) -> tuple[Ints, Ints, Ints]:
        """For each step: the index of its pair, its target, and a key that is below `width` if it is a drift."""
        nodes = pairs // self._width
        origin, edge = expand(self._left_offsets, nodes)
        keys = self._left_key[edge] + (pairs - nodes * self._width)[origin]
        matched = np.flatnonzero(self._right_count[keys] > 0)
        keys = keys[matched]
        which, partner = expand(self._right_offsets, keys)
        matched = matched[which]
        return origin[matched], self._left_row[edge[matched]] + self._right_target[partner], keys[which]


class DenseSearch:
    """Gives the same answers as `TwinPlant.worst_confusion` and `TwinPlant.remaining`."""

    def __init__(self, twin: TwinPlant, meter: Meter) -> None:
        self._twin, self._meter = twin, meter
        self._cells = len(twin.after_fault) * twin.width
        self._labels = {seen: index for index, seen in enumerate([None, *sorted(twin.observed.system.sensors)], 1)}
        self._right = _table(
            [(c, self._labels[s], to) for c, row in enumerate(twin.follows) for s, tos in row.items() for to in tos]
            + [(c, _DRIFT, to) for c, targets in enumerate(twin.drifts) for to in targets]
        )
        self._pairs_met = 0
        self._steps = np.zeros(self._cells, np.int32)
        self._unsolved = np.zeros(self._cells, np.int32)
        """For each pair after the fault, how many of its steps lead to a pair that has no value (yet)."""

    def remaining(self, pair: int) -> int:
        return UNBOUNDED if self._unsolved[pair] else int(self._steps[pair])

    def worst_confusion(self) -> Confusion | None:
        twin = self._twin
        forward, backward = self._joins(twin.before_fault)
        levels, _ = self._flood(np.array(sorted(twin.starts())), forward)
        fault = self._join(
            _table([(node, 1, to) for node, targets in enumerate(twin.fault_targets) for to in targets]),
            _table([(index, 1, index) for index in range(twin.width)]),
        )
        can_fail = np.array([bool(targets) for targets in twin.fault_targets])
        failing = np.concatenate([level[can_fail[level // twin.width]] for level in levels])
        if not len(failing):
            return None
        origin, entries, _ = fault(failing)
        solve = self._solve_in_rounds if twin.has_clock else self._solve
        solve(distinct(entries))
        worst = int(np.argmax(np.where(self._unsolved[entries] > 0, self._cells, self._steps[entries])))
        path = [int(failing[origin[worst]])]
        depth = next(index for index, level in enumerate(levels) if len(_common(level, np.array(path))))
        for level in reversed(levels[:depth]):
            path.append(int(_common(level, backward(np.array(path[-1:]))[1])[0]))
        return Confusion(path[::-1], int(entries[worst]), self.remaining(int(entries[worst])))

    def _solve(self, entries: Ints) -> None:
        """Longest paths, by peeling off the pairs whose steps all have a value. What is left reaches a cycle."""
        forward, backward = self._joins(self._twin.after_fault)
        levels, reached = self._flood(entries, forward, self._unsolved)
        solved = np.concatenate([level[self._unsolved[level] == 0] for level in levels])
        while len(solved):
            ready = []
            for chunk in self._chunks(solved):
                origin, sources, keys = backward(chunk)
                kept = np.flatnonzero(reached[sources])
                sources = sources[kept]
                np.maximum.at(self._steps, sources, self._steps[chunk][origin[kept]] + (keys[kept] >= self._twin.width))
                np.subtract.at(self._unsolved, sources, np.int32(1))
                ready.append(np.compress(self._unsolved[sources] == 0, sources).astype(np.int32))
            solved = self._merged(ready)

    def _solve_in_rounds(self, entries: Ints) -> None:
        """Cycles of free steps defeat peeling. Round n keeps the pairs that can take n more counted steps."""
        twin = self._twin
        before_counted, before_free = self._joins(twin.counted, drifts=False)[1], self._joins(twin.uncounted)[1]
        unconfirmed = self._flood(entries, self._joins(twin.after_fault)[0])[1]
        pairs = np.flatnonzero(unconfirmed)
        while len(pairs):
            kept, frontier, join = [], pairs, before_counted
            while len(frontier):
                found = []
                for chunk in self._chunks(frontier):
                    sources = join(chunk)[1]
                    found.append(np.compress(unconfirmed[sources], sources))
                    unconfirmed[found[-1]] = False
                frontier, join = self._merged(found), before_free
                kept.append(frontier)
            before, pairs = pairs, np.concatenate(kept)
            if len(pairs) == len(before):
                self._unsolved[pairs] = 1
                return
            unconfirmed[before] = False
            unconfirmed[pairs] = True
            self._steps[pairs] += 1

    def _flood(self, frontier: Ints, join: _Join, degrees: Ints | None = None) -> tuple[list[Ints], Ints]:
        """The sorted levels of a breadth-first search, and the table of the pairs that it reached."""
        reached = np.zeros(self._cells, np.bool_)
        reached[frontier] = True
        levels = []
        while len(frontier):
            levels.append(frontier)
            self._pairs_met += len(frontier)
            self._meter.count_states(self._pairs_met)
            if len(levels) > _THIN_AFTER_LEVELS and self._pairs_met < _THIN_WIDTH * len(levels):
                raise TooThin
            found = []
            for chunk in self._chunks(frontier):
                origin, targets, _ = join(chunk)
                if degrees is not None:
                    degrees[chunk] = np.bincount(origin, minlength=len(chunk))
                found.append(np.compress(~reached[targets], targets).astype(np.int32))
                reached[found[-1]] = True
            frontier = self._merged(found)
        return levels, reached

    def _merged(self, parts: list[Ints]) -> Ints:
        """The distinct pairs in order. For many, a pass over a table beats sorting."""
        if sum(map(len, parts)) * _SORTING_STEPS < self._cells:
            return distinct(np.concatenate(parts))
        marks = np.zeros(self._cells, np.bool_)
        for part in parts:
            marks[part] = True
        return np.flatnonzero(marks).astype(np.int32)

    def _chunks(self, pairs: Ints) -> Iterator[Ints]:
        for start in range(0, len(pairs), _CHUNK):
            chunk = pairs[start : start + _CHUNK]
            self._meter.spend(_WORK_PER_CHUNK + len(chunk) // _PAIRS_PER_WORK)
            self._meter.tick(self._pairs_met)
            yield chunk.astype(np.intp)

    def _joins(self, moves: list[list[Shown]], *, drifts: bool = True) -> tuple[_Join, _Join]:
        """The steps of the twin plant, forwards and backwards."""
        edges = [(node, self._labels[seen], target) for node, row in enumerate(moves) for seen, target in row]
        if drifts:
            edges += [(node, _DRIFT, node) for node, shows in enumerate(self._twin.can_show) if shows]
        left = _table(edges)
        return self._join(left, self._right), self._join(left[:, ::-1], self._right[:, ::-1])

    def _join(self, left: Ints, right: Ints) -> _Join:
        return _Join(left, right, len(self._twin.after_fault), self._twin.width, len(self._labels) + 1)


def _table(edges: _Edges) -> Ints:
    return np.array(edges, np.intp).reshape(-1, 3)


def _common(level: Ints, pairs: Ints) -> Ints:
    """Those of `pairs` that are in the sorted `level`."""
    found = np.searchsorted(level, pairs.astype(level.dtype))
    return np.compress(level[np.minimum(found, len(level) - 1)] == pairs, pairs)
