"""How long a run can go on after its fault, in the twin plant or while an observer raises no alarm."""

from collections.abc import Sequence
from functools import cached_property

from desgui.analysis.core.runs import Run
from desgui.analysis.symbolic.diagrams import States
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.paths import Hop, Lasso, LongestPaths, shortest_path, way_into
from desgui.analysis.symbolic.space import StateSpace
from desgui.analysis.symbolic.steps import Move, Steps


class AfterFault:
    """`space` is `observed`, or a twin plant over it whose fault-free run takes the `drifts` alone.

    The run ends where it leaves `within`. With `k`, it is followed for that many counted steps at most."""

    def __init__(
        self,
        observed: SymbolicObserved,
        space: StateSpace,
        fault_type: str,
        k: int | None,
        *,
        drifts: Sequence[Move] = (),
        within: States | None = None,
    ) -> None:
        self._observed, self._space, self._fault_type = observed, space, fault_type
        self._k, self._drifts, self._within = k, drifts, within
        faults = observed.system.project.fault_events(fault_type)
        self._faults = space.steps(faults)
        self.fault_free_steps = Steps(space.diagrams, [*(m for m in space.moves if m.event not in faults), *drifts])
        self.fault_free = self.fault_free_steps.closure(space.initial)

    @property
    def delay(self) -> int | None:
        """One more than the most counted steps; None if there is no end to them."""
        return None if self._longest.endless else self._longest.most + 1

    def run(self) -> Run:
        """A shortest way to one of the worst moments for the fault, and a longest way on. The delay must not be 0."""
        space, worst = self._space, self._longest.best_starts
        before = shortest_path(space, self.fault_free_steps, space.initial, self._faults.preimage(worst))
        fault = way_into(space, self.fault_free_steps, self._faults, before.end, worst)[0]
        after = self._longest.path(space.just(fault[1]))
        prefix = self._without_drifts([*before.prefix, fault, *after.prefix])
        return self._observed.run(Lasso(before.start, prefix, self._without_drifts(after.cycle)), self._fault_type)

    @cached_property
    def _longest(self) -> LongestPaths:
        space, system, drifts = self._space, self._observed.system, self._drifts
        clock, stopped = system.project.clock_events(self._fault_type), system.every_step_counts(self._fault_type)
        on_clock = [move for move in space.moves if clock is None or move.event in clock]
        off_clock = [move for move in space.moves if clock is not None and move.event not in clock]
        every = Steps(space.diagrams, [*space.moves, *drifts])
        counted = Steps(space.diagrams, [*on_clock, *(move.only_from(stopped) for move in off_clock)])
        free = Steps(space.diagrams, [*off_clock, *drifts])
        entries = self._faults.image(self.fault_free)
        return LongestPaths(space, every, counted if free.moves else every, free, entries, self._within, self._k)

    def _without_drifts(self, hops: Sequence[Hop]) -> list[Hop]:
        return [(move, state) for move, state in hops if move not in self._drifts]
