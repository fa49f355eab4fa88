"""Estimates from the last few events alone, for plants whose exact estimates are too many."""

from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.estimates import Estimate, Estimator, Split

Recent = tuple[Estimate, ...]
"""What fits no event, the last one, the last two, and so on. Only the fault-free states are kept."""


class Forgetful:
    def __init__(self, exact: Estimator, memory: int) -> None:
        self._exact, self._memory = exact, memory

    def start(self) -> Recent:
        anywhere = self._exact.wait(self._exact.start(), frozenset())
        return (anywhere,) * (self._memory + 1)

    def wait(self, recent: Recent, watch: Sensors) -> Recent:
        # A type that is certain must stay so.
        certain = [not split.normal for split in recent[-1]]
        return tuple(
            tuple(
                Split(0 if is_certain else split.normal, 0) for split, is_certain in zip(waited, certain, strict=True)
            )
            for waited in (self._exact.wait(estimate, watch) for estimate in recent)
        )

    def see(self, recent: Recent, sensor: str) -> Recent:
        return (recent[0], *(self._exact.see(estimate, sensor) for estimate in recent[:-1]))

    def can_fire(self, recent: Recent) -> Sensors:
        return self._exact.system.sensors

    def alarms(self, recent: Recent) -> frozenset[str]:
        return self._exact.alarms(recent[-1])

    def is_settled(self, recent: Recent) -> bool:
        return not any(split.normal for split in recent[-1])
