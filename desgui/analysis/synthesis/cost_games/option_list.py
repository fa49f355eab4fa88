"""The winning choices for one knowledge, listed from the cheapest upwards and only as far as they are needed."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import Choice, SafetyGame


class Option(NamedTuple):
    """A winning choice."""

    watch: Sensors
    price: int
    targets: Mapping[str, int]
    is_real: bool = True


class _Sets(NamedTuple):
    """Those that hold `on` and lie within `usable`."""

    on: Sensors
    usable: Sensors
    more_than_on: bool = False


class OptionList:
    """`stand_in` stands for all options that are not listed yet. It sees as much as any and costs as little, so the
    observer loses nothing by the gap, and the list needs to grow only where the stand-in is taken.

    `urgency` counts how often a sensor could not be spared. Branching on those first finds that out soonest."""

    def __init__(
        self,
        game: SafetyGame,
        knowledge: Knowledge,
        node: Callable[[Knowledge], int],
        peak: int | None,
        urgency: Counter[str],
        meter: Meter,
    ) -> None:
        self._game, self._knowledge, self._node, self._peak = game, knowledge, node, peak
        self._urgency, self._meter, self._price = urgency, meter, game.system.price
        self.options: list[Option] = []
        self._listed: set[Sensors] = set()
        self._order = count()
        self._pending: list[tuple[int, int, Choice | _Sets, str]] = []
        self._push(0, _Sets(frozenset(), game.usable))
        self._everything = self._option(self._choose(game.usable))

    @property
    def stand_in(self) -> Option | None:
        return self._everything._replace(price=self._pending[0][0], is_real=False) if self._pending else None

    def widen(self) -> Iterator[None]:
        """List another option, if there is one, and all that cost little more. It may be left at any pause."""
        most = None
        while self._pending and (most is None or self._pending[0][0] <= most):
            price, _, item, spared = heappop(self._pending)
            if isinstance(item, _Sets):
                self._split(item, spared)
                yield
            else:
                self.options.append(self._option(item))
                most = price + price // 5 if most is None else most

    def _split(self, sets: _Sets, spared: str) -> None:
        on, usable = sets.on, sets.usable
        if not sets.more_than_on:
            # Often nothing costlier is ever asked for, and this saves switching the others off one by one.
            self._add(self._choose(on))
            self._push_more(on, usable, spared)
        elif (choice := self._choose(usable)).winning:
            self._add(choice)
            for index, sensor in enumerate(sorted(choice.watch - on, key=lambda name: (-self._urgency[name], name))):
                usable = sets.usable - {sensor}
                if index:
                    self._push(self._price(on), _Sets(on, usable), sensor)
                else:
                    self._push_more(on, usable, sensor)
                on |= {sensor}
        else:
            self._urgency[spared] += 1

    def _push_more(self, on: Sensors, usable: Sensors, spared: str) -> None:
        if others := usable - on:
            least = min(self._price([sensor]) for sensor in others)
            self._push(self._price(on) + least, _Sets(on, usable, more_than_on=True), spared)

    def _add(self, choice: Choice) -> None:
        if choice.winning and choice.watch not in self._listed:
            self._listed.add(choice.watch)
            self._push(self._price(choice.watch), choice)

    def _push(self, price: int, item: Choice | _Sets, spared: str = "") -> None:
        if self._peak is None or price <= self._peak:
            order = next(self._order)
            heappush(self._pending, (price, order if isinstance(item, _Sets) else -order, item, spared))

    def _choose(self, watch: Sensors) -> Choice:
        choice = self._game.choose(self._knowledge, watch)
        layers = sum(1 + len(aged) for _, aged in choice.waiting.doubts)
        self._meter.spend(40 + layers * (5 + len(choice.outcomes) + min(choice.waiting.states.bit_count() // 4, 25)))
        return choice

    def _option(self, choice: Choice) -> Option:
        targets = {sensor: self._node(knowledge) for sensor, knowledge in choice.outcomes.items()}
        return Option(choice.watch, self._price(choice.watch), targets)
