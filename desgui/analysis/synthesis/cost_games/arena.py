"""The winning part of the safety game, built only as far as the cost game asks for it."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering, components
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Move, Sensors
from desgui.analysis.games.knowledge import CERTAIN, Doubt, Knowledge
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.menu import Menu

REST = 0
"""The one node for all knowledge that needs no sensor ever again."""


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
        self.game, self._peak, self._meter = game, peak, meter
        self._paying = game.system.masked_moves if paying is None else game.system.masked(paying)
        self._knowledge = Numbering([Knowledge(0, ())])
        self._bits = [0]
        self._menus: dict[int, Menu] = {}
        project = game.system.project
        near = (
            event for name in project.fault_types for plant in project.failing_plants(name) for event in plant.events
        )
        self._urgency = Counter(project.sensor_of[event] for event in near if event in project.sensor_of)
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

    def menu(self, node: int) -> Menu:
        if node not in self._menus:
            self._menus[node] = Menu(
                self.game, self._knowledge.items[node], self.node, self._peak, self._urgency, self._meter
            )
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
