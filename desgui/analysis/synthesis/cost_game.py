"""The paper's cost game, in which the observer is told the plant's state, and the options that it rules out.

Mean cost ignores any finite start, so the plant may keep the observer in the dark up to any option and begin the
game there, in whichever possible state is worst. An observer within a threshold therefore uses no option that loses
in some state. Removing those makes others lose, and what finally survives holds every such observer.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from desgui.analysis.core.arrays import Flags, Ints, expand, offsets
from desgui.analysis.core.bitsets import members
from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.arena import REST, Arena
from desgui.analysis.synthesis.energy import Credits, EnergyGame, EnergyGraph

_BYTES_PER_EDGE = 120


class Threshold(NamedTuple):
    """A mean cost of at most `value` or, if `strict`, below it."""

    value: Fraction
    strict: bool = False

    def admits(self, cost: Fraction | int) -> bool:
        return cost < self.value if self.strict else cost <= self.value

    def excess(self, price: int) -> int:
        """What one step at this price adds to the debt, scaled to an int."""
        return price * self.value.denominator - self.value.numerator


class CostGame:
    """A choice node is an arena node with a plant state; a wait node is an option with a plant state."""

    def __init__(self, arena: Arena, live: Flags, meter: Meter) -> None:
        self.arena, self.live, self._meter = arena, live, meter
        count = len(arena.system.moves)
        options = np.flatnonzero(live)
        nodes = np.unique(arena.owner[options])
        self.wait_option, wait_state = _spread(options, [arena.options[option].states for option in options])
        self.choice_node, self.choice_state = _spread(nodes, [arena.states[node] for node in nodes])
        wait_keys = self.wait_option * count + wait_state
        choice_keys = self.choice_node * count + self.choice_state

        offer_owner, offered = expand(offsets(arena.owner[options], len(arena.states)), self.choice_node)
        offers = np.searchsorted(wait_keys, options[offered] * count + self.choice_state[offer_owner])
        edge_owner, edge_target = self._edges(wait_state, wait_keys, choice_keys)
        self.graph = EnergyGraph(offer_owner, offers, edge_owner, edge_target)
        self.size = len(edge_owner)

        self._prices = sorted({option.price for option in arena.options})
        level = {price: index for index, price in enumerate(self._prices)}
        self._level: Ints = np.array([level[option.price] for option in arena.options])
        self._endless = np.array([option.endless for option in arena.options])

    def _edges(self, wait_state: Ints, wait_keys: Ints, choice_keys: Ints) -> tuple[Ints, Ints]:
        arena, moves = self.arena, self.arena.system.masked_moves
        sensor = {name: index for index, name in enumerate(sorted(arena.system.sensors))}
        unseen, giving_up = len(sensor), len(sensor) + 1
        table = [
            (state, event, target)
            for state, row in enumerate(moves)
            for event, target in [(giving_up, 0), *((sensor.get(name or "", unseen), to) for name, to in row)]
        ]
        source, event, target = np.array(table).T
        first_move = offsets(source, len(moves))
        self._meter.reserve(int(np.diff(first_move)[wait_state].sum()) * _BYTES_PER_EDGE)
        owner, move = expand(first_move, wait_state)
        option, event, target = self.wait_option[owner], event[move], target[move]

        outcome_events = np.array([sensor[name] for option in arena.options for name in option.targets], np.intp)
        outcome_keys = np.append(arena.outcome_option * giving_up + outcome_events, len(arena.options) * giving_up)
        outcome = np.searchsorted(outcome_keys, option * giving_up + event)
        seen = (outcome_keys[outcome] == option * giving_up + event) & (event < unseen)
        self._meter.tick()
        node = np.append(arena.outcome_node, REST)[outcome]
        to_choice = np.where(node == REST, 0, 1 + np.searchsorted(choice_keys, node * len(moves) + target))
        self._meter.tick()
        to_wait = 1 + len(choice_keys) + np.searchsorted(wait_keys, option * len(moves) + target)
        return owner, np.where(event == giving_up, 0, np.where(seen, to_choice, to_wait))

    def on(self, live: Flags) -> "CostGame":
        return CostGame(self.arena, live, self._meter)

    def within(self, threshold: Threshold) -> "Survivors":
        levels = [threshold.excess(price) for price in self._prices]
        edge_level = self._level[self.wait_option[self.graph.edge_owner]]
        energy = EnergyGame(self.graph, levels, edge_level, strict=threshold.strict, meter=self._meter)
        too_dear = np.array([not threshold.admits(price) for price in self._prices])[self._level] & self._endless
        return Survivors(self, threshold, energy, energy.start(), self.live).restricted(~too_dear)


@dataclass(frozen=True)
class Survivors:
    """The options that are left at a threshold, with the credits of the game on them."""

    game: CostGame
    threshold: Threshold
    energy: EnergyGame
    credits: Credits
    live: Flags

    def __bool__(self) -> bool:
        return self.game.arena.is_won(self.live)

    def restricted(self, allowed: Flags) -> "Survivors":
        game, energy, credits = self.game, self.energy, self.credits.copy()
        live = game.arena.playable(self.live & allowed)
        while game.arena.is_won(live):
            energy.forbid(credits, ~live[game.wait_option])
            energy.solve(credits)
            lost = game.wait_option[energy.lost_waits(credits)]
            if not live[lost].any():
                break
            live[lost] = False
            live = game.arena.playable(live)
        return Survivors(game, self.threshold, energy, credits, live)

    def compacted(self) -> "Survivors":
        """The same on a game of the live options alone, which is quicker to solve again."""
        return self.game.on(self.live).within(self.threshold)

    def without(self, option: int) -> "Survivors":
        return self.restricted(np.arange(len(self.live)) != option)

    def committed(self, option: int) -> "Survivors":
        owner = self.game.arena.owner
        return self.restricted((owner != owner[option]) | (np.arange(len(owner)) == option))

    def offer_credits(self) -> tuple[Ints, Ints, Ints]:
        """Three columns: an option, a state in which it can be taken, and the credit that it then needs."""
        game, graph = self.game, self.game.graph
        credit = self.credits.credit[graph.first_wait + graph.offers]
        return game.wait_option[graph.offers], game.choice_state[graph.offer_owner], credit

    def regrets(self) -> Ints:
        """For each option, by how much it falls short of the best one, in the plant state where that is most."""
        options, _, credit = self.offer_credits()
        regrets = np.zeros(len(self.live), credit.dtype)
        np.maximum.at(regrets, options, credit - self.credits.credit[1 + self.game.graph.offer_owner])
        return regrets


def _spread(owners: Ints, sets: list[int]) -> tuple[Ints, Ints]:
    """One row (owner, state) for each member of each bit set."""
    spelled = {states: np.array(members(states), np.intp) for states in set(sets)}
    rows = [spelled[states] for states in sets]
    return np.repeat(owners, [len(row) for row in rows]), np.concatenate(rows)
