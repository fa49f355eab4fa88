"""The cheapest observer for a delay (the paper's Problems 4 and 5)."""

from dataclasses import replace
from fractions import Fraction

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.diagnosability import require_delay
from desgui.analysis.diagnosis.engine import open_engine
from desgui.analysis.synthesis.result import Objective, Synthesis
from desgui.model import LimitReached, Limits, ModelError, ProgressHook, Project
from desgui.model.events import parse_cost
from desgui.model.memory import collector_slowed
from desgui.model.names import counted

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
    LimitReached is raised if there is none yet. Without a time limit the search ends when cost and bound meet, or
    else after a fixed effort, and the same input always gives the same observer.

    If no observer of at most `max_size` states is found, one may yet exist, so that too raises LimitReached."""
    require_delay(k)
    if objective not in ("mean", "peak"):
        raise ModelError(f"The objective is “mean” or “peak”, not “{objective}”.")
    budget = None if max_cost is None else parse_cost(max_cost)
    if max_size is not None and (not isinstance(max_size, int) or max_size < 1):
        raise ModelError(f"An observer has a whole number of states, 1 or more, not {max_size}.")
    meter = Meter(limits, progress)
    engine = open_engine(project, meter)
    nothing = Synthesis(
        k=k,
        objective=objective,
        max_cost=budget,
        max_size=max_size,
        deadlocks=engine.size.deadlocks,
        deadlock_count=engine.size.deadlock_count,
    )

    # NumPy is loaded only now, so that importing desgui stays quick.
    from desgui.analysis.synthesis.incumbent import Incumbent
    from desgui.analysis.synthesis.search import Search

    best = Incumbent(engine, nothing, meter)
    try:
        with collector_slowed():
            Search(best, meter).run()
    except LimitReached as limit:
        if not best.result.exists and not (max_size and best.kept):
            raise
        best.result = replace(best.result, limit=None if best.result.optimal else str(limit))
    if best.kept and not best.result.exists:
        wanted, smallest = counted(max_size or 0, "state"), len(best.kept[-1].candidate)
        raise LimitReached(f"No observer of at most {wanted} was found. The smallest that was found has {smallest}.")
    return best.result
