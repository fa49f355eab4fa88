"""Whether and how soon the faults are detected under a given observer (the paper's Problem 1)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from desgui.analysis.core.answers import TypeDiagnosis, longest_delay
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.diagnosis.engine import Engine, open_engine
from desgui.model import Limits, ModelError, Observer, ProgressHook, Project


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagnosis:
    fault_types: Mapping[str, TypeDiagnosis]
    k: int | None = None
    deadlocks: tuple[str, ...] = ()
    """The states of the system that were given an ε loop; only some examples if a huge system has many."""
    deadlock_count: int = 0
    states: int = 0
    """How many the system reaches."""

    @property
    def diagnosable(self) -> bool:
        return all(result.diagnosable for result in self.fault_types.values())

    @property
    def min_delay(self) -> int | None:
        return longest_delay(result.min_delay for result in self.fault_types.values())


def check(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    k: int | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Diagnosis:
    """Diagnosability and the least delay of each fault type.

    With neither `observer` nor `sensors`, every sensor is on."""
    require_delay(k)
    meter = Meter(limits, progress)
    engine = open_engine(project, meter)
    policy = resolve_policy(project, observer, sensors)
    meter.stage("Comparing faulty and fault-free runs")
    return diagnose(engine, policy, k)


def require_delay(k: int | None) -> None:
    if k is not None and (not isinstance(k, int) or k < 0):
        raise ModelError(f"A delay is a whole number of steps, 0 or more, not {k}.")


def diagnose(engine: Engine, policy: Policy, k: int | None) -> Diagnosis:
    results = {name: engine.diagnose(policy, name, k) for name in engine.project.fault_types}
    size = engine.size
    return Diagnosis(
        fault_types=results, k=k, deadlocks=size.deadlocks, deadlock_count=size.deadlock_count, states=size.states
    )
