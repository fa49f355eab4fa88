"""The winning choices for one knowledge, told apart only as far as the game needs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.places import failing_plants, plants_in_a_row
from desgui.model import Project

_FIRST_SPLITS = 8
"""Mostly enough to find the price of the cheapest choice, which is all that a first bound needs."""

Bundle = tuple[str, ...]


@dataclass(eq=False, slots=True)
class Option:
    """It stands for all sets that have some sensors of each bundle, and no others.

    It sees as much as any of them and costs as little, so the observer loses nothing by not choosing among them."""

    bundles: tuple[Bundle, ...]
    watch: Sensors
    price: int
    targets: Mapping[str, int]
    is_real: bool
    """Whether it is a single set."""
    parts: "list[Option] | None" = None


class Bundles:
    """All usable sensors, split in two again and again."""

    def __init__(self, game: SafetyGame) -> None:
        project = game.system.project
        self._near = _sensors_of(project, failing_plants(project, project.fault_types)).keys() & game.usable
        self.all = tuple(name for name in _sensors_of(project, plants_in_a_row(project)) if name in game.usable)
        self.price = cache(lambda bundle: min(game.system.price([name]) for name in bundle))

    def most_urgent(self, bundles: Iterable[Bundle]) -> Bundle:
        """The sensors of the failing plants are likeliest to be needed, so telling them apart raises prices most."""
        return min(bundles, key=lambda bundle: (bundle[0] not in self._near, -len(bundle)))

    def halves(self, bundle: Bundle) -> tuple[Bundle, Bundle]:
        """The sensors of the failing plants from the others, then the cheapest of those, then by where they lie."""
        one = tuple(name for name in bundle if name in self._near)
        one = one or tuple(name for name in bundle if self.price((name,)) == self.price(bundle))
        if len(one) == len(bundle):
            one = bundle[: len(bundle) // 2]
        return one, tuple(name for name in bundle if name not in one)


class Options:
    def __init__(
        self,
        game: SafetyGame,
        knowledge: Knowledge,
        node: Callable[[Knowledge], int],
        peak: int | None,
        bundles: Bundles,
        meter: Meter,
    ) -> None:
        self._game, self._knowledge, self._node, self._peak = game, knowledge, node, peak
        self._bundles, self._meter = bundles, meter
        self._views: dict[Sensors, tuple[Sensors, dict[str, int]] | None] = {}
        self._losing: list[Sensors] = []
        self._options: dict[tuple[Bundle, ...], Option | None] = {}

    @cached_property
    def first(self) -> list[Option]:
        """Together they stand for all winning choices."""
        first = self._winning([(), (self._bundles.all,)] if self._bundles.all else [()])
        for _ in range(_FIRST_SPLITS):
            cheapest = min(first, key=lambda option: (option.price, not option.is_real), default=None)
            if cheapest is None or cheapest.is_real:
                break
            first.remove(cheapest)
            first += self.split(cheapest)
        return first

    def like(self, option: Option) -> list[Option]:
        """What an option for other knowledge is here: nothing if it loses."""
        return self._winning([option.bundles])

    def split(self, option: Option) -> list[Option]:
        """Options that stand for the same winning choices as one that is not real."""
        if option.parts is None:
            bundle = self._bundles.most_urgent(b for b in option.bundles if len(b) > 1 and option.watch.intersection(b))
            others = tuple(other for other in option.bundles if other != bundle)
            one, other = self._bundles.halves(bundle)
            option.parts = self._winning([(*others, one), (*others, other), (*others, one, other)])
        return option.parts

    def _winning(self, kinds: Iterable[tuple[Bundle, ...]]) -> list[Option]:
        return list(filter(None, map(self._option, kinds)))

    def _option(self, bundles: tuple[Bundle, ...]) -> Option | None:
        if bundles not in self._options:
            price, option = sum(map(self._bundles.price, bundles)), None
            if (self._peak is None or price <= self._peak) and (view := self._view(frozenset().union(*bundles))):
                watch, targets = view
                is_real = all(len(bundle) == 1 or watch.isdisjoint(bundle) for bundle in bundles)
                option = Option(bundles, watch, price, targets, is_real)
            self._options[bundles] = option
        return self._options[bundles]

    def _view(self, sensors: Sensors) -> tuple[Sensors, dict[str, int]] | None:
        """Those of the sensors that can fire, and the node that each leads to. None if watching them loses."""
        if sensors not in self._views:
            if any(sensors <= losing for losing in self._losing):
                return None
            choice = self._game.choose(self._knowledge, sensors)
            layers = sum(1 + len(aged) for _, aged in choice.waiting.doubts)
            self._meter.spend(
                40 + layers * (5 + len(choice.outcomes) + min(choice.waiting.states.bit_count() // 4, 25))
            )
            if not choice.winning:
                self._losing.append(sensors)
                return None
            self._views[sensors] = choice.watch, {name: self._node(after) for name, after in choice.outcomes.items()}
        return self._views[sensors]


def _sensors_of(project: Project, plants: Iterable[int]) -> dict[str, None]:
    events = (step.event for index in plants for step in project.included_plants[index].transitions)
    return dict.fromkeys(project.sensor_of[event] for event in events if event in project.sensor_of)
