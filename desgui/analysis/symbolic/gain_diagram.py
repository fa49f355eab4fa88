"""The gains of `cycle_mean` as one decision diagram, for systems of any size."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from oxidd.bcdd import BCDDFunction, BCDDSubstitution

from desgui.analysis.core.cycle_mean import cycle_from
from desgui.analysis.symbolic.diagrams import States, Variable
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.space import State

_WORK_PER_NODE = 8
_FIRST_WIDTH = 4


class GainDiagram:
    """It holds each state with every number up to its gain, in two's complement below all other variables."""

    def __init__(self, observed: SymbolicObserved) -> None:
        self._observed, self._steps, self._diagrams = observed, observed.steps(), observed.diagrams
        self._state_bits = self._diagrams.intersection(v.present_bits for v in reversed(observed.variables))
        self._first_level = max(component.copy.variable.bits.stop for component in observed.system.components)

    def reset(self, excess: Sequence[int]) -> None:
        self._excess = excess
        self._set_width(max(map(abs, excess)).bit_length() + _FIRST_WIDTH)
        self._table = self._observed.reachable & (self._bits[-1] | ~self._diagrams.union(self._bits))

    def grow(self) -> int:
        if (self._table & ~self._bits[-1] & self._bits[-3]).satisfiable():
            # The sign bit becomes a leading zero, and the new one holds all negative numbers.
            known = self._table & ~self._bits[-1]
            self._set_width(len(self._bits) + 1)
            self._table = self._bits[-1].ite(self._observed.reachable, known)
        before, onwards = self._table, self._steps.preimage(self._table)
        for states, paid in self._payments:
            # Far from both ends of the range, so that no sum wraps round.
            self._table |= (onwards & states).substitute(paid) & ~(self._bits[-1] | self._bits[-2])
        return 0 if self._table == before else self._table.node_count() * _WORK_PER_NODE

    def at_start(self) -> int:
        return self._best(self._observed.initial)[0]

    def cycle(self, chance: Random) -> list[State]:
        observed = self._observed
        project = observed.system.project
        fault_free = observed.steps([None, *(event.name for event in project.events if event.type_name is None)])
        # A walk that breaks each tie anew could roam among trillions of states before it repeats one.
        liking: dict[tuple[Variable, int], float] = defaultdict(chance.random)

        def one_of(states: States) -> States:
            rest = states
            for variable in observed.variables:
                _, value, rest = max((liking[variable, value], value, lower) for value, lower in variable.split(rest))
                states &= variable.equals[value]
            return states

        def best_next(here: States) -> States:
            best = self._best(self._steps.image(here))[1]
            # A fault tends to end in an alarm, after which nothing is paid.
            unharmed = best & fault_free.image(here)
            return one_of(unharmed if unharmed.satisfiable() else best)

        return list(map(observed.one_of, cycle_from(one_of(self._best(observed.reachable)[1]), best_next)))

    def _best(self, states: States) -> tuple[int, States]:
        """The highest gain among the states, and those that have it."""
        rows, gain = states & self._table & ~self._bits[-1], 0
        numbers = rows.exists(self._state_bits)
        for bit in reversed(self._bits[:-1]):
            is_set = (numbers & bit).satisfiable()
            numbers &= bit if is_set else ~bit
            gain = 2 * gain + is_set
        return gain, (rows & numbers).exists(self._number_bits)

    def _set_width(self, width: int) -> None:
        observed, manager = self._observed, self._diagrams.manager
        levels = range(self._first_level, self._first_level + width)
        manager.add_vars(max(0, levels.stop - manager.num_vars()))
        # The lowest bit comes first, so that small numbers share the nodes of their leading zeros.
        self._bits = [manager.var(level) for level in levels]
        self._number_bits = self._diagrams.intersection(reversed(self._bits))
        self._payments: list[tuple[States, BCDDSubstitution]] = []
        for amount in set(self._excess):
            memories = observed.in_memory(memory for memory, own in enumerate(self._excess) if own == amount)
            paid = BCDDFunction.make_substitution(zip(levels, self._plus(-amount), strict=True))
            self._payments.append((observed.reachable & memories, paid))

    def _plus(self, amount: int) -> list[BCDDFunction]:
        sums, carry = [], self._diagrams.nothing
        for place, bit in enumerate(self._bits):
            is_set = amount >> place & 1
            sums.append(~(bit ^ carry) if is_set else bit ^ carry)
            carry = bit | carry if is_set else bit & carry
        return sums
