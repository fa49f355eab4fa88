"""The winning choices for one knowledge, told apart only as far as the game needs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.places import failing_plants, plants_in_a_row
from desgui.model import Project

_FIRST_SPLITS = 8
"""Mostly enough to find the price of the cheapest choice, which is all that a first bound needs."""

Bundle = tuple[str, ...]
View = tuple[Sensors, Mapping[str, int]]
"""Those of the watched sensors that can fire, and the node that each outcome leads to."""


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

    def __init__(self, project: Project, usable: Sensors, prices: Mapping[str, int]) -> None:
        self._near = _sensors_of(project, failing_plants(project, project.fault_types)).keys() & usable
        self.all = tuple(name for name in _sensors_of(project, plants_in_a_row(project)) if name in usable)
        self.price = cache(lambda bundle: min(prices[name] for name in bundle))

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
    """`view` gives None if watching the sensors loses."""

    can_inherit = True
    """Whether the options of easier knowledge stand for all choices here."""

    def __init__(self, view: Callable[[Sensors], View | None], bundles: Bundles, peak: int | None = None) -> None:
        self._view_anew, self._bundles, self._peak = view, bundles, peak
        self._views: dict[Sensors, View] = {}
        self._losing: list[Sensors] = []
        self._options: dict[tuple[Bundle, ...], Option | None] = {}

    @cached_property
    def first(self) -> list[Option]:
        """Together they stand for all winning choices."""
        first = self._winning(self._coarsest())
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
            option.parts = self._parts(option)
        return option.parts

    def _coarsest(self) -> list[tuple[Bundle, ...]]:
        return [(), (self._bundles.all,)] if self._bundles.all else [()]

    def _parts(self, option: Option) -> list[Option]:
        bundle = self._bundles.most_urgent(self._undivided(option.bundles, option.watch))
        others = tuple(other for other in option.bundles if other != bundle)
        one, other = self._bundles.halves(bundle)
        return self._winning([(*others, one), (*others, other), (*others, one, other)])

    def _undivided(self, bundles: Iterable[Bundle], watch: Sensors) -> list[Bundle]:
        return [bundle for bundle in bundles if len(bundle) > 1 and not watch.isdisjoint(bundle)]

    def _is_real(self, bundles: tuple[Bundle, ...], watch: Sensors) -> bool:
        return not self._undivided(bundles, watch)

    def _winning(self, kinds: Iterable[tuple[Bundle, ...]]) -> list[Option]:
        return list(filter(None, map(self._option, kinds)))

    def _option(self, bundles: tuple[Bundle, ...]) -> Option | None:
        if bundles not in self._options:
            price, option = sum(map(self._bundles.price, bundles)), None
            if (self._peak is None or price <= self._peak) and (view := self._view(frozenset().union(*bundles))):
                watch, targets = view
                option = Option(bundles, watch, price, targets, self._is_real(bundles, watch))
            self._options[bundles] = option
        return self._options[bundles]

    def _view(self, sensors: Sensors) -> View | None:
        if sensors not in self._views and not any(map(sensors.issubset, self._losing)):
            if view := self._view_anew(sensors):
                self._views[sensors] = view
            else:
                self._losing.append(sensors)
        return self._views.get(sensors)


def _sensors_of(project: Project, plants: Iterable[int]) -> dict[str, None]:
    events = (step.event for index in plants for step in project.included_plants[index].transitions)
    return dict.fromkeys(project.sensor_of[event] for event in events if event in project.sensor_of)
