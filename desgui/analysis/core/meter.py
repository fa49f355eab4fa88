"""Ties the progress hook and the limits to a running computation."""

import time
from functools import cached_property
from typing import Any

from desgui.model import LimitReached, Limits, Progress, ProgressHook
from desgui.model.memory import default_memory_mb

_REPORT_SECONDS = 0.05
_MB = 2**20


class Meter:
    """Inner loops call `tick` often; it reports, and raises once the work must end."""

    def __init__(self, limits: Limits | None = None, progress: ProgressHook | None = None) -> None:
        self.limits = limits or Limits()
        self._hook = progress
        self._started = time.monotonic()
        self._next_report = self._started + _REPORT_SECONDS
        self._stage = "Working"
        self._done = 0
        self._total: int | None = None

    @cached_property
    def memory_mb(self) -> int:
        return default_memory_mb() if self.limits.memory_mb is None else self.limits.memory_mb

    def stage(self, stage: str, done: int = 0, total: int | None = None) -> None:
        self._stage, self._done, self._total = stage, done, total
        self._report()

    def tick(self, done: int | None = None) -> None:
        if done is not None:
            self._done = done
        now = time.monotonic()
        if self.limits.seconds is not None and now - self._started >= self.limits.seconds:
            raise LimitReached(f"The time limit of {self.limits.seconds:g} s was reached.")
        if now >= self._next_report:
            self._next_report = now + _REPORT_SECONDS
            self.reserve(0)
            self._report()

    def count_states(self, count: int) -> None:
        """Call with the size of a growing automaton or game."""
        if self.limits.states is not None and count > self.limits.states:
            raise LimitReached(f"The size limit of {self.limits.states:,} states was reached.")
        if count % 64 == 0:
            self.tick()

    def reserve(self, size: int) -> None:
        """Call before taking `size` bytes at once."""
        if not self.has_room(size):
            raise LimitReached(f"The memory limit of {self.memory_mb:,} MB was reached.")

    def has_room(self, size: int) -> bool:
        import psutil

        return int(psutil.Process().memory_info().rss) + size <= self.memory_mb * _MB

    def offer(self, best: Any) -> None:
        if self._hook is not None:
            self._hook(Progress(self._stage, self._done, self._total, best))

    def _report(self) -> None:
        self.offer(None)
