"""The causes of a "no", and the ways out."""

from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from desgui.analysis.core.runs import Witness
from desgui.analysis.diagnosis.sensors import with_sensors
from desgui.model import Clock, Observer, Project


class Cause(StrEnum):
    DELAY_TOO_SHORT = "delay too short"
    """The fault is detected, but later than k."""
    WATCHES_TOO_LITTLE = "watches too little"
    """With every sensor on it would be detected."""
    OUTRUN = "outrun"
    """It stays hidden only while other events go on for ever and the failing plant makes no progress."""
    DEADLOCK = "deadlock"
    """The system stops after it, and the ε loop of that deadlock shows nothing."""
    SENSOR_MISSING = "sensor missing"
    """It would be detected if some unobservable events had sensors."""
    INDISTINGUISHABLE = "indistinguishable"
    """No sensor can help: the runs of the witness differ only in faults, in ε and in events that share a sensor."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """Why one fault type is not detected in time."""

    fault_type: str
    cause: Cause
    witness: Witness
    """Two runs that show this cause."""
    min_delay: int | None = None
    """The least delay as things are; None if the fault can stay hidden for ever."""
    events: tuple[str, ...] = ()
    """If it is outrun, events that can go on for ever meanwhile."""
    plants: tuple[str, ...] = ()
    """The names of the plants that take part in those."""
    stalled: tuple[str, ...] = ()
    """The names of the failing plants, if they can stop for good while the rest goes on. Then no clock helps."""
    hopeless: bool = False
    """Whether it is proven that no sensor, old or new, would help as the steps are counted now."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Remedy:
    """Changes that together were checked to turn the answer into "yes". Most remedies have one."""

    clocks: tuple[Clock, ...] = ()
    """New clocks for some fault types."""
    add_sensors: tuple[str, ...] = ()
    """Unobservable events that get a sensor."""
    watch: tuple[str, ...] = ()
    """Sensors that the fixed set, or every state of the observer, must watch too. It includes any new ones."""
    drop_types: tuple[str, ...] = ()
    """Fault types that are given up, so that they do not block the others."""
    k: int | None = None
    """The longer delay to ask for."""
    observer: str | None = None
    """The name of the observer that was asked about."""
    cost: Fraction = Fraction(0)
    """Of the sensors in `add_sensors` and `watch`."""
    min_delay: int = 0
    """The least delay after these changes."""

    def apply(self, project: Project) -> Project:
        """The changed project. A new `k`, and `watch` for a fixed set, change the question and not the project."""
        for clock in self.clocks:
            project = project.with_clock(clock)
        project = with_sensors(project, self.add_sensors)
        if self.drop_types:
            project = project.with_only_types([name for name in project.fault_types if name not in self.drop_types])
        observers = (self._widened(each) if each.name == self.observer else each for each in project.observers)
        return replace(project, observers=tuple(observers))

    def _widened(self, observer: Observer) -> Observer:
        states = (replace(state, watch=state.watch.union(self.watch)) for state in observer.states)
        return replace(observer, states=tuple(states))


@dataclass(frozen=True, slots=True, kw_only=True)
class Advice:
    findings: tuple[Finding, ...]
    """One for each fault type that fails; none if the answer is "yes"."""
    remedies: tuple[Remedy, ...] = ()
    """Alternatives, the most natural first."""
    k: int | None = None
    limit: str | None = None
    """The limit that ended the search early, in which case there may be further remedies."""
