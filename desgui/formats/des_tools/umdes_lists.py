"""The files that accompany an `.fsm`: `.uo` lists unobservable events, and `.ft` groups faults into types."""

import re
from collections.abc import Iterator

from desgui.formats.common.side_files import known_events, with_fault_types
from desgui.formats.common.source import Source, quoted
from desgui.model import Project


def amend(source: Source, project: Project) -> Project:
    if source.extension == ".ft":
        return with_fault_types(source, project, _fault_types(source, project))
    return project.with_hidden(
        known_events(source, project, [n for _, names in _lines(source, project) for n in names])
    )


def _fault_types(source: Source, project: Project) -> dict[str, str]:
    """The syntax of these files varies, so the plant decides: on each line, the name that is no event is the type."""
    types: dict[str, str] = {}
    heading = None
    for number, names in _lines(source, project):
        events = [name for name in names if name in project.event_named]
        others = [name for name in names if name not in project.event_named]
        if len(others) > 1 or (not others and len(events) > 1 and not heading):
            cause = (
                f"Expected one fault type and events of the plant, such as “F1: f1 f2”, not {quoted(' '.join(names))}."
            )
            raise source.error(cause, number)
        if others:
            heading = None if events else others[0]
            if heading:
                source.note(f"{quoted(heading)} is no event of the plant, and is read as the name of a fault type.")
        for event in events:
            fault_type = others[0] if others else heading or event
            if types.setdefault(event, fault_type) != fault_type:
                raise source.error(f"Event {quoted(event)} is in two fault types.", number)
    if not types:
        raise source.error("The file names no event of the plant.")
    return types


def _lines(source: Source, project: Project) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(source.text.split("\n"), 1):
        fields = [field.strip() for field in line.split("\t")]
        names = [
            name
            for field in fields
            for name in ([field] if field in project.event_named else re.findall(r"[^\s,;:={}]+", field))
        ]
        if names:
            yield number, names
