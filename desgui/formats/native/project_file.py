"""Our own format: `.desgui` projects and exported observers."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from desgui.formats.common.costs import saved_cost
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.native.json_reading import JsonPath, line_of
from desgui.formats.native.project_records import AutomatonRecord, EventRecord, ProjectRecord, parse
from desgui.model import (
    Automaton,
    Clock,
    EdgeShape,
    Event,
    EventKind,
    FormatError,
    ModelError,
    Observer,
    Plant,
    Project,
    State,
    TextNote,
    Transition,
)
from desgui.model.shared_sensors import sharing_problem, with_direct_sensors

_to_json = json.JSONEncoder(ensure_ascii=False).encode


def loads(data: bytes, file: str | None = None) -> Project:
    """Read a project file. With no report to mention them in, unknown keys are an error."""
    source = Source(data, file)
    record, unknown_keys = parse(source)
    if unknown_keys:
        raise unknown_keys
    return _Loader(source, record).project()


def read(source: Source) -> Contents:
    record, unknown_keys = parse(source)
    project = _Loader(source, record).project()
    if unknown_keys:
        source.note(f"{unknown_keys.cause} They were passed over; the first is on line {unknown_keys.line}.")
    if record.version < _version(project):
        source.note('The file uses “seen_as” or “fault_types”, which were read. It should say "version": 2.')
    for clock in project.clocks:
        if clock.fault_type not in project.fault_types:
            source.note(f"“fault_types” names {quoted(clock.fault_type)}, but no event is a fault of that type.")
    names = frozenset(project.event_named)
    if record.events is None:
        if names:
            source.note("The file has no list of events, so all are taken as observable.")
        return Contents(project, assumed=names, complete=not unknown_keys)
    return Contents(project, priced=names, complete=not unknown_keys)


def write(project: Project, notes: list[str]) -> bytes:
    return dumps(project)


def dumps(project: Project) -> bytes:
    """The file's bytes: always the same for the same project, with one state or transition a line."""
    project = _loadable(project)
    parts = [f'  "format": "desgui", "version": {_version(project)}']
    if project.schema:
        parts.append(f'  "$schema": {_to_json(project.schema)}')
    if project.note:
        parts.append(f'  "note": {_to_json(project.note)}')
    if not project.typeset:
        parts.append('  "typeset": false')
    parts.append(_block("events", map(_event_line, project.events), "  "))
    if project.clocks:
        parts.append(_block("fault_types", map(_clock_line, project.clocks), "  "))
    parts.append(_block("plants", map(_automaton_text, project.plants), "  "))
    parts.append(_block("observers", map(_automaton_text, project.observers), "  "))
    return ("{\n" + ",\n".join(parts) + "\n}\n").encode(errors="backslashreplace")


def _version(project: Project) -> int:
    """The oldest version whose reader gives the right answers."""
    shares_sensors = any(name != sensor for name, sensor in project.sensor_of.items())
    return 2 if shares_sensors or project.clocks else 1


def _loadable(project: Project) -> Project:
    """Whatever is saved must open again, so what the reader would refuse in the event table is put right."""
    named = {event.seen_as for event in project.events if event.seen_as}
    named.update(*(automaton.events for automaton in project.automata), *(clock.ignore for clock in project.clocks))
    named.update(*(state.watch for plant in project.plants for state in plant.states if state.watch))
    missing = map(Event, sorted(named - project.event_named.keys()))
    clocks = tuple(clock for clock in project.clocks if not clock.counts_every_step)
    return replace(project, events=with_direct_sensors((*project.events, *missing)), clocks=clocks)


def _block(key: str, items: Iterable[str], indent: str) -> str:
    body = f",\n{indent}  ".join(items)
    return f'{indent}"{key}": [\n{indent}  {body}\n{indent}]' if body else f'{indent}"{key}": []'


def _line(entry: dict[str, Any]) -> str:
    return _to_json({key: value for key, value in entry.items() if value is not None})


def _number(value: float) -> float:
    return int(value) if value == int(value) else float(value)


def _event_line(event: Event) -> str:
    cost = event.cost.numerator if event.cost.denominator == 1 else str(event.cost)
    return _line(
        {
            "name": event.name,
            "kind": event.kind.value,
            "cost": cost if event.sensor == event.name or cost != 1 else None,
            "fault_type": event.fault_type,
            "seen_as": event.seen_as or None,
            "controllable": event.controllable,
            "note": event.note or None,
        }
    )


def _clock_line(clock: Clock) -> str:
    return _line({"name": clock.fault_type, "local": clock.local or None, "ignore": sorted(clock.ignore) or None})


def _text_note_line(note: TextNote) -> str:
    x, y = map(_number, note.position)
    return _line({"text": note.text, "x": x, "y": y})


def _state_line(state: State, watches: bool) -> str:
    x, y = map(_number, state.position) if state.position else (None, None)
    return _line(
        {
            "name": state.name,
            "initial": state.initial or None,
            "marked": state.marked or None,
            "watch": sorted(state.watch) if watches or state.watch else None,
            "alarm": sorted(state.alarm) or None,
            "x": x,
            "y": y,
            "note": state.note or None,
        }
    )


def _edge_line(shape: EdgeShape) -> str:
    return _line(
        {
            "from": shape.source,
            "to": shape.target,
            "via": [list(map(_number, point)) for point in shape.via] or None,
            "loop_angle": None if shape.loop_angle is None else _number(shape.loop_angle),
            "label": shape.label and list(map(_number, shape.label)),
        }
    )


def _automaton_text(automaton: Automaton) -> str:
    indent = " " * 6
    head: dict[str, Any] = {"name": automaton.name}
    if isinstance(automaton, Plant):
        head |= {"included": automaton.included, "alphabet": automaton.alphabet}
    name = cache(_to_json)
    states = (_state_line(state, isinstance(automaton, Observer)) for state in automaton.states)
    transitions = (f'{{"from": {name(s)}, "event": {name(e)}, "to": {name(t)}}}' for s, e, t in automaton.transitions)
    parts = [indent + _to_json(head)[1:-1]]
    if automaton.note:
        parts.append(f'{indent}"note": {_to_json(automaton.note)}')
    parts += [_block("states", states, indent), _block("transitions", transitions, indent)]
    if automaton.shapes:
        parts.append(_block("edges", map(_edge_line, automaton.shapes), indent))
    if automaton.text_notes:
        parts.append(_block("text_notes", map(_text_note_line, automaton.text_notes), indent))
    return "{\n" + ",\n".join(parts) + "\n    }"


class _Loader:
    """Turns records into the model, checking that names are unique and that references lead somewhere."""

    def __init__(self, source: Source, record: ProjectRecord) -> None:
        self._source = source
        self._record = record
        self._events: dict[str, Event] = {}

    def project(self) -> Project:
        record = self._record
        self._require_unique("events", record.events or (), ("events",))
        self._require_unique("fault types", record.fault_types, ("fault_types",))
        self._require_unique("plants", record.plants, ("plants",))
        self._require_unique("observers", record.observers, ("observers",))
        for index, event in enumerate(record.events or ()):
            self._events[event.name] = self._event(event, ("events", index))
        for index, event in enumerate(record.events or ()):
            if problem := sharing_problem(self._events[event.name], self._events):
                raise self._error(problem, ("events", index, "seen_as"))
        plants = tuple(
            Plant(
                **self._automaton(plant, ("plants", index)),
                included=plant.included,
                alphabet=tuple(self._known(name, ("plants", index, "alphabet")) for name in plant.alphabet),
            )
            for index, plant in enumerate(record.plants)
        )
        observers = tuple(
            Observer(**self._automaton(observer, ("observers", index)))
            for index, observer in enumerate(record.observers)
        )
        clocks = tuple(self._clocks())
        events = tuple(self._events.values())
        schema = record.schema if isinstance(record.schema, str) else ""
        return Project(
            events, plants, observers, clocks=clocks, typeset=record.typeset, note=record.note, schema=schema
        )

    def _error(self, cause: str, path: JsonPath) -> FormatError:
        return self._source.error(cause, line_of(self._source.text, path))

    def _require_unique(self, what: str, records: Iterable[Any], path: JsonPath) -> None:
        seen = set()
        for index, record in enumerate(records):
            if record.name in seen:
                raise self._error(f"Two {what} are called {quoted(record.name)}.", (*path, index))
            seen.add(record.name)

    def _known(self, name: str, path: JsonPath) -> str:
        if name not in self._events:
            if self._record.events is not None or not name:
                raise self._error(f"The event {quoted(name)} is not in the list of events.", path)
            self._events[name] = Event(name)
        return self._events[name].name

    def _event(self, record: EventRecord, path: JsonPath) -> Event:
        kind = record.kind if isinstance(record.kind, str) else EventKind.OBSERVABLE
        if record.fault_type and not isinstance(record.kind, str):
            self._source.note(
                f'Event {quoted(record.name)} has a fault type but no "kind": "fault", so it is observable.'
            )
        if kind not in tuple(EventKind):
            cause = f"Event {quoted(record.name)} has the unknown kind {quoted(kind)}."
            raise self._error(f"{cause} The kinds: {', '.join(EventKind)}.", (*path, "kind"))
        try:
            cost = _cost(record.cost)
        except ModelError as error:
            raise self._error(f"Event {quoted(record.name)}: {error}", (*path, "cost")) from None
        return Event(
            record.name,
            EventKind(kind),
            cost=cost,
            fault_type=record.fault_type,
            seen_as=record.seen_as,
            controllable=record.controllable,
            note=record.note,
        )

    def _clocks(self) -> Iterator[Clock]:
        for index, record in enumerate(self._record.fault_types):
            for name in record.ignore:
                if name not in self._events:
                    cause = f"Fault type {quoted(record.name)} ignores {quoted(name)}, which is no event."
                    raise self._error(cause, ("fault_types", index, "ignore"))
            if record.local or record.ignore:
                yield Clock(record.name, local=record.local, ignore=frozenset(record.ignore))

    def _automaton(self, record: AutomatonRecord, path: JsonPath) -> dict[str, Any]:
        self._require_unique(f"states of {quoted(record.name)}", record.states, (*path, "states"))
        states = []
        nothing: frozenset[str] = frozenset()
        for index, state in enumerate(self._source.tracked(record.states, len(record.states))):
            place = (*path, "states", index)
            if (state.x is None) != (state.y is None):
                raise self._error(f"State {quoted(state.name)} needs both “x” and “y”, or neither.", place)
            states.append(
                State(
                    state.name,
                    initial=state.initial,
                    marked=state.marked,
                    position=None if state.x is None or state.y is None else (state.x, state.y),
                    watch=frozenset(self._known(name, place) for name in state.watch) if state.watch else nothing,
                    alarm=frozenset(state.alarm) if state.alarm else nothing,
                    note=state.note,
                )
            )
        shapes = tuple(
            EdgeShape(edge.source, edge.target, via=edge.via, loop_angle=edge.loop_angle, label=edge.label)
            for edge in record.edges
        )
        transitions = self._transitions(record, (*path, "transitions"))
        return {
            "name": record.name,
            "states": tuple(states),
            "transitions": transitions,
            "shapes": shapes,
            "text_notes": tuple(TextNote(note.text, (note.x, note.y)) for note in record.text_notes),
            "note": record.note,
        }

    def _transitions(self, record: AutomatonRecord, path: JsonPath) -> tuple[Transition, ...]:
        # Sharing the strings of states and events keeps a large project small and quick to pickle.
        states = {state.name: state.name for state in record.states}
        events: dict[str | None, str | None] = {None: None}
        transitions = []
        for index, step in enumerate(self._source.tracked(record.transitions, len(record.transitions))):
            if step.event is not None and step.event not in events:
                events[step.event] = self._known(step.event, (*path, index))
            try:
                transitions.append(Transition(states[step.source], events[step.event], states[step.target]))
            except KeyError as error:
                cause = f"A transition names the state {quoted(error.args[0])}, which {quoted(record.name)} lacks."
                raise self._error(cause, (*path, index)) from None
        return tuple(dict.fromkeys(transitions))


def _cost(value: object) -> Fraction:
    if type(value) not in (int, Decimal, str, float):
        raise ModelError('A cost is a number, or a fraction in quotes such as "1/3".')
    return saved_cost(str(value))
