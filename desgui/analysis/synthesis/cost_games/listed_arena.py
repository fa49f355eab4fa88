"""The winning part of the safety game, built only as far as the cost game asks for it."""

from collections.abc import Sequence
from functools import cache, cached_property, partial
from itertools import takewhile
from operator import and_

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.system import Move, Sensors, alike_but_for
from desgui.analysis.games.knowledge import CERTAIN, Doubt, Knowledge
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.cost_games.arena import REST, Leap
from desgui.analysis.synthesis.cost_games.options import Bundles, Options, View
from desgui.analysis.synthesis.places import failing_plants


def _extremes(leaps: list[Leap]) -> list[Leap]:
    """Of leaps that come shortest first, a shortest and a longest for each sensor."""
    rows = [[leap for leap in leaps if leap.outcome == sensor] for sensor in {leap.outcome for leap in leaps}]
    kept = {leap for row in rows for leap in (row[0], max(row, key=lambda each: each.most_steps))}
    return [leap for leap in leaps if leap in kept]


class ListedArena:
    """An `Arena` in which only runs along `paying`, by default all moves, are paid for.

    A plant that `is_hasty` takes only a shortest or a longest way to each sensor, so the game gives only bounds."""

    def __init__(
        self,
        game: SafetyGame,
        meter: Meter,
        peak: int | None = None,
        paying: Sequence[Sequence[Move]] | None = None,
        *,
        is_hasty: bool = False,
    ) -> None:
        self.game, self._peak, self._meter, self._is_hasty = game, peak, meter, is_hasty
        self._paying = game.system.masked_moves if paying is None else game.system.masked(paying)
        self._knowledge = Numbering([Knowledge(0, ())])
        self._outlines = [0]
        """For each node, the states that it holds possible, without the ages, in one bit set."""
        self._options: dict[int, Options] = {}
        self._bundles = Bundles(game.system.project, game.usable, Prices(game.system.project).by_sensor)
        self.leaps, self.local = cache(self._leaps), cache(self._local)
        self.start, self.initial = self.node(game.tracker.start), game.system.initial

    def node(self, knowledge: Knowledge) -> int:
        if self.game.is_settled(knowledge):
            return REST
        node = self._knowledge.add(knowledge)
        if node == len(self._outlines):
            self._meter.count_states(node)
            outline = 0
            for normal, aged in knowledge.doubts:
                outline = (outline << len(self._paying) | normal) << len(self._paying) | (aged[0] if aged else 0)
            self._outlines.append(outline)
        return node

    def is_easier(self, node: int, other: int) -> bool:
        if self._outlines[node] | self._outlines[other] != self._outlines[other]:
            return False
        doubts = zip(self._knowledge.items[node].doubts, self._knowledge.items[other].doubts, strict=True)
        return all(
            len(fewer) <= len(more) and list(map(and_, fewer, more)) == list(fewer) for (_, fewer), (_, more) in doubts
        )

    def common(self, node: int, other: int) -> int:
        if self.is_easier(node, other):
            return node
        one, two = self._knowledge.items[node], self._knowledge.items[other]
        doubts = (
            Doubt(normal & also, tuple(takewhile(bool, map(and_, aged, more)))) if normal & also else CERTAIN
            for (normal, aged), (also, more) in zip(one.doubts, two.doubts, strict=True)
        )
        return self.node(Knowledge(one.states & two.states, tuple(doubts)))

    def easiest(self, node: int, state: int) -> int:
        only = 1 << state
        doubts = self._knowledge.items[node].doubts
        return self.node(Knowledge(only, tuple(Doubt(only, ()) if normal & only else CERTAIN for normal, _ in doubts)))

    def _local(self, node: int, state: int) -> int:
        only, doubts = 1 << state, list[Doubt]()
        states = only
        for (normal, aged), alike in zip(self._knowledge.items[node].doubts, self._alike, strict=True):
            near = tuple(takewhile(bool, (layer & alike[state] for layer in aged))) if normal & only else ()
            doubts.append(Doubt(normal & only, near))
            states |= near[0] if near else 0
        return self.node(Knowledge(states, tuple(doubts)))

    @cached_property
    def _alike(self) -> list[list[int]]:
        system = self.game.system
        states = system.parts[: len(self._paying)]
        return [alike_but_for(failing_plants(system.project, [name]), states) for name in system.faults]

    def options(self, node: int) -> Options:
        if node not in self._options:
            self._options[node] = Options(partial(self._view, self._knowledge.items[node]), self._bundles, self._peak)
        return self._options[node]

    def _view(self, knowledge: Knowledge, sensors: Sensors) -> View | None:
        choice = self.game.choose(knowledge, sensors)
        layers = sum(1 + len(aged) for _, aged in choice.waiting.doubts)
        self._meter.spend(40 + layers * (5 + len(choice.outcomes) + min(choice.waiting.states.bit_count() // 4, 25)))
        if not choice.winning:
            return None
        return choice.watch, {name: self.node(after) for name, after in choice.outcomes.items()}

    def _leaps(self, start: int, watch: Sensors) -> tuple[list[Leap], bool]:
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
        leaps = [Leap(*end, *steps) for end, steps in ends.items()]
        return _extremes(leaps) if self._is_hasty else leaps, len(ready) < len(order)
