"""Independent jobs, spread over processes that share the memory limit and never outlive their parent."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from time import sleep
from typing import Any, TypeVar

from desgui.analysis.core.meter import Meter
from desgui.model import Cancelled, DesguiError, Limits, Progress
from desgui.model.memory import MB, resident_bytes

Item = TypeVar("Item")
Result = TypeVar("Result")

_POLL_SECONDS = 0.02
_MOST_WORKERS_ON_WINDOWS = 61
_LEAST_WORKER_MB = 250
_RESOURCE_TRACKER_MB = 15
"""For the extra process that multiprocessing starts."""

_abandoned: Any = None
"""In a worker of our own pool: the flag by which the caller says that it no longer waits."""


class WorkerDied(DesguiError):
    """A process was ended from outside, so its answer is missing."""


def run_each(
    job: Callable[..., Result],
    items: Sequence[Item],
    keep: Callable[[Item, Result], None],
    limits: Limits | None,
    meter: Meter,
    executor: Executor | None = None,
) -> None:
    """Call `job(item, limits=, progress=)` for each item, and `keep` with each result as it comes."""
    workers = 0
    if executor is None:
        workers, limits = divide_limits(Meter(limits), len(items))
    with nullcontext(executor) if executor else _own_pool(workers) as pool:
        pending = {}
        try:
            with nullcontext() if executor else _interrupts_held():
                for item in items:
                    pending[item] = pool.submit(job, item, limits=limits, progress=_stop_if_abandoned)
            while pending:
                sleep(_POLL_SECONDS)
                for item in [item for item, future in pending.items() if future.done()]:
                    keep(item, pending.pop(item).result())
                meter.tick()
        except BrokenExecutor:
            raise WorkerDied("A worker process was killed, perhaps by the system for lack of memory.") from None
        finally:
            for future in pending.values():
                future.cancel()


def usable_processors() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(count, _MOST_WORKERS_ON_WINDOWS) if sys.platform == "win32" else count


def divide_limits(meter: Meter, jobs: int) -> tuple[int, Limits]:
    """How many workers to start, and the limits of each."""
    free_mb = max(0, meter.memory_mb - resident_bytes() // MB - _RESOURCE_TRACKER_MB)
    workers = max(1, min(jobs, usable_processors(), free_mb // _LEAST_WORKER_MB))
    return workers, replace(meter.left(), seconds=meter.limits.seconds, memory_mb=free_mb // workers)


@contextmanager
def _own_pool(workers: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    context = get_context("spawn")
    # An Event has a lock, which a killed worker could take to its end.
    abandoned = context.RawValue("b", False)
    with ProcessPoolExecutor(workers, context, _start_worker, (abandoned,)) as pool:
        try:
            yield pool
        finally:
            abandoned.value = True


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
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _stop_if_abandoned(_: Progress) -> None:
    if _abandoned is not None and _abandoned.value:
        raise Cancelled
