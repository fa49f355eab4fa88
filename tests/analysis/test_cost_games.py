import random
from fractions import Fraction
from itertools import islice, product

import numpy as np
import pytest

import desgui
from desgui.analysis.core.images import Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.shifted_images import ShiftedImages
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.engine import open_engine
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis import search
from desgui.analysis.synthesis.bounds.plans import plans
from desgui.analysis.synthesis.bounds.restricted_games import RestrictedGames
from desgui.analysis.synthesis.bounds.restriction import Plan, Region, restrict
from desgui.analysis.synthesis.bounds.scenario import Scenarios
from desgui.analysis.synthesis.cost_games.arena import REST
from desgui.analysis.synthesis.cost_games.energy import EnergyGame, EnergyGraph
from desgui.analysis.synthesis.cost_games.extraction import follow
from desgui.analysis.synthesis.cost_games.gap import OwnGap
from desgui.analysis.synthesis.cost_games.listed_arena import ListedArena
from desgui.analysis.synthesis.cost_games.narrowing import Narrowing
from desgui.analysis.synthesis.cost_games.peak import observer_within_peak
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.cost_games.thresholds import simplest_between
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers import assembly
from desgui.analysis.synthesis.places import neighbourhoods
from desgui.analysis.synthesis.turns import within
from tests.random_plants import altered_cycle, any_plant, crews, diagnosable_plants, random_observer, workshop
from tests.reference import Machine, Reference, closure, karp


def finish(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def is_lost(arena, threshold, offer=None):
    return finish(Narrowing(arena, arena._meter, offer).attempt(threshold, 150_000)).name == "LOST"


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


def test_options_split_into_the_winning_choices_and_each_is_at_least_as_good_as_its_parts():
    for seed, project, k in [*diagnosable_plants(40, make=any_plant), *diagnosable_plants(15, make=workshop)]:
        meter = Meter()
        game = SafetyGame(build_system(project), k, meter)
        arena = ListedArena(game, meter)
        options = arena.options(arena.start)
        found = list(options.first)
        for option in found:
            for part in [] if option.is_real else options.split(option):
                assert part.price >= option.price, seed
                assert set().union(*part.bundles) <= set().union(*option.bundles), seed
                found.append(part)
        firing = [option for option in found if option.is_real and len(option.watch) == len(option.bundles)]
        real = sorted((sorted(option.watch), option.price) for option in firing)
        winning = game.choices(game.tracker.start)
        assert real == sorted((sorted(choice.watch), game.system.price(choice.watch)) for choice in winning), seed


def test_no_game_is_lost_at_the_cost_of_a_real_observer():
    for seed, project, k in [*diagnosable_plants(15, 1370), *diagnosable_plants(15, make=workshop)]:
        meter = Meter()
        game = SafetyGame(build_system(project), k, meter)
        for mean, peak in real_observers(project, k, seed):
            assert not is_lost(ListedArena(game, meter, int(peak)), Threshold(mean, strict=False), lambda _: None), seed


def machine_of(policy):
    targets = {(state, sensor): to for state, row in enumerate(policy.targets) for sensor, to in row.items()}
    return Machine(policy.watch, targets)


def narrowed(project, k):
    """The gap that one game leaves as it grows through all its thresholds, and the observers that it finds."""
    meter, system, found = Meter(), build_system(project), []
    gap = OwnGap(Fraction(system.price(system.sensors) + 1), 0)

    def offer(policy):
        found.append(machine_of(policy))
        gap.mean = min(gap.mean, Reference(project).costs(found[-1])[0] / Prices(project).unit)

    narrowing = Narrowing(ListedArena(SafetyGame(system, k, meter), meter), meter, offer)
    finish(within(narrowing.close(gap), 1_000_000, meter))
    return gap, found


def test_a_game_that_climbs_meets_its_own_observers_and_passes_no_real_one():
    blind = [(seed, altered_cycle(seed), k) for seed, k in [(1382, 4), (1945, 2), (2595, 2), (12110, 5)]]
    kinds = set()
    for seed, project, k in [*blind, *diagnosable_plants(25, 700, make=workshop)]:
        gap, found = narrowed(project, k)
        assert all(Reference(project).works(machine, k) for machine in found), seed
        assert gap.mean_bound == gap.mean == min(mean for mean, _ in real_observers(project, k, seed)), seed
        kinds |= {"clock"} if gap.mean and build_system(project).counting else set()
        kinds |= {"shared"} if gap.mean and len(project.sensors) < len(project.sensor_of) else set()
    assert kinds == {"clock", "shared"}


def test_what_two_nodes_have_in_common_is_the_hardest_that_is_easier_than_both():
    proper = 0
    for seed, project, k in [*diagnosable_plants(15, make=workshop), *diagnosable_plants(4, make=crews)]:
        meter = Meter()
        arena = ListedArena(SafetyGame(build_system(project), k, meter), meter)
        finish(within(Narrowing(arena, meter).close(OwnGap(Fraction(20), 0)), 30_000, meter))
        nodes = range(1, min(25, len(arena._outlines)))
        for one, other in product(nodes, nodes):
            common = arena.common(one, other)
            assert common == REST or (arena.is_easier(common, one) and arena.is_easier(common, other)), seed
            below = [node for node in nodes if arena.is_easier(node, one) and arena.is_easier(node, other)]
            assert all(arena.is_easier(node, common) for node in below), seed
            proper += bool(below) and common not in (one, other)
    assert proper > 50


def test_a_game_for_bounds_alone_ends_at_its_exact_value_whatever_the_cost():
    exact = 0
    for seed, project, k in [*diagnosable_plants(20, 1370), *diagnosable_plants(10, 700, make=workshop)]:
        meter, bounds = Meter(), set()
        best = min(mean for mean, _ in real_observers(project, k, seed))
        for above in (0, Fraction(1, 7), 3):
            gap = OwnGap(best + above, 0)
            list(Narrowing(ListedArena(SafetyGame(build_system(project), k, meter), meter), meter).close(gap))
            bounds.add(gap.mean_bound)
        assert len(bounds) == 1, seed
        assert max(bounds) <= best, seed
        exact += best in bounds and best.denominator > 1
    assert exact > 3


def test_an_observer_that_counts_debts_from_a_mean_keeps_to_it():
    followed = 0
    for seed, project, k in [*diagnosable_plants(20, 1370), *diagnosable_plants(20, make=workshop)]:
        meter, reference = Meter(), Reference(project)
        mean = Threshold(desgui.synthesize(project, k).cost / Prices(project).unit + Fraction(1, 3), strict=False)
        narrowing = Narrowing(ListedArena(SafetyGame(build_system(project), k, meter), meter), meter, lambda _: None)
        finish(narrowing.attempt(mean, 150_000))
        with meter.allowance(100_000):
            machine = machine_of(finish(follow(narrowing._game, mean, meter)))
            assert reference.works(machine, k), seed
            assert mean.admits(reference.costs(machine)[0] / Prices(project).unit), seed
            followed += 1
    assert followed > 30


@pytest.mark.parametrize("engine", ["explicit", "symbolic"])
def test_no_restriction_bounds_a_real_observer_out(engine, monkeypatch):
    tight, kinds = 0, set()
    for seed, project, k in diagnosable_plants(30, first_seed=100 if engine == "explicit" else 300, make=workshop):
        meter, costs = Meter(), real_observers(project, k, seed)
        mean, peak = map(min, zip(*costs, strict=True))
        with monkeypatch.context() as patch:
            patch.setenv("DESGUI_ENGINE", engine)
            source = Scenarios(open_engine(project, meter), meter)
        witnesses = filter(None, (found.witness for found in desgui.check(project).fault_types.values()))
        scenarios = [source.round_witness(witness.faulty) for witness in witnesses]
        observer = random_observer(random.Random(seed), project.sensors)
        scenarios.append(source.round_cycle(desgui.observer_cost(project, observer=observer).run))
        plants = [frozenset(near) for near in neighbourhoods(project, project.fault_types)]
        for scenario, free in product(scenarios, [frozenset(), plants[0], plants[-1]]):
            paid = Region(scenario.paid, [free & plants[0]])
            tracked = Region([*scenario.paid, *scenario.detours, *scenario.interleavings], [free])
            doubted = dict.fromkeys(project.fault_types, free | plants[0])
            plan = Plan(paid, tracked, scenario.delaying, doubted, scenario.pays_for_faults)
            restriction = restrict(project, plan, k, 1000, meter)
            game, paying = restriction.game, restriction.paying(plan)
            assert finish(observer_within_peak(game, peak, meter)), seed
            assert not is_lost(ListedArena(game, meter, paying=paying), Threshold(mean, strict=False)), seed
            assert not is_lost(ListedArena(game, meter, paying=paying, is_hasty=True), Threshold(mean, strict=False)), (
                seed
            )
            if mean > 0 and is_lost(ListedArena(game, meter, paying=paying), Threshold(mean)):
                tight += 1
                kinds |= {"clock"} if game.system.counting else set()
                kinds |= {"shared"} if len(project.sensors) < len(project.sensor_of) else set()
    assert tight > 20
    assert kinds == {"clock", "shared"}


def test_no_plan_of_the_search_bounds_a_real_observer_out(monkeypatch):
    monkeypatch.setattr(RestrictedGames, "play", lambda _: iter(()))  # A false bound would end the search too soon.
    monkeypatch.setattr(search, "_DEFAULT_WORK", 300_000)
    monkeypatch.setattr(assembly, "TINY", 0)
    tight = overtaking = 0
    for seed, project, k in diagnosable_plants(8, make=crews):
        meter, mean = Meter(), min(mean for mean, _ in real_observers(project, k, seed))
        engine = open_engine(project, meter)
        best = Incumbent(engine, desgui.Synthesis(k=k, objective="mean"), meter)
        scenario = Scenarios(engine, meter).round_witness(best.all_on.fault_types["F"].witness.faulty)
        overtaking += bool(scenario.overtaking)
        for plan in islice(plans(project, assembly.Assembly(best, meter).groups, scenario), 5):
            restriction = restrict(project, plan, k, 1000, meter)
            game, paying = restriction.game, restriction.paying(plan)
            arena = ListedArena(game, meter, paying=paying, is_hasty=plan.is_hasty)
            assert not is_lost(arena, Threshold(mean, strict=False)), seed
            tight += is_lost(arena, Threshold(mean))
    assert tight > 3
    assert overtaking > 3


def test_shifted_images_agree_with_plain_ones():
    for seed, project, _ in diagnosable_plants(20, make=workshop):
        system, rng = build_system(project), random.Random(seed)
        plain, shifted, faults = Images(system), ShiftedImages(system), frozenset().union(*system.faults.values())
        for _ in range(10):
            states = rng.getrandbits(len(system.moves)) & rng.getrandbits(len(system.moves))
            off = frozenset(name for name in sorted(system.sensors) if rng.random() < 0.5)
            assert shifted.closure(states, off, faults) == plain.closure(states, off, faults), seed
            assert shifted.unseen_step(states, off) == plain.unseen_step(states, off), seed
            assert shifted.sensors_met(states) == plain.sensors_met(states), seed
            assert all(shifted.after(states, name) == plain.after(states, name) for name in system.sensors | faults)


def test_the_simplest_fraction():
    fractions = sorted({Fraction(top, bottom) for bottom in range(1, 7) for top in range(13)})
    for low, high in zip(fractions, fractions[2:] + fractions[-1:] * 2, strict=True):
        if low < high:
            found = simplest_between(low, high)
            assert low < found < high
            assert not any(low < Fraction(low * d // 1 + 1, d) < high for d in range(1, found.denominator))
