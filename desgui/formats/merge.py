"""Several files to one project, saying where they disagree."""

from collections.abc import Iterable
from dataclasses import replace

from desgui.formats.common.source import Contents, Source
from desgui.model import Clock, Event, EventKind, Observer, Plant, Project
from desgui.model.names import listed, unused_name
from desgui.model.shared_sensors import with_direct_sensors

_OPEN_PROJECT = "the project"


class Merger:
    """Collects files. What the project that it starts from says of an event stands, unless a file makes it a fault."""

    def __init__(self, into: Project | None) -> None:
        start = into or Project()
        self._events = dict(start.event_named)
        self._plants = list(start.plants)
        self._observers = list(start.observers)
        self._note = start.note
        self._typeset = start.typeset
        self._schema = start.schema
        self._clocks = {clock.fault_type: clock for clock in start.clocks}
        # Who stated each fault type's clock, and each event's kind and cost.
        self._clock_from = dict.fromkeys((*start.fault_types, *self._clocks), _OPEN_PROJECT)
        self._kind_from = dict.fromkeys(self._events, _OPEN_PROJECT)
        self._cost_from = dict.fromkeys(self._events, _OPEN_PROJECT)

    def project(self) -> Project:
        return Project(
            tuple(self._events.values()),
            tuple(self._plants),
            tuple(self._observers),
            clocks=tuple(self._clocks.values()),
            typeset=self._typeset,
            note=self._note,
            schema=self._schema,
        )

    def add(self, source: Source, contents: Contents, *, copies: bool = False) -> None:
        """`copies` says that the file's plants are there only to accompany its observers."""
        project = contents.project
        self._merge_clocks(source, project, copies=copies)
        for event in project.events:
            merged = self._events.setdefault(event.name, event)
            if event.name not in contents.assumed:
                merged = self._merge_kind(source, merged, event)
            if event.name in contents.priced:
                merged = self._merge_cost(source, merged, event)
            self._events[event.name] = self._merge_rest(source, merged, event)
        self._redirect_sensors(source)
        self._schema = self._schema or project.schema
        earlier = tuple(self._plants)
        if not earlier:
            self._typeset &= project.typeset
        taken = {plant.name for plant in earlier}
        for plant in project.plants:
            if any((copies or plant.name == other.name) and _same_behaviour(plant, other) for other in earlier):
                if not copies:
                    source.note(f"The plant “{plant.name}” is already in the project and was not added again.")
                continue
            name = unused_name(plant.name, taken)
            if name != plant.name:
                source.note(f"There is already a plant “{plant.name}”, so this one is called “{name}”.")
            if copies and earlier and plant.included:
                source.note(f"The observer was made for another plant, “{name}”, which is left out of the system.")
                plant = replace(plant, included=False)
            taken.add(name)
            self._plants.append(plant if name == plant.name else replace(plant, name=name))
        self.append_observers([observer for observer in project.observers if observer not in self._observers])
        if project.note not in self._note:
            self._note = f"{self._note}\n\n{project.note}" if self._note else project.note

    def append_observers(self, observers: Iterable[Observer]) -> None:
        taken = {observer.name for observer in self._observers}
        for observer in observers:
            name = unused_name(observer.name, taken)
            taken.add(name)
            self._observers.append(replace(observer, name=name))

    def _merge_clocks(self, source: Source, project: Project, *, copies: bool) -> None:
        known_types = {event.type_name for event in self._events.values()}
        for clock in project.clocks:
            name = clock.fault_type
            other = self._clock_from.get(name) or ("the plant's file" if copies and name in known_types else None)
            if other is None:
                self._clocks[name], self._clock_from[name] = clock, source.name
            elif clock != (kept := self._clocks.get(name, Clock(name))):
                here, there = _counted_steps(clock), _counted_steps(kept)
                source.note(f"Fault type “{name}” counts {here} here but {there} in {other}, which is kept.")

    def _redirect_sensors(self, source: Source) -> None:
        for event in with_direct_sensors(self._events.values()):
            if (old := self._events[event.name]) != event:
                source.note(
                    f"Event “{event.name}” is seen as “{old.seen_as}”, which has no sensor of its own once the files "
                    f"are put together. It is taken as seen by the sensor “{event.sensor}”."
                )
                self._events[event.name] = event

    def _merge_kind(self, source: Source, old: Event, new: Event) -> Event:
        other = self._kind_from.get(new.name)
        kinds = {old.kind, new.kind}
        # Between files the safer claim wins: a sensor that one of them denies is not relied on.
        takes_new = (
            other is None
            or (new.kind is EventKind.FAULT and old.kind is not EventKind.FAULT)
            or (old.kind is EventKind.OBSERVABLE and new.kind is EventKind.UNOBSERVABLE and other != _OPEN_PROJECT)
        )
        merged = replace(old, kind=new.kind, fault_type=new.fault_type) if takes_new else old
        if takes_new:
            self._kind_from[new.name] = source.name
        # A fault is unobservable, and most formats can say no more than that.
        agreed = _described(old) == _described(new) or kinds == {EventKind.FAULT, EventKind.UNOBSERVABLE}
        if other is not None and not agreed:
            source.note(_disagreement(new, _described(new), _described(old), other, _described(merged)))
        return merged

    def _merge_cost(self, source: Source, old: Event, new: Event) -> Event:
        if new.name not in self._cost_from:
            self._cost_from[new.name] = source.name
            return replace(old, cost=new.cost)
        if old.cost != new.cost and old.kind is new.kind is EventKind.OBSERVABLE:
            other = self._cost_from[new.name]
            source.note(f"Event “{new.name}” costs {new.cost} here but {old.cost} in {other}, which is kept.")
        return old

    @staticmethod
    def _merge_rest(source: Source, old: Event, new: Event) -> Event:
        if old.seen_as is None and new.seen_as is not None:
            old = replace(old, seen_as=new.seen_as)
            source.note(f"Event “{new.name}” had a sensor of its own, and is now seen as “{new.seen_as}”.")
        elif new.seen_as not in (None, old.seen_as):
            here, there = (f"seen as “{event.seen_as}”" for event in (new, old))
            source.note(_disagreement(new, here, there, "what was read before", there))
        if old.controllable is None and new.controllable is not None:
            old = replace(old, controllable=new.controllable)
        elif new.controllable not in (None, old.controllable):
            here, there = ("controllable" if event.controllable else "uncontrollable" for event in (new, old))
            source.note(_disagreement(new, here, there, "what was read before", there))
        return replace(old, note=new.note) if new.note and not old.note else old


def _described(event: Event) -> str:
    return f"a fault of type “{event.type_name}”" if event.kind is EventKind.FAULT else event.kind.value


def _counted_steps(clock: Clock) -> str:
    steps = "the steps of its own plants" if clock.local else "every step"
    return f"{steps} except {listed(sorted(clock.ignore))}" if clock.ignore else steps


def _disagreement(event: Event, here: str, there: str, other: str, taken: str) -> str:
    return f"The files disagree: event “{event.name}” is {here} here but {there} in {other}. It is taken as {taken}."


def _same_behaviour(one: Plant, other: Plant) -> bool:
    return (
        len(one.transitions) == len(other.transitions)
        and {(s.name, s.initial) for s in one.states} == {(s.name, s.initial) for s in other.states}
        and set(one.transitions) == set(other.transitions)
        and one.events == other.events
    )
