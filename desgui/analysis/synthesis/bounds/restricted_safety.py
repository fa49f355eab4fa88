"""The safety game of a restriction, in which knowledge follows fewer runs than can hide a fault."""

from collections import defaultdict
from collections.abc import Sequence

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.shifted_images import quickest_images, shifted
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.twin import TwinPlant
from desgui.analysis.games.knowledge import Doubt, Knowledge
from desgui.analysis.games.safety import Choice, SafetyGame


class RestrictedSafety(SafetyGame):
    """A choice loses if, during its wait, a fault can get to where even all sensors would show it too late.

    It takes some losing choices for winning ones, as it pairs a faulty state only with those that are `alike`: a bit
    set for each fault type and tracked state."""

    def __init__(self, kept: System, tracked: System, alike: Sequence[Sequence[int]], k: int, meter: Meter) -> None:
        super().__init__(kept, k, meter, images=quickest_images(tracked))
        self._lateness = [_Lateness(twin, each, k, meter) for twin, each in zip(self._twins, alike, strict=True)]

    def _judge(self, watch: Sensors, waiting: Knowledge) -> Choice:
        if any(lateness.is_late(doubt) for lateness, doubt in zip(self._lateness, waiting.doubts, strict=True)):
            return Choice(watch, waiting, {}, False)
        return Choice(watch, waiting, self._outcomes(watch, waiting), True)


class _Lateness:
    def __init__(self, twin: TwinPlant, alike: Sequence[int], k: int, meter: Meter) -> None:
        self._twin, self._alike, self._k, self._meter = twin, alike, k, meter
        self._paired = 0
        self._late: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        """By age and distance: the faulty states that are late from then on, beside the state at that distance."""

    def is_late(self, doubt: Doubt) -> bool:
        normal, aged = doubt
        for state in members(aged[0] & ~self._paired) if aged else ():
            self._pair(state)
        return any(shifted(layer, self._late[age].items()) & normal for age, layer in enumerate(aged))

    def _pair(self, state: int) -> None:
        twin, others = self._twin, members(self._alike[state])
        self._meter.spend(5 + 2 * len(others))
        for other in others:
            if other in twin.class_of:
                age = max(0, self._k - twin.remaining(twin.pair(state, other)))
                self._late[age][other - state] |= 1 << state
        self._paired |= 1 << state
