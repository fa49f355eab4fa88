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
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.candidate import Candidate, side_by_side
from desgui.analysis.synthesis.observers.subsystem import Subsystem, rings

TINY = 40
"""A system of up to so many states is not taken apart."""
_FIRST_EFFORT, _EFFORT_PER_STATE = 150_000, 200
_SURE_EFFORT = 1_000_000
_MOST_FOLLOWING = 3000
_MEMORIES = (1, 2, 4, 8)
_MOST_RINGS = 4


class Recipe(NamedTuple):
    """The diagnoser of some plants under a fixed set."""

    plants: frozenset[int]
    sensors: Sensors
    memory: int | None = None


class Group:
    """Fault types that share their failing plants."""

    def __init__(self, best: Incumbent, types: list[str], meter: Meter) -> None:
        self.types = types
        outwards = rings(best.engine.project, types)
        self.by_distance = outwards[-1]
        self.rings = list(map(frozenset, outwards[-1:] if best.engine.size.states <= TINY else outwards))
        self.subsystem = cache(lambda plants: Subsystem(best.engine, plants, types, meter))
        self.recipe: Recipe | None = None
        self.parts: list[Candidate] = []
        """Those whose alarms are right."""

    def can_list(self, plants: frozenset[int]) -> bool:
        """Whether the subsystem is listed state by state. One beyond a ring that is not is never opened."""
        return all(self.subsystem(ring).system is not None for ring in (*(r for r in self.rings if r < plants), plants))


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
        self._made = cache(self._make)
        self._delay = cache(lambda group, part: best.delay(part.policy, group.types, best.result.k))

    def use(self, sensors: Sensors, delay: int) -> Iterator[None]:
        """Try for an observer with that delay from some of these sensors, with as few plants as will do."""
        recipes = {}
        for group in self.groups:
            if (recipe := (yield from self._first_recipe(group, sensors, delay))) is None:
                return
            if len(self.groups) == 1 and self.whole.system and not self._best.kept:
                # Trimming takes a while on a large flat plant.
                self._best.offer(*filter(None, [self._part(group, recipe)]))
            recipes[group] = yield from self._trimmed(group, recipe, delay)
        parts = {group: part for group, recipe in recipes.items() if (part := self._part(group, recipe))}
        for group, part in parts.items():
            group.parts.append(part)
        if not self._chosen or self._rank(parts) < self._rank(self._chosen):
            self._chosen = parts
            for group, recipe in recipes.items():
                group.recipe = recipe
        self.submit()

    def improve(self, delay: int) -> Iterator[None]:
        """Add, drop or swap one sensor at a time, judging by the known runs, for as long as that helps."""
        for reach in range(_MOST_RINGS):
            known_runs = 0
            while known_runs < len(self._best.trials.costly):
                known_runs = len(self._best.trials.costly)
                for group in self.groups:
                    while (yield from self._step(group, group.rings[min(reach, len(group.rings) - 1)], delay)):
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
            if self.whole.system and (thriftier := self.whole.diagnoser(together.policy, self.effort)):
                self._best.offer(thriftier)
            if not self._best.kept or self._best.engine.size.states > TINY:
                self._best.offer(together)
            self._offered.add(parts)
            for group in self.groups:
                self._chosen = min((self._chosen | {group: part} for part in group.parts), key=self._rank)

    def offer_whole(self, policy: Policy) -> None:
        """Offer a policy that is known to be in time, with the alarms of the whole system."""
        if candidate := self.whole.diagnoser(policy, _SURE_EFFORT + self.effort):
            self._best.offer(candidate)

    def closest_watch(self) -> Candidate | None:
        """The observer that follows the failing plants with all their sensors. It pays most where a fault is near."""
        parts = [self._part(group, Recipe(group.rings[0], self._best.engine.sensors)) for group in self.groups]
        if prod(len(part) if part else inf for part in parts) > _MOST_FOLLOWING:
            return None
        return side_by_side(list(filter(None, parts)), self._meter)

    def _rank(self, parts: dict[Group, Candidate]) -> tuple[Fraction | int, ...]:
        size, best = prod(map(len, parts.values())), self._best
        score = best.score([part.policy for part in parts.values()], size)
        return max(size, best.result.max_size) if best.result.max_size else 0, *best.rank(score)

    def _first_recipe(self, group: Group, sensors: Sensors, delay: int) -> Generator[None, None, Recipe | None]:
        for plants in group.rings:
            recipe = Recipe(plants, sensors & group.subsystem(plants).engine.sensors)
            found = yield from self._in_time(group, recipe, delay)
            if found is not None or self._part(group, recipe) is None:
                return found
        return None

    def _in_time(self, group: Group, recipe: Recipe, delay: int) -> Generator[None, None, Recipe | None]:
        """The recipe if it works, or a forgetful one that does where its diagnoser is too large."""
        may_forget = self._part(group, recipe) is None and group.subsystem(recipe.plants).system is not None
        for memory in _MEMORIES if may_forget else [recipe.memory]:
            yield
            if (part := self._part(group, recipe._replace(memory=memory))) is None:
                break
            if self.is_in_time(group, part, delay):
                return recipe._replace(memory=memory)
        return None

    def _trimmed(self, group: Group, recipe: Recipe, delay: int) -> Generator[None, None, Recipe]:
        def fewer_plants() -> Iterator[Recipe]:
            for plant in sorted(recipe.plants - group.rings[0]):
                yield recipe._replace(plants=recipe.plants - {plant})

        def fewer_sensors() -> Iterator[Recipe]:
            for sensor in sorted(recipe.sensors, key=lambda name: (-self._best.prices.of([name]), name)):
                yield recipe._replace(sensors=recipe.sensors - {sensor})

        for smaller in chain(fewer_plants(), fewer_sensors()):
            recipe = (yield from self._in_time(group, smaller, delay)) or recipe
        return recipe

    def _step(self, group: Group, ring: frozenset[int], delay: int) -> Generator[None, None, bool]:
        assert group.recipe is not None
        plants, used = group.recipe.plants | ring, group.recipe.sensors
        if not group.can_list(plants):
            return False
        subsystem = group.subsystem(plants)
        added = [frozenset[str](), *(frozenset([name]) for name in sorted(subsystem.engine.sensors - used))]
        dropped = [frozenset[str](), *(frozenset([name]) for name in sorted(used))]
        for more, fewer in product(added, dropped):
            recipe = group.recipe._replace(plants=plants, sensors=used - fewer | more)
            if (part := self._part(group, recipe)) and self.adopt(group, part, delay):
                group.recipe = recipe
                return True
            yield
        return False

    def _part(self, group: Group, recipe: Recipe) -> Candidate | None:
        return self._made(group, recipe, self.effort)

    def _make(self, group: Group, recipe: Recipe, effort: int) -> Candidate | None:
        return group.subsystem(recipe.plants).diagnoser(static_policy(recipe.sensors), effort, recipe.memory)
