"""A project: the events, and the plants and observers over them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

from desgui.model.automata import Automaton, Observer, Plant
from desgui.model.clocks import Clock
from desgui.model.errors import ModelError
from desgui.model.events import Event, EventKind
from desgui.model.names import listed
from desgui.model.shared_sensors import regrouped, unsplit_name


@dataclass(frozen=True)
class Project:
    events: tuple[Event, ...] = ()
    plants: tuple[Plant, ...] = ()
    observers: tuple[Observer, ...] = ()
    _: KW_ONLY
    clocks: tuple[Clock, ...] = ()
    """For the fault types that do not count every step."""
    typeset: bool = True
    """Whether names such as `q_0` are shown as mathematics."""
    note: str = ""
    schema: str = ""
    """The file's `$schema`, by which text editors find the JSON Schema."""

    @cached_property
    def event_named(self) -> dict[str, Event]:
        return {event.name: event for event in self.events}

    @property
    def automata(self) -> tuple[Automaton, ...]:
        return (*self.plants, *self.observers)

    @property
    def included_plants(self) -> tuple[Plant, ...]:
        return tuple(plant for plant in self.plants if plant.included)

    @property
    def system(self) -> "Project":
        """Without the observers and the plants that are not included."""
        return replace(self, plants=self.included_plants, observers=())

    @cached_property
    def sensors(self) -> tuple[str, ...]:
        """The names of the observable events that have a sensor of their own."""
        return tuple(event.name for event in self.events if event.sensor == event.name)

    @cached_property
    def sensor_of(self) -> dict[str | None, str]:
        """For each observable event, the sensor that reports it."""
        return {event.name: event.sensor for event in self.events if event.sensor is not None}

    @cached_property
    def fault_types(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(event.type_name for event in self.events if event.type_name is not None))

    def fault_events(self, fault_type: str) -> frozenset[str]:
        return frozenset(event.name for event in self.events if event.type_name == fault_type)

    def failing_plants(self, fault_type: str) -> tuple[Plant, ...]:
        """The included plants that take part in a fault of the type."""
        faults = self.fault_events(fault_type)
        return tuple(plant for plant in self.included_plants if not faults.isdisjoint(plant.events))

    def clock(self, fault_type: str) -> Clock:
        return next((clock for clock in self.clocks if clock.fault_type == fault_type), Clock(fault_type))

    def clock_events(self, fault_type: str) -> frozenset[str | None] | None:
        """The events on the type's clock, where None is ε; None if every step counts."""
        clock = self.clock(fault_type)
        if clock.counts_every_step:
            return None
        if clock.local:
            return frozenset(e for plant in self.failing_plants(fault_type) for e in plant.events) - clock.ignore
        return frozenset([None, *self.event_named]) - clock.ignore

    def with_clock(self, clock: Clock) -> "Project":
        """Replace the clock of one fault type."""
        by_type = {each.fault_type: each for each in (*self.clocks, clock)}
        return replace(self, clocks=tuple(each for each in by_type.values() if not each.counts_every_step))

    def with_key(self, key: str) -> Automaton | None:
        return next((automaton for automaton in self.automata if automaton.key == key), None)

    def event(self, name: str) -> Event:
        if name not in self.event_named:
            raise ModelError(f"There is no event “{name}”. The events: {listed(self.event_named)}.")
        return self.event_named[name]

    def events_meant_by(self, name: str) -> list[str]:
        """The event itself; but one that only names a sensor, and is in no plant, stands for those seen as it.

        So does the stem of the pieces `f.{x==0}`, `f.{x==1}`, into which Supremica splits an event."""
        if name not in self.event_named and (pieces := [e for e in self.event_named if unsplit_name(e) == name]):
            return pieces
        if self.event(name).sensor is None or any(name in plant.events for plant in self.plants):
            return [name]
        return [event.name for event in self.events if event.seen_as == name] or [name]

    def plant(self, name: str) -> Plant:
        for plant in self.plants:
            if plant.name == name:
                return plant
        raise ModelError(f"There is no plant “{name}”. The plants: {listed(plant.name for plant in self.plants)}.")

    def observer(self, name: str) -> Observer:
        for observer in self.observers:
            if observer.name == name:
                return observer
        known = listed(observer.name for observer in self.observers)
        raise ModelError(f"There is no observer “{name}”. The project's observers: {known}.")

    def require_fault_type(self, name: str) -> str:
        if name not in self.fault_types:
            raise ModelError(f"There is no fault type “{name}”. The fault types: {listed(self.fault_types)}.")
        return name

    def with_faults(self, faults: Mapping[str, str | None]) -> "Project":
        """Make faults of the named events. Each maps to its fault type, or to None to keep or default it."""
        changed = []
        for name, fault_type in faults.items():
            for event in map(self.event, self.events_meant_by(name)):
                default = event.fault_type if event.name == name else name
                changed.append(replace(event, kind=EventKind.FAULT, fault_type=fault_type or default))
        return self.with_events(changed)

    def with_hidden(self, events: Iterable[str]) -> "Project":
        """Make these events unobservable, and with them all that are seen as one of them. A fault stays a fault."""
        seen = (event for event in map(self.event, _names(events)) if event.sensor is not None)
        return self.with_events(replace(event, kind=EventKind.UNOBSERVABLE) for event in seen)

    def with_only_types(self, types: Iterable[str]) -> "Project":
        """Diagnose only these fault types. The other faults become unobservable events, which remember their type."""
        kept = list(map(self.require_fault_type, _names(types)))
        others = (event for event in self.events if event.type_name is not None and event.type_name not in kept)
        return self.with_events(replace(e, kind=EventKind.UNOBSERVABLE, fault_type=e.type_name) for e in others)

    def with_events(self, events: Iterable[Event], *, without: Collection[str] = ()) -> "Project":
        """Put each event in the place of its namesake, or at the end, and drop those named in `without`.

        Shared sensors, clocks and alarms follow."""
        wanted = {event.name: event for event in (*self.events, *events) if event.name not in without}
        mended, heirs = regrouped(self.event_named, wanted)
        after = replace(self, events=mended)
        lost_types = {name: self._new_name_of_type(name, after) for name in {*self.fault_types} - {*after.fault_types}}
        clocks = tuple(replace(clock, ignore=clock.ignore.difference(without)) for clock in self.clocks)
        return replace(after, clocks=clocks).with_references_renamed(heirs, lost_types)

    def with_references_renamed(self, sensors: Mapping[str, str], types: Mapping[str, str | None]) -> "Project":
        """Rename sensors and fault types in the observers and the clocks. A type that maps to None is dropped."""
        clocks = {
            name: replace(clock, fault_type=name)
            for clock in self.clocks
            if (name := types.get(clock.fault_type, clock.fault_type)) and not clock.counts_every_step
        }
        observers = (
            tuple(each.renamed(sensors, types) for each in self.observers) if sensors or types else self.observers
        )
        return replace(self, clocks=tuple(clocks.values()), observers=observers)

    def _new_name_of_type(self, fault_type: str, after: "Project") -> str | None:
        """The type that has taken its place with the very same events, if there is one."""
        faults = self.fault_events(fault_type)
        new_types = (name for name in after.fault_types if name not in self.fault_types)
        return next((name for name in new_types if after.fault_events(name) == faults), None)


def _names(names: Iterable[str]) -> list[str]:
    """A lone string is one name, not its letters."""
    return [names] if isinstance(names, str) else list(names)
