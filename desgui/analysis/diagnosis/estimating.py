"""Estimates at any size: what the simulation and the log ask of either engine."""

from collections.abc import Hashable, Mapping
from typing import Any, Protocol, TypeVar

from desgui.analysis.core.composition import Parts
from desgui.analysis.core.estimate import TypeEstimate
from desgui.analysis.core.images import Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.engine import Engine, open_engine
from desgui.analysis.diagnosis.estimates import Estimator
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.model import Limits, Project

E = TypeVar("E", bound=Hashable)

_CACHE_BYTES = 1 << 22


class Estimating(Protocol[E]):
    """The subset construction, a step at a time, on estimates of the type E."""

    def start(self) -> E: ...

    def wait(self, estimate: E, watch: Sensors) -> E:
        """Add all that can happen unseen while `watch` is on."""

    def see(self, estimate: E, sensor: str) -> E: ...

    def is_possible(self, estimate: E) -> bool:
        """Whether it holds any state. The project must have a fault type."""

    def can_fire(self, estimate: E) -> Sensors: ...

    def is_settled(self, estimate: E) -> bool:
        """Whether each type is either certain or impossible from now on."""

    def alarms(self, estimate: E) -> frozenset[str]: ...

    def spell_out(self, estimate: E, most: int | None = None) -> Mapping[str, TypeEstimate]:
        """`most` cuts the lists of states. Without it they are cut only if the system is too large to compose."""

    def can_fail(self, fault_type: str, parts: Parts) -> bool: ...

    def clock_has_stopped(self, fault_type: str, parts: Parts) -> bool:
        """Whether no event on the type's clock can ever occur again. The type must have a clock."""

    def pack(self, estimate: E) -> Any:
        """A plain, hashable value that any estimator of the same project can unpack, even in another process."""

    def unpack(self, packed: Any) -> E: ...


def open_estimator(project: Project, meter: Meter, *, needs_fault: bool = True) -> Estimating[Any]:
    """The meter serves only to set it up. After that, only its memory limit holds."""
    engine = open_engine(project, meter, needs_fault=needs_fault)
    if engine.symbolic:
        engine.symbolic.diagrams.meter = Meter(Limits(memory_mb=meter.limits.memory_mb))
    return estimator_of(engine, _CACHE_BYTES)


def estimator_of(engine: Engine, cache_bytes: int) -> Estimating[Any]:
    """`cache_bytes` is for the sets of a listed system."""
    if isinstance(engine, ExplicitEngine):
        return Estimator(engine.system, Images(engine.system, cache_bytes))

    from desgui.analysis.symbolic.estimates import SymbolicEstimator

    assert engine.symbolic is not None
    return SymbolicEstimator(engine.symbolic)
