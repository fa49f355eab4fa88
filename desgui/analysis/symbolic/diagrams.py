"""The table that holds the decision diagrams, and variables of several bits."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError

from desgui.analysis.core.meter import Meter
from desgui.model import LimitReached

States = BCDDFunction
"""A set of states: `&`, `|` and `~` combine sets, and `satisfiable()` tells whether one has members."""
Relation = BCDDFunction
"""A set of steps: it speaks of the variables' present and next values."""

_BYTES_PER_NODE = 40
"""A node, and its entry in a hash table that has just doubled."""
_BYTES_PER_CACHE_ENTRY = 20
_MOST_NODES = 1 << 27
_FIRST_COLLECTION = 1 << 21
_WORKER_STACK_BYTES = 1 << 26
"""oxidd would reserve a gigabyte for a thread that has nothing to do here."""


class Diagrams:
    """Keeps the diagrams within the limits. `levels` is the number of Boolean variables."""

    def __init__(self, levels: int, cache_entries: int, meter: Meter) -> None:
        self.meter = meter
        spare = max(0, meter.spare_bytes())
        # The cache has a power of two of entries, and takes at most a third of the memory.
        affordable = (spare // 6 // _BYTES_PER_CACHE_ENTRY).bit_length()
        cache_entries = 1 << min((cache_entries - 1).bit_length(), affordable)
        spare = max(0, spare - cache_entries * _BYTES_PER_CACHE_ENTRY)
        self._capacity = min(_MOST_NODES, spare // _BYTES_PER_NODE)
        self._collect_at = min(_FIRST_COLLECTION, self._capacity // 2)
        os.environ.setdefault("OXIDD_STACK_SIZE", str(_WORKER_STACK_BYTES))
        self.manager = BCDDManager(self._capacity, cache_entries, 1)
        self.manager.add_vars(levels)
        self.nothing, self.everything = self.manager.false(), self.manager.true()

    def union(self, sets: Iterable[States]) -> States:
        united = self.nothing
        for each in sets:
            united |= each
        return united

    def intersection(self, sets: Iterable[States]) -> States:
        common = self.everything
        for each in sets:
            common &= each
        return common

    def tick(self) -> None:
        """Call between operations. Collecting empties the cache of results too, so it waits for much garbage."""
        self.meter.tick()
        if self.manager.approx_num_inner_nodes() > self._collect_at:
            self.manager.gc()
            alive = self.manager.num_inner_nodes()
            self._collect_at = min(max(_FIRST_COLLECTION, 3 * alive), (alive + self._capacity) // 2)
            if alive > 0.8 * self._capacity:
                raise self._full()

    def check_size(self, states: States) -> None:
        """The size limit applies to what is built, which here is the diagram."""
        most = self.meter.limits.states
        if most is not None and states.node_count() > most:
            raise LimitReached(f"The size limit of {most:,} was reached by the nodes of a decision diagram.")

    @contextmanager
    def limited(self) -> Iterator[None]:
        """Turns a full table into LimitReached."""
        try:
            yield
        except DDMemoryError:
            self.manager.gc()
            raise self._full() from None

    def _full(self) -> LimitReached:
        if self._capacity < _MOST_NODES:
            return self.meter.out_of_memory()
        return LimitReached(f"The limit of {_MOST_NODES:,} decision diagram nodes was reached.")


def levels_for(size: int) -> int:
    """How many Boolean variables a `Variable` of that size takes."""
    return 2 * max(1, (size - 1).bit_length())


class Variable:
    """A number below `size`, from `level` downwards. Each bit of the present value has the next value's below it."""

    def __init__(self, diagrams: Diagrams, level: int, size: int) -> None:
        self.level, self.size = level, size
        self.bits = range(level, level + levels_for(size), 2)
        self._diagrams = diagrams

    @cached_property
    def equals(self) -> Sequence[States]:
        """By value."""
        return self._values(0)

    @cached_property
    def becomes(self) -> Sequence[Relation]:
        return self._values(1)

    @cached_property
    def unchanged(self) -> Relation:
        bit = self._diagrams.manager.var
        return self._diagrams.intersection(bit(level).equiv(bit(level + 1)) for level in reversed(self.bits))

    @property
    def present_bits(self) -> States:
        """In the form that quantifiers take."""
        return self._diagrams.intersection(map(self._diagrams.manager.var, reversed(self.bits)))

    @property
    def next_bits(self) -> Relation:
        return self._diagrams.intersection(self._diagrams.manager.var(level + 1) for level in reversed(self.bits))

    def among(self, values: Iterable[int]) -> States:
        return self._diagrams.union(map(self.equals.__getitem__, values))

    def relation(self, steps: Iterable[tuple[int, int]]) -> Relation:
        self._diagrams.tick()
        return self._diagrams.union(self.equals[source] & self.becomes[target] for source, target in steps)

    def read(self, assignment: Sequence[bool | None]) -> int:
        value = 0
        for level in self.bits:
            value = 2 * value + bool(assignment[level])
        return value

    def split(self, states: States) -> list[tuple[int, States]]:
        """Each value that occurs, with what goes with it. No variable above this one may matter to `states`."""
        found = [(0, states)]
        for level in self.bits:
            found = [
                (2 * value + bit, half)
                for value, rest in found
                for bit, half in enumerate(halves(rest, level))
                if half.satisfiable()
            ]
        return found

    def _values(self, offset: int) -> list[BCDDFunction]:
        values = [self._diagrams.everything]
        for level in reversed(self.bits):
            bit = self._diagrams.manager.var(level + offset)
            values = [literal & lower for literal in (~bit, bit) for lower in values]
        return values[: self.size]


def halves(states: States, level: int) -> tuple[States, States]:
    """What remains of the set if the bit at `level`, the highest that may matter, is 0 and if it is 1."""
    cofactors = states.cofactors() if states.node_var() == level else None
    return (states, states) if cofactors is None else (cofactors[1], cofactors[0])
