"""A project: the events, and the plants and observers over them."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

from desgui.model.automata import Automaton, Observer, Plant
from desgui.model.clocks import Clock
from desgui.model.errors import ModelError
from desgui.model.events import Event, EventKind
from desgui.model.names import listed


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
    def sensors(self) -> tuple[str, ...]:
        """The names of the observable events that have a sensor of their own."""
        return tuple(event.name for event in self.events if event.sensor == event.name)

    @cached_property
    def sensor_of(self) -> dict[str | None, str]:
        """For each observable event, the sensor that reports it."""
        return {event.name: event.sensor for event in self.events if event.sensor is not None}

    @property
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

    def observer(self, name: str) -> Observer:
        for observer in self.observers:
            if observer.name == name:
                return observer
        known = listed(observer.name for observer in self.observers)
        raise ModelError(f"There is no observer “{name}”. The project's observers: {known}.")

    def with_faults(self, faults: Mapping[str, str | None]) -> "Project":
        """Make faults of the named events. Each maps to its fault type, or to None to keep or default it."""
        for name in faults:
            if name not in self.event_named:
                raise ModelError(f"There is no event “{name}”. The events: {listed(self.event_named)}.")
        events = tuple(
            replace(event, kind=EventKind.FAULT, fault_type=faults[event.name] or event.fault_type)
            if event.name in faults
            else event
            for event in self.events
        )
        return replace(self, events=events)
