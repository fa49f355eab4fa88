import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import desgui
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.system import build_system
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.bounds.restriction import restrict
from desgui.analysis.synthesis.bounds.scenario import Scenarios
from desgui.analysis.synthesis.cost_games.arena import Arena
from desgui.analysis.synthesis.cost_games.energy import EnergyGame, EnergyGraph
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import observer_within_peak
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.cost_games.thresholds import simplest_between
from desgui.analysis.synthesis.observers.subsystem import neighbourhoods
from tests.random_plants import any_plant, diagnosable_plants, random_observer, workshop
from tests.reference import Machine, Reference, closure, karp


def finish(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def is_lost(arena, threshold):
    return finish(Narrowing(arena, arena._meter, lambda _: None).attempt(threshold, 150_000)).name == "LOST"


def real_observers(project, k, seed):
    """The mean and peak, in prices, of observers that the reference finds in time: random ones, and the best known."""
    reference, rng, unit = Reference(project), random.Random(seed), Prices(project).unit
    observers = [desgui.synthesize(project, k, objective=objective).observer for objective in ("mean", "peak")]
    machines = map(Machine.of, observers + [random_observer(rng, project.sensors) for _ in range(6)])
    return [[cost / unit for cost in reference.costs(machine)] for machine in machines if reference.works(machine, k)]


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
        credits = game.solve()
        for node in range(size):
            won = credits[1 + node] <= game._largest
            assert won == Threshold(Fraction(0), strict).admits(best_mean(offers, edges, node))
            verdicts.add(won)
    assert verdicts == {True, False}


def test_an_option_list_has_every_winning_choice_and_its_stand_in_costs_no_more_than_the_rest():
    for seed, project, k in diagnosable_plants(40, make=any_plant):
        meter = Meter()
        game = SafetyGame(build_system(project), k, meter)
        arena = Arena(game, meter)
        winning = {choice.watch for choice in game.choices(game.tracker.start)}
        unlisted = set(winning)
        listed = arena.option_list(arena.start)
        while listed.stand_in:
            assert all(listed.stand_in.price <= game.system.price(watch) for watch in unlisted), seed
            finish(listed.widen())
            unlisted -= {option.watch for option in listed.options}
        assert sorted(map(sorted, winning)) == sorted(sorted(option.watch) for option in listed.options), seed


def test_no_game_is_lost_at_the_cost_of_a_real_observer():
    for seed, project, k in [*diagnosable_plants(15, 1370), *diagnosable_plants(15, make=workshop)]:
        meter = Meter()
        game = SafetyGame(build_system(project), k, meter)
        for mean, peak in real_observers(project, k, seed):
            assert not is_lost(Arena(game, meter, int(peak)), Threshold(mean, strict=False)), seed


def test_no_restriction_bounds_a_real_observer_out():
    tight = 0
    for seed, project, k in diagnosable_plants(30, first_seed=100, make=workshop):
        meter, costs = Meter(), real_observers(project, k, seed)
        mean, peak = map(min, zip(*costs, strict=True))
        witnesses = filter(None, (found.witness for found in desgui.check(project).fault_types.values()))
        scenarios = [Scenarios(project, meter).round_witness(witness.faulty) for witness in witnesses]
        observer = random_observer(random.Random(seed), project.sensors)
        scenarios.append(Scenarios(project, meter).round_cycle(desgui.observer_cost(project, observer=observer).run))
        plants = [frozenset(near) for near in neighbourhoods(project, project.fault_types)]
        for scenario, free in product(scenarios, [frozenset(), plants[0], plants[-1]]):
            restriction = restrict(project, scenario, [free & plants[0]], [free], 1000, meter)
            game = restriction.game(k, meter)
            assert finish(observer_within_peak(game, peak, meter)), seed
            assert not is_lost(Arena(game, meter, paying=restriction.paying), Threshold(mean, strict=False)), seed
            tight += mean > 0 and is_lost(Arena(game, meter, paying=restriction.paying), Threshold(mean))
    assert tight > 20


def test_the_simplest_fraction():
    fractions = sorted({Fraction(top, bottom) for bottom in range(1, 7) for top in range(13)})
    for low, high in zip(fractions, fractions[2:] + fractions[-1:] * 2, strict=True):
        if low < high:
            found = simplest_between(low, high)
            assert low < found < high
            assert not any(low < Fraction(low * d // 1 + 1, d) < high for d in range(1, found.denominator))
