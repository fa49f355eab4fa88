"""Events that share a sensor, as files state it or leave it to be found."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from desgui.formats.common.source import quoted
from desgui.model import Event

_PIECE = re.compile(r"(.+?)\.\{.*\}")


def unsplit_name(name: str) -> str | None:
    """The event of which Supremica has made this piece by a guard: "a" for "a.{x==0}"."""
    match = _PIECE.fullmatch(name) if name.endswith("}") else None
    return match[1] if match else None


def sensor_problem(event: Event, table: Mapping[str, Event]) -> str | None:
    """What is wrong with the event's `seen_as`, as a message."""
    if event.seen_as is None:
        return None
    other = table.get(event.seen_as)
    if other is None:
        problem = "which is not in the list of events."
    elif event.sensor is None:
        return None
    elif other is event:
        problem = "which is itself. Leave “seen_as” out."
    elif other.sensor is None:
        problem = "which is not observable."
    elif other.seen_as is not None:
        problem = f"which is itself seen as {quoted(other.seen_as)}. Name an event that has a sensor of its own."
    else:
        return None
    return f"Event {quoted(event.name)} is seen as {quoted(event.seen_as)}, {problem}"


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
