"""The twin plant of one fault type, with a second copy of as few plants as will do.

A plant that the fault-free run leaves out cannot hold it back, so the delay can only come out too long. It is exact
if the whole system has a fault-free run that looks like the worst faulty one. If not, more plants are copied.
"""

from collections.abc import Iterator, Sequence

from desgui.analysis.symbolic.after_fault import AfterFault
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.space import StateSpace
from desgui.analysis.symbolic.steps import Move
from desgui.analysis.symbolic.system import Component, SymbolicSystem, synchronise


def twin_plants(observed: SymbolicObserved, fault_type: str, k: int | None) -> Iterator[AfterFault]:
    """The searches of ever larger twin plants. The last is always exact."""
    failing = _smallest_failing(observed.system, fault_type)
    candidates, size = _in_doubt(observed, failing), len(failing)
    while True:
        yield _search(observed, candidates[:size], fault_type, k)
        assert size < len(candidates), "The exact twin plant gave a run that has no fault-free one beside it."
        size *= 2


def _smallest_failing(system: SymbolicSystem, fault_type: str) -> set[Component]:
    """One plant for each fault event. A missed event is often shared with a large supervisor, whose copy is costly."""
    by_size = sorted(system.components, key=lambda component: (len(component.names), component.variable.level))
    faults = system.project.fault_events(fault_type) & {move.event for move in system.moves}
    return {next(component for component in by_size if fault in component.plant.events) for fault in faults}


def _in_doubt(observed: SymbolicObserved, failing: set[Component]) -> list[Component]:
    """The given plants, then those that are tied to them by events that the observer can miss or confuse.

    In all others the fault-free run can do just what the faulty one does."""
    system, project = observed.system, observed.system.project
    always_on = frozenset.intersection(*observed.policy.watch)
    ever_on = frozenset().union(*observed.policy.watch)
    shared = {sensor for event, sensor in project.sensor_of.items() if event != sensor}
    occurring = {move.event for move in system.moves}
    ties: dict[Component, set[str]] = {}
    for component in sorted(system.components, key=lambda component: component.variable.level):
        sensors = {event: project.sensor_of.get(event) for event in component.plant.events & occurring}
        ties[component] = {
            sensor if sensor is not None and sensor in ever_on else event
            for event, sensor in sensors.items()
            if sensor not in always_on or sensor in shared
        }
    distance = {component: 0 for component in ties if component in failing}
    found: list[Component] = []
    while distance:
        nearest = min(distance, key=distance.__getitem__)
        so_far, own = distance.pop(nearest), ties.pop(nearest)
        found.append(nearest)
        # A large plant counts as far away, since its copy is costly.
        for other in ties:
            if not own.isdisjoint(ties[other]):
                distance.setdefault(other, so_far + len(other.names))
    return found


def _search(observed: SymbolicObserved, copied: Sequence[Component], fault_type: str, k: int | None) -> AfterFault:
    diagrams, system, memory = observed.diagrams, observed.system, observed.memory
    sensor_of, faults = system.project.sensor_of, system.project.fault_events(fault_type)
    copies = [component.copy for component in copied]
    occurring = {move.event for move in system.moves} - faults
    own = [move for move in synchronise(diagrams, copies) if move.event in occurring]
    # An event of the plants left out is a step in which the copies stay as they are.
    inside = {event for copy in copies for event in copy.plant.events}
    outside = [Move(event, diagrams.everything, frozenset()) for event in (sensor_of.keys() & occurring) - inside]
    by_sensor: dict[str | None, list[Move]] = {}
    for move in own + outside:
        by_sensor.setdefault(sensor_of.get(move.event), []).append(move)

    def paired(move: Move) -> Move:
        """Where the step is seen, the fault-free run takes one that is reported by the same sensor."""
        sensor = sensor_of.get(move.event)
        on = observed.watching(sensor)
        variables = frozenset().union(*(answer.variables for answer in by_sensor.get(sensor, ())))
        if not on.satisfiable() or not variables:
            return move
        answers = diagrams.union(answer.over(variables).relation for answer in by_sensor[sensor])
        idle = diagrams.intersection(variable.unchanged for variable in variables)
        return reading_memory(Move(move.event, move.relation & on.ite(answers, idle), move.variables | variables))

    def reading_memory(move: Move) -> Move:
        """Saturation must know every variable that a move depends on."""
        on = observed.watching(sensor_of.get(move.event))
        return move if on.valid() or not on.satisfiable() else move.over(move.variables | {memory})

    twin = StateSpace(
        diagrams,
        [*observed.variables, *(copy.variable for copy in copies)],
        diagrams.intersection([*(copy.initial for copy in copies), observed.initial]),
        [paired(move) for move in observed.moves],
    )
    drifts = [reading_memory(move.only_from(~observed.watching(sensor_of.get(move.event)))) for move in own]
    return AfterFault(observed, twin, fault_type, k, drifts=[move for move in drifts if move.relation.satisfiable()])
