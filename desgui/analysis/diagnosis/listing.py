"""The system state by state, for the work that cannot do without."""

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import LISTABLE_STATES, System, build_system
from desgui.analysis.diagnosis.engine import open_engine
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.model import LimitReached, Project

_LEAST_BYTES_PER_STATE = 400


def list_system(project: Project, meter: Meter, purpose: str, *, needs_fault: bool = True) -> System:
    """Like `build_system`, but it counts the states first, and so refuses a huge system at once."""
    engine = open_engine(project, meter, needs_fault=needs_fault)
    if isinstance(engine, ExplicitEngine):
        return engine.system
    states, most = engine.size.states, meter.limits.states or LISTABLE_STATES
    del engine
    if states > most or not meter.has_room(states * _LEAST_BYTES_PER_STATE):
        cause = f"The size limit is {most:,} states." if states > most else meter.out_of_memory()
        raise LimitReached(f"The system has {states:,} states, too many to list for {purpose}. {cause}")
    return build_system(project, meter, needs_fault=needs_fault)
