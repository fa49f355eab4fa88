"""A simulation in words."""

from bisect import bisect_left
from collections.abc import Sequence

from desgui.explain.simulation.frames import Frame, Recording
from desgui.formats.native.trace import Log, Trace
from desgui.model import EPSILON_TEXT, EventKind, Project
from desgui.model.names import counted, listed

_MOST_SENSORS_NAMED = 5
_MOST_EVENTS_IN_TITLE = 6


def event_text(event: str | None) -> str:
    return EPSILON_TEXT if event is None else event


def kind_of(project: Project, event: str | None) -> EventKind:
    known = None if event is None else project.event_named.get(event)
    return known.kind if known else EventKind.UNOBSERVABLE


def fate(project: Project, event: str | None, seen: bool) -> str:
    """What becomes of an event, in a word."""
    kinds = {EventKind.OBSERVABLE: "missed", EventKind.UNOBSERVABLE: "silent", EventKind.FAULT: "fault"}
    return "seen" if seen else kinds[kind_of(project, event)]


def narration(project: Project, recording: Recording, column: int) -> str:
    """What has just happened, and what the observer made of it."""
    frame = recording.frames[column]
    if column == 0:
        if frame.moment is None:
            return "Nothing is read yet."
        return (
            "Each plant is at its start."
            if frame.moment.place.parts[1:]
            else f"The plant starts in {frame.moment.place.name}."
        )
    before = recording.frames[column - 1]
    if recording.twin and not frame.seen:
        runs = (("faulty", recording.frames), ("fault-free", recording.twin))
        moved = [(name, run[column]) for name, run in runs if run[column].step != run[column - 1].step]
        return " ".join(f"The {name} run takes {event_text(each.event)}, unseen." for name, each in moved)
    name = event_text(frame.event)
    sentence = {
        "seen": f"Both runs show {name}." if recording.twin else f"{name} was seen.",
        "missed": f"{name} was missed: its sensor is off.",
        "silent": f"{name} went unseen: it has no sensor.",
        "fault": f"The fault {name} happened, unseen.",
    }[fate(project, frame.event, frame.seen)]
    if frame.observer_state == before.observer_state:
        return sentence
    changes = (("on", frame.watch - before.watch), ("off", before.watch - frame.watch))
    switches = "; ".join(f"{listed(sorted(names), _MOST_SENSORS_NAMED)} {how}" for how, names in changes if names)
    return f"{sentence} The observer goes to {frame.observer_state}{switches and ': '}{switches}."


def source_title(source: object) -> str:
    if isinstance(source, Log):
        return f"Log of {counted(len(source.events), 'event')}"
    steps = source.steps[1:] if isinstance(source, Trace) else ()
    last = " ".join(event_text(step.event) for step in steps[-_MOST_EVENTS_IN_TITLE:])
    return f"{counted(len(steps), 'step')}: {'… ' * (len(steps) > _MOST_EVENTS_IN_TITLE)}{last}".rstrip(": ")


def edit_notice(source: object, recording: Recording, *, edited: bool) -> str:
    """How much of a trace or a log the recording holds; empty if there is nothing to tell."""
    if isinstance(source, Log):
        what, whole = "log", counted(len(source.events), "event")
    elif isinstance(source, Trace) and source.steps[1:]:
        what, whole = "run", counted(len(source.steps) - 1, "step")
    else:
        return recording.problem
    news = "The model has changed. " * edited
    if not recording.problem:
        return news and f"{news}The {what} of {whole} is still valid, and was diagnosed again."
    undo = " Undo the edit to get the rest back." * edited
    return f"{news}Kept {recording.frames[-1].step:,} of the {what}'s {whole}. {recording.problem}{undo}"


def replay_notice(recording: Recording) -> str:
    """What a witness, a cycle or a log on view is."""
    if recording.frames[0].moment is None:
        return "A log has only recorded events, so the true state is unknown. The plant shows where it may be."
    if recording.twin:
        span = " for ever, repeating from ↻" if recording.laps else ", so there is no alarm yet"
        return f"These two runs look alike to the observer{span}. Press Play, or → to step."
    return "The costliest cycle starts at ↻ and repeats. Press Play, or → to step."


def alarm_frame(frames: Sequence[Frame], column: int, fault_type: str) -> Frame | None:
    """The frame in which the type became certain, if it is by `column`."""
    first = bisect_left(frames, True, hi=column + 1, key=lambda frame: frame.is_certain(fault_type))
    return frames[first] if first <= column else None


def delay_text(frames: Sequence[Frame], column: int, fault_type: str, k: int | None) -> str:
    """The steps since the fault, against k."""
    frame, alarm = frames[column], alarm_frame(frames, column, fault_type)
    if frame.moment is None:
        return f"Alarm after {counted(alarm.step, 'event')}." if alarm else "No alarm so far."
    since = (alarm or frame).since_fault(fault_type)
    if since is None:
        return "In truth it has not happened."
    if alarm:
        against = "" if k is None else f": {'within' if since <= k else 'later than'} k = {k}"
        return f"Alarm {counted(since, 'step')} after the fault{against}."
    against = "" if k is None else f", of k = {k}" if since < k else f": overdue for k = {k}"
    return f"{counted(since, 'step')} since the fault{against}."


def cost_text(project: Project, frame: Frame) -> str:
    now = f"Cost {sum(project.event_named[name].cost for name in frame.watch)} a step"
    if frame.moment is None or not frame.step:
        return f"{now}."
    total = frame.moment.cost
    return f"{now}. So far {total}, or {round(float(total / frame.step), 2):g} on average."
