"""Events that share a sensor, where several sources or several edits have had their say."""

from collections.abc import Iterable
from dataclasses import replace

from desgui.model import Event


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
