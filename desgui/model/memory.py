"""Memory housekeeping for work on large models."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import psutil

MB = 2**20

_SLOW_COLLECTION = 100_000
_DEFAULT_SHARE = 0.75
_PROGRAM_MB = 30
QT_MB = 50
"""About what Python with its libraries takes, and what Qt adds. Neither grows."""


def default_memory_mb() -> int:
    """The cap on work that was given none, so that it cannot freeze the machine."""
    import psutil

    return int(psutil.virtual_memory().total * _DEFAULT_SHARE) // MB


def usable_bytes(limit_mb: int) -> int:
    """Where work must stop so as never to pass the limit: between two checks, a table can double in one go."""
    fixed = _PROGRAM_MB + (QT_MB if "PySide6" in sys.modules else 0)
    return (limit_mb - max(0, limit_mb - fixed) // 3) * MB


def resident_bytes(*, with_children: bool = False) -> int:
    import psutil

    process = _process(os.getpid())
    total = int(process.memory_info().rss)
    for child in process.children(recursive=True) if with_children else ():
        with suppress(psutil.Error):
            total += child.memory_info().rss
    return total


@cache
def _process(pid: int) -> "psutil.Process":
    """Finding it takes longer than reading its memory."""
    import psutil

    return psutil.Process(pid)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Reading or passing a model makes millions of objects and no cycles, and scanning them multiplies the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@contextmanager
def collector_slowed() -> Iterator[None]:
    """A search keeps millions of objects and drops few cycles, so it gains a sixth by scanning them seldom."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_SLOW_COLLECTION, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
