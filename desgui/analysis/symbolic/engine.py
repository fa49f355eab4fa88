"""The engine for systems of many plants."""

from functools import cached_property

from desgui.analysis.core.answers import SystemSize, TypeAlarms, TypeDiagnosis, in_time
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import LISTABLE_STATES, Sensors
from desgui.analysis.symbolic.after_fault import AfterFault
from desgui.analysis.symbolic.lookalike import find_witness
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.paths import shortest_path
from desgui.analysis.symbolic.system import SymbolicSystem
from desgui.analysis.symbolic.twin import twin_plants
from desgui.model import Project
from desgui.model.names import joined_name

_LISTABLE_DEADLOCKS, _EXAMPLES = 1000, 20
"""Deadlocks are all named if the system could be composed state by state, or if they are few."""


class SymbolicEngine:
    def __init__(self, project: Project, meter: Meter) -> None:
        self.project = project
        self.symbolic = SymbolicSystem(project, meter)
        self.states = self.symbolic.count(self.symbolic.reachable)
        self._limited = self.symbolic.diagrams.limited
        self._observed: SymbolicObserved | None = None

    @cached_property
    def size(self) -> SystemSize:
        system = self.symbolic
        states, deadlocks = self.states, system.count(system.deadlocked)
        listable = states <= LISTABLE_STATES or deadlocks <= _LISTABLE_DEADLOCKS
        named = system.examples(system.deadlocked, deadlocks if listable else _EXAMPLES)
        return SystemSize(states=states, deadlock_count=deadlocks, deadlocks=tuple(sorted(map(joined_name, named))))

    @property
    def sensors(self) -> Sensors:
        return self.symbolic.sensors

    def beside(self, policy: Policy) -> SymbolicObserved:
        if self._observed is None or self._observed.policy != policy:
            self._observed = SymbolicObserved(self.symbolic, policy)
        return self._observed

    def diagnose(self, policy: Policy, fault_type: str, k: int | None = None) -> TypeDiagnosis:
        observed = self.beside(policy)
        with self._limited():
            for twin in twin_plants(observed, fault_type, None):
                if twin.delay == 0:
                    return TypeDiagnosis(True, 0, None)
                if witness := find_witness(observed, twin.run(), fault_type):
                    break
        return TypeDiagnosis(in_time(twin.delay, k), twin.delay, witness)

    def counterexample(self, policy: Policy, fault_type: str, k: int | None) -> Witness | None:
        observed = self.beside(policy)
        with self._limited():
            for twin in twin_plants(observed, fault_type, k):
                if in_time(twin.delay, k):
                    return None
                if witness := find_witness(observed, twin.run(), fault_type, imitate=True):
                    break
        return witness

    def check_alarms(self, policy: Policy, fault_type: str, k: int | None = None) -> TypeAlarms:
        observed, false_alarm = self.beside(policy), None
        with self._limited():
            alarmed = observed.in_memory(memory for memory, types in enumerate(policy.alarms) if fault_type in types)
            after = AfterFault(observed, observed, fault_type, None, within=~alarmed)
            if (after.fault_free & alarmed).satisfiable():
                false_alarm = observed.run(shortest_path(observed, after.fault_free_steps, observed.initial, alarmed))
            return TypeAlarms(
                right=false_alarm is None and in_time(after.delay, k),
                min_delay=after.delay,
                false_alarm=false_alarm,
                slowest=None if after.delay == 0 else after.run(),
            )

    def memories(self, policy: Policy) -> list[dict[str, set[int]]]:
        observed, found = self.beside(policy), []
        for component in self.symbolic.components:
            met: dict[str, set[int]] = {}
            for state in observed.values(observed.reachable, [component.variable, observed.memory]):
                met.setdefault(component.names[state[component.variable]], set()).add(state[observed.memory])
            found.append(met)
        return found
