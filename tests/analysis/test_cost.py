import random
from fractions import Fraction

import pytest

import desgui
from desgui.analysis.core.cycle_mean import costliest_cycle
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.prices import Prices
from desgui.analysis.diagnosis import cost as cost_module
from desgui.analysis.symbolic import flow_bound, gain_arrays
from desgui.analysis.symbolic.engine import SymbolicEngine
from tests.benchmarks.families import family
from tests.random_plants import any_plant, random_observer
from tests.reference import Machine, Reference, karp, most_paid


def test_howard_agrees_with_karp():
    rng = random.Random(1)
    for _ in range(400):
        size = rng.randint(1, 14)
        successors = [[rng.randrange(size) for _ in range(rng.randint(1, 3))] for _ in range(size)]
        weights = [rng.randint(0, rng.choice([1, 9])) for _ in range(size)]
        mean, cycle = costliest_cycle(successors, weights, Meter())
        assert (
            mean == karp(dict(enumerate(successors)), weights) == Fraction(sum(weights[n] for n in cycle), len(cycle))
        )
        assert all(cycle[index] in successors[cycle[index - 1]] for index in range(len(cycle)))


@pytest.mark.parametrize(("method", "plants"), [("explicit", 200), ("arrays", 80), ("diagram", 80), ("flow", 80)])
def test_costs_agree_with_the_definition_and_the_cycle_attains_the_mean(method, plants, monkeypatch):
    monkeypatch.setenv("DESGUI_ENGINE", "explicit" if method == "explicit" else "symbolic")
    monkeypatch.setattr(gain_arrays, "_MOST_STATES", 0 if method == "diagram" else 1000)
    monkeypatch.setattr(flow_bound, "_MOST_TRANSITIONS", 1000 if method == "flow" else -1)
    for seed in range(plants):
        project = any_plant(seed)
        observer = random_observer(random.Random(seed), project.sensors)
        reference, machine = Reference(project), Machine.of(observer)
        cost = desgui.observer_cost(project, observer=observer)
        assert (cost.mean_cost, cost.peak_cost) == reference.costs(machine), seed
        reference.follow(cost.run, machine, 2)
        left = [cost.run.cycle[index - 1].to for index in range(len(cost.run.cycle))]
        assert list(cost.cycle_costs) == [reference.price(place.watch) for place in left]
        assert sum(cost.cycle_costs) / len(left) == cost.mean_cost
        assert cost.total_cost == (None if cost.mean_cost else most_paid(reference, machine, 100)), seed


def test_the_flow_bound_is_never_below_the_mean_and_often_meets_it():
    tight = 0
    for seed in range(200):
        project = any_plant(seed)
        observer, prices = random_observer(random.Random(seed), project.sensors), Prices(project)
        policy = resolve_policy(project, observer, None)
        observed = SymbolicEngine(project, Meter()).beside(policy)
        bound, _ = flow_bound.flow_bound(observed, list(map(prices.of, policy.watch)))
        mean, peak = Reference(project).costs(Machine.of(observer))
        assert mean <= bound * prices.unit <= peak, seed
        tight += mean == bound * prices.unit < peak
    assert tight > 8


def watching_crew_0():
    states = (
        desgui.State("free", initial=True, watch=frozenset(["ask0"])),
        desgui.State("asked", watch=frozenset(["bid0", "decline0", "award"])),
    )
    rows = [("free", "ask0", "asked"), ("asked", "bid0", "free"), ("asked", "decline0", "free")]
    rows += [("asked", "award", "free")]
    return desgui.Observer("Obs", states, tuple(desgui.Transition(*row) for row in rows))


def test_a_mean_on_a_huge_system_is_exact_or_else_bounded(monkeypatch):
    crews = 12
    mean = Fraction(1 + 3 * 2 * crews, 2 * crews + 1)
    for most_transitions in (1000, 0):
        monkeypatch.setattr(flow_bound, "_MOST_TRANSITIONS", most_transitions)
        cost = desgui.observer_cost(family("bids", crews), observer=watching_crew_0())
        assert (cost.mean_cost, cost.exact, cost.peak_cost) == (mean, True, 3)
    monkeypatch.setattr(cost_module, "_DEFAULT_WORK", 0)
    cost = desgui.observer_cost(family("bids", crews), observer=watching_crew_0())
    assert (cost.mean_at_least <= mean < cost.mean_cost, cost.exact) == (True, False)
