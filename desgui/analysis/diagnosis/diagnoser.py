"""The diagnoser: an observer whose states also know the estimate, and so when to raise each alarm."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.core.system import System
from desgui.analysis.diagnosis.estimates import Estimate, Estimator
from desgui.analysis.diagnosis.listing import list_system
from desgui.model import Limits, Observer, ProgressHook, Project, State, Transition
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
    nodes = Numbering([(0, estimator.wait(estimator.start(), policy.watch[0]))])
    targets = []
    for memory, estimate in nodes:
        row = {}
        for event in sorted(policy.watch[memory] & estimator.can_fire(estimate)):
            following = policy.after(memory, event)
            row[event] = nodes.add((following, estimator.wait(estimator.see(estimate, event), policy.watch[following])))
        targets.append(row)
        meter.count_states(len(targets))
        meter.tick()
    return Diagnoser(Policy([policy.watch[memory] for memory, _ in nodes], targets), [known for _, known in nodes])


def as_observer(diagnoser: Diagnoser, estimator: Estimator, name: str) -> Observer:
    policy = diagnoser.policy
    states = tuple(
        State(
            str(index),
            initial=index == 0,
            watch=policy.watch[index],
            alarm=estimator.alarms(estimate),
            note=describe(estimator.system, estimate),
        )
        for index, estimate in enumerate(diagnoser.estimates)
    )
    transitions = tuple(
        Transition(str(index), event, str(target))
        for index, row in enumerate(policy.targets)
        for event, target in row.items()
    )
    return Observer(name, states, transitions)


def describe(system: System, estimate: Estimate) -> str:
    lines = []
    for name, split in zip(system.faults, estimate, strict=True):
        for word, states in zip(("Without", "With"), split, strict=True):
            if states:
                lines.append(f"{word} {name}, the plant may be in: {listed(map(system.name, members(states)))}")
    return "\n".join(lines)
