"""The cheapest observer for a delay (the paper's Problems 4 and 5)."""

from dataclasses import replace
from fractions import Fraction

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.diagnosability import require_delay
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.analysis.diagnosis.sensor_search import SensorSearch
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.result import Objective, Synthesis
from desgui.model import LimitReached, Limits, ModelError, ProgressHook, Project
from desgui.model.events import parse_cost

__all__ = ["Objective", "Synthesis", "synthesize"]


def synthesize(
    project: Project,
    k: int,
    *,
    objective: Objective = "mean",
    max_cost: Fraction | int | str | None = None,
    max_size: int | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Synthesis:
    """Search for the cheapest observer that detects every fault within `k` steps.

    Each better observer or bound is reported as `Progress.best`. At a limit the best so far is returned, or
    LimitReached is raised if there is none yet. Without one, the search ends when cost and bound meet or its
    methods are exhausted, and the same input always gives the same observer."""
    require_delay(k)
    if objective not in ("mean", "peak"):
        raise ModelError(f"The objective is “mean” or “peak”, not “{objective}”.")
    budget = None if max_cost is None else parse_cost(max_cost)
    meter = Meter(limits, progress)
    system = build_system(project, meter)
    nothing = Synthesis(
        k=k,
        objective=objective,
        max_cost=budget,
        max_size=max_size,
        deadlocks=system.deadlock_names,
        deadlock_count=len(system.deadlocks),
    )
    meter.stage("Checking with every sensor on")
    fixed = SensorSearch(ExplicitEngine(system, meter), k, meter)
    if not fixed.works(system.sensors):
        return nothing

    # NumPy is loaded only now, so that importing desgui stays quick.
    from desgui.analysis.synthesis.search import Search

    best = Incumbent(system, nothing, meter)
    try:
        Search(best, fixed, meter).run()
    except LimitReached as limit:
        if not best.result.exists:
            raise
        return replace(best.result, limit=str(limit))
    return best.result
