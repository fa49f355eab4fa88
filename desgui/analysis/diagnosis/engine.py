"""The questions that both engines answer, and the choice between them."""

import os
from itertools import islice
from math import prod
from typing import TYPE_CHECKING, Protocol

from desgui.analysis.core.answers import SystemSize, TypeAlarms, TypeDiagnosis
from desgui.analysis.core.composition import Composition
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.problems import require_analysable
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import Sensors, build_system
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.model import Limits, ProgressHook, Project

if TYPE_CHECKING:
    from desgui.analysis.symbolic.system import SymbolicSystem

_FEW_STATES = 1500
"""So many are listed in the time that the diagrams need to load."""
_FEW_FOR_MANY_CHECKS = 200
"""With few sensors on, the pairs of a listed system grow with the square of its size, and diagrams do not."""
_FEW_PER_STATE, _FEW_PER_FAILING_STATE = 2, 24
"""Diagrams gain nothing on one large plant, and lose much on the pairs of its states if it is the one that fails."""


class Engine(Protocol):
    """Opened once for a project, and asked about any number of policies. `k=None` stands for any finite delay."""

    @property
    def project(self) -> Project: ...

    @property
    def size(self) -> SystemSize: ...

    @property
    def sensors(self) -> Sensors:
        """Those that can fire."""

    @property
    def symbolic(self) -> "SymbolicSystem | None":
        """None if the states are listed."""

    def diagnose(self, policy: Policy, fault_type: str, k: int | None = None) -> TypeDiagnosis: ...

    def counterexample(self, policy: Policy, fault_type: str, k: int | None) -> Witness | None:
        """Two runs that look alike for ever, or for at least `k` counted steps. None if the policy works."""

    def check_alarms(self, policy: Policy, fault_type: str, k: int | None = None) -> TypeAlarms:
        """Judges `policy.alarms`, on system × observer."""

    def memories(self, policy: Policy) -> list[dict[str, set[int]]]:
        """For each included plant and each state that it reaches, the states that the policy can be in meanwhile."""


def open_engine(project: Project, meter: Meter, *, needs_fault: bool = True, many_checks: bool = False) -> Engine:
    """The quicker one for this system. Raises ModelError if the plants cannot be analysed.

    Tests and benchmarks set DESGUI_ENGINE to `explicit` or `symbolic`."""
    forced, few = os.environ.get("DESGUI_ENGINE"), _FEW_FOR_MANY_CHECKS if many_checks else _FEW_STATES
    most_listed = few + _allowance_for_largest_plant(project)
    may_be_large = prod(len(plant.states) for plant in project.included_plants) > most_listed
    if forced == "symbolic" or (forced != "explicit" and may_be_large):
        require_analysable(project, needs_fault=needs_fault)
        meter.stage("Composing the plants")
        if forced == "symbolic" or not _reaches_at_most(few, project, meter):
            from desgui.analysis.symbolic.engine import SymbolicEngine

            engine = SymbolicEngine(project, meter)
            if forced == "symbolic" or engine.states > min(most_listed, meter.limits.states or most_listed):
                return engine
            del engine  # Its table takes memory that the listing may need.
    return ExplicitEngine(build_system(project, meter, needs_fault=needs_fault), meter)


def _reaches_at_most(most: int, project: Project, meter: Meter) -> bool:
    """Plants that hold each other tightly reach few of their combinations."""
    composition = Composition(project.included_plants)
    states = Numbering(islice(composition.starts(), most + 1))
    for parts in states:
        for _, target in composition.steps(parts):
            if states.add(target) >= most:
                return False
        meter.count_states(len(states))
    return len(states) <= most


def _allowance_for_largest_plant(project: Project) -> int:
    faults = {event.name for event in project.events if event.type_name is not None}
    weighed = (
        len(plant.states) * (_FEW_PER_STATE if faults.isdisjoint(plant.events) else _FEW_PER_FAILING_STATE)
        for plant in project.included_plants
    )
    return max(weighed, default=0)


def system_size(project: Project, *, limits: Limits | None = None, progress: ProgressHook | None = None) -> SystemSize:
    """How many states and deadlocks the product of the included plants reaches."""
    return open_engine(project, Meter(limits, progress), needs_fault=False).size
