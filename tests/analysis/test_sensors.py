import random

import desgui
from desgui.analysis.core.hitting_set import cheapest_hitting_set
from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.sensors import with_sensors
from tests.benchmarks.families import family
from tests.random_plants import any_plant
from tests.reference import Reference, subsets


def test_the_set_is_the_cheapest_of_all_subsets():
    for seed in range(140):
        project, k = any_plant(seed), [None, 3, 5][seed % 3]
        working = [s for s in subsets(project.sensors) if desgui.check(project, sensors=s, k=k).diagnosable]
        found = desgui.cheapest_sensors(project, k)
        assert found.optimal
        assert found.cost == min(map(Reference(project).price, working), default=None), seed
        if working:
            assert [other for other in working if other <= set(found.sensors)] == [set(found.sensors)]


def with_hidden_sensors(seed):
    project = any_plant(seed)
    return project.with_hidden(name for name in project.sensors if random.Random(f"{seed} {name}").random() < 0.7)


def test_the_sensors_to_add_are_the_cheapest_and_each_alternative_has_none_to_spare():
    alternatives = 0
    for seed in range(100):
        project, k = with_hidden_sensors(seed), [None, 4][seed % 3 == 0]
        hidden = [event.name for event in project.events if event.kind == "unobservable"]
        checked = {added: desgui.check(with_sensors(project, added), k=k) for added in subsets(hidden)}
        delays = {added: found.min_delay for added, found in checked.items() if found.diagnosable}
        found = desgui.sensors_to_add(project, k)
        assert found.cost == found.lower_bound == min(map(Reference(project).price, delays), default=None), seed
        assert found.exists != (found.witness is not None)
        for choice in (found, *found.alternatives) if found.exists else ():
            assert [added for added in delays if added <= set(choice.sensors)] == [set(choice.sensors)], seed
            assert choice.min_delay == delays[frozenset(choice.sensors)]
        alternatives += len(found.alternatives)
    assert alternatives > 5


def test_the_symbolic_engine_gives_the_same_costs(monkeypatch):
    def costs():
        return [
            (desgui.cheapest_sensors(any_plant(seed), k).cost, desgui.sensors_to_add(with_hidden_sensors(seed), k).cost)
            for seed, k in zip(range(24), [None, 4, None] * 8, strict=True)
        ]

    listed = costs()
    monkeypatch.setenv("DESGUI_ENGINE", "symbolic")
    assert costs() == listed


def test_at_a_limit_the_best_set_comes_with_its_bound():
    def stop_at_the_first_set(progress):
        if progress.best is not None:
            raise desgui.LimitReached("Enough.")

    found = desgui.cheapest_sensors(family("stages", 3), 2, progress=stop_at_the_first_set)
    assert (found.limit, found.optimal) == ("Enough.", False)
    assert found.lower_bound < found.cost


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
