"""Whether the alarms drawn in an observer's states are right."""

from collections.abc import Mapping
from dataclasses import dataclass

from desgui.analysis.core.answers import TypeAlarms, longest_delay
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.diagnosis.diagnosability import require_delay
from desgui.analysis.diagnosis.engine import open_engine
from desgui.model import Limits, Observer, ProgressHook, Project


@dataclass(frozen=True, slots=True, kw_only=True)
class AlarmCheck:
    fault_types: Mapping[str, TypeAlarms]
    k: int | None = None

    @property
    def right(self) -> bool:
        return all(result.right for result in self.fault_types.values())

    @property
    def min_delay(self) -> int | None:
        return longest_delay(result.min_delay for result in self.fault_types.values())


def check_alarms(
    project: Project,
    observer: Observer | str,
    k: int | None = None,
    *,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> AlarmCheck:
    """For each fault type: whether an alarm can be false, and how long the first one can take."""
    require_delay(k)
    meter = Meter(limits, progress)
    engine = open_engine(project, meter)
    policy = resolve_policy(project, observer)
    meter.stage("Checking the alarms")
    return AlarmCheck(fault_types={name: engine.check_alarms(policy, name, k) for name in project.fault_types}, k=k)
