"""Memory housekeeping for work on large models."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress

MB = 2**20

_DEFAULT_SHARE = 0.75
_PROGRAM_MB = 30
"""About what Python and its libraries take, which does not grow."""


def default_memory_mb() -> int:
    """The cap on work that was given none, so that it cannot freeze the machine."""
    import psutil

    return int(psutil.virtual_memory().total * _DEFAULT_SHARE) // MB


def usable_bytes(limit_mb: int) -> int:
    """Where work must stop so as never to pass the limit: between two checks, a table can double in one go."""
    return (limit_mb - max(0, limit_mb - _PROGRAM_MB) // 3) * MB


def resident_bytes(*, with_children: bool = False) -> int:
    import psutil

    process = psutil.Process()
    total = int(process.memory_info().rss)
    for child in process.children(recursive=True) if with_children else ():
        with suppress(psutil.Error):
            total += child.memory_info().rss
    return total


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
