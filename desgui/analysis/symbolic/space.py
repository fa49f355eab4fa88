"""What the system, the system beside an observer and the twin plant have in common."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property

from desgui.analysis.symbolic.diagrams import Diagrams, States, Variable
from desgui.analysis.symbolic.steps import Move, Steps, by_level

State = dict[Variable, int]

_MOST_KEPT_STEPS = 256


class StateSpace:
    def __init__(
        self, diagrams: Diagrams, variables: Iterable[Variable], initial: States, moves: Sequence[Move]
    ) -> None:
        self.diagrams, self.initial, self.moves = diagrams, initial, moves
        self.nothing = diagrams.nothing
        self.variables = sorted(variables, key=by_level)
        self._steps: dict[frozenset[str | None] | None, Steps] = {}

    @cached_property
    def reachable(self) -> States:
        return self.steps().closure(self.initial)

    def steps(self, events: Iterable[str | None] | None = None) -> Steps:
        """Those of the given events, or of all. None among them stands for ε and for the loop of a deadlock."""
        chosen = None if events is None else frozenset(events)
        if chosen not in self._steps:
            if len(self._steps) == _MOST_KEPT_STEPS:
                self._steps.clear()
            self._steps[chosen] = Steps(self.diagrams, (m for m in self.moves if chosen is None or m.event in chosen))
        return self._steps[chosen]

    def count(self, states: States) -> int:
        levels = self.diagrams.manager.num_vars()
        return states.sat_count(levels) >> (levels - sum(len(variable.bits) for variable in self.variables))

    def one_of(self, states: States) -> State:
        assignment = states.pick_cube()
        assert assignment is not None
        return {variable: variable.read(assignment) for variable in self.variables}

    def just(self, state: State) -> States:
        """The states that agree with `state`, which may leave variables out."""
        return self.diagrams.intersection(v.equals[state[v]] for v in reversed(self.variables) if v in state)

    def holds(self, state: State, states: States) -> bool:
        return (self.just(state) & states).satisfiable()

    def values(self, states: States, variables: Iterable[Variable]) -> Iterator[State]:
        """The combinations that the given variables take in `states`."""
        kept = sorted(variables, key=by_level)
        others = sorted(set(self.variables).difference(kept), key=by_level, reverse=True)
        with self.diagrams.limited():
            states = states.exists(self.diagrams.intersection(variable.present_bits for variable in others))
        split = cache(Variable.split)
        pending: list[tuple[tuple[int, ...], States]] = [((), states)]
        while pending:
            values, rest = pending.pop()
            if len(values) == len(kept):
                self.diagrams.meter.tick()
                yield dict(zip(kept, values, strict=True))
            else:
                pending += [((*values, value), lower) for value, lower in reversed(split(kept[len(values)], rest))]
