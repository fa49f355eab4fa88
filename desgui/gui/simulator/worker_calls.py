"""What the simulator runs in jobs. No Qt here.

A large system never crosses to the window: the worker keeps the last one that it built, and only frames travel.
"""

import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from desgui.analysis.core.meter import Meter
from desgui.analysis.games.permissive import History, PermissiveObserver
from desgui.explain.simulation.advice import Advice, advise
from desgui.explain.simulation.recorder import Recorder
from desgui.formats.common.files import read_bytes
from desgui.formats.native import trace
from desgui.model import ProgressHook

T = TypeVar("T")

_kept: dict[type, tuple[object, Any]] = {}


def call_recorder(packed_setup: bytes, work: Callable[..., T], *args: object, progress: ProgressHook) -> T:
    """Call a method of `Recorder`."""
    recorder = _last_built(Recorder, packed_setup, lambda: Recorder(pickle.loads(packed_setup), progress=progress))
    return work(recorder, Meter(progress=progress), *args)


def ask_permissive(
    packed_setup: bytes, k: int, history: History, watch: frozenset[str], *, progress: ProgressHook
) -> Advice:
    def solve() -> PermissiveObserver:
        return PermissiveObserver(pickle.loads(packed_setup).project, k, progress=progress)

    return advise(_last_built(PermissiveObserver, (packed_setup, k), solve), history, watch)


def read_trace(path: Path, *, progress: ProgressHook) -> trace.Trace:
    return trace.loads(read_bytes(path), str(path))


def read_log(path: Path, *, progress: ProgressHook) -> trace.Log:
    return trace.read_log(read_bytes(path), str(path))


def _last_built(kind: type[T], key: object, build: Callable[[], T]) -> T:
    if kind not in _kept or _kept[kind][0] != key:
        _kept.pop(kind, None)
        _kept[kind] = (key, build())
    value: T = _kept[kind][1]
    return value
