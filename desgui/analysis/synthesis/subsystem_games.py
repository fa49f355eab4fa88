"""Observers from the games of the plants near each fault. The whole system then tells which of them are in time."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count

from desgui.analysis.core.answers import longest_delay
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.cost import ListedMean
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing, within
from desgui.analysis.synthesis.cost_games.peak import observer_within_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly, Group
from desgui.analysis.synthesis.observers.subsystem import Subsystem

_FIRST_EFFORT = 200_000
"""For one game. Those that need more are played again later, with four times as much."""
_FEW_STATES = 30
"""A subsystem up to this size may use all its sensors. A larger one keeps to those that have proved useful."""


def play_subsystems(best: Incumbent, assembly: Assembly, meter: Meter) -> Iterator[None]:
    finished: set[tuple[Subsystem, Sensors, int]] = set()
    for effort in (_FIRST_EFFORT << 2 * round_ for round_ in count()):
        is_open = False
        for reach in range(max(len(group.rings) for group in assembly.groups)):
            for group in assembly.groups:
                if (
                    reach >= len(group.rings)
                    or (system := (subsystem := group.subsystem(group.rings[reach])).system) is None
                ):
                    continue
                usable = system.sensors
                if len(system.moves) > _FEW_STATES:
                    usable &= best.leader.candidate.sensors
                for delay in _delays(subsystem, usable, best.result.k):
                    if (subsystem, usable, delay) in finished:
                        continue
                    game = _Game(assembly, group, subsystem, best.result.k, meter)
                    if (yield from within(game.play(usable, delay), effort, meter)) > effort:
                        is_open = True
                        break
                    if game.is_late:
                        break
                    finished.add((subsystem, usable, delay))
                assembly.submit()
                yield
        if not is_open:
            return


def _delays(subsystem: Subsystem, usable: Sensors, k: int) -> list[int]:
    """The subsystem counts fewer steps than the whole, so its delay lies anywhere from its least up to `k`."""
    engine = subsystem.engine
    least = longest_delay(engine.diagnose(static_policy(usable), name).min_delay for name in engine.project.fault_types)
    if least is None or least > k:
        return []
    return sorted({least, k, *(min(k, least + (1 << power)) for power in range(k.bit_length()))})


class _Game:
    """One subsystem at one delay, with the gap in its own mean cost."""

    def __init__(self, assembly: Assembly, group: Group, subsystem: Subsystem, k: int, meter: Meter) -> None:
        self._assembly, self._group, self._subsystem, self._k, self._meter = assembly, group, subsystem, k, meter
        self.mean = self.mean_bound = Fraction(0)
        self.is_late = False
        """Whether its cheapest observer is too late in the whole."""

    def raise_bounds(self, *, mean: Fraction) -> None:
        self.mean_bound = max(self.mean_bound, mean)

    def play(self, usable: Sensors, delay: int) -> Iterator[None]:
        """First under the least peak, as the other plants can take their steps while the most is watched."""
        system, meter = self._subsystem.system, self._meter
        assert system is not None
        game, low, high = SafetyGame(system, delay, meter, usable), 0, system.price(usable)
        while low < high:
            if (yield from observer_within_peak(game, peak := (low + high) // 2, meter)):
                high = peak
            else:
                low = peak + 1
        self.mean = Fraction(high + 1)
        for cap in (high, None):
            self.mean_bound = Fraction(0)
            yield from Narrowing(Arena(game, meter, cap), meter, self._offer).close(self)

    def _offer(self, policy: Policy) -> None:
        assert self._subsystem.system is not None
        mean = ListedMean(run_beside(self._subsystem.system, policy, self._meter), self._meter).at_most
        if mean <= self.mean and (part := self._subsystem.diagnoser(policy, self._assembly.effort)):
            self.mean = mean
            self._assembly.adopt(self._group, part, self._k)
            self.is_late = not self._assembly.is_in_time(self._group, part, self._k)
