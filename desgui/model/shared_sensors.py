"""Keeping `seen_as` right when the event that names a shared sensor changes."""

from collections.abc import Mapping
from dataclasses import replace

from desgui.model.events import Event, EventKind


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
