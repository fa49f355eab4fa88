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

_WORK_PER_ESTIMATE = 20


class DiagnoserTooLarge(Exception):
    """It would take more than the `effort` that was allowed."""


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


def determinize(
    estimator: Estimator, policy: Policy, meter: Meter, *, thrifty: bool = False, effort: int | None = None
) -> Diagnoser:
    """If `thrifty`, sensors that cannot fire are switched off, and so are all once no alarm is left to raise."""
    nodes = Numbering([(0, estimator.wait(estimator.start(), policy.watch[0]))])
    watches, targets, work = [], [], 0
    for memory, estimate in nodes:
        firing = policy.watch[memory] & estimator.can_fire(estimate)
        if thrifty and estimator.is_settled(estimate):
            firing = frozenset()
        row = {}
        for event in sorted(firing):
            following = policy.after(memory, event)
            row[event] = nodes.add((following, estimator.wait(estimator.see(estimate, event), policy.watch[following])))
        watches.append(firing if thrifty else policy.watch[memory])
        targets.append(row)
        meter.count_states(len(targets))
        meter.tick()
        work += (len(row) + 1) * (_WORK_PER_ESTIMATE + sum(states.bit_count() for states in estimate[0]))
        if effort is not None and work > effort:
            raise DiagnoserTooLarge
    estimates = [estimator.wait(estimate, watch) for (_, estimate), watch in zip(nodes, watches, strict=True)]
    return Diagnoser(Policy(watches, targets), estimates)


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
