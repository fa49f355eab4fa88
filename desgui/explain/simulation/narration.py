"""A simulation in words."""

from bisect import bisect_left
from collections.abc import Sequence
from pathlib import PurePath

from desgui.analysis.core.runs import Witness
from desgui.analysis.diagnosis.cost import Cost
from desgui.explain.clocks import steps_text
from desgui.explain.simulation.advice import look_alike_text
from desgui.explain.simulation.frames import Frame, Recording
from desgui.explain.simulation.log_frames import Log
from desgui.explain.simulation.recorder import Source
from desgui.formats.native.trace import Game, Trace
from desgui.model import EventKind, Project
from desgui.model.events import event_text
from desgui.model.names import counted, listed, word_text

_MOST_SENSORS_NAMED = 5
_MOST_EVENTS_IN_TITLE = 6


def kind_of(project: Project, event: str | None) -> EventKind:
    known = None if event is None else project.event_named.get(event)
    return known.kind if known else EventKind.UNOBSERVABLE


def fate(project: Project, event: str | None, seen: bool) -> str:
    """What becomes of an event, in a word."""
    kinds = {EventKind.OBSERVABLE: "missed", EventKind.UNOBSERVABLE: "silent", EventKind.FAULT: "fault"}
    return "seen" if seen else kinds[kind_of(project, event)]


def seen_as(project: Project, event: str | None) -> str:
    """To follow the word "seen"; empty unless the event shares another's sensor."""
    sensor = project.sensor_of.get(event, event)
    return "" if sensor == event else f" as {sensor}"


def clocked_types(project: Project) -> list[str]:
    """The fault types for which some steps do not count."""
    return [name for name in project.fault_types if not project.clock(name).counts_every_step]


def narration(project: Project, recording: Recording, column: int) -> str:
    """What has just happened, and what the observer made of it."""
    frame = recording.frames[column]
    if column == 0:
        if frame.moment is None:
            return "Nothing has been seen yet."
        place = frame.moment.place
        return "Each plant is at its start." if len(place.parts) > 1 else f"The plant starts in {place.name}."
    before = recording.frames[column - 1]
    if recording.twin and not frame.seen:
        runs = (("faulty", recording.frames), ("fault-free", recording.twin))
        moved = [(name, run[column]) for name, run in runs if run[column].step != run[column - 1].step]
        return " ".join(f"The {name} run takes {event_text(each.event)}, unseen." for name, each in moved)
    name, sensor = event_text(frame.event), project.sensor_of.get(frame.event)
    shared = sensor not in (None, frame.event)
    sentences = [
        {
            "seen": f"Both runs show {sensor}" if recording.twin else f"{name} was seen{seen_as(project, frame.event)}",
            "missed": f"{name} was missed: its sensor{f' {sensor}' if shared else ''} is off",
            "silent": f"{name} went unseen: it has no sensor",
            "fault": f"The fault {name} happened, unseen",
        }[fate(project, frame.event, frame.seen)]
        + _at(frame)
    ]
    if off_clock := [t for t in project.fault_types if before.since_fault(t) is not None and not frame.counts_for(t)]:
        sentences.append(f"It does not count for {listed(off_clock, 3)}")
    if frame.observer_state != before.observer_state:
        changes = (("on", frame.watch - before.watch), ("off", before.watch - frame.watch))
        switches = "; ".join(f"{listed(sorted(names), _MOST_SENSORS_NAMED)} {how}" for how, names in changes if names)
        sentences.append(f"The observer goes to {frame.observer_state}" + (f": {switches}" if switches else ""))
    return f"{'. '.join(sentences)}."


def source_title(source: Source | None) -> str:
    if isinstance(source, Log):
        return f"Log {PurePath(source.file).name}" if source.file else "Typed log"
    if isinstance(source, Game):
        what, events = f"Game of {counted(len(source.history), 'turn')}", [saw for _, saw in source.history]
        return _with_last(what, events)
    steps = source.steps[1:] if isinstance(source, Trace) else ()
    return _with_last(counted(len(steps), "step"), [step.event for step in steps])


def _with_last(what: str, events: Sequence[str | None]) -> str:
    gap = "… " if len(events) > _MOST_EVENTS_IN_TITLE else ""
    return f"{what}: {gap}{word_text(events[-_MOST_EVENTS_IN_TITLE:])}" if events else what


def edit_notice(source: Source | None, recording: Recording, *, edited: bool) -> str:
    """How much of a trace, a log or a game the recording holds; empty if there is nothing to tell."""
    kept, problem = recording.frames[-1].step, recording.problem
    if isinstance(source, Log | Game):
        what, held = "log" if isinstance(source, Log) else "game", f"Stopped after {counted(kept, 'event')}."
    elif isinstance(source, Trace) and len(source.steps) > 1:
        whole = counted(len(source.steps) - 1, "step")
        what, held = f"run of {whole}", f"Kept {kept:,} of the run's {whole}."
    else:
        return str(problem or "")
    sentences = ["The model has changed."] if edited else []
    if problem:
        sentences += [held, str(problem)] if kept or isinstance(source, Trace) else [str(problem)]
    if edited:
        sentences.append("Undo the edit to get the rest back." if problem else f"The {what} is still valid.")
    return " ".join([*sentences, *recording.notes])


def replay_notice(source: Source | None, recording: Recording, *, defeat: bool = False) -> str:
    """What a witness, a cycle or a log on view is. A `defeat` is the witness that ends a game."""
    if isinstance(source, Log):
        return "A log has only recorded events, so the true state is unknown. The plant shows where it may be."
    if defeat and isinstance(source, Witness):
        return f"The plant wins. {look_alike_text(source)} Press Play to watch them."
    if not isinstance(source, Cost):
        span = " for ever, repeating from ↻" if recording.laps else ", so there is no alarm yet"
        what = f"These two runs look alike to the observer{span}."
    elif source.exact:
        what = "The costliest cycle starts at ↻ and repeats."
    else:
        what = (
            f"This cycle starts at ↻ and costs {source.mean_at_least} a step. "
            f"Another may cost more, but none more than {source.mean_cost}."
        )
    return f"{what} Press Play, or → to step."


def alarm_frame(frames: Sequence[Frame], column: int, fault_type: str) -> Frame | None:
    """The frame in which the type became certain, if it is by `column`."""
    first = bisect_left(frames, True, hi=column + 1, key=lambda frame: frame.is_certain(fault_type))
    return frames[first] if first <= column else None


def delay_text(project: Project, frames: Sequence[Frame], column: int, fault_type: str, k: int | None) -> str:
    """The counted steps since the fault, against k."""
    frame, alarm = frames[column], alarm_frame(frames, column, fault_type)
    if frame.moment is None:
        return f"Alarm after {counted(alarm.step, 'event')}{_at(alarm)}." if alarm else "No alarm so far."
    since = (alarm or frame).since_fault(fault_type)
    if since is None:
        return "In truth it has not happened."
    steps = steps_text(since, project, fault_type)
    if alarm:
        against = "" if k is None else f": {'within' if since <= k else 'later than'} k = {k}"
        return f"Alarm {steps} after the fault{against}."
    against = "" if k is None else f", of k = {k}" if since < k else f": overdue for k = {k}"
    return f"{steps} since the fault{against}."


def _at(frame: Frame) -> str:
    return f", at {frame.time}" if frame.time else ""


def cost_text(project: Project, frame: Frame) -> str:
    now = f"Cost {sum(project.event_named[name].cost for name in frame.watch)} a step"
    if frame.moment is None or not frame.step:
        return f"{now}."
    total = frame.moment.cost
    return f"{now}. So far {total}, or {round(float(total / frame.step), 2):g} on average."
