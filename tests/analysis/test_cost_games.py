import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import desgui
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import build_system
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.arena import Explorer
from desgui.analysis.synthesis.blind import rule_out
from desgui.analysis.synthesis.cost_game import CostGame, Threshold
from desgui.analysis.synthesis.energy import EnergyGame, EnergyGraph
from desgui.analysis.synthesis.memory import observer_with_memory
from desgui.analysis.synthesis.thresholds import simplest_between
from tests.random_plants import diagnosable_plants
from tests.reference import Machine, Reference, closure, karp


def machine_of(policy):
    return Machine(
        policy.watch, {(at, event): to for at, row in enumerate(policy.targets) for event, to in row.items()}
    )


def best_mean(offers, edges, start):
    """Try every positional strategy of the observer."""
    means = []
    for picks in product(*offers):
        onwards = {edge: edges[picks[edge[1]]] for row in edges for edge in row}
        reached = closure(edges[picks[start]], onwards.get)
        means.append(karp({edge: onwards[edge] for edge in reached}, {edge: edge[0] for edge in reached}))
    return min(means)


@pytest.mark.parametrize("strict", [False, True])
def test_the_energy_game_is_won_where_some_strategy_keeps_the_mean_low(strict):
    rng, verdicts = random.Random(3), set()
    for _ in range(150):
        size = rng.randint(1, 4)
        offers = [[2 * node, 2 * node + 1] for node in range(size)]
        edges = [[(rng.randint(-3, 3), rng.randrange(size)) for _ in range(2)] for _ in range(2 * size)]
        rows = [(wait, weight + 3, to + 1) for wait, row in enumerate(edges) for weight, to in [(0, -1), *row]]
        owner, level, target = np.array(rows).T
        graph = EnergyGraph(np.arange(2 * size) // 2, np.arange(2 * size), owner, target)
        game = EnergyGame(graph, list(range(-3, 4)), level, strict=strict, meter=Meter())
        credits = game.start()
        game.solve(credits)
        for node in range(size):
            won = not game.lost_waits(credits)[offers[node]].all()
            assert won == Threshold(Fraction(0), strict).admits(best_mean(offers, edges, node))
            verdicts.add(won)
    assert verdicts == {True, False}


def test_no_bound_rules_out_an_option_of_a_real_observer():
    rng = random.Random(4)
    for seed, project, k in diagnosable_plants(30, first_seed=1370):
        meter, reference = Meter(), Reference(project)
        explorer = Explorer(SafetyGame(build_system(project), min(k, 6), meter), None, meter)
        assert explorer.explore(10**6)
        arena = explorer.arena()
        if not arena.is_won(live := arena.everything()):
            continue
        game = CostGame(arena, live, meter)
        for _ in range(3):
            policy, taken = arena.follow(lambda node, a=arena, alive=live: rng.choice(a.options_of(node, alive)[:2]))
            mean = reference.costs(machine_of(policy))[0] / arena.system.cost_unit
            assert rule_out(game.within(Threshold(mean)), 1500, meter).live[taken].all(), seed
        optimum = desgui.synthesize(project, min(k, 6)).mean_cost
        survivors = rule_out(game.within(Threshold(optimum / arena.system.cost_unit)), 1500, meter)
        assert survivors, seed
        if policy := observer_with_memory(survivors, 100, meter):
            assert reference.costs(machine_of(policy))[0] == optimum


def test_the_simplest_fraction():
    fractions = sorted({Fraction(top, bottom) for bottom in range(1, 7) for top in range(13)})
    for low, high in zip(fractions, fractions[2:] + fractions[-1:] * 2, strict=True):
        if low < high:
            found = simplest_between(low, high)
            assert low < found < high
            assert not any(low < Fraction(low * d // 1 + 1, d) < high for d in range(1, found.denominator))
