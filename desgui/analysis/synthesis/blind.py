"""A bound above the cost game's: the plant reveals its state only after some further observations.

A choice node is an arena node with the debts of the states that the plant still keeps in play. The plant may reveal
one of them at any time and collect its debt, and must do so where the game has not been expanded yet. The game grows
only where the observer's best strategy profits from being told.
"""

from typing import NamedTuple

import numpy as np

from desgui.analysis.core.arrays import Flags
from desgui.analysis.core.bitsets import members
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis.arena import REST
from desgui.analysis.synthesis.cost_game import Survivors
from desgui.analysis.synthesis.debts import Ledger
from desgui.analysis.synthesis.energy import EnergyGame, EnergyGraph

_Node = tuple[int, tuple[tuple[int, int], ...]]
"""An arena node, and (state, debt) pairs whose largest debt is 0."""


class _Wait(NamedTuple):
    choice: int
    option: int
    outcomes: list[tuple[int, _Node]]
    """For each event, the growth of the largest debt and the node that it leads to."""


def rule_out(survivors: Survivors, effort: int, meter: Meter) -> Survivors:
    """Remove further options that no observer within the threshold can use, with a game of at most `effort` waits."""
    if not survivors or survivors.live[survivors.offer_credits()[0]].sum() > effort:
        return survivors
    game = _BlindGame(survivors, meter)
    while game.survivors and len(game.waits) < effort and game.grow(effort):
        pass
    return game.survivors


class _BlindGame:
    def __init__(self, survivors: Survivors, meter: Meter) -> None:
        self.survivors, self._meter = survivors, meter
        self._arena = arena = survivors.game.arena
        self._ledger = Ledger(arena.system, survivors.threshold)
        self._choices: Numbering[_Node] = Numbering()
        self.waits: list[_Wait] = []
        for node in np.unique(arena.owner[survivors.live]).tolist():
            for state in members(arena.states[node]):
                self._expand((node, ((state, 0),)))
        self._revealed = len(self._choices)
        self._frontier = self._solve()

    def grow(self, most_waits: int) -> bool:
        if not self._frontier:
            return False
        for node in self._frontier:
            if len(self.waits) < most_waits:
                self._expand(node)
        self._frontier = self._solve()
        return True

    def _expand(self, node: _Node) -> None:
        self._meter.tick()
        at, debts = node
        options = self._arena.options_of(at, self.survivors.live)
        if not options:
            return
        choice = self._choices.add(node)
        for index in options:
            option, outcomes = self._arena.options[index], []
            for event, after in self._ledger.after(debts, option).items():
                if option.targets[event] != REST:
                    top = max(after.values())
                    shifted = tuple(sorted((state, debt - top) for state, debt in after.items()))
                    outcomes.append((top, (option.targets[event], shifted)))
            self.waits.append(_Wait(choice, index, outcomes))

    def _solve(self) -> list[_Node]:
        """Prune the survivors. Returns the unexpanded nodes that the observer's best strategy leads to."""
        energy = self._energy_game()
        options = np.array([wait.option for wait in self.waits])
        credits = energy.start()
        while self.survivors:
            energy.forbid(credits, ~self.survivors.live[options])
            energy.solve(credits)
            allowed: Flags = np.ones(len(self._arena.options), np.bool_)
            allowed[options[energy.lost_waits(credits)]] = False
            if allowed[self.survivors.live].all():
                break
            self.survivors = self.survivors.restricted(allowed)
        else:
            return []
        graph = energy.graph
        order = np.lexsort((credits.credit[graph.first_wait :], graph.offer_owner))
        best = [self.waits[wait] for wait in order[graph.first_offer].tolist()]
        frontier: dict[_Node, None] = {}
        roots = (index for index in range(self._revealed) if self.survivors.live[best[index].option])
        reached = Numbering(roots)
        for choice in reached:
            for _, node in best[choice].outcomes:
                if node in self._choices.index:
                    reached.add(self._choices.index[node])
                else:
                    frontier[node] = None
        return list(frontier)

    def _energy_game(self) -> EnergyGame:
        index, live = self._choices.index, self.survivors.live
        levels = Numbering([0])
        edges = []
        for number, wait in enumerate(self.waits):
            edges.append((number, 0, 0))
            if live[wait.option]:
                self._meter.tick()
                for growth, node in wait.outcomes:
                    if node in index:
                        edges.append((number, 1 + index[node], levels.add(growth)))
                    for state, debt in node[1] if len(node[1]) > 1 else ():
                        edges.append((number, 1 + index[node[0], ((state, 0),)], levels.add(growth + debt)))
        owner, target, level = np.array(edges).T
        graph = EnergyGraph(np.array([wait.choice for wait in self.waits]), np.arange(len(self.waits)), owner, target)
        return EnergyGame(graph, levels.items, level, strict=self.survivors.threshold.strict, meter=self._meter)
