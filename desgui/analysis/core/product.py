"""The synchronous product and A ⊗ Obs, as plants that can be drawn and saved."""

from collections.abc import Iterable

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import build_system
from desgui.model import Limits, Observer, Plant, ProgressHook, Project, State, Transition
from desgui.model.names import joined_name, unused_name


def compose(
    project: Project, *, name: str = "Product", limits: Limits | None = None, progress: ProgressHook | None = None
) -> Plant:
    """The reachable product of the included plants. Deadlocks stay as they are, so it composes further."""
    system = build_system(project, Meter(limits, progress), needs_fault=False)
    plants = project.included_plants
    names = _distinct(joined_name(parts) for parts in system.parts)
    states = tuple(
        State(
            names[state],
            initial=state in system.initial,
            marked=all(plant.state_named[part].marked for plant, part in zip(plants, parts, strict=True)),
        )
        for state, parts in enumerate(system.parts)
    )
    stuck = set(system.deadlocks)
    transitions = tuple(
        Transition(names[state], event, names[target])
        for state, moves in enumerate(system.moves)
        if state not in stuck
        for event, target in moves
    )
    alphabet = {event for plant in plants for event in plant.events}
    blocked = alphabet - {transition.event for transition in transitions}
    return Plant(name, states, transitions, alphabet=tuple(sorted(blocked)))


def observed_plant(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Plant:
    """The paper's A ⊗ Obs: the system beside the observer, each event that is missed turned into ε."""
    meter = Meter(limits, progress)
    system = build_system(project, meter, needs_fault=False)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    names = _distinct(f"{system.name(state)}, {observed.policy.name(memory)}" for state, memory in observed.pairs)
    faults = system.fault_events
    transitions = dict.fromkeys(
        Transition(names[node], event if event in faults else observed.seen_as(node, event), names[target])
        for node, moves in enumerate(observed.moves)
        for event, target in moves
    )
    states = tuple(State(name, initial=node in observed.initial) for node, name in enumerate(names))
    return Plant("A ⊗ Obs", states, tuple(transitions))


def _distinct(names: Iterable[str]) -> list[str]:
    """Joined names can clash when a part holds the separator."""
    taken: dict[str, None] = {}
    for name in names:
        taken[unused_name(name, taken)] = None
    return list(taken)
