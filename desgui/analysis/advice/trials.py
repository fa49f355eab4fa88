"""The plant under other clocks and with other sensors, each checked once."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum, auto
from functools import lru_cache, reduce

from desgui.analysis.core.answers import TypeDiagnosis, longest_delay
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.engine import Engine, open_engine
from desgui.analysis.diagnosis.sensors import fully_sensed
from desgui.model import Clock, Project

_KEPT_ENGINES = 2


class Watching(Enum):
    AS_ASKED = auto()
    ALL_SENSORS = auto()
    ALL_EVENTS = auto()
    """Unobservable events too, as if each had a sensor."""


class Trials:
    def __init__(self, project: Project, asked: Policy, meter: Meter) -> None:
        self.project, self.asked, self.meter = project, asked, meter
        self._sensed = fully_sensed(project)
        self._engine = lru_cache(_KEPT_ENGINES)(self._open)
        self._known: dict[tuple[Clock, Sensors | None], TypeDiagnosis] = {}
        self._sets = {
            Watching.AS_ASKED: asked.watch[0] if len(asked.watch) == 1 else None,
            Watching.ALL_SENSORS: frozenset(project.sensors),
            Watching.ALL_EVENTS: frozenset(self._sensed.sensors),
        }

    def engine(self, clocks: Iterable[Clock]) -> Engine:
        """With these in place of the project's clocks for their types, and a sensor for every unobservable event."""
        return self._engine(reduce(Project.with_clock, clocks, self.project).clocks)

    def diagnose(self, clock: Clock, watching: Watching) -> TypeDiagnosis:
        """The clock's fault type."""
        sensors = self._sets[watching]
        if (clock, sensors) not in self._known:
            policy = self.asked if sensors is None else static_policy(sensors)
            self._known[clock, sensors] = self.engine([clock]).diagnose(policy, clock.fault_type)
        return self._known[clock, sensors]

    def delay(self, clocks: Iterable[Clock], watching: Watching) -> int | None:
        """The least delay that serves the types of all these clocks."""
        return longest_delay(self.diagnose(clock, watching).min_delay for clock in clocks)

    def _open(self, clocks: tuple[Clock, ...]) -> Engine:
        return open_engine(replace(self._sensed, clocks=clocks), self.meter, many_checks=True)
