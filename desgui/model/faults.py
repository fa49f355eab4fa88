"""Adding the commonest kinds of fault to a model. The new fault's type defaults to the name of its event."""

from collections.abc import Iterable
from dataclasses import replace

from desgui.model.automata import Plant, State, Transition
from desgui.model.edits import add_states, add_transitions
from desgui.model.errors import ModelError
from desgui.model.events import Event, EventKind
from desgui.model.names import listed, unused_name
from desgui.model.project import Project
from desgui.model.project_edits import put_automaton


def add_missed_fault(project: Project, event: str, fault_type: str | None = None) -> Project:
    """`event` may happen unseen: the fault `miss_EVENT` stands beside it in every plant that takes part in it."""
    _require_sensor(project, event, "missed")
    meant_events = project.events_meant_by(event)
    if not any(meant in plant.used_events for plant in project.plants for meant in meant_events):
        raise ModelError(f"“{event}” is on no transition, so it cannot be missed.")
    if meant_events != [event]:
        fault_type = fault_type or f"miss_{event}"
    for meant in meant_events:
        project, fault = _with_new_fault(project, f"miss_{meant}", fault_type)
        project = replace(project, plants=tuple(_with_twin_event(plant, meant, fault) for plant in project.plants))
    return project


def add_stuck_fault(
    project: Project, plant: str, states: Iterable[str], commands: Iterable[str] = (), fault_type: str | None = None
) -> Project:
    """In any of `states` the plant may stick for good. It then keeps that state's loops, and ignores the `commands`."""
    failing = project.plant(plant)
    chosen = _known_states(failing, states)
    accepted = list(commands)
    for command in accepted:
        if command not in failing.events:
            raise ModelError(f"“{plant}” has no event “{command}”. Its events: {listed(sorted(failing.events))}.")
    project, fault = _with_new_fault(project, f"stuck_{plant}", fault_type)
    failing, stuck = _with_copies(failing, chosen, "stuck", fault)
    loops = [(source, event) for source, event, target in failing.transitions if source == target and source in stuck]
    loops += [(state, command) for state in stuck for command in accepted]
    return put_automaton(project, add_transitions(failing, (Transition(stuck[s], e, stuck[s]) for s, e in loops)))


def add_spurious_fault(
    project: Project, plant: str, event: str, states: Iterable[str] | None = None, fault_type: str | None = None
) -> Project:
    """In any of `states` the sensor of `event` may report it, though nothing has happened. The plant then goes on.

    By default these are the states in which the event cannot occur."""
    failing = project.plant(plant)
    sensor = _require_sensor(project, event, "spurious")
    chosen = _known_states(failing, states_without(failing, event) if states is None else states)
    project, fault = _with_new_fault(project, f"spurious_{event}", fault_type)
    pulse = event
    if any(event in other.events for other in project.plants if other is not failing):
        # The event itself would wait for the other plants, and move them.
        pulse = unused_name(f"false_{event}", project.event_named)
        project = project.with_events([Event(pulse, seen_as=sensor)])
    failing, glitch = _with_copies(failing, chosen, "glitch", fault)
    return put_automaton(project, add_transitions(failing, (Transition(glitch[s], pulse, s) for s in glitch)))


def states_without(plant: Plant, event: str) -> list[str]:
    enabled = {source for source, label, _ in plant.transitions if label == event}
    return [state.name for state in plant.states if state.name not in enabled]


def _require_sensor(project: Project, name: str, adjective: str) -> str:
    sensor = project.event(name).sensor
    if sensor is None:
        raise ModelError(f"“{name}” is not observable, so it has no sensor and cannot be {adjective}.")
    return sensor


def _known_states(plant: Plant, names: Iterable[str]) -> list[State]:
    chosen = list(dict.fromkeys(names))
    if not chosen:
        raise ModelError(f"Choose the states of “{plant.name}” in which the fault can occur.")
    if unknown := [name for name in chosen if name not in plant.state_named]:
        raise ModelError(f"“{plant.name}” has no state “{unknown[0]}”. Its states: {listed(plant.state_named)}.")
    return [plant.state_named[name] for name in chosen]


def _with_new_fault(project: Project, wanted: str, fault_type: str | None) -> tuple[Project, str]:
    name = unused_name(wanted, project.event_named)
    return project.with_events([Event(name, EventKind.FAULT, fault_type=fault_type or None)]), name


def _with_twin_event(plant: Plant, event: str, twin: str) -> Plant:
    if event in plant.used_events:
        return add_transitions(plant, (t._replace(event=twin) for t in plant.transitions if t.event == event))
    return replace(plant, alphabet=(*plant.alphabet, twin)) if event in plant.alphabet else plant


def _with_copies(plant: Plant, states: list[State], suffix: str, fault: str) -> tuple[Plant, dict[str, str]]:
    """Let the fault lead from each state to a new one. Also gives the new states' names, by the old ones."""
    taken, copy_of = set(plant.state_named), {}
    for state in states:
        copy_of[state.name] = unused_name(f"{state.name} {suffix}", taken)
        taken.add(copy_of[state.name])
    grown = add_states(plant, map(State, copy_of.values()))
    return add_transitions(grown, (Transition(name, fault, copy) for name, copy in copy_of.items())), copy_of
