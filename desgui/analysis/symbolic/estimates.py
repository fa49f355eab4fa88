"""State estimates as decision diagrams."""

from collections.abc import Mapping
from functools import cache, lru_cache

from desgui.analysis.core.composition import Parts
from desgui.analysis.core.estimate import TypeEstimate
from desgui.analysis.core.system import LISTABLE_STATES, Sensors
from desgui.analysis.symbolic.diagrams import States
from desgui.analysis.symbolic.steps import Steps
from desgui.analysis.symbolic.system import SymbolicSystem

SymbolicEstimate = tuple[tuple[States, States], ...]
"""For each fault type, the states possible without it and with it."""
Packed = tuple[tuple[int, ...], tuple[tuple[int, int], ...]]
"""The same in plain numbers. First the nodes, three numbers each: a variable and the nodes for its being 1 and 0."""

_KEPT_SETS = 64
_EXAMPLES = 1000
"""An estimate is listed in full if the system could be composed state by state."""


class SymbolicEstimator:
    """See `Estimating`."""

    def __init__(self, system: SymbolicSystem) -> None:
        self._system, self._project = system, system.project
        self._limited = system.diagrams.limited
        self._faults = {name: system.project.fault_events(name) for name in system.project.fault_types}
        self._reporting = cache(self._steps_reported_by)
        self._unseen = lru_cache(_KEPT_SETS)(self._unseen_steps)
        self._most_listed = None if system.count(system.reachable) <= LISTABLE_STATES else _EXAMPLES

    def start(self) -> SymbolicEstimate:
        return ((self._system.initial, self._system.nothing),) * len(self._faults)

    def wait(self, estimate: SymbolicEstimate, watch: Sensors) -> SymbolicEstimate:
        unseen, by_type = self._unseen(watch)
        splits = []
        with self._limited():
            for (normal, faulty), (fault_free, faults) in zip(estimate, by_type, strict=True):
                normal = fault_free.closure(normal)
                splits.append((normal, unseen.closure(faulty | faults.image(normal))))
        return tuple(splits)

    def see(self, estimate: SymbolicEstimate, sensor: str) -> SymbolicEstimate:
        image = self._reporting(sensor).image
        return tuple((image(normal), image(faulty)) for normal, faulty in estimate)

    def is_possible(self, estimate: SymbolicEstimate) -> bool:
        return any(states.satisfiable() for states in estimate[0])

    def can_fire(self, estimate: SymbolicEstimate) -> Sensors:
        with self._limited():
            states = estimate[0][0] | estimate[0][1]
            return frozenset(name for name in self._system.sensors if self._reporting(name).image(states).satisfiable())

    def is_settled(self, estimate: SymbolicEstimate) -> bool:
        with self._limited():
            return not any(
                normal.satisfiable() and (faulty | normal & self._system.leading_to(faults)).satisfiable()
                for faults, (normal, faulty) in zip(self._faults.values(), estimate, strict=True)
            )

    def alarms(self, estimate: SymbolicEstimate) -> frozenset[str]:
        return frozenset(name for name, split in zip(self._faults, estimate, strict=True) if not split[0].satisfiable())

    def spell_out(self, estimate: SymbolicEstimate, most: int | None = None) -> Mapping[str, TypeEstimate]:
        system, most = self._system, self._most_listed if most is None else most
        return {
            name: TypeEstimate(
                normal=tuple(system.examples(normal, most)),
                faulty=tuple(system.examples(faulty, most)),
                normal_count=system.count(normal),
                faulty_count=system.count(faulty),
                normal_by_plant=tuple(system.local_states(normal)),
                faulty_by_plant=tuple(system.local_states(faulty)),
            )
            for name, (normal, faulty) in zip(self._faults, estimate, strict=True)
        }

    def can_fail(self, fault_type: str, parts: Parts) -> bool:
        with self._limited():
            return (self._system.encode(parts) & self._system.leading_to(self._faults[fault_type])).satisfiable()

    def clock_has_stopped(self, fault_type: str, parts: Parts) -> bool:
        with self._limited():
            return (self._system.encode(parts) & self._system.every_step_counts(fault_type)).satisfiable()

    def pack(self, estimate: SymbolicEstimate) -> Packed:
        number, nodes = {self._system.nothing: 0, self._system.diagrams.everything: 1}, list[int]()

        def visit(states: States) -> int:
            if states not in number:
                variable, halves = states.node_var(), states.cofactors()
                assert variable is not None and halves is not None
                nodes.extend((variable, visit(halves[0]), visit(halves[1])))
                number[states] = len(number)
            return number[states]

        roots = tuple((visit(normal), visit(faulty)) for normal, faulty in estimate)
        return tuple(nodes), roots

    def unpack(self, packed: Packed) -> SymbolicEstimate:
        (nodes, roots), diagrams = packed, self._system.diagrams
        sets = [diagrams.nothing, diagrams.everything]
        with self._limited():
            for variable, high, low in zip(nodes[::3], nodes[1::3], nodes[2::3], strict=True):
                sets.append(diagrams.manager.var(variable).ite(sets[high], sets[low]))
        return tuple((sets[normal], sets[faulty]) for normal, faulty in roots)

    def _steps_reported_by(self, sensor: str) -> Steps:
        return self._system.steps(event for event, its in self._project.sensor_of.items() if its == sensor)

    def _unseen_steps(self, watch: Sensors) -> tuple[Steps, list[tuple[Steps, Steps]]]:
        """All of them, and for each fault type those that are not its faults and those that are."""
        steps, sensor_of = self._system.steps, self._project.sensor_of
        unseen = {move.event for move in self._system.moves if sensor_of.get(move.event) not in watch}
        return steps(unseen), [(steps(unseen - faults), steps(faults)) for faults in self._faults.values()]
