"""Observers made of one part for each group of fault types, each part the diagnoser of the plants near its faults."""

from collections.abc import Generator, Iterator
from fractions import Fraction
from functools import cache
from itertools import chain, product
from math import inf, prod
from typing import NamedTuple

from desgui.analysis.core.answers import in_time
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.system import Sensors, System, build_system
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.candidate import Candidate, side_by_side
from desgui.analysis.synthesis.observers.subsystem import Subsystem
from desgui.analysis.synthesis.places import neighbourhoods

TINY = 40
"""A system of up to so many states is not taken apart."""
_FIRST_EFFORT, _EFFORT_PER_STATE = 150_000, 200
_SURE_EFFORT = 1_000_000
_MOST_FOLLOWING = 3000
_MEMORIES = (1, 2, 4, 8)
_MOST_NEIGHBOURHOODS = 4


class PartDesign(NamedTuple):
    """The diagnoser of some plants under a fixed set."""

    plants: frozenset[int]
    sensors: Sensors
    memory: int | None = None


class Group:
    """Fault types that share their failing plants."""

    def __init__(self, best: Incumbent, types: list[str], meter: Meter) -> None:
        self.types = types
        outwards = neighbourhoods(best.engine.project, types)
        self.by_distance = outwards[-1]
        self.neighbourhoods = list(map(frozenset, outwards[-1:] if best.engine.size.states <= TINY else outwards))
        self.subsystem = cache(lambda plants: Subsystem(best.engine, plants, types, meter))
        self.design: PartDesign | None = None
        self.parts: list[Candidate] = []
        """Those whose alarms are right."""

    def within(self, reach: int) -> frozenset[int]:
        return self.neighbourhoods[min(reach, len(self.neighbourhoods) - 1)]

    def can_list(self, plants: frozenset[int]) -> bool:
        """Whether the subsystem is listed state by state. None is opened if a smaller one is not."""
        smaller = [each for each in self.neighbourhoods if each < plants]
        return all(self.subsystem(each).system is not None for each in [*smaller, plants])


class Assembly:
    def __init__(self, best: Incumbent, meter: Meter) -> None:
        self._best, self._meter = best, meter
        project, by_plants = best.engine.project, dict[object, list[str]]()
        for name in project.fault_types:
            plants = best.engine.size.states > TINY and tuple(plant.key for plant in project.failing_plants(name))
            by_plants.setdefault(plants, []).append(name)
        self.groups = [Group(best, types, meter) for types in by_plants.values()]
        self.whole = Subsystem(best.engine, range(len(project.included_plants)), project.fault_types, meter)
        self.effort = _FIRST_EFFORT + (_EFFORT_PER_STATE * len(self.whole.system.moves) if self.whole.system else 0)
        """The most work that one diagnoser may take."""
        self._chosen: dict[Group, Candidate] = {}
        self._offered: set[tuple[Candidate, ...]] = set()
        self._ranks = cache(self._rank_anew)
        self._made = cache(self._make)
        self._delay = cache(lambda group, part: best.delay(part.policy, group.types, best.result.k))

    def use(self, sensors: Sensors, delay: int) -> Iterator[None]:
        """Try for an observer with that delay from some of these sensors, with as few plants as will do."""
        designs = {}
        for group in self.groups:
            if (design := (yield from self._first_design(group, sensors, delay))) is None:
                return
            if len(self.groups) == 1 and self.whole.system and not self._chosen:
                # Trimming takes a while on a large flat plant.
                self._try({group: design})
            designs[group] = yield from self._trimmed(group, design, delay)
        self._try(designs)

    def improve(self, delay: int) -> Iterator[None]:
        """Add, drop or swap one sensor at a time, judging by the known runs, for as long as that helps."""
        for reach in range(_MOST_NEIGHBOURHOODS):
            runs_known = 0
            while runs_known < len(self._best.known_runs.costly):
                runs_known = len(self._best.known_runs.costly)
                for group in self.groups:
                    while (yield from self._step(group, group.within(reach), delay)):
                        pass
                self.submit()

    def adopt(self, group: Group, part: Candidate, delay: int) -> bool:
        """Choose the part if the known runs say that it is cheaper, and its alarms are right."""
        parts = self._chosen | {group: part}
        if self._rank(parts) >= self._rank(self._chosen) or not self.is_in_time(group, part, delay):
            return False
        self._chosen = parts
        group.parts.append(part)
        return True

    def is_in_time(self, group: Group, part: Candidate, delay: int) -> bool:
        return in_time(self._delay(group, part), delay)

    def submit(self) -> None:
        """Offer the chosen parts. That may show a costlier run, by which other parts are better after all."""
        while (parts := tuple(self._chosen.values())) not in self._offered:
            together = side_by_side(parts, self._meter)
            is_from_whole = len(parts) == 1 and len(self.groups[0].neighbourhoods) == 1
            if (
                self.whole.system
                and not is_from_whole
                and (thriftier := self.whole.diagnoser(together.policy, self.effort))
            ):
                self._best.offer(thriftier)
            self._best.offer(together)
            self._offered.add(parts)
            for group in self.groups:
                self._chosen = min((self._chosen | {group: part} for part in group.parts), key=self._rank)

    def list_whole(self) -> System:
        """List the states of a system that is held as diagrams, for the games on all of it."""
        if self.whole.system is None:
            project, meter = self._best.engine.project, self._meter
            engine = ExplicitEngine(build_system(project, meter), meter)
            self.whole = Subsystem(engine, range(len(project.included_plants)), project.fault_types, meter)
        assert self.whole.system is not None
        return self.whole.system

    def offer_whole(self, policy: Policy) -> None:
        """Offer a policy that is known to be in time, with the alarms of the whole system."""
        if candidate := self.whole.diagnoser(policy, _SURE_EFFORT + self.effort):
            self._best.offer(candidate)

    def closest_watch(self) -> Candidate | None:
        """The observer that follows the failing plants with all their sensors. It pays most where a fault is near."""
        parts = [self._part(group, PartDesign(group.within(0), self._best.engine.sensors)) for group in self.groups]
        if prod(len(part) if part else inf for part in parts) > _MOST_FOLLOWING:
            return None
        return side_by_side(list(filter(None, parts)), self._meter)

    def _try(self, designs: dict[Group, PartDesign]) -> None:
        parts = {group: part for group, design in designs.items() if (part := self._part(group, design))}
        for group, part in parts.items():
            group.parts.append(part)
        if not self._chosen or self._rank(parts) < self._rank(self._chosen):
            self._chosen = parts
            for group, design in designs.items():
                group.design = design
        self.submit()

    def _rank(self, parts: dict[Group, Candidate]) -> tuple[Fraction | int, ...]:
        return self._ranks(tuple(parts.values()), len(self._best.known_runs.costly))

    def _rank_anew(self, parts: tuple[Candidate, ...], runs_known: int) -> tuple[Fraction | int, ...]:
        size, best = prod(map(len, parts)), self._best
        score = best.score([part.policy for part in parts], size)
        return max(size, best.result.max_size) if best.result.max_size else 0, *best.rank(score)

    def _first_design(self, group: Group, sensors: Sensors, delay: int) -> Generator[None, None, PartDesign | None]:
        for plants in group.neighbourhoods:
            design = PartDesign(plants, sensors & group.subsystem(plants).engine.sensors)
            found = yield from self._in_time(group, design, delay)
            if found is not None or self._part(group, design) is None:
                return found
        return None

    def _in_time(self, group: Group, design: PartDesign, delay: int) -> Generator[None, None, PartDesign | None]:
        """The design if it works, or a forgetful one that does where its diagnoser is too large."""
        may_forget = self._part(group, design) is None and group.subsystem(design.plants).system is not None
        for memory in _MEMORIES if may_forget else [design.memory]:
            yield
            if (part := self._part(group, design._replace(memory=memory))) is None:
                break
            if self.is_in_time(group, part, delay):
                return design._replace(memory=memory)
        return None

    def _trimmed(self, group: Group, design: PartDesign, delay: int) -> Generator[None, None, PartDesign]:
        def fewer_plants() -> Iterator[PartDesign]:
            for plant in sorted(design.plants - group.neighbourhoods[0]):
                yield design._replace(plants=design.plants - {plant})

        def fewer_sensors() -> Iterator[PartDesign]:
            for sensor in sorted(design.sensors, key=lambda name: (-self._best.prices.of([name]), name)):
                yield design._replace(sensors=design.sensors - {sensor})

        for smaller in chain(fewer_plants(), fewer_sensors()):
            design = (yield from self._in_time(group, smaller, delay)) or design
        return design

    def _step(self, group: Group, near: frozenset[int], delay: int) -> Generator[None, None, bool]:
        assert group.design is not None
        plants, used = group.design.plants | near, group.design.sensors
        if not group.can_list(plants):
            return False
        subsystem = group.subsystem(plants)
        added = [frozenset[str](), *(frozenset([name]) for name in sorted(subsystem.engine.sensors - used))]
        dropped = [frozenset[str](), *(frozenset([name]) for name in sorted(used))]
        for more, fewer in product(added, dropped):
            design = group.design._replace(plants=plants, sensors=used - fewer | more)
            if (part := self._part(group, design)) and self.adopt(group, part, delay):
                group.design = design
                return True
            yield
        return False

    def _part(self, group: Group, design: PartDesign) -> Candidate | None:
        return self._made(group, design, self.effort)

    def _make(self, group: Group, design: PartDesign, effort: int) -> Candidate | None:
        return group.subsystem(design.plants).diagnoser(static_policy(design.sensors), effort, design.memory)
