"""Why one fault type is not detected in time, and which clocks would help."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product

from desgui.analysis.advice.result import Cause, Finding
from desgui.analysis.advice.trials import Trials, Watching
from desgui.analysis.core.answers import in_time
from desgui.analysis.core.composition import Composition
from desgui.analysis.core.runs import Witness
from desgui.model import Clock, Plant, Project

_MOST_ROUNDS = 12
"""Of ignoring the events of one more cycle. A longer list is no advice that anyone could judge."""


def find_cause(trials: Trials, clock: Clock, k: int | None) -> tuple[Finding, Iterator[Clock]]:
    """For a type that fails under its clock. More and more is watched, until it is detected or another clock helps."""
    project, asked = trials.project, trials.diagnose(clock, Watching.AS_ASKED)
    assert asked.witness is not None
    finding = Finding(
        fault_type=clock.fault_type, cause=Cause.DELAY_TOO_SHORT, witness=asked.witness, min_delay=asked.min_delay
    )
    if in_time(trials.diagnose(clock, Watching.ALL_SENSORS).min_delay, k if asked.min_delay is not None else None):
        return replace(finding, cause=Cause.WATCHES_TOO_LITTLE), _local_clock(trials, clock, Watching.AS_ASKED)
    if asked.min_delay is not None:
        return finding, _local_clock(trials, clock, Watching.AS_ASKED)

    hopeless = trials.diagnose(clock, Watching.ALL_EVENTS).min_delay is None
    for watching in (Watching.ALL_SENSORS, Watching.ALL_EVENTS) if hopeless else (Watching.ALL_SENSORS,):
        witness = trials.diagnose(clock, watching).witness
        assert witness is not None
        finding = replace(finding, witness=witness, hopeless=hopeless)
        clocks = _helpful_clocks(trials, clock, watching)
        if first := next(clocks, None):
            return _outrun(project, finding, first.ignore - clock.ignore), chain([first], clocks)
    if _rests_on_deadlock(project, finding.witness):
        return replace(finding, cause=Cause.DEADLOCK), iter(())
    cause = Cause.INDISTINGUISHABLE if hopeless else Cause.SENSOR_MISSING
    return replace(finding, cause=cause, stalled=_stalled_plants(trials, clock)), iter(())


def _outrun(project: Project, finding: Finding, ignored: frozenset[str]) -> Finding:
    repeated = {step.event for step in finding.witness.faulty.cycle if step.counted} | ignored
    events = tuple(name for name in project.event_named if name in repeated)
    running = [plant.name for plant in project.included_plants if not plant.events.isdisjoint(events)]
    failing = {plant.name for plant in project.failing_plants(finding.fault_type)}
    bystanders = [name for name in running if name not in failing]
    return replace(finding, cause=Cause.OUTRUN, events=events, plants=tuple(bystanders or running))


def _stalled_plants(trials: Trials, clock: Clock) -> tuple[str, ...]:
    """The failing plants, if their local clock leaves a cycle that counts only because they never move again."""
    failing = trials.project.failing_plants(clock.fault_type)
    witness = trials.diagnose(replace(clock, local=True), Watching.ALL_SENSORS).witness
    assert witness is not None
    repeated = {step.event for step in witness.faulty.cycle} - {None}
    if repeated and all(plant.events.isdisjoint(repeated) for plant in failing):
        return tuple(plant.name for plant in failing)
    return ()


def _helpful_clocks(trials: Trials, clock: Clock, watching: Watching) -> Iterator[Clock]:
    """Clocks under which the type is diagnosable: the local one, and one that ignores a few events."""
    local = list(_local_clock(trials, clock, watching))
    yield from local
    starts = [clock] if local or clock.local else [clock, replace(clock, local=True)]
    failing = sorted(trials.project.failing_plants(clock.fault_type), key=lambda plant: len(plant.events))
    for start, plant in product(starts, failing):
        if found := _ignoring_bystanders(trials, start, plant, watching):
            yield found
            return


def _local_clock(trials: Trials, clock: Clock, watching: Watching) -> Iterator[Clock]:
    local = replace(clock, local=True)
    delay, before = (trials.diagnose(each, watching).min_delay for each in (local, clock))
    if delay is not None and (before is None or delay < before):
        yield local


def _ignoring_bystanders(trials: Trials, clock: Clock, failing: Plant, watching: Watching) -> Clock | None:
    """Ignore the events of one hiding cycle after another, but none that can change the failing plant's state.

    As a last resort it is enough that they leave it where it is on that cycle, as a button does in a composed plant."""
    moving = {event for source, event, target in failing.transitions if source != target}
    index = trials.project.included_plants.index(failing)
    for _ in range(_MOST_ROUNDS):
        result = trials.diagnose(clock, watching)
        if result.min_delay is not None:
            return clock
        assert result.witness is not None
        cycle = result.witness.faulty.cycle
        events = {step.event for step in cycle if step.counted}
        stands_still = watching is Watching.ALL_EVENTS and len({step.to.parts[index] for step in cycle}) == 1
        if None in events or not events.isdisjoint(clock.ignore) or not (stands_still or moving.isdisjoint(events)):
            return None
        clock = replace(clock, ignore=clock.ignore.union(filter(None, events)))
    return None


def _rests_on_deadlock(project: Project, witness: Witness) -> bool:
    return next(Composition(project.included_plants).steps(witness.faulty.cycle[0].to.parts), None) is None
