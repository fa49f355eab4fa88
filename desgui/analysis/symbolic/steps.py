"""Where a set of states leads: in one step, and in any number of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from oxidd.util import BooleanOperator

from desgui.analysis.symbolic.diagrams import Diagrams, Relation, States, Variable, halves

_AND = BooleanOperator.AND
_PLAIN_ROUNDS = 4
"""A closure that is this shallow is found sooner by the library alone than by saturation, which recurses in Python."""
_MOST_REMEMBERED = 200_000

by_level = attrgetter("level")


@dataclass(frozen=True, eq=False)
class Move:
    """The steps of one event, or the ε steps of one plant."""

    event: str | None
    relation: Relation
    variables: frozenset[Variable]
    """Those whose next values the relation gives. All others stay as they are."""

    def sources(self, diagrams: Diagrams) -> States:
        """Where it can be taken."""
        variables = sorted(self.variables, key=by_level)
        return self.relation.exists(diagrams.intersection(variable.next_bits for variable in variables))

    def only_from(self, states: States) -> "Move":
        """For a closure, `states` must depend on no variable above those of the move."""
        return replace(self, relation=self.relation & states)

    def over(self, variables: frozenset[Variable]) -> "Move":
        """The same steps, as a relation that also says of further variables that they stay."""
        relation = self.relation
        for variable in variables - self.variables:
            relation &= variable.unchanged
        return Move(self.event, relation, variables)


class Steps:
    """Several moves as one relation. Sets that differ little then share most of the work, through the cache."""

    def __init__(self, diagrams: Diagrams, moves: Iterable[Move]) -> None:
        self.moves = [move for move in moves if move.relation.satisfiable()]
        self._diagrams = diagrams
        self._saturations: dict[bool, _Saturation] = {}

    def image(self, states: States) -> States:
        with self._diagrams.limited():
            return self._union.image(states)

    def preimage(self, states: States) -> States:
        """It may hold states that are not reachable."""
        with self._diagrams.limited():
            return self._union.preimage(states)

    def looping(self, states: States) -> States:
        """Those of the states that have a step to themselves."""
        return self._union.looping(states)

    def closure(self, states: States, within: States | None = None) -> States:
        """All that `states` lead to without leaving `within`."""
        return self._close(states, within, backwards=False)

    def backward_closure(self, states: States, within: States | None = None) -> States:
        return self._close(states, within, backwards=True)

    @cached_property
    def _union(self) -> "_Union":
        return _Union(self._diagrams, self.moves)

    def _close(self, states: States, within: States | None, *, backwards: bool) -> States:
        within = self._diagrams.everything if within is None else within
        with self._diagrams.limited():
            step = self._union.preimage if backwards else self._union.image
            states &= within
            for _ in range(_PLAIN_ROUNDS):
                before, states = states, states | step(states) & within
                if states == before:
                    break
            else:
                if backwards not in self._saturations:
                    self._saturations[backwards] = _Saturation(self._diagrams, self.moves, backwards=backwards)
                states = self._saturations[backwards].close(states, within)
        self._diagrams.check_size(states)
        return states


class _Union:
    def __init__(self, diagrams: Diagrams, moves: Sequence[Move]) -> None:
        self._diagrams = diagrams
        upwards = sorted({variable for move in moves for variable in move.variables}, key=by_level, reverse=True)
        self._present = diagrams.intersection(variable.present_bits for variable in upwards)
        self._next = diagrams.intersection(variable.next_bits for variable in upwards)
        # Built from the bottom up, so that each move costs no more than the variables that it spans.
        unchanged_below = [diagrams.everything]
        for variable in upwards:
            unchanged_below.append(variable.unchanged & unchanged_below[-1])
        self._unchanged = unchanged_below[-1]
        height = {variable: index for index, variable in enumerate(upwards)}
        by_top = _by_top(moves)
        self._relation = diagrams.nothing
        for index, top in enumerate(upwards):
            self._relation &= top.unchanged
            for move in by_top.get(top, ()):
                bottom = min(map(height.__getitem__, move.variables))
                skipped = (variable.unchanged for variable in upwards[bottom:index] if variable not in move.variables)
                self._relation |= diagrams.intersection([unchanged_below[bottom], *skipped, move.relation])
                diagrams.tick()
        self._relation |= diagrams.union(move.relation for move in moves if not move.variables) & self._unchanged

    def image(self, states: States) -> States:
        self._diagrams.tick()
        targets = states.apply_exists(_AND, self._relation, self._present)
        return targets.apply_exists(_AND, self._unchanged, self._next)

    def preimage(self, states: States) -> States:
        self._diagrams.tick()
        targets = states.apply_exists(_AND, self._unchanged, self._present)
        return targets.apply_exists(_AND, self._relation, self._next)

    def looping(self, states: States) -> States:
        return self._relation.apply_exists(_AND, self._unchanged, self._next) & states


class _Saturation:
    """Closes every part of a diagram under the moves that begin lower down, before a higher move is tried.

    The diagrams on the way then stay near the size of the result (Ciardo, Lüttgen and Siminiceanu)."""

    def __init__(self, diagrams: Diagrams, moves: Sequence[Move], *, backwards: bool) -> None:
        by_top = _by_top(moves)
        tops = sorted(by_top, key=by_level)
        unions = [_Union(diagrams, by_top[top]) for top in tops]
        self._steps = [union.preimage if backwards else union.image for union in unions]
        self._levels = [top.level for top in tops]
        self._diagrams = diagrams
        self._known: dict[tuple[States, States, int], States] = {}

    def close(self, states: States, within: States) -> States:
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        return self._close(states, within, 0)

    def _close(self, states: States, within: States, group: int) -> States:
        if group == len(self._steps) or states == within or not states.satisfiable():
            return states
        key = (states, within, group)
        closed = self._known.get(key)
        if closed is None:
            level = min(level for level in (states.node_var(), within.node_var()) if level is not None)
            if level < self._levels[group]:
                (low, high), (low_within, high_within) = halves(states, level), halves(within, level)
                self._diagrams.meter.tick()
                bit = self._diagrams.manager.var(level)
                closed = bit.ite(self._close(high, high_within, group), self._close(low, low_within, group))
            else:
                closed = self._close(states, within, group + 1)
                while (grown := closed | self._steps[group](closed) & within) != closed:
                    closed = self._close(grown, within, group + 1)
            self._known[key] = self._known[closed, within, group] = closed
        return closed


def _by_top(moves: Iterable[Move]) -> dict[Variable, list[Move]]:
    """By the highest variable that they set."""
    groups: dict[Variable, list[Move]] = {}
    for move in moves:
        if move.variables:
            groups.setdefault(min(move.variables, key=by_level), []).append(move)
    return groups
