"""Ties the progress hook and the limits to a running computation."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

from desgui.model import LimitReached, Limits, Progress, ProgressHook
from desgui.model.memory import MB, default_memory_mb, resident_bytes, usable_bytes

_REPORT_SECONDS = 0.05
_WORK_PER_TICK, _WORK_PER_STATE = 40, 5
_MEMORY_CHECK_SECONDS = 0.01


@dataclass(frozen=True, slots=True, kw_only=True)
class Share(Limits):
    """The part of the user's limits that one piece of the work may use."""

    whole: Limits
    """What the user set, and so what a message names."""


class OutOfWork(Exception):
    """See `Meter.allowance`."""


class Meter:
    """Inner loops call `tick` often; it reports, and raises once the work must end."""

    def __init__(self, limits: Limits | None = None, progress: ProgressHook | None = None) -> None:
        self.limits = limits or Limits()
        self._whole = limits.whole if isinstance(limits, Share) else self.limits
        self._hook = progress
        self._started = time.monotonic()
        self._next_report = self._next_memory_check = self._started + _REPORT_SECONDS
        self.work = 0
        """About a microsecond's worth each. Searches share their effort by it, so that no machine changes a result."""
        self._most_work = inf
        self._stage = "Working"
        self._done = 0
        self._total: int | None = None

    @cached_property
    def memory_mb(self) -> int:
        return default_memory_mb() if self.limits.memory_mb is None else self.limits.memory_mb

    @property
    def seconds_left(self) -> float | None:
        if self.limits.seconds is None:
            return None
        return max(0.0, self.limits.seconds - (time.monotonic() - self._started))

    def left(self) -> Share:
        """The limits for a call that starts a meter of its own."""
        limits = self.limits
        return Share(seconds=self.seconds_left, memory_mb=limits.memory_mb, states=limits.states, whole=self._whole)

    def stage(self, stage: str, done: int = 0, total: int | None = None) -> None:
        self._stage, self._done, self._total = stage, done, total
        self._report()

    def tick(self, done: int | None = None) -> None:
        if done is not None:
            self._done = done
        self.work += _WORK_PER_TICK
        if self.work > self._most_work:
            raise OutOfWork
        now = time.monotonic()
        if self.limits.seconds is not None and now - self._started >= self.limits.seconds:
            raise LimitReached(f"The time limit of {self._whole.seconds or self.limits.seconds:g} s was reached.")
        if now >= self._next_memory_check:
            self._next_memory_check = now + _MEMORY_CHECK_SECONDS
            self.reserve(0)
        if now >= self._next_report:
            self._next_report = now + _REPORT_SECONDS
            self._report()

    def spend(self, work: int) -> None:
        self.work += work - _WORK_PER_TICK
        self.tick()

    @contextmanager
    def allowance(self, work: float) -> Iterator[None]:
        """Leave the block, wherever it has got to, once it has taken this much work."""
        outer = self._most_work
        self._most_work = min(outer, self.work + work)
        try:
            yield
        except OutOfWork:
            if self.work > outer:
                raise
        finally:
            self._most_work = outer

    def count_states(self, count: int) -> None:
        """Call with the size of a growing automaton or game."""
        if self.limits.states is not None and count > self.limits.states:
            raise LimitReached(f"The size limit of {self.limits.states:,} states was reached.")
        self.work += _WORK_PER_STATE
        if count % 64 == 0:
            self.tick()

    def reserve(self, size: int) -> None:
        """Call before taking `size` bytes at once."""
        if not self.has_room(size):
            raise self.out_of_memory()

    def has_room(self, size: int) -> bool:
        return size <= self.spare_bytes()

    def spare_bytes(self) -> int:
        # The default cap leaves a margin already.
        usable = self.memory_mb * MB if self._whole.memory_mb is None else usable_bytes(self.memory_mb)
        return usable - resident_bytes()

    def out_of_memory(self) -> LimitReached:
        if self._whole.memory_mb is None:
            return LimitReached("The work needs more memory than this machine can spare.")
        return LimitReached(f"The memory limit of {self._whole.memory_mb:,} MB was reached.")

    def offer(self, best: Any) -> None:
        if self._hook is not None:
            self._hook(Progress(self._stage, self._done, self._total, best))

    def _report(self) -> None:
        self.offer(None)
