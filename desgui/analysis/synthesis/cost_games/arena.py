"""The winning part of the safety game, built only as far as the cost game asks for it."""

from collections.abc import Mapping, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering, components
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Move, Sensors
from desgui.analysis.games.knowledge import CERTAIN, Doubt, Knowledge
from desgui.analysis.games.safety import Choice, SafetyGame

REST = 0
"""The one node for all knowledge that needs no sensor ever again."""


class Option(NamedTuple):
    """A winning choice."""

    watch: Sensors
    price: int
    targets: Mapping[str, int]
    is_real: bool = True


class Leap(NamedTuple):
    """The ways from a state to one that is reached by a seen event."""

    sensor: str
    target: int
    fewest_steps: int
    most_steps: int


class Arena:
    """Its nodes are knowledge, numbered. Only runs along `paying`, by default all moves, are paid for."""

    def __init__(
        self, game: SafetyGame, meter: Meter, peak: int | None = None, paying: Sequence[Sequence[Move]] | None = None
    ) -> None:
        self.game, self.peak, self._meter = game, peak, meter
        self._paying = game.system.masked_moves if paying is None else game.system.masked(paying)
        self._knowledge = Numbering([Knowledge(0, ())])
        self._bits = [0]
        self._menus: dict[int, _Menu] = {}
        self.leaps = cache(self._leaps)
        self.start = self.node(game.tracker.start)

    def node(self, knowledge: Knowledge) -> int:
        if self.game.is_settled(knowledge):
            return REST
        node = self._knowledge.add(knowledge)
        if node == len(self._bits):
            self._meter.count_states(node)
            size, types = len(self._paying), len(knowledge.doubts)
            bits = 0
            for index, (normal, aged) in enumerate(knowledge.doubts):
                for layer, states in enumerate((normal, *aged)):
                    bits |= states << (layer * types + index) * size
            self._bits.append(bits)
        return node

    def is_easier(self, node: int, other: int) -> bool:
        """Whether all that is possible at `node` is possible at `other`, with faults at least as old."""
        return self._bits[node] | self._bits[other] == self._bits[other]

    def easiest(self, node: int, state: int) -> int:
        """What is left of a node if the plant is known to be in `state`."""
        only = 1 << state
        doubts = self._knowledge.items[node].doubts
        return self.node(Knowledge(only, tuple(Doubt(only, ()) if normal & only else CERTAIN for normal, _ in doubts)))

    def menu(self, node: int) -> "_Menu":
        if node not in self._menus:
            self._menus[node] = _Menu(self, self._knowledge.items[node], self._meter)
        return self._menus[node]

    def _leaps(self, start: int, watch: Sensors) -> tuple[list[Leap], bool]:
        """Also whether the plant can stay unseen for ever. Then `most_steps` means nothing."""
        states, fewest, unseen = Numbering([start]), [1], []
        seen: dict[tuple[str, int], list[int]] = {}
        for index, state in enumerate(states):
            row = []
            for event, target in self._paying[state]:
                if event in watch:
                    seen.setdefault((event, target), []).append(index)
                else:
                    row.append(states.add(target))
                    if len(fewest) < len(states):
                        fewest.append(fewest[index] + 1)
            unseen.append(row)
        most, endless = [1] * len(states), False
        for members in reversed(components(unseen, [0])):
            index = members[0]
            endless = endless or len(members) > 1 or index in unseen[index]
            for target in unseen[index]:
                most[target] = max(most[target], most[index] + 1)
        self._meter.spend(5 * len(states))
        return [Leap(*end, fewest[via[0]], max(most[index] for index in via)) for end, via in seen.items()], endless


class _Menu:
    """The options of a node, listed from the cheapest upwards by branching on the sensors that the wait meets.

    `bargain` stands for all that are not listed yet. It sees as much as any of them and costs as little, so the
    observer loses nothing by the gap, and the list needs to grow only where the bargain is taken."""

    def __init__(self, arena: Arena, knowledge: Knowledge, meter: Meter) -> None:
        self._arena, self._knowledge, self._meter = arena, knowledge, meter
        self.options: list[Option] = []
        self._order = count()
        self._pending: list[tuple[int, int, Choice | tuple[Sensors, Sensors]]] = []
        self._branch(arena.game.usable, frozenset())
        self._everything = self._option(arena.game.choose(knowledge, arena.game.usable))
        self.widen()

    @property
    def bargain(self) -> Option | None:
        return self._everything._replace(price=self._pending[0][0], is_real=False) if self._pending else None

    def widen(self) -> None:
        """List at least one more option, if there is one, and all that cost little more."""
        most = None
        while self._pending and (most is None or self._pending[0][0] <= most):
            price, _, item = heappop(self._pending)
            if isinstance(item, Choice):
                self.options.append(self._option(item))
                most = price + price // 5 if most is None else most
            else:
                self._branch(*item)

    def _branch(self, usable: Sensors, on: Sensors) -> None:
        """Split the sets between `on` and `usable`."""
        choice = self._arena.game.choose(self._knowledge, usable)
        waiting = choice.waiting
        self._meter.spend(60 + (2 + sum(len(aged) for _, aged in waiting.doubts)) * (4 + len(choice.watch)))
        if choice.winning:
            self._push(choice.watch, choice)
            for sensor in sorted(choice.watch - on):
                self._push(on, (usable - {sensor}, on))
                on |= {sensor}

    def _push(self, sensors: Sensors, item: Choice | tuple[Sensors, Sensors]) -> None:
        price = self._arena.game.system.price(sensors)
        if self._arena.peak is None or price <= self._arena.peak:
            heappush(self._pending, (price, next(self._order), item))

    def _option(self, choice: Choice) -> Option:
        targets = {sensor: self._arena.node(knowledge) for sensor, knowledge in choice.outcomes.items()}
        return Option(choice.watch, self._arena.game.system.price(choice.watch), targets)
