"""An event as named attributes and back, for tables, DOT, GraphML and networkx."""

import json
import re
from collections.abc import Iterable, Mapping

from desgui.formats.common.builder import PlantBuilder
from desgui.formats.common.costs import saved_cost
from desgui.formats.common.event_table import EventDraft
from desgui.formats.common.source import Source, quoted
from desgui.formats.common.vocabulary import claims, denies_fault, flag, is_placeholder, truth
from desgui.model import Event, EventKind, ModelError, Plant, Project
from desgui.model.shared_sensors import unsplit_name

EVENT_LIST = "desgui_events"
"""The attribute of a whole graph that describes events, as JSON."""

Described = dict[str, str | bool]


def describe_events(project: Project, plant: Plant) -> dict[str, Described]:
    """The attributes of the plant's events, and of those that only name their sensors."""
    names = plant.events.union(project.sensor_of.get(name, name) for name in plant.events)
    undeclared = map(Event, sorted(names - project.event_named.keys()))
    described = {}
    for event in (*(event for event in project.events if event.name in names), *undeclared):
        values = described[event.name] = event_attributes(event)
        if event.name not in plant.events:
            values["in_alphabet"] = False
        if event.type_name:
            clock = project.clock(event.type_name)
            if clock.local:
                values["clock_local"] = True
            if clock.ignore:
                values["clock_ignore"] = as_json(sorted(clock.ignore))
    return described


def event_attributes(event: Event) -> Described:
    values: Described = {"kind": event.kind.value}
    if event.cost != 1:
        values["cost"] = str(event.cost)
    if event.type_name:
        values["fault_type"] = event.type_name
    # A name that looks like a piece of a split event has to say that the sensor is its own.
    if event.sensor and (event.seen_as or unsplit_name(event.name)):
        values["seen_as"] = event.sensor
    if event.controllable is not None:
        values["controllable"] = event.controllable
    return values


def as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def declare_event(source: Source, plant: PlantBuilder, name: str, values: Mapping[str, str], line: int | None) -> None:
    """Put an event in the plant's alphabet, with whatever `values` say about it. Their keys are roles."""
    builder = plant.builder
    draft = builder.event(name) if flag(source, values, "in_alphabet", line) is False else plant.event(name)
    is_fault = False
    for about, value in _claims(source, values, line):
        if about == "fault":
            is_fault = True
        else:
            builder.event(name, **{about: value})
    _read_fault(source, draft, values, line, is_fault=is_fault)
    _read_cost(source, draft, values.get("cost", ""), line)
    if sensor := values.get("seen_as"):
        if draft.seen_as not in (None, sensor):
            raise source.error(f"Event {quoted(name)} is seen as both “{draft.seen_as}” and {quoted(sensor)}.", line)
        draft.seen_as, draft.line = sensor, line
    draft.local |= bool(flag(source, values, "clock_local", line))
    if not is_placeholder(ignored := values.get("clock_ignore", "")):
        draft.ignore, draft.line = draft.ignore.union(_names(source, ignored, line)), line


def declare_event_list(source: Source, plant: PlantBuilder, text: str, line: int | None) -> None:
    try:
        events = {name: {key: str(v) for key, v in values.items()} for name, values in json.loads(text).items()}
    except (ValueError, AttributeError, RecursionError):
        events = None
    if events is None or "" in events:
        raise source.error(f"The attribute “{EVENT_LIST}” is damaged.", line)
    for name, values in events.items():
        declare_event(source, plant, name, values, line)


def _claims(source: Source, values: Mapping[str, str], line: int | None) -> Iterable[tuple[str, bool]]:
    """All that `values` say of being observable, controllable or a fault."""
    kind, observability = values.get("kind", ""), values.get("observability", "")
    if (observable := truth(observability)) is not None:
        yield "observable", observable
    else:
        kind = ",".join(text for text in (kind, observability) if not is_placeholder(text))
    if (of_kind := claims(kind)) is None:
        raise source.error(f"{quoted(kind)} is no kind of event. The kinds: {', '.join(EventKind)}.", line)
    yield from of_kind.items()
    # Many programs have a "type" of their own.
    if (of_type := claims(values.get("type", ""))) is None:
        source.pass_over(f"type = {values['type']}")
    yield from (of_type or {}).items()
    for about in ("observable", "controllable"):
        if (value := flag(source, values, about, line)) is not None:
            yield about, value
        if (value := flag(source, values, f"un{about}", line)) is not None:
            yield about, not value


def _read_fault(
    source: Source, draft: EventDraft, values: Mapping[str, str], line: int | None, *, is_fault: bool
) -> None:
    """A "fault" column holds either yes and no, or the names of types."""
    fault, fault_type = values.get("fault", "").strip(), values.get("fault_type", "")
    is_fault = is_fault or truth(fault) is True
    # "none" or "N" is the name of a type only where the event is said to be a fault.
    if not is_fault:
        fault_type = _type_name(source, fault_type)
        if fault_type and truth(fault) is False and not is_placeholder(fault):
            source.note(f"Event {quoted(draft.name)} is said to be no fault, so its fault type was left out.")
            return
    if not fault_type and truth(fault) is None:
        fault_type = _type_name(source, fault)
    if fault_type or is_fault:
        if fault_type and draft.fault_type not in (None, draft.name, fault_type):
            raise source.error(f"Event {quoted(draft.name)} is given two fault types.", line)
        draft.fault_type = fault_type or draft.fault_type or draft.name
        draft.fault_by_type_alone = not is_fault
    if draft.fault_type and draft.observable:
        source.note(f"Event {quoted(draft.name)} is given as both observable and a fault. It is taken as a fault.")


def _type_name(source: Source, text: str) -> str:
    if is_placeholder(text):
        return ""
    if denies_fault(text):
        source.note(f"As a fault type, {quoted(text)} is read as “no fault”.")
        return ""
    return text


def _read_cost(source: Source, draft: EventDraft, text: str, line: int | None) -> None:
    if is_placeholder(text):
        return
    try:
        cost = saved_cost(text.strip())
    except ModelError as error:
        raise source.error(str(error), line) from None
    if draft.cost not in (None, cost):
        raise source.error(f"Event {quoted(draft.name)} is given two costs, {draft.cost} and {cost}.", line)
    draft.cost = cost


def _names(source: Source, text: str, line: int | None) -> list[str]:
    """A list in JSON, as we write it, or with commas, as people do."""
    if not text.startswith("["):
        return [name for part in re.split("[,;]", text) if (name := part.strip())]
    try:
        return [str(name) for name in json.loads(text)]
    except (ValueError, RecursionError):
        raise source.error(f'{quoted(text)} is no list of events. Write a, b or ["a", "b"].', line) from None
