"""The cheapest fixed set of sensors.

Each set that fails names sensors of which at least one is needed. The cheapest set that meets all these needs is a
lower bound, and the answer as soon as it works.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from desgui.analysis.core.hitting_set import cheapest_hitting_set
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import static_policy
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import Sensors, System, build_system
from desgui.analysis.diagnosis.diagnosability import diagnose_type, require_delay
from desgui.analysis.diagnosis.twin import TwinPlant
from desgui.model import LimitReached, Limits, ProgressHook, Project


@dataclass(frozen=True, slots=True, kw_only=True)
class SensorChoice:
    sensors: tuple[str, ...] | None
    """None if not even all sensors will do."""
    cost: Fraction | None
    optimal: bool
    """False if a limit ended the search before the set was proven cheapest."""

    @property
    def exists(self) -> bool:
        return self.sensors is not None


def cheapest_sensors(
    project: Project, k: int | None = None, *, limits: Limits | None = None, progress: ProgressHook | None = None
) -> SensorChoice:
    """The cheapest fixed set that detects every fault within `k` steps or, without `k`, within some delay."""
    require_delay(k)
    meter = Meter(limits, progress)
    search = SensorSearch(build_system(project, meter), k, meter)
    meter.stage("Choosing fixed sensors")
    if not search.works(search.best):
        return SensorChoice(sensors=None, cost=None, optimal=True)
    try:
        search.drop_spare()
        meter.offer(search.result())
        for _ in search.prove():
            pass
    except LimitReached:
        return replace(search.result(), optimal=False)
    return search.result()


class SensorSearch:
    """Starts from all sensors; `best` only ever gets cheaper."""

    def __init__(self, system: System, k: int | None, meter: Meter) -> None:
        self._system, self._k, self._meter = system, k, meter
        self._prices = {sensor: system.price([sensor]) for sensor in system.sensors}
        self._needs: list[Sensors] = []
        self._types = deque(system.faults)
        self.best = system.sensors
        self.proven = False

    def result(self) -> SensorChoice:
        ordered = tuple(name for name in self._system.project.sensors if name in self.best)
        cost = self._system.price(self.best) * self._system.cost_unit
        return SensorChoice(sensors=ordered, cost=cost, optimal=self.proven)

    def works(self, sensors: Sensors) -> bool:
        """A failure is remembered, so no set fails twice for the same reason."""
        if any(need.isdisjoint(sensors) for need in self._needs):
            return False
        observed = run_beside(self._system, static_policy(sensors), self._meter)
        for _ in range(len(self._types)):
            self._meter.tick()
            # Taking turns finds the failing type soon where types and sensors come in the same order.
            self._types.rotate(-1)
            result = diagnose_type(TwinPlant(observed, self._types[-1], self._meter), self._k, self._meter)
            if not result.diagnosable and result.witness is not None:
                self._needs.append(self._system.sensors - self._still_fooled(sensors, result.witness))
                return False
        return True

    def drop_spare(self) -> None:
        """Switch off every sensor that can be spared, the dearest first."""
        for sensor in sorted(self.result().sensors or (), key=lambda name: -self._prices[name]):
            if self.works(self.best - {sensor}):
                self.best -= {sensor}

    def prove(self) -> Iterator[None]:
        """Make `best` the cheapest, pausing after each candidate."""
        while not self.proven:
            candidate = cheapest_hitting_set(self._needs, self._prices, self._system.price(self.best), self._meter)
            if candidate is None:
                self.proven = True
            elif self.works(candidate):
                self.best, self.proven = candidate, True
                self.drop_spare()
            else:
                self._sharpen(self._needs[-1])
            yield

    def _sharpen(self, need: Sensors) -> None:
        """Shrink a need to the sensors that would each help, so that it rules out more sets."""
        for sensor in sorted(need, key=lambda name: (self._prices[name], name)):
            known = len(self._needs)
            if sensor in need and not self.works(self._system.sensors - need | {sensor}):
                need = self._needs[-1] if len(self._needs) > known else need - {sensor}

    def _still_fooled(self, sensors: Sensors, witness: Witness) -> Sensors:
        """As many more sensors as can be added with the two runs still looking alike."""
        parts = [(witness.faulty.prefix, witness.normal.prefix), (witness.faulty.cycle, witness.normal.cycle)]
        sensor_of = self._system.project.sensor_of
        words = [[[sensor_of.get(step.event) for step in steps] for steps in pair] for pair in parts]
        involved = {name for pair in words for word in pair for name in word}
        fooled = sensors | (self._system.sensors - involved)
        for sensor in sorted(self._system.sensors - fooled):
            trial = fooled | {sensor}
            shown = [[[name for name in word if name in trial] for word in pair] for pair in words]
            if all(faulty == normal for faulty, normal in shown):
                fooled = trial
        return fooled
