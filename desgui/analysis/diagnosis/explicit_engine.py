"""The engine for small and flat systems, which it explores state by state."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import pairwise

from desgui.analysis.core.answers import SystemSize, TypeAlarms, TypeDiagnosis, in_time
from desgui.analysis.core.graphs import shortest_path
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed, run_beside
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.twin import UNBOUNDED, Confusion, Shown, TooManyPairs, TwinPlant
from desgui.analysis.diagnosis.witness import build_witness, faulty_run

_SPARSE_PAIRS, _SPARSE_PAIRS_PER_NODE = 2000, 3
"""Up to this many pairs, a plain search beats setting up the tables of the dense one."""
_HUGE_TABLE, _CELLS_PER_PAIR = 150_000_000, 400
"""Tables with more cells take gigabytes, so the plain search gets about as long as it takes to set them up."""


class ExplicitEngine:
    symbolic = None

    def __init__(self, system: System, meter: Meter) -> None:
        self.system, self.project = system, system.project
        self._meter = meter
        self._observed: Observed | None = None

    @cached_property
    def size(self) -> SystemSize:
        deadlocks = tuple(map(self.system.name, self.system.deadlocks))
        return SystemSize(states=len(self.system.moves), deadlock_count=len(deadlocks), deadlocks=deadlocks)

    @property
    def sensors(self) -> Sensors:
        return self.system.sensors

    def beside(self, policy: Policy) -> Observed:
        if self._observed is None or self._observed.policy != policy:
            self._observed = run_beside(self.system, policy, self._meter)
        return self._observed

    def diagnose(self, policy: Policy, fault_type: str, k: int | None = None) -> TypeDiagnosis:
        twin = TwinPlant(self.beside(policy), fault_type, self._meter)
        confusion, remaining = _search(twin, self._meter)
        witness = None if confusion is None else build_witness(twin, confusion, remaining)
        return TypeDiagnosis(in_time(_delay(confusion), k), _delay(confusion), witness)

    def counterexample(self, policy: Policy, fault_type: str, k: int | None) -> Witness | None:
        twin = TwinPlant(self.beside(policy), fault_type, self._meter)
        confusion, remaining = _search(twin, self._meter)
        return None if confusion is None or in_time(_delay(confusion), k) else build_witness(twin, confusion, remaining)

    def check_alarms(self, policy: Policy, fault_type: str, k: int | None = None) -> TypeAlarms:
        runs = _UntilAlarm(self.beside(policy), fault_type, self._meter)
        false_alarm, slowest = runs.false_alarm(), runs.worst_confusion()
        return TypeAlarms(
            right=false_alarm is None and in_time(_delay(slowest), k),
            min_delay=_delay(slowest),
            false_alarm=false_alarm,
            slowest=None if slowest is None else faulty_run(runs, slowest, runs.remaining)[0],
        )

    def memories(self, policy: Policy) -> list[dict[str, set[int]]]:
        found: list[dict[str, set[int]]] = [{} for _ in self.project.included_plants]
        for state, memory in self.beside(policy).pairs:
            for met, part in zip(found, self.system.parts[state], strict=True):
                met.setdefault(part, set()).add(memory)
        return found


def _delay(confusion: Confusion | None) -> int | None:
    if confusion is None:
        return 0
    return None if confusion.steps == UNBOUNDED else confusion.steps + 1


def _search(twin: TwinPlant, meter: Meter) -> tuple[Confusion | None, Callable[[int], int]]:
    """Pair by pair while the twin plant is small or thin, else frontier by frontier."""
    nodes = len(twin.after_fault)
    twin.most_pairs = _SPARSE_PAIRS + _SPARSE_PAIRS_PER_NODE * nodes
    if (cells := nodes * twin.width) > _HUGE_TABLE:
        twin.most_pairs += cells // _CELLS_PER_PAIR
    try:
        with suppress(TooManyPairs):
            return twin.worst_confusion(), twin.remaining
    finally:
        twin.most_pairs = UNBOUNDED

    from desgui.analysis.diagnosis import twin_dense

    if twin_dense.fits(twin, meter):
        with suppress(twin_dense.TooThin):
            dense = twin_dense.DenseSearch(twin, meter)
            return dense.worst_confusion(), dense.remaining
    return twin.worst_confusion(), twin.remaining


class _UntilAlarm(TwinPlant):
    """A twin plant whose fault-free run can show anything, and whose faulty run ends at the alarm. Pairs are nodes."""

    def _condense(self) -> None:
        observed = self.observed
        self.width, self.drifts = 1, [[]]
        self.follows = [{seen: [0] for seen in (None, *observed.system.sensors)}]
        alarming = {memory for memory, types in enumerate(observed.policy.alarms) if self.fault_type in types}
        self._alarmed = [memory in alarming for _, memory in observed.pairs]

    def starts(self) -> list[int]:
        return list(self.observed.initial)

    def steps(self, pair: int, moves: list[list[Shown]]) -> list[int]:
        return [target for _, target in moves[pair] if moves is self.before_fault or not self._alarmed[target]]

    def entries(self, pair: int) -> list[int]:
        return [target for target in self.fault_targets[pair] if not self._alarmed[target]]

    def false_alarm(self) -> Run | None:
        def moves(node: int) -> dict[int, str | None]:
            return {target: event for event, target in self.observed.moves[node] if event not in self.faults}

        path = shortest_path(self.starts(), moves, self._alarmed.__getitem__)
        return None if path is None else self.observed.run(path[0], [(moves(at)[to], to) for at, to in pairwise(path)])
