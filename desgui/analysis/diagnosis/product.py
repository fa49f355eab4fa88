"""The synchronous product, A ⊗ Obs and the state estimator, as plants that can be drawn and saved."""

from collections.abc import Iterable, Iterator

from desgui.analysis.core.bitsets import bitset, members
from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.listing import list_system
from desgui.model import Limits, Observer, Plant, ProgressHook, Project, State, Transition
from desgui.model.names import distinct_names, joined_name, listed

_MOST_NAMED, _MOST_NOTED = 8, 1000


def compose(
    project: Project, *, name: str = "Product", limits: Limits | None = None, progress: ProgressHook | None = None
) -> Plant:
    """The reachable product of the included plants. Deadlocks stay as they are, so it composes further."""
    system = list_system(project, Meter(limits, progress), "the product", needs_fault=False)
    plants = project.included_plants
    names = distinct_names(joined_name(parts) for parts in system.parts)
    states = tuple(
        State(text, initial=state in system.initial, marked=_is_marked(system, state))
        for state, text in enumerate(names)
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
    system = list_system(project, meter, "A ⊗ Obs", needs_fault=False)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    names = distinct_names(
        listed([system.name(state), observed.policy.name(memory)]) for state, memory in observed.pairs
    )
    faults = frozenset().union(*system.faults.values())
    transitions = dict.fromkeys(
        Transition(names[node], event if event in faults else observed.seen_as(node, event), names[target])
        for node, moves in enumerate(observed.moves)
        for event, target in moves
    )
    states = tuple(State(name, initial=node in observed.initial) for node, name in enumerate(names))
    return Plant("A ⊗ Obs", states, tuple(transitions))


def build_estimator(
    project: Project,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Plant:
    """The state estimator: a deterministic plant over the sensors, whose states are the sets that the system may be in.

    It needs no fault. A state is marked if it holds a marked one, and its `note` lists its members."""
    meter = Meter(limits, progress)
    system = list_system(project, meter, "the state estimator", needs_fault=False)
    return state_estimator(system, resolve_policy(project, observer, sensors), meter)


def state_estimator(system: System, policy: Policy, meter: Meter) -> Plant:
    meter.stage("Building the state estimator")
    images = Images(system)

    def wait(states: int, watch: Sensors) -> int:
        return images.closure(states, system.sensors - watch, NOTHING)

    def outcomes(states: int, watch: Sensors) -> Iterator[tuple[str, int]]:
        return ((sensor, images.after(states, sensor)) for sensor in sorted(watch & images.sensors_met(states)))

    split, estimates = policy.split(bitset(system.initial), wait, outcomes, meter)
    sets = list(map(members, estimates))
    names = distinct_names("{" + listed(map(system.name, states), _MOST_NAMED) + "}" for states in sets)
    drawn = tuple(
        State(
            names[node],
            initial=node == 0,
            marked=any(_is_marked(system, state) for state in states),
            note=f"The plant may be in: {listed(map(system.name, states), _MOST_NOTED)}",
        )
        for node, states in enumerate(sets)
    )
    transitions = tuple(
        Transition(names[node], sensor, names[target])
        for node, row in enumerate(split.targets)
        for sensor, target in row.items()
    )
    return Plant("State estimator", drawn, transitions)


def _is_marked(system: System, state: int) -> bool:
    parts = zip(system.project.included_plants, system.parts[state], strict=True)
    return all(plant.state_named[part].marked for plant, part in parts)
