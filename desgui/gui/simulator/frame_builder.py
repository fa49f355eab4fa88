"""Where frames are made: in the window while that is instant, otherwise in a job."""

import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TypeVar

from desgui.analysis.core.meter import Meter
from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.recorder import Recorder
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.simulator import worker_calls
from desgui.model import Cancelled, DesguiError, LimitReached, Limits, ModelError, Progress
from desgui.model.meaning import size_of

T = TypeVar("T")

MOST_LOCAL_STATES = 1000
"""So few that the symbolic engine is never loaded in the window."""
_LARGEST_LOCAL_PROJECT = 15_000
_LOCAL_SECONDS = 0.1


class FrameBuilder:
    def __init__(self, setup: Setup, job: LatestJob) -> None:
        self.setup = setup
        self._job = job

    @cached_property
    def packed_setup(self) -> bytes:
        return pickle.dumps(self.setup)

    def run(
        self, work: Callable[..., T], *args: object, done: Callable[[T], None], failed: Callable[[DesguiError], None]
    ) -> None:
        """Call a method of `Recorder`. The answer may come before this returns."""
        self._job.drop()
        try:
            result = self._run_here(work, args)
        except ModelError as error:
            failed(error)
            return
        if result is None:
            self._job.start(partial(worker_calls.call_recorder, self.packed_setup, work, *args), done, failed)
        else:
            done(result)

    @cached_property
    def _recorder(self) -> Recorder | None:
        if size_of(self.setup.project) <= _LARGEST_LOCAL_PROJECT:
            with suppress(LimitReached):
                return Recorder(self.setup, Limits(states=MOST_LOCAL_STATES))
        return None

    def _run_here(self, work: Callable[..., T], args: tuple[object, ...]) -> T | None:
        recorder, due = self._recorder, time.monotonic() + _LOCAL_SECONDS

        def give_up_when_due(_: Progress) -> None:
            if time.monotonic() > due:
                raise Cancelled

        if recorder is not None:
            with suppress(Cancelled, LimitReached):
                return work(recorder, Meter(progress=give_up_when_due), *args)
        return None
