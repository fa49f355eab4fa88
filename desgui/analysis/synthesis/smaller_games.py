"""Observers from games that are smaller than the whole: with fewer plants, a shorter delay or fewer sensors."""

from collections.abc import Generator, Iterator
from fractions import Fraction
from functools import partial

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.cost import ListedMean
from desgui.analysis.diagnosis.diagnosability import diagnose
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.gap import OwnGap
from desgui.analysis.synthesis.cost_games.listed_arena import ListedArena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import least_peak
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.assembly import Assembly, Group
from desgui.analysis.synthesis.observers.subsystem import Subsystem
from desgui.analysis.synthesis.turns import Method, turns

_PER_SUBSYSTEM, _PER_SENSOR = 250_000, 1_500_000
"""Head starts: of a subsystem over the next larger one, and of the game with one more sensor over the next."""
_CHECKING_EFFORT = 800_000
OF_SUBSYSTEMS, WITH_FEW_SENSORS = "Solving the games of subsystems", "Solving games with fewer sensors"
_FEW_STATES = 30
"""A subsystem up to this size may use all its sensors. A larger one keeps to those of the best observer."""


class SmallerGames:
    def __init__(self, best: Incumbent, assembly: Assembly, meter: Meter) -> None:
        self._best, self._assembly, self._meter = best, assembly, meter

    def of_subsystems(self) -> Iterator[None]:
        """The small ones first, and with the larger share."""
        methods = [
            Method(OF_SUBSYSTEMS, partial(self._play_subsystem, group, plants), 1 / (1 + at), at * _PER_SUBSYSTEM)
            for group in self._assembly.groups
            for at, plants in enumerate(group.neighbourhoods)
        ]
        yield from turns(methods, self._meter, bool, self._best.standing)

    def with_few_sensors(self) -> Iterator[None]:
        """The whole system with the sensors of the best observer, and with one more, the nearest first."""
        system, best, used = self._assembly.list_whole(), self._best, None
        project = system.project
        plants = [project.included_plants[index] for index in self._assembly.groups[0].by_distance]
        nearest = [project.sensor_of.get(event, "") for plant in plants for event in sorted(plant.events)]

        def has_new_sensors() -> bool:
            return best.leader.candidate.sensors != used

        while has_new_sensors():
            used = best.leader.candidate.sensors
            sets = dict.fromkeys(used | system.sensors & {extra} for extra in ("", *nearest))
            methods = [
                Method(
                    WITH_FEW_SENSORS, partial(self._play_whole, system, usable), spent=max(0, index - 1) * _PER_SENSOR
                )
                for index, usable in enumerate(sets)
            ]
            yield from turns(methods, self._meter, has_new_sensors, bool)

    def _play_whole(self, system: System, usable: Sensors) -> Iterator[None]:
        best, meter = self._best, self._meter
        game = SafetyGame(system, best.result.k, meter, usable)
        gap = OwnGap(best.mean, best.peak, best.mean_bound, best.peak_bound)

        def offer(policy: Policy) -> None:
            self._assembly.offer_whole(policy)
            gap.mean = best.mean

        if best.result.objective == "peak":
            yield from least_peak(game, gap, meter, offer)
        else:
            yield from Narrowing(ListedArena(game, meter), meter, offer).close(gap)

    def _usable(self, group: Group, plants: frozenset[int]) -> list[Sensors]:
        """The first that is not small also gets all sensors of the last that is, whose observer may have been late."""
        systems = [group.subsystem(each).system for each in group.neighbourhoods if each <= plants]
        *inner, system = filter(None, systems)
        if len(system.moves) <= _FEW_STATES:
            return [system.sensors]
        used = system.sensors & self._best.leader.candidate.sensors
        more = [used | each.sensors for each in inner[-1:] if len(each.moves) <= _FEW_STATES]
        return list(dict.fromkeys([*more, used]))

    def _play_subsystem(self, group: Group, plants: frozenset[int]) -> Iterator[None]:
        tried = set[Sensors]()
        while group.can_list(plants) and (untried := [s for s in self._usable(group, plants) if s not in tried]):
            tried.add(untried[0])
            yield from self._play_delays(group, group.subsystem(plants), untried[0])

    def _play_delays(self, group: Group, subsystem: Subsystem, usable: Sensors) -> Iterator[None]:
        """Longer and longer ones, until the whole system finds the observer too late."""
        k, least = self._best.result.k, None
        with self._meter.allowance(_CHECKING_EFFORT):
            least = diagnose(subsystem.engine, static_policy(usable), None).min_delay
        if least is None or least > k:
            return
        # A subsystem counts fewer steps than the whole, so its delay lies anywhere from its least up to k.
        for delay in sorted({least, *(min(k, least + (1 << power)) for power in range(k.bit_length() + 1))}):
            if not (yield from self._play(group, subsystem, usable, delay)):
                return

    def _play(self, group: Group, subsystem: Subsystem, usable: Sensors, delay: int) -> Generator[None, None, bool]:
        """First under the least peak, as the other plants can take their steps while the most is watched.

        False if its cheapest observer is too late in the whole system."""
        system, meter, assembly, k = subsystem.system, self._meter, self._assembly, self._best.result.k
        assert system is not None
        game = SafetyGame(system, delay, meter, usable)
        gap = OwnGap(Fraction(system.price(usable) + 1), system.price(usable))
        peak = yield from least_peak(game, gap, meter)
        gap.mean, is_in_time = Fraction(peak + 1), True

        def offer(policy: Policy) -> None:
            nonlocal is_in_time
            mean = ListedMean(run_beside(system, policy, meter), meter).at_most
            if mean <= gap.mean and (part := subsystem.diagnoser(policy, assembly.effort)):
                gap.mean = mean
                # Until what is chosen has been offered, the known runs may flatter it.
                assembly.submit()
                if assembly.adopt(group, part, k):
                    assembly.submit()
                is_in_time = assembly.is_in_time(group, part, k)

        for cap in (peak, None):
            gap.mean_bound = Fraction(0)
            yield from Narrowing(ListedArena(game, meter, cap), meter, offer).close(gap)
        return is_in_time
