"""Applying a file that only describes events to the plants that were opened with it."""

from collections.abc import Collection, Mapping

from desgui.formats.common.source import Source, quoted
from desgui.model import EventKind, Project
from desgui.model.names import listed


def known_events(source: Source, project: Project, names: Collection[str]) -> list[str]:
    """Those of `names` that the project has. If it has none of them, the file belongs to another plant."""
    known = [name for name in names if name in project.event_named]
    missing = listed(quoted(name) for name in names if name not in project.event_named)
    if names and not known:
        raise source.error(f"The plant has none of the events that this file names: {missing}.")
    if len(known) < len(names):
        source.note(f"Events that no plant has were passed over: {missing}.")
    return known


def with_fault_types(source: Source, project: Project, types: Mapping[str, str]) -> Project:
    """Make each event a fault of its type."""
    known = known_events(source, project, types)
    for name in known:
        event = project.event_named[name]
        if event.kind is EventKind.OBSERVABLE:
            source.note(f"Event {quoted(name)} is observable in the plant. As a fault it is now unobservable.")
        elif event.type_name not in (None, types[name]):
            source.note(f"The fault {quoted(name)} was of type “{event.type_name}” and is now of type “{types[name]}”.")
    return project.with_faults({name: types[name] for name in known})
