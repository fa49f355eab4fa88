"""An observer in the form that the algorithms use: validated, with numbered states."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from desgui.analysis.core.graphs import Numbering, T
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.problems import observer_errors, refuse
from desgui.analysis.core.system import Sensors
from desgui.model import ModelError, Observer, Project, State, Transition
from desgui.model.shared_sensors import why_no_sensor


@dataclass(frozen=True)
class Policy:
    """State 0 is initial."""

    watch: Sequence[Sensors]
    targets: Sequence[Mapping[str, int]]
    """Only watched sensors appear; one that is missing leaves the state as it is."""
    names: Sequence[str] = ()
    alarms: Sequence[frozenset[str]] = ()
    """The fault types that each state announces. Empty if the policy is only a choice of sensors."""

    def after(self, state: int, sensor: str | None) -> int:
        return state if sensor is None else self.targets[state].get(sensor, state)

    def also_watching(self, sensors: Iterable[str]) -> "Policy":
        """With further sensors on in every state. They do not move it."""
        extra = frozenset(sensors)
        return Policy([watch | extra for watch in self.watch], self.targets, self.names)

    def name(self, state: int) -> str:
        return self.names[state] if self.names else str(state)

    def split(
        self,
        start: T,
        wait: Callable[[T, Sensors], T],
        outcomes: Callable[[T, Sensors], Iterable[tuple[str, T]]],
        meter: Meter,
    ) -> tuple["Policy", list[T]]:
        """The subset construction: each state once for everything that can be known in it, and what that is.

        Under a watched set, `wait` adds what can happen unseen, and `outcomes` is what each sensor would tell."""
        nodes, targets = Numbering([(0, wait(start, self.watch[0]))]), []
        for state, known in nodes:
            row = {}
            for sensor, seen in outcomes(known, self.watch[state]):
                meter.tick()
                following = self.after(state, sensor)
                row[sensor] = nodes.add((following, wait(seen, self.watch[following])))
            targets.append(row)
            meter.count_states(len(targets))
        states = [state for state, _ in nodes]
        split = Policy([self.watch[state] for state in states], targets, list(map(self.name, states)))
        return split, [known for _, known in nodes]

    def as_observer(self, name: str, note: Callable[[int], str]) -> Observer:
        """The policy must have alarms. The states are named by their numbers."""
        states = tuple(
            State(str(index), initial=index == 0, watch=watch, alarm=self.alarms[index], note=note(index))
            for index, watch in enumerate(self.watch)
        )
        transitions = tuple(
            Transition(str(index), sensor, str(target))
            for index, row in enumerate(self.targets)
            for sensor, target in sorted(row.items())
        )
        return Observer(name, states, transitions)


def static_policy(sensors: Iterable[str]) -> Policy:
    return Policy([frozenset(sensors)], [{}])


def resolve_policy(
    project: Project, observer: Observer | str | None = None, sensors: Iterable[str] | None = None
) -> Policy:
    """The policy for an observer (or its name), for a fixed set, or with neither for all sensors."""
    if observer is None:
        return static_policy(project.sensors if sensors is None else require_sensors(project, sensors))
    if sensors is not None:
        raise ModelError("Give an observer or a set of sensors, not both.")
    if isinstance(observer, str):
        observer = project.observer(observer)
    refuse(observer_errors(project, observer))
    states = sorted(observer.states, key=lambda state: not state.initial)
    number = {state.name: index for index, state in enumerate(states)}
    targets: list[dict[str, int]] = [{} for _ in states]
    for source, event, target in observer.transitions:
        if event in states[number[source]].watch:
            targets[number[source]][event] = number[target]
    alarms = [frozenset(state.alarm) for state in states]
    return Policy([frozenset(state.watch) for state in states], targets, list(number), alarms)


def require_sensors(project: Project, names: Iterable[str]) -> Sensors:
    sensors = frozenset([names] if isinstance(names, str) else names)
    for name in sorted(sensors.difference(project.sensors)):
        raise ModelError(f"“{name}” cannot be watched: it {why_no_sensor(name, project.event_named)}.")
    return sensors


def observe(project: Project, observer: Observer | str, word: Iterable[str | None]) -> tuple[str, ...]:
    """The observer as a transducer: what it sees of `word`, by the names of the sensors."""
    policy = resolve_policy(project, observer)
    state, seen = 0, []
    for event in word:
        if event is not None and event not in project.event_named:
            raise ModelError(f"“{event}” is not an event of the project.")
        if (sensor := project.sensor_of.get(event)) in policy.watch[state]:
            seen.append(sensor)
            state = policy.after(state, sensor)
    return tuple(seen)
