"""What the simulator runs in jobs. No Qt here.

A large system never crosses to the window: the worker keeps the last one that it built, and only frames travel.
"""

import pickle
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from desgui.analysis.core.meter import Meter
from desgui.analysis.games.permissive import PermissiveObserver
from desgui.explain.simulation.advice import Advice, advise
from desgui.explain.simulation.log_frames import Log
from desgui.explain.simulation.opponent import Reply, reply
from desgui.explain.simulation.recorder import Recorder
from desgui.formats.common.files import read_bytes
from desgui.formats.native import trace
from desgui.model import ProgressHook, Project

T = TypeVar("T")

_kept: dict[str, tuple[object, Any]] = {}


def call_recorder(packed_setup: bytes, work: Callable[..., T], *args: object, progress: ProgressHook) -> T:
    """Call a method of `Recorder`."""
    recorder = _last_built("recorder", packed_setup, lambda: Recorder(pickle.loads(packed_setup), progress=progress))
    return work(recorder, Meter(progress=progress), *args)


def ask_permissive(
    packed_setup: bytes, game: trace.Game, seed: int | None, *, progress: ProgressHook
) -> tuple[Advice, Reply | None]:
    """With a `seed` the plant is an opponent, and replies."""

    def solve() -> tuple[Project, PermissiveObserver]:
        project = pickle.loads(packed_setup).project
        return project, PermissiveObserver(project, game.k, progress=progress)

    project, permissive = _last_built("permissive", (packed_setup, game.k), solve)
    advice = advise(project, permissive, game.history, game.watch)
    return advice, None if seed is None else reply(permissive, game, seed)


def read_trace(path: Path, *, progress: ProgressHook) -> trace.Trace | trace.Game:
    return trace.loads(read_bytes(path), str(path))


def read_log(path: Path, options: Log, *, progress: ProgressHook) -> Log:
    return replace(options, data=read_bytes(path), file=str(path))


def _last_built(kind: str, key: object, build: Callable[[], T]) -> T:
    if kind not in _kept or _kept[kind][0] != key:
        _kept.pop(kind, None)
        _kept[kind] = (key, build())
    value: T = _kept[kind][1]
    return value
