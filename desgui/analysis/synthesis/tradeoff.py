"""Cost against delay: one synthesis for each k, as independent jobs."""

import os
import signal
import sys
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from time import sleep
from typing import Any

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.diagnosability import check, require_delay
from desgui.analysis.synthesis import Synthesis, synthesize
from desgui.model import Cancelled, Limits, ModelError, Progress, ProgressHook, Project

_POLL_SECONDS = 0.02
_MOST_POINTS = 1000

_abandoned: Any = None
"""In a worker of our own pool: the event by which the caller says that it no longer waits."""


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
    meter, workers = Meter(progress=progress), min(len(delays), os.cpu_count() or 1)
    if executor is None:
        limits = replace(limits or Limits(), memory_mb=Meter(limits).memory_mb // workers)
    meter.stage("Synthesizing for each delay", 0, len(delays))
    with nullcontext(executor) if executor else _own_pool(workers) as pool:
        with nullcontext() if executor else _interrupts_held():
            pending = {k: pool.submit(_point, project, k, limits) for k in delays}
        points: dict[int, Synthesis] = {}
        try:
            while pending:
                sleep(_POLL_SECONDS)
                for k in [k for k, future in pending.items() if future.done()]:
                    points[k] = pending.pop(k).result()
                    meter.tick(len(points))
                    meter.offer(_shared(points))
                meter.tick()
        finally:
            for future in pending.values():
                future.cancel()
    return _shared(points)


def _shared(points: Mapping[int, Synthesis]) -> tuple[Synthesis, ...]:
    """An observer also serves any longer delay, and a bound also holds for any shorter one."""
    ordered = [points[k] for k in sorted(points)]
    for index, point in enumerate(ordered):
        bound = max(later.lower_bound for later in ordered[index:] if later.lower_bound is not None)
        cheapest = min(point, ordered[max(0, index - 1)], key=lambda found: found.mean_cost or 0)
        ordered[index] = replace(cheapest, k=point.k, lower_bound=bound, static=point.static, limit=point.limit)
    return tuple(ordered)


@contextmanager
def _own_pool(workers: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    context = get_context("spawn")
    abandoned = context.Event()
    with ProcessPoolExecutor(workers, context, _start_worker, (abandoned,)) as pool:
        try:
            yield pool
        finally:
            abandoned.set()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers that start meanwhile inherit this, so Ctrl+C cannot reach them before they can ignore it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(abandoned: Any) -> None:
    global _abandoned
    _abandoned = abandoned
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _point(project: Project, k: int, limits: Limits | None) -> Synthesis:
    return synthesize(project, k, limits=limits, progress=_stop_if_abandoned)


def _stop_if_abandoned(_: Progress) -> None:
    if _abandoned is not None and _abandoned.is_set():
        raise Cancelled
