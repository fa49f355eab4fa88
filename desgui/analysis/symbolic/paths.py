"""Single paths out of sets of states: shortest ones, longest ones, and those that end in a cycle."""

from collections.abc import Sequence
from functools import cache
from itertools import count, pairwise
from typing import NamedTuple

from desgui.analysis.symbolic.diagrams import Relation, States, Variable
from desgui.analysis.symbolic.space import State, StateSpace
from desgui.analysis.symbolic.steps import Move, Steps

Hop = tuple[Move, State]
"""A move and the state that it leads to."""


class Lasso(NamedTuple):
    """A path, with a cycle at its end unless that is empty."""

    start: State
    prefix: Sequence[Hop]
    cycle: Sequence[Hop] = ()

    @property
    def end(self) -> State:
        return self.prefix[-1][1] if self.prefix else self.start


def shortest_path(space: StateSpace, steps: Steps, starts: States, goal: States, within: States | None = None) -> Lasso:
    """There must be one."""
    within = space.diagrams.everything if within is None else within
    balls = [starts & within]
    while not (arrived := balls[-1] & goal).satisfiable():
        balls.append(balls[-1] | steps.image(balls[-1]) & within)
        assert balls[-1] != balls[-2]
    states = [space.one_of(arrived)]
    for ball in reversed(balls[:-1]):
        states.append(space.one_of(steps.preimage(space.just(states[-1])) & ball))
    return Lasso(states[-1], [_hop(space, steps, source, target) for source, target in pairwise(reversed(states))])


def shortest_cycle(space: StateSpace, steps: Steps, needed: Steps, here: States) -> list[Hop]:
    """From a single state back to it, with at least one of the `needed` steps; empty if there is none."""
    # At index n, the states within n steps, and those of them that a needed step can lie behind.
    before, after = [here], [space.nothing]
    while not (after[-1] & here).satisfiable():
        after.append(after[-1] | steps.image(after[-1]) | needed.image(before[-1]))
        before.append(before[-1] | steps.image(before[-1]))
        if after[-1] == after[-2] and before[-1] == before[-2]:
            return []
    state, hops = space.one_of(here), list[Hop]()
    for early, late in zip(before[-2::-1], after[-2::-1], strict=True):
        if (sources := needed.preimage(space.just(state)) & early).satisfiable():
            break
        source = space.one_of(steps.preimage(space.just(state)) & late)
        hops.append(_hop(space, steps, source, state))
        state = source
    way = shortest_path(space, steps, here, sources)
    return [*way.prefix, _hop(space, needed, way.end, state), *reversed(hops)]


def way_into(
    space: StateSpace, free: Steps, last: Steps, state: State, targets: States, within: States | None = None
) -> list[Hop]:
    """As few `free` steps as will do, and then one of `last` into `targets`."""
    if hop := step_into(space, last, state, targets):
        return [hop]
    way = shortest_path(space, free, space.just(state), last.preimage(targets), within)
    return [*way.prefix, *way_into(space, free, last, way.end, targets)]


def step_into(space: StateSpace, steps: Steps, state: State, targets: States) -> Hop | None:
    arrived = steps.image(space.just(state)) & targets
    return _hop(space, steps, state, space.one_of(arrived)) if arrived.satisfiable() else None


def _hop(space: StateSpace, steps: Steps, source: State, target: State) -> Hop:
    changed = {variable for variable in space.variables if source[variable] != target[variable]}

    @cache
    def step_over(variables: frozenset[Variable]) -> Relation:
        return space.diagrams.intersection(v.equals[source[v]] & v.becomes[target[v]] for v in variables)

    for move in steps.moves:
        if changed <= move.variables:
            # What remains of the relation is its condition on the other variables.
            remains = move.relation & step_over(move.variables)
            if remains == step_over(move.variables) or (remains.satisfiable() and space.holds(source, remains)):
                return move, target
    raise AssertionError("No move joins the two states.")


class LongestPaths:
    """How many `counted` steps can follow `starts` inside `within`, with `free` steps between them.

    `every` has both kinds. With `enough`, the search ends once that many are possible."""

    def __init__(
        self,
        space: StateSpace,
        every: Steps,
        counted: Steps,
        free: Steps,
        starts: States,
        within: States | None = None,
        enough: int | None = None,
    ) -> None:
        self._space, self._every, self._counted, self._free = space, every, counted, free
        self._levels: list[States] = []
        """At index n, the states that n counted steps can follow."""
        self._region = level = every.closure(starts, within)
        # Many endless paths end in a loop of one step, and that is quickly seen.
        looping = counted.looping(self._region)
        self.endless = looping.satisfiable()
        if self.endless:
            self._levels.append(every.backward_closure(looping, self._region))
        while level.satisfiable() and not self.endless:
            self._levels.append(level)
            if self.most == enough:
                break
            space.diagrams.meter.tick(len(self._levels))
            level = free.backward_closure(counted.preimage(level), self._region)
            self.endless = level == self._levels[-1]

    @property
    def most(self) -> int:
        """The number of counted steps, unless they are endless; -1 if there is no start."""
        return len(self._levels) - 1

    @property
    def best_starts(self) -> States:
        return self._levels[-1]

    def path(self, starts: States) -> Lasso:
        """From one of `starts`, which must be among the best."""
        if self.endless:
            return self._lasso(starts)
        start = self._space.one_of(starts)
        hops: list[Hop] = []
        for level in reversed(self._levels[:-1]):
            hops += way_into(self._space, self._free, self._counted, Lasso(start, hops).end, level, self._region)
        return Lasso(start, hops)

    def _lasso(self, starts: States) -> Lasso:
        space, endless = self._space, self.best_starts
        knot, cycle = self._some_cycle(space.one_of(starts))
        # The cycle can be run wherever its own variables agree, so the others need not be brought into place.
        involved = {variable for move, _ in cycle for variable in move.variables}
        goal = space.just({variable: knot[variable] for variable in involved})
        # Its last step may count, or be a deadlock's loop, only where the others meet a condition.
        closing_move, source = cycle[-1][0], Lasso(knot, cycle[:-1]).end
        last = space.just({variable: source[variable] for variable in involved})
        bits = space.diagrams.intersection(v.present_bits & v.next_bits for v in involved)
        goal &= (closing_move.relation & last).exists(bits)
        stem = shortest_path(space, self._every, starts, goal, endless)
        others = {variable: value for variable, value in stem.end.items() if variable not in involved}
        return Lasso(stem.start, stem.prefix, [(move, state | others) for move, state in cycle])

    def _some_cycle(self, state: State) -> tuple[State, list[Hop]]:
        """Walk on, ever further, until a counted step leads back to the state."""
        space, endless = self._space, self.best_starts
        for attempt in count():
            for _ in range(1 << attempt):
                state = way_into(space, self._free, self._counted, state, endless, endless)[-1][1]
            here = space.just(state)
            if (self._every.closure(here, endless) & self._counted.preimage(here)).satisfiable():
                break
        return state, way_into(space, self._every, self._counted, state, here, endless)
