"""Progress on standard error, if that is a terminal."""

import shutil
import sys
import time
from collections.abc import Callable
from types import TracebackType
from typing import Any, TypeVar

from desgui.cli.console import Exit, warn
from desgui.model import Progress

Result = TypeVar("Result")

_QUIET_SECONDS, _REDRAW_SECONDS = 0.4, 0.1
_WIDTH, _SLIDER = 20, 4


class ProgressBar:
    """A progress hook that also remembers the best answer so far. Leaving its `with` block wipes the line."""

    def __init__(self) -> None:
        self.best: Any = None
        self._started = time.monotonic()
        on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._next_draw = self._started + _QUIET_SECONDS if on_terminal else float("inf")
        self._drawn = 0

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        if self._drawn:
            self._draw("")

    def __call__(self, progress: Progress) -> None:
        if progress.best is not None:
            self.best = progress.best
        now = time.monotonic()
        if now >= self._next_draw:
            self._next_draw = now + _REDRAW_SECONDS
            self._draw(self._line(progress, now - self._started))

    def _line(self, progress: Progress, seconds: float) -> str:
        if progress.total:
            bar = "#" * min(_WIDTH, _WIDTH * progress.done // progress.total)
        else:
            bar = " " * (int(seconds / _REDRAW_SECONDS) % (_WIDTH - _SLIDER + 1)) + "#" * _SLIDER
        found = f"cost {self.best.cost}, bound {self.best.lower_bound}. " if hasattr(self.best, "lower_bound") else ""
        return f"[{bar:{_WIDTH}}] {seconds:3.0f} s  {found}{progress.stage}"

    def _draw(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        sys.stderr.write(f"\r{line:{self._drawn}}\r")
        sys.stderr.flush()
        self._drawn = len(line)


def search_until_interrupted(search: Callable[..., Result]) -> tuple[Result, Exit]:
    """Call `search(progress=…)`. After Ctrl+C, give the best that it has found, if anything."""
    with ProgressBar() as bar:
        try:
            return search(progress=bar), Exit.YES
        except KeyboardInterrupt:
            if not bar.best:
                raise
            warn("interrupted; this is what had been found")
            return bar.best, Exit.INTERRUPTED
