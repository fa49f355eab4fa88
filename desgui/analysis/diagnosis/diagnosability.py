"""Whether and how soon the faults are detected under a given observer (the paper's Problem 1)."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed, run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.twin import UNBOUNDED, Confusion, TooManyPairs, TwinPlant
from desgui.analysis.diagnosis.witness import build_witness
from desgui.model import Limits, ModelError, Observer, ProgressHook, Project

_SPARSE_PAIRS, _SPARSE_PAIRS_PER_NODE = 2000, 3
"""Up to this many pairs, a plain search beats setting up the tables of the dense one."""


@dataclass(frozen=True, slots=True)
class TypeDiagnosis:
    diagnosable: bool
    """Within the delay that was asked for, if any."""
    min_delay: int | None
    """None if the fault can stay hidden for ever."""
    witness: Witness | None
    """None if the fault cannot occur."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagnosis:
    fault_types: Mapping[str, TypeDiagnosis]
    k: int | None = None
    deadlocks: tuple[str, ...] = ()
    """The states of the system that were given an ε loop."""

    @property
    def diagnosable(self) -> bool:
        return all(result.diagnosable for result in self.fault_types.values())

    @property
    def min_delay(self) -> int | None:
        delays = [result.min_delay for result in self.fault_types.values()]
        return None if None in delays else max(filter(None, delays), default=0)


def check(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    k: int | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Diagnosis:
    """Diagnosability and the least delay of each fault type, in time linear in the twin plant.

    With neither `observer` nor `sensors`, every sensor is on."""
    require_delay(k)
    meter = Meter(limits, progress)
    system = build_system(project, meter)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    meter.stage("Comparing faulty and fault-free runs")
    return diagnose_observed(observed, k, meter)


def require_delay(k: int | None) -> None:
    if k is not None and (not isinstance(k, int) or k < 0):
        raise ModelError(f"A delay is a whole number of steps, 0 or more, not {k}.")


def diagnose_observed(observed: Observed, k: int | None, meter: Meter) -> Diagnosis:
    system = observed.system
    results = {name: diagnose_type(TwinPlant(observed, name, meter), k, meter) for name in system.faults}
    return Diagnosis(fault_types=results, k=k, deadlocks=system.deadlock_names)


def diagnose_type(twin: TwinPlant, k: int | None, meter: Meter) -> TypeDiagnosis:
    confusion, remaining = _search(twin, meter)
    if confusion is None:
        return TypeDiagnosis(True, 0, None)
    delay = None if confusion.steps == UNBOUNDED else confusion.steps + 1
    return TypeDiagnosis(
        delay is not None and (k is None or delay <= k), delay, build_witness(twin, confusion, remaining)
    )


def _search(twin: TwinPlant, meter: Meter) -> tuple[Confusion | None, Callable[[int], int]]:
    """Pair by pair while the twin plant is small or thin, else frontier by frontier."""
    twin.most_pairs = _SPARSE_PAIRS + _SPARSE_PAIRS_PER_NODE * len(twin.after_fault)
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
