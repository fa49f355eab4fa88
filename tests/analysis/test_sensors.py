import random

import desgui
from desgui.analysis.core.hitting_set import cheapest_hitting_set
from desgui.analysis.core.meter import Meter
from tests.benchmarks.families import family
from tests.random_plants import any_plant
from tests.reference import Reference, subsets


def test_the_set_is_the_cheapest_of_all_subsets():
    for seed in range(200):
        project, k = any_plant(seed), [None, 3, 5][seed % 3]
        working = [s for s in subsets(project.sensors) if desgui.check(project, sensors=s, k=k).diagnosable]
        found = desgui.cheapest_sensors(project, k)
        assert found.optimal
        assert found.cost == min(map(Reference(project).price, working), default=None), seed
        if working:
            assert [other for other in working if other <= set(found.sensors)] == [set(found.sensors)]


def test_hitting_sets_are_the_cheapest():
    rng, items = random.Random(2), "abcdefg"
    for _ in range(100):
        prices = {item: rng.randint(0, 5) for item in items}
        sets = [frozenset(rng.sample(items, rng.randint(1, 4))) for _ in range(rng.randint(1, 8))]
        price = {chosen: sum(map(prices.get, chosen)) for chosen in subsets(items) if all(chosen & s for s in sets)}
        assert price[cheapest_hitting_set(sets, prices, 100, Meter())] == min(price.values())
        assert cheapest_hitting_set(sets, prices, min(price.values()), Meter()) is None


def test_forty_sensors_need_no_search_over_subsets():
    found = desgui.cheapest_sensors(family("stages", 20), 2)
    assert (found.cost, found.optimal) == (40, True)
