"""Where frames are made: in the window while that is instant, otherwise in a job."""

import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TypeVar

from desgui.analysis.core.meter import Meter
from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.studio import Studio
from desgui.gui.simulator import backstage
from desgui.gui.simulator.errands import Errand
from desgui.model import Cancelled, LimitReached, Limits, ModelError, Progress
from desgui.model.meaning import size_of

T = TypeVar("T")

MOST_LOCAL_STATES = 2500
_LARGEST_LOCAL_PROJECT = 15_000
_LOCAL_SECONDS = 0.1


class Engine:
    def __init__(self, setup: Setup, errand: Errand) -> None:
        self.setup = setup
        self._errand = errand

    @cached_property
    def packed_setup(self) -> bytes:
        return pickle.dumps(self.setup)

    def run(
        self, work: Callable[..., T], *args: object, done: Callable[[T], None], failed: Callable[[str], None]
    ) -> None:
        """Call a method of `Studio`. The answer may come before this returns."""
        self._errand.forget()
        try:
            result = self._run_here(work, args)
        except ModelError as error:
            failed(str(error))
            return
        if result is None:
            self._errand.run(partial(backstage.in_studio, self.packed_setup, work, *args), done, failed)
        else:
            done(result)

    @cached_property
    def _studio(self) -> Studio | None:
        if size_of(self.setup.project) <= _LARGEST_LOCAL_PROJECT:
            with suppress(LimitReached):
                return Studio(self.setup, Limits(states=MOST_LOCAL_STATES))
        return None

    def _run_here(self, work: Callable[..., T], args: tuple[object, ...]) -> T | None:
        studio, due = self._studio, time.monotonic() + _LOCAL_SECONDS

        def give_up_when_due(_: Progress) -> None:
            if time.monotonic() > due:
                raise Cancelled

        if studio is not None:
            with suppress(Cancelled, LimitReached):
                return work(studio, Meter(progress=give_up_when_due), *args)
        return None
