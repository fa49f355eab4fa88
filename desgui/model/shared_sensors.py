"""The rules for events that share a sensor: `seen_as` names an event that has a sensor of its own."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from desgui.model.events import Event, EventKind

_PIECE = re.compile(r"(.+?)\.\{.*\}")


def unsplit_name(name: str) -> str | None:
    """The event of which Supremica has made this piece by a guard: "a" for "a.{x==0}"."""
    match = _PIECE.fullmatch(name) if name.endswith("}") else None
    return match[1] if match else None


def why_no_sensor(name: str, events: Mapping[str, Event]) -> str | None:
    """Why it cannot be watched, in words that follow its name; None if it can."""
    event = events.get(name)
    if event is None:
        return "is not an event of the project"
    if event.sensor is None:
        return "is a fault and has no sensor" if event.kind is EventKind.FAULT else "is unobservable"
    return None if event.sensor == name else f"has no sensor of its own and is seen as “{event.sensor}”"


def sharing_problem(event: Event, events: Mapping[str, Event]) -> str | None:
    """What is wrong with the event's `seen_as`, as a message. It has no effect on an event that is not observable."""
    if not event.seen_as or (event.sensor is None and event.seen_as in events):
        return None
    if event.seen_as == event.name:
        cause: str | None = "is the event itself. Leave “seen as” out to give it a sensor of its own"
    else:
        cause = why_no_sensor(event.seen_as, events)
    return cause and f"Event “{event.name}” is seen as “{event.seen_as}”, which {cause}."


def regrouped(before: Mapping[str, Event], after: Mapping[str, Event]) -> tuple[tuple[Event, ...], dict[str, str]]:
    """The events `after` an edit, mended, and the new names of sensors by their old ones.

    Where the event that names a sensor becomes unobservable, the sensor is gone for all that share it. Where it is
    deleted or becomes a fault, the next of them takes the sensor over."""
    heirs: dict[str, str] = {}

    def mended(event: Event) -> Event:
        if event.seen_as is None:
            return event
        if event.kind is not EventKind.OBSERVABLE:
            return replace(event, seen_as=None)
        old, new = before.get(event.seen_as), after.get(event.seen_as)
        if old is None or old.sensor is None or (new is not None and new.sensor is not None):
            return event
        if new is not None and new.kind is EventKind.UNOBSERVABLE:
            return replace(event, kind=EventKind.UNOBSERVABLE, seen_as=None)
        heir = heirs.setdefault(old.name, event.name)
        return replace(event, seen_as=None, cost=old.cost) if heir == event.name else replace(event, seen_as=heir)

    return tuple(map(mended, after.values())), heirs


def with_direct_sensors(events: Iterable[Event]) -> tuple[Event, ...]:
    """The events, each `seen_as` naming an event that has a sensor. Events that looked alike still do."""
    table = {event.name: event for event in events}
    sensors: dict[str, str] = {}
    direct = []
    for event in table.values():
        sensor = None
        if event.sensor is not None:
            end = _end_of_chain(event.name, table)
            # If the chain ends in no sensor, the first event that leads there stands for the others.
            sensor = sensors.setdefault(end, end if end in table and table[end].sensor else event.name)
        if event.sensor is not None and event.seen_as is not None:
            event = replace(event, seen_as=None if sensor == event.name else sensor)
        direct.append(event)
    return tuple(direct)


def _end_of_chain(name: str, table: dict[str, Event]) -> str:
    chain: dict[str, int] = {}
    while name not in chain:
        chain[name] = len(chain)
        if name in table:
            name = table[name].sensor or name
    return min(list(chain)[chain[name] :])
