"""Diagnosis from recorded events alone."""

from collections.abc import Iterable, Mapping

from desgui.analysis.core.images import Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.estimates import Estimator, TypeEstimate
from desgui.model import Limits, ModelError, Observer, ProgressHook, Project
from desgui.model.names import listed

_CACHE_BYTES = 1 << 22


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
        system = build_system(project, Meter(limits, progress))
        self._events, self._sensor_of = project.event_named, project.sensor_of
        self._policy = resolve_policy(project, observer, sensors)
        self._estimator = Estimator(system, Images(system, _CACHE_BYTES))
        self._memory = 0
        self._estimate = self._estimator.wait(self._estimator.start(), self.watch)
        self._alarms: dict[str, int | None] = dict.fromkeys(system.faults)
        self.events_read = 0

    @property
    def watch(self) -> frozenset[str]:
        return self._policy.watch[self._memory]

    @property
    def observer_state(self) -> str:
        return self._policy.name(self._memory)

    @property
    def estimate(self) -> Mapping[str, TypeEstimate]:
        return self._estimator.spell_out(self._estimate)

    @property
    def alarms(self) -> Mapping[str, int | None]:
        """For each fault type, how many events had been read when it became certain."""
        return dict(self._alarms)

    def read(self, event: str) -> bool:
        """Whether the event was seen; one that is not watched is passed over.

        Raises ModelError, and changes nothing, if the plant cannot produce it here."""
        if event not in self._events:
            raise ModelError(f"“{event}” is not an event of the project.")
        event = self._sensor_of.get(event, event)
        seen = event in self.watch
        if seen:
            self._see(event)
        self.events_read += 1
        return seen

    def _see(self, event: str) -> None:
        estimator = self._estimator
        possible = estimator.can_fire(self._estimate)
        if event not in possible:
            others = listed(sorted(possible & self.watch))
            raise ModelError(f"The plant cannot produce “{event}” here. Watched events that it can produce: {others}.")
        self._memory = self._policy.after(self._memory, event)
        self._estimate = estimator.wait(estimator.see(self._estimate, event), self.watch)
        for name in estimator.alarms(self._estimate):
            if self._alarms[name] is None:
                self._alarms[name] = self.events_read + 1
