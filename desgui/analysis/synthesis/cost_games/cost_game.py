"""The cost game, made easier for the observer wherever it has not been built, so that a loss is always a bound.

There are two kinds of position. In a *told* one the observer learns the plant's state, as in the paper's game. In a
*blind* one it does not: each possible state has a *debt*, the most that a run to it has paid above the threshold.
The plant may reveal a state and collect its debt at any time.

Where play reaches a position that has not been built, it goes on from an easier one that has. The game grows where
the observer's best strategy profits from that.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from heapq import heappop, heappush
from typing import NamedTuple

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.cost_games.arena import REST, Arena
from desgui.analysis.synthesis.cost_games.options import Option
from desgui.analysis.synthesis.cost_games.play_graph import END, Endless, Label, PlayGraph, Steps, Threshold
from desgui.analysis.synthesis.turns import measured

_GROWTH_PER_SOLUTION = 2
"""A growth ends once it has taken so many times the work of the last solution, whose advice it follows."""

Debts = tuple[tuple[int, int], ...]
"""States in ascending order with their debts, of which the largest is 0."""


class Told(NamedTuple):
    node: int
    state: int


class Blind(NamedTuple):
    node: int
    debts: Debts


Position = Told | Blind


class Detail(IntEnum):
    """Which positions a growth builds. Each level holds those before it."""

    LOCAL = 0
    """Told ones in which the observer's only doubt is about the failing plants. They are few, and fit many others."""
    TOLD = 1
    BLIND = 2


@dataclass
class _Built:
    position: Position
    choice: int
    offers: dict[Option, int] = field(default_factory=dict)
    """Each option with its wait."""


class CostGame:
    def __init__(self, arena: Arena, threshold: Threshold, meter: Meter) -> None:
        self.arena, self.threshold, self._meter = arena, threshold, meter
        self.start = Blind(arena.start, tuple((state, 0) for state in arena.game.system.initial))
        self.is_closed = False
        """Whether the last growth found the observer's strategy complete."""
        self._has_grown, self._solving_work = False, 0
        self._graph = PlayGraph(meter)
        self._arrivals: dict[Position, int] = {}
        """For each position that play reaches, the wait at which the plant picks a built one to go on from."""
        self._position_at: dict[int, Position] = {}
        self._built: dict[Position, _Built] = {}
        self._hardest: dict[Told, list[Told]] = {}
        """For each told position, the hardest of the easier ones that are built."""
        self._told: dict[int, tuple[list[Told], list[Told]]] = {}
        """For each state, the positions that are reached and those that are built. `_blind` has the same by node."""
        self._blind: dict[int, tuple[list[Blind], list[Blind]]] = {}
        self._wanted: list[Told] = []

    def aim_at(self, threshold: Threshold) -> None:
        """Debts hold for one threshold only, so this drops the blind positions."""
        self.threshold = threshold
        for reached, built in self._blind.values():
            self._graph.remove(self._arrivals.pop(position) for position in reached)
            for position in built:
                old = self._built.pop(position)
                self._graph.remove([old.choice, *old.offers.values()])
        self._blind.clear()

    def prepare(self) -> Iterator[None]:
        """Build the easiest position of each state that play reaches."""
        self._arrival(self.start)
        while self._wanted:
            if (position := self._wanted.pop()) in self._built:
                continue
            self._build(position)
            yield

    def is_won(self) -> bool:
        before = self._meter.work
        is_won = self._graph.solve(self.threshold, self._arrival(self.start))
        self._solving_work = self._meter.work - before
        return is_won

    def grow(self, detail: Detail) -> Iterator[None]:
        """Follow the observer's strategy, the plant's best replies first, and build the positions that it reaches."""
        graph, work_left = self._graph, _GROWTH_PER_SOLUTION * self._solving_work
        pending, visited = [(0, self._arrival(self.start))], set()
        self.is_closed, self._has_grown = False, False
        while pending and (work_left > 0 or not self._has_grown):
            regret, wait = heappop(pending)
            if wait in visited:
                continue
            visited.add(wait)
            if position := self._to_build(self._position_at.get(wait), detail):
                spent, (_, wait) = yield from measured(self._best_offer(position), self._meter)
                work_left -= spent
                yield
            gains = [(gain, target) for gain, target in graph.gains(wait) if target in self._position_at]
            best = max(gains, default=(0, 0))[0]
            for gain, target in gains:
                heappush(pending, (regret + best - gain + 1, target))
        self.is_closed = not self._has_grown

    def choose(self, position: Blind) -> Generator[None, None, tuple[Option, dict[str, Blind]] | None]:
        """The observer's best option, and where each sensor leads. None if it has lost."""
        option, wait = yield from self._best_offer(position)
        if option is None or self._graph.credit(wait) >= self._graph.credit(self._graph.lost):
            return None
        return option, {sensor: after for sensor, (after, _) in self._after(position, option).items()}

    def _to_build(self, position: Position | None, detail: Detail) -> Position | None:
        if isinstance(position, Told) and detail is Detail.LOCAL:
            node = self.arena.local(*position)
            return None if node == REST else Told(node, position.state)
        return position if detail is Detail.BLIND or isinstance(position, Told) else None

    def _best_offer(self, position: Position) -> Generator[None, None, tuple[Option | None, int]]:
        """The best real option with its wait. Options that look better are split until they no longer do."""
        graph, built = self._graph, self._build(position)

        def ranked(option: Option) -> tuple[int, bool, int, int, int, Option]:
            wait = built.offers[option]
            return graph.credit(wait), not option.is_real, option.price, len(option.watch), wait, option

        pending = sorted(map(ranked, built.offers))
        while pending:
            credit, _, _, _, wait, option = heappop(pending)
            if option.is_real:
                graph.set_credit(built.choice, credit)
                return option, wait
            parts = self.arena.options(position.node).split(option)
            graph.remove([built.offers.pop(option)])
            self._add_offers(built, parts)
            for part in parts:
                heappush(pending, ranked(part))
            yield
        return None, graph.lost

    def _build(self, position: Position) -> _Built:
        if position not in self._built:
            built = self._built[position] = _Built(position, self._graph.add_choice())
            self._graph.set_credit(built.choice, self._graph.credit(self._arrival(position)))
            if isinstance(position, Told):
                self._told[position.state][1].append(position)
                for harder in self._told[position.state][0]:
                    self._link_told(harder, position)
            else:
                self._blind[position.node][1].append(position)
                for other in self._blind[position.node][0]:
                    self._link_blind(other, position)
            self._meter.count_states(len(self._built))
            self._add_offers(built, self.arena.options(position.node).first)
        return self._built[position]

    def _add_offers(self, built: _Built, options: list[Option]) -> None:
        self._has_grown = True
        position = built.position
        for option in options:
            edges: list[tuple[int, Label]]
            if isinstance(position, Told):
                leaps, endless = self.arena.leaps(position.state, option.watch)
                edges = [
                    (self._arrival(Told(option.targets[sensor], target)), Steps(option.price, fewest, most))
                    for sensor, target, fewest, most in leaps
                ]
            else:
                endless = any(self.arena.leaps(state, option.watch)[1] for state, _ in position.debts)
                edges = [(self._arrival(after), rise) for after, rise in self._after(position, option).values()]
            if endless:
                edges.append((self._graph.lost, Endless(option.price)))
            built.offers[option] = self._graph.add_wait(edges)
            self._graph.offer(built.choice, built.offers[option])
            self._meter.spend(10 + 5 * len(edges))

    def _after(self, position: Blind, option: Option) -> dict[str, tuple[Blind, int]]:
        """For each sensor, the next position and how far the largest debt rises."""
        debts: dict[str, dict[int, int]] = {}
        for state, debt in position.debts:
            leaps = self.arena.leaps(state, option.watch)[0]
            self._meter.spend(2 * len(leaps))
            for sensor, target, fewest, most in leaps:
                row, owed = debts.setdefault(sensor, {}), debt + self.threshold.excess(option.price, fewest, most)
                row[target] = max(owed, row.get(target, owed))
        after = {}
        for sensor, row in debts.items():
            rise = max(row.values())
            after[sensor] = Blind(option.targets[sensor], tuple((at, row[at] - rise) for at in sorted(row))), rise
        return after

    def _arrival(self, position: Position) -> int:
        if position.node == REST:
            return END
        wait = self._arrivals.get(position)
        if wait is None:
            wait = self._arrivals[position] = self._graph.add_wait([])
            self._position_at[wait] = position
            if isinstance(position, Told):
                reached, built = self._told.setdefault(position.state, ([], []))
                reached.append(position)
                self._hardest[position] = []
                for easier in reversed(built):
                    self._link_told(position, easier)
                if not self._hardest[position] and (easiest := self.arena.easiest(*position)) != REST:
                    self._wanted.append(Told(easiest, position.state))
                self._meter.spend(10 + len(built) // 2)
            else:
                for state, debt in position.debts:
                    self._graph.add_edge(wait, self._arrival(Told(position.node, state)), debt)
                self._blind.setdefault(position.node, ([], []))[0].append(position)
                for other in self._blind[position.node][1]:
                    self._link_blind(position, other)
        return wait

    def _link_told(self, position: Told, built: Told) -> None:
        is_easier = self.arena.is_easier
        if is_easier(built.node, position.node):
            hardest = self._hardest[position]
            if not any(is_easier(built.node, other.node) for other in hardest):
                hardest[:] = [built, *(other for other in hardest if not is_easier(other.node, built.node))]
                self._graph.add_edge(self._arrivals[position], self._built[built].choice, 0)

    def _link_blind(self, position: Blind, built: Blind) -> None:
        """The plant may forgive as much as it takes to leave the debts of a position that is built."""
        self._meter.spend(2 + len(built.debts) // 2)
        debts = dict(position.debts)
        if all(state in debts for state, _ in built.debts):
            kept = min(debts[state] - debt for state, debt in built.debts)
            self._graph.add_edge(self._arrivals[position], self._built[built].choice, kept)
