"""Cost against delay: one synthesis for each k, as independent jobs."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.pool import run_each
from desgui.analysis.diagnosis.diagnosability import check, require_delay
from desgui.analysis.synthesis import Synthesis, synthesize
from desgui.model import Limits, ModelError, ProgressHook, Project

_MOST_POINTS = 1000


def tradeoff(
    project: Project,
    max_k: int,
    *,
    executor: Executor | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> tuple[Synthesis, ...]:
    """The best observer for each delay from the least up to `max_k`. `Progress.best` holds the points so far.

    By default the points are spread over spawned processes, so a script must call this under
    `if __name__ == "__main__":`. The time and size limits hold for each point, and those processes share the memory."""
    require_delay(max_k)
    least = check(project, limits=limits, progress=progress).min_delay
    if least is None or least > max_k:
        return ()
    delays = range(least, max_k + 1)
    if len(delays) > _MOST_POINTS:
        raise ModelError(f"A chart has at most {_MOST_POINTS:,} points. Choose a delay below {least + _MOST_POINTS:,}.")
    meter = Meter(progress=progress)
    meter.stage("Synthesizing for each delay", 0, len(delays))
    points: dict[int, Synthesis] = {}

    def keep(k: int, found: Synthesis) -> None:
        points[k] = found
        meter.tick(len(points))
        meter.offer(_shared(points))

    run_each(partial(synthesize, project), delays, keep, limits, meter, executor)
    return _shared(points)


def _shared(points: Mapping[int, Synthesis]) -> tuple[Synthesis, ...]:
    """An observer also serves any longer delay, and a bound also holds for any shorter one."""
    ordered = [points[k] for k in sorted(points)]
    for index, point in enumerate(ordered):
        bound = max(later.lower_bound for later in ordered[index:] if later.lower_bound is not None)
        cheapest = min(point, ordered[max(0, index - 1)], key=lambda found: found.mean_cost or 0)
        ordered[index] = replace(cheapest, k=point.k, lower_bound=bound, static=point.static, limit=point.limit)
    return tuple(ordered)
