"""The diagnoser: an observer whose states also know the estimate, and so when to raise each alarm."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.estimates import Estimate, Estimator
from desgui.analysis.diagnosis.estimating import open_estimator
from desgui.analysis.diagnosis.listing import list_system
from desgui.model import Limits, Observer, ProgressHook, Project
from desgui.model.names import listed


@dataclass(frozen=True)
class Diagnoser:
    policy: Policy
    estimates: Sequence[Estimate]
    """For each state, where the plant may be while the observer waits there."""


def build_diagnoser(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Observer:
    """The diagnoser under an observer, by the subset construction, which can be exponential.

    Each state's `alarm` lists the types that are certain, and its `note` spells out the estimate."""
    meter = Meter(limits, progress)
    estimator = Estimator(list_system(project, meter, "the diagnoser"))
    policy = resolve_policy(project, observer, sensors)
    meter.stage("Building the diagnoser")
    return as_observer(determinize(estimator, policy, meter), estimator, "Diagnoser")


def determinize(estimator: Estimator, policy: Policy, meter: Meter) -> Diagnoser:
    def outcomes(estimate: Estimate, watch: Sensors) -> Iterator[tuple[str, Estimate]]:
        return ((sensor, estimator.see(estimate, sensor)) for sensor in sorted(watch & estimator.can_fire(estimate)))

    split, estimates = policy.split(estimator.start(), estimator.wait, outcomes, meter)
    return Diagnoser(replace(split, alarms=list(map(estimator.alarms, estimates))), estimates)


def as_observer(diagnoser: Diagnoser, estimator: Estimator, name: str) -> Observer:
    return diagnoser.policy.as_observer(name, lambda state: _describe(estimator.system, diagnoser.estimates[state]))


def with_alarms(project: Project, policy: Policy, meter: Meter) -> Policy:
    """For a system of any size. It watches the same sets on every run, and raises the alarms of its diagnoser.

    Once all alarms are raised, the estimate is dropped: it is None."""
    estimator, every_type = open_estimator(project, meter), frozenset(project.fault_types)

    def wait(estimate: Hashable, watch: Sensors) -> Hashable:
        is_over = estimate is None or estimator.alarms(estimate) == every_type
        return None if is_over else estimator.wait(estimate, watch)

    def outcomes(estimate: Hashable, watch: Sensors) -> Iterator[tuple[str, Hashable]]:
        for sensor in sorted(watch):
            if estimate is None:
                yield sensor, None
            elif estimator.is_possible(seen := estimator.see(estimate, sensor)):
                yield sensor, seen

    meter.stage("Building the diagnoser")
    split, estimates = policy.split(estimator.start(), wait, outcomes, meter)
    return replace(split, alarms=[every_type if known is None else estimator.alarms(known) for known in estimates])


def _describe(system: System, estimate: Estimate) -> str:
    lines = []
    for name, split in zip(system.faults, estimate, strict=True):
        for word, states in zip(("Without", "With"), split, strict=True):
            if states:
                lines.append(f"{word} {name}, the plant may be in: {listed(map(system.name, members(states)))}")
    return "\n".join(lines)
