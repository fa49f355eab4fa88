import json
from fractions import Fraction
from pathlib import Path

import pytest

import desgui

TESTS = Path(__file__).parents[1]
EXPECTED = {
    f"{folder}/{name}": answers
    for folder in ("cases", "questions")
    for name, answers in json.loads((TESTS / folder / "expected.json").read_text()).items()
}
DELAYS = [(name, int(k)) for name, answers in EXPECTED.items() for k in answers["k"]]


def load(name):
    return desgui.load(TESTS / f"{name}.desgui")


def text(value):
    return None if value is None else str(value)


@pytest.mark.parametrize("name", EXPECTED)
def test_delays_and_costs(name):
    project, expected = load(name), EXPECTED[name]
    diagnosis = desgui.check(project)
    assert diagnosis.min_delay == expected["min_delay"]
    assert {name: found.min_delay for name, found in diagnosis.fault_types.items()} == expected["min_delay_by_type"]
    assert text(desgui.cheapest_sensors(project).cost) == expected["cheapest_static"]
    for observer, answers in expected.get("observers", {}).items():
        cost = desgui.observer_cost(project, observer=observer)
        delay = desgui.check(project, observer=observer).min_delay
        assert {"min_delay": delay, "mean_cost": str(cost.mean_cost), "peak_cost": str(cost.peak_cost)} == answers


def assert_choices(game, expected):
    later = game.after([(entry["watch"], entry["saw"]) for entry in expected["history"]])
    for node, key in ((game.start, "choices"), (later, "choices_after_history")):
        assert sorted(sorted(wait.watch) for wait in game.minimal_choices(node)) == sorted(expected[key])


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("questions")])
def test_sensors_to_add_and_any_finite_delay(name):
    assert text(desgui.sensors_to_add(load(name)).cost) == EXPECTED[name]["cheapest_addition"]
    game = desgui.PermissiveObserver(load(name))
    assert game.exists == ("any_delay" in EXPECTED[name])
    if game.exists:
        assert_choices(game, EXPECTED[name]["any_delay"])


@pytest.mark.parametrize(("name", "k"), DELAYS)
def test_choices_and_optima(name, k):
    project, expected = load(name), EXPECTED[name]["k"][str(k)]
    game, mean = desgui.PermissiveObserver(project, k), desgui.synthesize(project, k)
    assert game.exists == mean.exists == expected["exists"]
    if not expected["exists"]:
        return
    assert_choices(game, expected)
    assert str(desgui.cheapest_sensors(project, k).cost) == str(mean.static.cost) == expected["cheapest_static"]
    assert mean.mean_cost == mean.lower_bound == Fraction(expected["best_cost"])
    peak = desgui.synthesize(project, k, objective="peak")
    assert peak.peak_cost == peak.lower_bound == Fraction(expected["min_peak"])
