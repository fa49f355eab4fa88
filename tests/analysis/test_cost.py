import random
from fractions import Fraction

import desgui
from desgui.analysis.core.cycle_mean import dearest_cycle
from desgui.analysis.core.meter import Meter
from tests.random_plants import tangle
from tests.reference import Machine, Reference, karp


def test_howard_agrees_with_karp():
    rng = random.Random(1)
    for _ in range(400):
        size = rng.randint(1, 14)
        successors = [[rng.randrange(size) for _ in range(rng.randint(1, 3))] for _ in range(size)]
        weights = [rng.randint(0, rng.choice([1, 9])) for _ in range(size)]
        mean, cycle = dearest_cycle(successors, weights, Meter())
        assert (
            mean == karp(dict(enumerate(successors)), weights) == Fraction(sum(weights[n] for n in cycle), len(cycle))
        )
        assert all(cycle[index] in successors[cycle[index - 1]] for index in range(len(cycle)))


def test_costs_agree_with_the_definition_and_the_cycle_attains_the_mean():
    for seed in range(200):
        project = tangle(seed)
        reference, machine = Reference(project), Machine.of(project.observers[0])
        cost = desgui.observer_cost(project, observer="Obs")
        assert (cost.mean_cost, cost.peak_cost) == reference.costs(machine), seed
        reference.follow(cost.run, machine, 2)
        left = [cost.run.cycle[index - 1].to for index in range(len(cost.run.cycle))]
        assert list(cost.cycle_costs) == [reference.price(place.watch) for place in left]
        assert sum(cost.cycle_costs) / len(left) == cost.mean_cost
