"""The cost game, made easier for the observer wherever it has not been built, so that a loss is always a bound.

The plant may reveal its state and collect that state's debt at any time. Where play reaches a position that has not
been built, it goes on from an easier one that has.
"""

from collections.abc import Generator
from dataclasses import dataclass

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.cost_games.arena import REST, Arena
from desgui.analysis.synthesis.cost_games.options import Option
from desgui.analysis.synthesis.cost_games.play_graph import END, Endless, Label, PlayGraph, Steps, Threshold
from desgui.analysis.synthesis.cost_games.positions import Blind, Debts, Position, Told, blind

_MOST_ALIKE = 30


@dataclass(eq=False)
class _Built:
    choice: int
    offers: dict[Option, int]
    """Each option with its wait."""
    inherited: set[Option]
    """The options that are still those of an easier position. Each is worked out only once the observer picks it."""


class CostGame:
    def __init__(self, arena: Arena, threshold: Threshold, meter: Meter) -> None:
        self.arena, self.threshold, self._meter = arena, threshold, meter
        self.start = blind(arena.start, dict.fromkeys(arena.initial, 0))
        self.graph = PlayGraph(meter)
        self.changes = 0
        """How often it has grown."""
        self.position_at: dict[int, Position] = {}
        self._arrivals: dict[Position, int] = {}
        """For each position that play reaches, the wait at which the plant picks a built one to go on from."""
        self._built: dict[Position, _Built] = {}
        self._hardest: dict[Told, list[Told]] = {}
        """For each told position, the hardest of the easier ones that are built."""
        self._told: dict[int, tuple[list[Told], list[Told]]] = {}
        """For each state, the positions that are reached and those that are built. `_blind` has the same by node."""
        self._blind: dict[int, tuple[list[Blind], list[Blind]]] = {}
        self._wanted: list[Told] = []
        self._hiding: set[int] = set()

    def aim_at(self, threshold: Threshold) -> None:
        """Debts hold for one threshold only, so another drops the blind positions."""
        if threshold.value != self.threshold.value and self._blind:
            arrivals = {self._arrivals.pop(position) for reached, _ in self._blind.values() for position in reached}
            choices = {self._built.pop(position).choice for _, built in self._blind.values() for position in built}
            self.graph.remove(arrivals | choices)
            self._blind, self._hiding = {}, set()
        self.threshold = threshold

    def prepare(self) -> Generator[None, None, None]:
        """Build the easiest position of each state that play reaches."""
        self.arrival(self.start)
        while self._wanted:
            if (position := self._wanted.pop()) not in self._built:
                self._build(position)
                yield

    def is_won(self) -> bool:
        return self.graph.solve(self.threshold, self.arrival(self.start))

    def choose(self, position: Position) -> Generator[None, None, tuple[Option | None, int]]:
        """The observer's best real option, None if it has lost, and the wait that follows.

        This builds the position, and works out the options that look better until they no longer do."""
        graph, built, options = self.graph, self._build(position), self.arena.options(position.node)
        while built.offers:
            credits = list(map(graph.credit, built.offers.values()))
            self._meter.spend(5 + len(credits) // 4)
            least = min(credits)
            if least >= graph.credit(graph.lost):
                break
            best = (option for option, credit in zip(built.offers, credits, strict=True) if credit == least)
            option = min(best, key=lambda each: (not each.is_real, each.price, len(each.watch)))
            if option in built.inherited:
                parts = options.like(option)
            elif option.is_real:
                graph.set_credit(built.choice, least)
                return option, built.offers[option]
            else:
                parts = options.split(option)
            built.inherited.discard(option)
            del built.offers[option]
            self._add_offers(position, parts)
            yield
        return None, graph.lost

    def let_hide(self, position: Told, option: Option) -> None:
        """Let the plant keep its next state to itself, although it has revealed this one."""
        if (wait := self._built[position].offers[option]) not in self._hiding:
            self._hiding.add(wait)
            for sensor, debts in self.debts_after([(position.state, 0)], option, self.threshold).items():
                if len(debts) > 1:
                    self.graph.add_edge(wait, self.arrival(blind(option.targets[sensor], debts)), max(debts.values()))
                    self.changes += 1

    def as_good_but_harder(self, position: Told) -> Told | None:
        """A harder position that is built and costs the observer no more, so that this one cannot either."""
        graph, built = self.graph, self._told[position.state][1]
        if position in self._built:
            return None
        self._meter.spend(len(built) // 2)
        credit = graph.credit(self.arrival(position)) + graph.scale // 2
        as_good = (other for other in built if graph.credit(self._built[other].choice) <= credit)
        return next((other for other in as_good if self.arena.is_easier(position.node, other.node)), None)

    def generalised(self, position: Told) -> Told:
        """What it has in common with others that have the same stand-ins, as far as that is more than those have.

        Mostly they are all hard for one reason, and then this one position does for all."""
        if position in self._built:
            return position
        arena, node, stand_ins = self.arena, position.node, self._hardest[position]
        reached = self._told[position.state][0]
        alike = [other for other in reached if self._hardest[other] == stand_ins and other not in self._built]
        latest = alike[-_MOST_ALIKE:]
        self._meter.spend(len(reached) // 4 + 15 * len(latest))
        for other in latest:
            common = arena.common(node, other.node)
            if common != REST and not any(arena.is_easier(common, each.node) for each in stand_ins):
                node = common
        return Told(node, position.state)

    def debts_after(self, debts: Debts, option: Option, threshold: Threshold) -> dict[str, dict[int, int]]:
        """For each sensor that can end the wait."""
        after: dict[str, dict[int, int]] = {}
        for state, debt in debts:
            leaps = self.arena.leaps(state, option.watch)[0]
            self._meter.spend(2 * len(leaps))
            for sensor, target, fewest, most in leaps:
                row, owed = after.setdefault(sensor, {}), debt + threshold.excess(option.price, fewest, most)
                row[target] = max(owed, row.get(target, owed))
        return after

    def arrival(self, position: Position) -> int:
        if position.node == REST:
            return END
        wait = self._arrivals.get(position)
        if wait is None:
            wait = self._arrivals[position] = self.graph.add_wait([])
            self.position_at[wait] = position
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
                    self.graph.add_edge(wait, self.arrival(Told(position.node, state)), debt)
                self._blind.setdefault(position.node, ([], []))[0].append(position)
                for other in self._blind[position.node][1]:
                    self._link_blind(position, other)
        return wait

    def _build(self, position: Position) -> _Built:
        if position not in self._built:
            graph, credit = self.graph, self.graph.credit(self.arrival(position))
            options = self.arena.options(position.node)
            stand_ins = self._easier(position) if options.can_inherit else []
            easier = max(stand_ins, key=lambda each: graph.credit(each.choice), default=None)
            first = [] if easier else options.first
            offers = dict(easier.offers) if easier else {}
            built = self._built[position] = _Built(graph.add_choice(offers.values()), offers, set(offers))
            graph.set_credit(built.choice, credit)
            if isinstance(position, Told):
                self._told[position.state][1].append(position)
                for harder in self._told[position.state][0]:
                    self._link_told(harder, position)
            else:
                self._blind[position.node][1].append(position)
                for other in self._blind[position.node][0]:
                    self._link_blind(other, position)
            self._meter.count_states(len(self._built))
            self._add_offers(position, first)
        return self._built[position]

    def _easier(self, position: Position) -> list[_Built]:
        if isinstance(position, Told):
            return [self._built[each] for each in self._hardest[position]]
        worst = (Told(position.node, state) for state, debt in position.debts if not debt)
        return [built for told in worst for built in self._easier(told)]

    def _add_offers(self, position: Position, options: list[Option]) -> None:
        self.changes += 1
        for option in options:
            edges: list[tuple[int, Label]]
            if isinstance(position, Told):
                leaps, endless = self.arena.leaps(position.state, option.watch)
                edges = [
                    (self.arrival(Told(option.targets[outcome], target)), Steps(option.price, fewest, most))
                    for outcome, target, fewest, most in leaps
                ]
            else:
                endless = any(self.arena.leaps(state, option.watch)[1] for state, _ in position.debts)
                edges = [
                    (self.arrival(blind(option.targets[sensor], debts)), max(debts.values()))
                    for sensor, debts in self.debts_after(position.debts, option, self.threshold).items()
                ]
            if endless:
                edges.append((self.graph.lost, Endless(option.price)))
            self._built[position].offers[option] = self.graph.add_wait(edges)
            self._meter.spend(10 + 5 * len(edges))

    def _link_told(self, position: Told, built: Told) -> None:
        is_easier = self.arena.is_easier
        if is_easier(built.node, position.node):
            hardest = self._hardest[position]
            if not any(is_easier(built.node, other.node) for other in hardest):
                hardest[:] = [built, *(other for other in hardest if not is_easier(other.node, built.node))]
                self.graph.add_edge(self._arrivals[position], self._built[built].choice, 0)

    def _link_blind(self, position: Blind, built: Blind) -> None:
        """The plant may forgive as much as it takes to leave the debts of a position that is built."""
        self._meter.spend(2 + len(built.debts) // 2)
        debts = dict(position.debts)
        if all(state in debts for state, _ in built.debts):
            kept = min(debts[state] - debt for state, debt in built.debts)
            self.graph.add_edge(self._arrivals[position], self._built[built].choice, kept)
