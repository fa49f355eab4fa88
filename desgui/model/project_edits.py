"""Edits of a project's events and of its list of automata, as functions from the old value to the new."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from desgui.model.automata import Automaton, Observer, Plant, State, Transition
from desgui.model.edits import A, add_states, add_transitions, set_transitions
from desgui.model.errors import ModelError
from desgui.model.events import EPSILON_TEXT, Event
from desgui.model.names import listed
from desgui.model.project import Project
from desgui.model.shared_sensors import why_no_sensor


def put_automaton(project: Project, automaton: Automaton) -> Project:
    """Replace the automaton with the same key, or append it."""
    if isinstance(automaton, Plant):
        return replace(project, plants=_put(project.plants, automaton))
    assert isinstance(automaton, Observer)
    return replace(project, observers=_put(project.observers, automaton))


def remove_automaton(project: Project, key: str) -> Project:
    return replace(
        project,
        plants=tuple(plant for plant in project.plants if plant.key != key),
        observers=tuple(observer for observer in project.observers if observer.key != key),
    )


def set_seen_as(project: Project, name: str, sensor: str | None) -> Project:
    """Let an event be reported by the sensor of another, which is created if need be; None gives it its own again."""
    event = project.event(name)
    if not sensor or sensor == name:
        return project.with_events([replace(event, seen_as=None)])
    if event.sensor is None:
        raise ModelError(f"“{name}” is not observable, so it cannot be seen as “{sensor}”.")
    if sensor not in project.event_named:
        require_event_name(project, sensor)
        project = project.with_events([Event(sensor, cost=event.cost)])
    require_sensors(project, [sensor], f"“{name}” cannot be seen as it")
    if sharers := [other.name for other in project.events if other.seen_as == name]:
        raise ModelError(f"“{name}” cannot be seen as “{sensor}”: its own sensor also reports {listed(sharers)}.")
    return project.with_events([replace(event, seen_as=sensor)])


def project_of(project: Project, automaton: Automaton) -> Project:
    """The automaton alone, with the events, shared sensors and clocks that it needs."""
    alarms = frozenset[str]().union(*(state.alarm for state in automaton.states))
    needed = automaton.events | {project.sensor_of.get(name, name) for name in automaton.events}
    others = {event.name for event in project.events if event.name not in needed and event.type_name not in alarms}
    return put_automaton(replace(project, plants=(), observers=(), note="").with_events((), without=others), automaton)


def adopt_events(project: Project, source: Project) -> Project:
    """Add the events of `source` that the project lacks, and the clocks of the fault types that are new to it."""
    new = [event for event in source.events if event.name not in project.event_named]
    joined = project.with_events(new)
    # Here the sensor that an event shared may itself be seen as another, or be no sensor.
    joined = joined.with_events(replace(e, seen_as=joined.sensor_of.get(e.seen_as)) for e in new if e.seen_as)
    for clock in source.clocks:
        if clock.fault_type in joined.fault_types and clock.fault_type not in project.fault_types:
            joined = joined.with_clock(clock)
    return joined


def require_event_name(project: Project, name: str) -> None:
    """Refuse a name that a new event cannot have."""
    if not name:
        raise ModelError("An event needs a name.")
    if name == EPSILON_TEXT:
        raise ModelError(f"{EPSILON_TEXT} stands for the silent move, so no event can have that name.")
    if name in project.event_named:
        raise ModelError(f"There is already an event “{name}”.")


def rename_event(project: Project, old: str, new: str) -> Project:
    """Rename an event everywhere; where a fault type bears its name, the type's clock and alarms follow."""
    if new == old:
        return project
    require_event_name(project, new)

    def swap(name: str) -> str:
        return new if name == old else name

    def in_plant(plant: Plant) -> Plant:
        transitions = tuple(t._replace(event=new) if t.event == old else t for t in plant.transitions)
        return replace(plant, transitions=transitions, alphabet=tuple(map(swap, plant.alphabet)))

    renamed = replace(
        project,
        events=tuple(replace(e, name=swap(e.name), seen_as=e.seen_as and swap(e.seen_as)) for e in project.events),
        plants=tuple(map(in_plant, project.plants)),
        clocks=tuple(replace(clock, ignore=frozenset(map(swap, clock.ignore))) for clock in project.clocks),
    )
    types: dict[str, str | None] = {}
    if old in project.fault_types and old not in renamed.fault_types:
        types[old] = None if new in project.fault_types else new
    return renamed.with_references_renamed({old: new}, types)


def rename_fault_type(project: Project, old: str, new: str) -> Project:
    """With the name of another type, the two become one."""
    if not new:
        raise ModelError("A fault type needs a name.")
    return project.with_events(
        replace(e, fault_type=new) for e in project.events if (e.type_name or e.fault_type) == old
    )


def remove_events(project: Project, names: Collection[str]) -> Project:
    """Remove events together with their transitions."""
    gone = frozenset(names)
    project = project.with_events((), without=gone)

    def without(automaton: A) -> A:
        states = tuple(replace(state, watch=state.watch - gone) for state in automaton.states)
        kept = (transition for transition in automaton.transitions if transition.event not in gone)
        return set_transitions(replace(automaton, states=states), kept)

    return replace(
        project,
        plants=tuple(
            replace(without(plant), alphabet=tuple(name for name in plant.alphabet if name not in gone))
            for plant in project.plants
        ),
        observers=tuple(map(without, project.observers)),
    )


def enter_transitions(
    project: Project, automaton: Automaton, transitions: Sequence[Transition], *, instead_of: Transition | None = None
) -> Project:
    """Add transitions, or put them in the place of one, creating the states and events that they name.

    The first state of an empty automaton becomes its initial state.
    """
    events = dict.fromkeys(event for _, event, _ in transitions)
    if isinstance(automaton, Observer):
        require_sensors(project, events)
    named = dict.fromkeys(name for source, _, target in transitions for name in (source, target))
    new_names = [name for name in named if name not in automaton.state_named]
    new_states = [State(name, initial=not automaton.states and number == 0) for number, name in enumerate(new_names)]
    # Only the new transitions go through the general edits, which would be slow on a million old ones.
    entered = add_transitions(replace(add_states(automaton, new_states), transitions=()), transitions)
    old = automaton.transitions
    place = len(old) if instead_of is None else old.index(instead_of)
    before, after = old[:place], old[place + 1 :]
    present = set(entered.transitions).intersection(before + after)
    merged = before + tuple(t for t in entered.transitions if t not in present) + after
    changed = (
        set_transitions(replace(entered, shapes=automaton.shapes), merged)
        if automaton.shapes
        else replace(entered, transitions=merged)
    )
    new_events = [Event(name) for name in events if name is not None and name not in project.event_named]
    return put_automaton(project.with_events(new_events) if new_events else project, changed)


def require_sensors(
    project: Project, events: Iterable[str | None], consequence: str = "an observer cannot watch it"
) -> None:
    """Refuse ε and the events that have no sensor of their own. A new event will have one."""
    for name in events:
        if name is None:
            raise ModelError("A silent move has no sensor, so an observer has no ε transitions.")
        if name in project.event_named and (cause := why_no_sensor(name, project.event_named)):
            raise ModelError(f"“{name}” {cause}, so {consequence}.")


def _put(automata: tuple[A, ...], automaton: A) -> tuple[A, ...]:
    if not automaton.name:
        raise ModelError("A plant or observer needs a name.")
    if any(other.name == automaton.name and other.key != automaton.key for other in automata):
        raise ModelError(f"The name “{automaton.name}” is already taken.")
    return tuple({other.key: other for other in (*automata, automaton)}.values())
