"""Diagnosis from recorded events alone."""

from collections.abc import Hashable, Iterable, Mapping
from functools import lru_cache

from desgui.analysis.core.estimate import TypeEstimate
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.diagnosis.estimating import open_estimator
from desgui.model import Limits, ModelError, Observer, ProgressHook, Project
from desgui.model.names import listed

_KEPT_STEPS = 4096


class LogDiagnoser:
    """Reads a log one event at a time, in memory that does not grow with the log."""

    def __init__(
        self,
        project: Project,
        *,
        observer: Observer | str | None = None,
        sensors: Iterable[str] | None = None,
        limits: Limits | None = None,
        progress: ProgressHook | None = None,
    ) -> None:
        self._estimator = open_estimator(project, Meter(limits, progress))
        self._events, self._sensor_of = project.event_named, project.sensor_of
        self._policy = resolve_policy(project, observer, sensors)
        self._step = lru_cache(_KEPT_STEPS)(self._take_step)
        self._memory = 0
        self._estimate = self._estimator.wait(self._estimator.start(), self.watch)
        self._alarms: dict[str, int | None] = dict.fromkeys(project.fault_types)
        self.events_read = 0

    @property
    def watch(self) -> frozenset[str]:
        return self._policy.watch[self._memory]

    @property
    def observer_state(self) -> str:
        return self._policy.name(self._memory)

    @property
    def estimate(self) -> Mapping[str, TypeEstimate]:
        return self.short_estimate(None)

    def short_estimate(self, most: int | None) -> Mapping[str, TypeEstimate]:
        """With at most so many states in each list."""
        return self._estimator.spell_out(self._estimate, most)

    @property
    def alarms(self) -> Mapping[str, int | None]:
        """For each fault type, how many events had been read when it became certain."""
        return dict(self._alarms)

    def read(self, event: str) -> bool:
        """Whether the event was seen; one that is not watched is passed over. A shared sensor's events are all alike.

        Raises ModelError, and changes nothing, if the plant cannot produce it here."""
        if event not in self._events:
            raise ModelError(f"“{event}” is not an event of the project.")
        sensor = self._sensor_of.get(event, event)
        seen = sensor in self.watch
        if seen:
            self._memory, self._estimate, certain = self._step(self._memory, self._estimate, sensor)
            for name in certain:
                if self._alarms[name] is None:
                    self._alarms[name] = self.events_read + 1
        self.events_read += 1
        return seen

    def _take_step(self, memory: int, estimate: Hashable, sensor: str) -> tuple[int, Hashable, frozenset[str]]:
        estimator, policy = self._estimator, self._policy
        if not estimator.is_possible(seen := estimator.see(estimate, sensor)):
            others = listed(
                sorted(s for s in policy.watch[memory] if estimator.is_possible(estimator.see(estimate, s)))
            )
            raise ModelError(f"The plant cannot produce “{sensor}” here. Watched events that it can produce: {others}.")
        memory = policy.after(memory, sensor)
        return memory, estimator.wait(seen, policy.watch[memory]), estimator.alarms(seen)
