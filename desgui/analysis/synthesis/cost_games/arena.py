"""The winning part of the safety game, built only as far as the cost game asks for it."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Move, Sensors
from desgui.analysis.games.knowledge import CERTAIN, Doubt, Knowledge
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.option_list import OptionList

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
        self._option_lists: dict[int, OptionList] = {}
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

    def option_list(self, node: int) -> OptionList:
        if node not in self._option_lists:
            self._option_lists[node] = OptionList(
                self.game, self._knowledge.items[node], self.node, self._peak, self._urgency, self._meter
            )
        return self._option_lists[node]

    def _leaps(self, start: int, watch: Sensors) -> tuple[list[Leap], bool]:
        """Also whether the plant can stay unseen for ever. Then `most_steps` means nothing."""
        fewest, sources = {start: 1}, {start: 0}
        order, moves = [start], self._paying
        for state in order:
            for event, target in moves[state]:
                if event not in watch:
                    if target not in fewest:
                        fewest[target], sources[target] = fewest[state] + 1, 0
                        order.append(target)
                    sources[target] += 1
        # A state is ready once all its sources are. Those that never are lie on a cycle or behind one.
        most, ready = dict(fewest), [] if sources[start] else [start]
        for state in ready:
            for event, target in moves[state]:
                if event not in watch:
                    most[target], sources[target] = max(most[target], most[state] + 1), sources[target] - 1
                    if not sources[target]:
                        ready.append(target)
        ends: dict[tuple[str, int], tuple[int, int]] = {}
        for state in order:
            for event, target in moves[state]:
                if event in watch:
                    least, longest = ends.get((event, target), (fewest[state], 0))
                    ends[event, target] = least, max(longest, most[state])
        self._meter.spend(4 * len(order))
        return [Leap(*end, *steps) for end, steps in ends.items()], len(ready) < len(order)
