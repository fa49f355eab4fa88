"""What stands between a drawing and its analysis."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace

from desgui.analysis.core.graphs import reachable
from desgui.model import Automaton, EventKind, ModelError, Observer, Plant, Project
from desgui.model.names import listed
from desgui.model.shared_sensors import sharing_problem, why_no_sensor


@dataclass(frozen=True, slots=True)
class Problem:
    message: str
    blocking: bool = True
    """Whether an analysis that involves the automaton refuses it. If not, this is only a hint."""
    _: KW_ONLY
    automaton: str | None = None
    """The automaton's key."""
    state: str | None = None
    event: str | None = None


def find_problems(project: Project) -> tuple[Problem, ...]:
    """All problems, the blocking ones first. Linear time: the plants are not composed."""
    found = [*system_errors(project), *fault_errors(project)]
    for plant in project.plants:
        errors = list(_drawing_errors(project, plant))
        if not plant.included:
            found += [replace(error, blocking=False) for error in errors]
        if not errors:
            found += _shape_hints(plant)
    for observer in project.observers:
        found += list(observer_errors(project, observer)) or _shape_hints(observer)
    used = {event for plant in project.included_plants for event in plant.used_events}
    found += [
        Problem(f"The fault “{event.name}” is on no transition of the system.", False, event=event.name)
        for event in project.events
        if event.kind is EventKind.FAULT and event.name not in used
    ]
    found += _lookalike_events(project)
    return tuple(sorted(found, key=lambda problem: not problem.blocking))


def refuse(errors: Iterable[Problem]) -> None:
    for error in errors:
        raise ModelError(error.message)


def require_analysable(project: Project, *, needs_fault: bool = True) -> None:
    refuse(system_errors(project))
    if needs_fault:
        refuse(fault_errors(project))


def system_errors(project: Project) -> Iterator[Problem]:
    if not project.included_plants:
        yield Problem("No plant is included in the system." if project.plants else "The project has no plant.")
    for plant in project.included_plants:
        yield from _drawing_errors(project, plant)
    for event in project.events:
        if problem := sharing_problem(event, project.event_named):
            yield Problem(problem, event=event.name)


def fault_errors(project: Project) -> Iterator[Problem]:
    if not project.fault_types:
        hidden = [event.name for event in project.events if event.kind is EventKind.UNOBSERVABLE]
        offer = f"Unobservable events: {listed(hidden, most=100)}." if hidden else "No event is unobservable either."
        yield Problem(f"No event is a fault, so there is nothing to diagnose. {offer}")
    for clock in project.clocks:
        name = clock.fault_type
        if name not in project.fault_types:
            types = listed(project.fault_types)
            yield Problem(f"A clock is set for “{name}”, which is not a fault type. The fault types: {types}.")
        for event_name in sorted(clock.ignore - project.event_named.keys()):
            yield Problem(f"Fault type “{name}” ignores “{event_name}”, which is not an event of the project.")


def observer_errors(project: Project, observer: Observer) -> Iterator[Problem]:
    yield from _drawing_errors(project, observer)

    def error(state: str, text: str, event: str | None = None) -> Problem:
        return Problem(f"{_title(observer)}: state “{state}” {text}", automaton=observer.key, state=state, event=event)

    initial = [state.name for state in observer.states if state.initial]
    for extra in initial[1:]:
        yield error(extra, f"is initial, and so is “{initial[0]}”. An observer has one initial state.")
    sensors = set(project.sensors)
    for state in observer.states:
        for name in sorted(state.watch - sensors):
            yield error(state.name, f"watches “{name}”, which {why_no_sensor(name, project.event_named)}.", name)
    targets: dict[tuple[str, str], str] = {}
    for source, event, target in observer.transitions:
        if source not in observer.state_named:
            continue
        if event is None:
            yield error(source, "has an ε transition. An observer moves only on what it sees.")
        elif event not in observer.state_named[source].watch:
            if source != target:
                yield error(source, f"moves on “{event}”, which it does not watch.", event)
        elif (other := targets.setdefault((source, event), target)) != target:
            yield error(source, f"is nondeterministic: “{event}” leads to both “{other}” and “{target}”.", event)


def _title(automaton: Automaton) -> str:
    return f"{'Plant' if isinstance(automaton, Plant) else 'Observer'} “{automaton.name}”"


def _drawing_errors(project: Project, automaton: Automaton) -> Iterator[Problem]:
    title, key = _title(automaton), automaton.key
    if not automaton.states:
        yield Problem(f"{title} has no states, so no initial state.", automaton=key)
    elif not any(state.initial for state in automaton.states):
        yield Problem(f"{title} has no initial state.", automaton=key)
    if len(automaton.state_named) < len(automaton.states):
        twice = next(state.name for state in automaton.states if automaton.state_named[state.name] is not state)
        yield Problem(f"{title} has two states named “{twice}”.", automaton=key, state=twice)
    ends = {source for source, _, _ in automaton.transitions} | {target for _, _, target in automaton.transitions}
    for name in sorted(ends - automaton.state_named.keys()):
        yield Problem(f"{title} has a transition at “{name}”, which is not one of its states.", automaton=key)
    for name in sorted(automaton.used_events - project.event_named.keys()):
        yield Problem(f"{title} uses “{name}”, which is not an event of the project.", automaton=key, event=name)


def _lookalike_events(project: Project) -> Iterator[Problem]:
    from desgui.model.typesetting import unicode_text  # Here, so that commands start quickly.

    shown: dict[str, str] = {}
    for name in project.event_named:
        if (other := shown.setdefault(unicode_text(name, project.typeset), name)) != name:
            yield Problem(f"“{name}” and “{other}” look the same in diagrams, but are two events.", False, event=name)


def _shape_hints(automaton: Automaton) -> Iterator[Problem]:
    targets: dict[str, list[str]] = {state.name: [] for state in automaton.states}
    for source, _, target in automaton.transitions:
        targets[source].append(target)
    reached = set(reachable((state.name for state in automaton.states if state.initial), targets.__getitem__))
    for name in targets:
        if name not in reached:
            text = "is unreachable."
        elif not targets[name] and isinstance(automaton, Plant):
            text = "is a deadlock. Where the whole system stops, analysis adds an ε loop."
        else:
            continue
        yield Problem(f"{_title(automaton)}: state “{name}” {text}", False, automaton=automaton.key, state=name)
