"""The winning part of the safety game as an explicit graph, which the cost games are played on."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from desgui.analysis.core.arrays import Flags, Ints, offsets
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import SafetyGame

REST = 0
"""The one node for all knowledge that needs no sensor ever again. Its one option, also number 0, is free."""
_RESTING = Knowledge(0, ())


class Option(NamedTuple):
    """A winning choice."""

    node: int
    watch: Sensors
    price: int
    states: int
    """Where the plant may be during the wait, as a bit set."""
    endless: bool
    """Whether the plant may stay unseen for ever, so that the observer's mean cost is at least `price`."""
    targets: Mapping[str, int]


class Explorer:
    """Builds an arena breadth first, in instalments."""

    def __init__(self, game: SafetyGame, peak: int | None, meter: Meter) -> None:
        self._game, self._meter = game, meter
        self._skip = None if peak is None else lambda sensors: game.system.price(sensors) > peak
        self._nodes = Numbering([_RESTING])
        self._start = self._add(game.tracker.start)
        self._options = [Option(REST, frozenset(), 0, 0, False, {})]
        self._explored = 1
        self._unfinished = self._game.choices(game.tracker.start, skip=self._skip)
        self.size = 0
        """About how many nodes the cost game has, plus the work of finding them."""

    def explore(self, size: int) -> bool:
        """Go on until the arena has about this size. Returns whether it is complete."""
        game = self._game
        while self._explored < len(self._nodes):
            for watch, waiting, outcomes, _ in self._unfinished:
                targets = {event: self._add(knowledge) for event, knowledge in outcomes.items()}
                endless = game.tracker.images.is_endless(waiting.states, game.system.sensors - watch)
                price = game.system.price(watch)
                self._options.append(Option(self._explored, watch, price, waiting.states, endless, targets))
                self.size += waiting.states.bit_count() + sum(len(doubt.aged) for doubt in waiting.doubts)
                self._meter.count_states(len(self._nodes) + len(self._options))
                if self.size > size:
                    return False
            self._explored += 1
            if self._explored < len(self._nodes):
                self._unfinished = game.choices(self._nodes.items[self._explored], skip=self._skip)
        return True

    def arena(self) -> "Arena":
        """What has been explored so far. A node that has not been has no options."""
        return Arena(self._game, [node.states for node in self._nodes], list(self._options), self._start)

    def _add(self, knowledge: Knowledge) -> int:
        return REST if self._game.is_settled(knowledge) else self._nodes.add(knowledge)


class Arena:
    """A part of it is given by `live`, a flag for each option."""

    def __init__(self, game: SafetyGame, states: list[int], options: list[Option], start: int) -> None:
        self.system = game.system
        self.states = states
        """For each node, where the plant may be, as a bit set."""
        self.options = options
        self.start = start
        self.owner: Ints = np.array([option.node for option in options])
        self.first_option = offsets(self.owner, len(states))
        self.outcome_option: Ints = np.repeat(np.arange(len(options)), [len(option.targets) for option in options])
        self.outcome_node: Ints = np.array([node for option in options for node in option.targets.values()], np.intp)

    @cached_property
    def thrift(self) -> Ints:
        """For each option, a number that is lower for the cheaper, then the smaller set."""
        sets = sorted({(option.price, len(option.watch)) for option in self.options})
        rank = {key: index for index, key in enumerate(sets)}
        return np.array([rank[option.price, len(option.watch)] for option in self.options])

    def everything(self) -> Flags:
        return self.playable(np.ones(len(self.options), np.bool_))

    def options_of(self, node: int, live: Flags) -> list[int]:
        """The thriftiest first."""
        first, end = self.first_option[node], self.first_option[node + 1]
        return sorted((first + np.flatnonzero(live[first:end])).tolist(), key=self.thrift.__getitem__)

    def playable(self, live: Flags) -> Flags:
        """Without the options that can lead to a node with none, and those that the start does not reach."""
        live = live.copy()
        live[REST] = True
        while True:
            alive = np.zeros(len(self.states), np.bool_)
            alive[self.owner[live]] = True
            doomed = self.outcome_option[~alive[self.outcome_node] & live[self.outcome_option]]
            if not len(doomed):
                break
            live[doomed] = False
        usable = live[self.outcome_option]
        sources, targets = self.owner[self.outcome_option[usable]], self.outcome_node[usable]
        reached = np.zeros(len(self.states), np.bool_)
        reached[[REST, self.start]] = True
        while len(new := targets[reached[sources] & ~reached[targets]]):
            reached[new] = True
        live &= reached[self.owner]
        return live

    def is_won(self, live: Flags) -> bool:
        """For a playable part."""
        return bool(live[self.first_option[self.start] : self.first_option[self.start + 1]].any())

    def follow(self, option_at: Callable[[int], int]) -> tuple[Policy, list[int]]:
        """The policy that takes the given option at each node, and the option of each of its states."""
        nodes = Numbering([self.start])
        taken, targets = [], []
        for node in nodes:
            taken.append(option_at(node))
            targets.append({event: nodes.add(target) for event, target in self.options[taken[-1]].targets.items()})
        return Policy([self.options[option].watch for option in taken], targets), taken
