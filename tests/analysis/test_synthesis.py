import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import desgui
from desgui.analysis.synthesis import optimize, search
from tests.benchmarks.families import family, priced_line
from tests.random_plants import altered_cycle, diagnosable_plants, tangle
from tests.reference import Machine, Reference, subsets

NEEDS_A_BLIND_PLANT = [(1382, 4, "21/8"), (1945, 2, "17/6"), (2595, 2, "9/4"), (7164, 2, "13/6"), (7263, 1, "5/3")]


def assert_sound(project, k, found):
    reference, machine = Reference(project), Machine.of(found.observer)
    assert max(reference.delay(machine, name, k) for name in project.fault_types) == found.min_delay <= k
    assert reference.costs(machine) == (found.mean_cost, found.peak_cost)
    assert found.lower_bound <= found.cost <= found.static.cost
    firing = {state.name: set() for state in found.observer.states}
    for name in project.fault_types:
        for state, belief in reference.beliefs(machine, name, cap=0):
            assert all(age >= 0 for _, age in belief) == (name in found.observer.state_named[state].alarm)
            firing[state] |= {event for at, _ in belief for event, _ in reference.moves[at]}
    assert all(state.watch <= firing[state.name] for state in found.observer.states)


def small_machines(sensors, size):
    for watch in product(subsets(sensors), repeat=size):
        slots = [(state, event) for state in range(size) for event in sorted(watch[state])]
        for targets in product(range(size), repeat=len(slots)):
            yield Machine(watch, dict(zip(slots, targets, strict=True)))


def test_every_observer_is_valid_and_truly_costed():
    plants = [(project, k) for _, project, k in diagnosable_plants(30)]
    plants += [(project, 3) for project in map(tangle, range(120)) if desgui.check(project, k=3).diagnosable]
    for project, k in plants:
        found = desgui.synthesize(project, k)
        assert_sound(project, k, found)
        assert found.optimal


def test_the_peak_is_the_least_for_which_the_explicit_game_is_won():
    for seed, project, k in diagnosable_plants(25, first_seed=500):
        found, reference = desgui.synthesize(project, min(k, 5), objective="peak"), Reference(project)
        if found.exists:
            assert_sound(project, found.k, found)
            assert found.optimal
            start, game = reference.safety_game(found.k, cap=found.peak_cost - Fraction(1, 2))
            assert not game[start], seed


def test_no_observer_of_two_states_beats_the_bound():
    attained = 0
    for seed, project, k in diagnosable_plants(80, first_seed=1000):
        if len(project.sensors) == 2:
            reference, bound = Reference(project), desgui.synthesize(project, k).lower_bound
            least = min(reference.costs(m)[0] for m in small_machines(project.sensors, 2) if reference.works(m, k))
            assert bound <= least, seed
            attained += bound == least
    assert attained > 3


@pytest.mark.parametrize(("seed", "k", "cost"), NEEDS_A_BLIND_PLANT)
def test_the_blind_game_closes_gaps_that_the_cost_game_leaves(seed, k, cost, monkeypatch):
    project = altered_cycle(seed)
    found = desgui.synthesize(project, k)
    assert found.mean_cost == found.lower_bound == Fraction(cost)
    monkeypatch.setattr(optimize, "rule_out", lambda survivors, *_: survivors)
    monkeypatch.setattr(optimize, "_ROUNDS", ((60, 0),))
    without = desgui.synthesize(project, k)
    assert (without.mean_cost, without.optimal) == (Fraction(cost), False)
    assert desgui.synthesize(project, k, max_cost=without.lower_bound).within_budget is None


def test_more_memory_can_be_cheaper(monkeypatch):
    project = altered_cycle(12110)
    found = desgui.synthesize(project, 5)
    assert_sound(project, 5, found)
    assert (found.mean_cost, found.optimal) == (Fraction(18, 7), True)
    monkeypatch.setattr(optimize, "_ROUNDS", ())
    assert desgui.synthesize(project, 5).mean_cost == Fraction(21, 8)


@pytest.mark.parametrize(("name", "size", "k", "cost"), [("stages", 20, 2, "5/3"), ("line", 2, 5, "7/4")])
def test_known_optima(name, size, k, cost):
    found = desgui.synthesize(family(name, size), k)
    assert (found.mean_cost, found.optimal) == (Fraction(cost), True)


def test_simpler_games_help_where_the_whole_is_too_large(monkeypatch):
    monkeypatch.setattr(search, "_ARENA_SIZES", (15_000,))
    reports = []
    found = desgui.synthesize(priced_line(3), 30, progress=reports.append)
    assert_sound(priced_line(3), 30, found)
    first = next(report.best for report in reports if report.stage == "Bounding the cost" and report.best)
    assert found.lower_bound == first.lower_bound < found.mean_cost < first.mean_cost
    assert "too large" in found.limit


def test_a_diagnoser_too_large_to_build_leaves_a_fixed_set_and_says_so(monkeypatch):
    monkeypatch.setattr(search, "_QUICK_DIAGNOSER", 1)
    first = []
    found = desgui.synthesize(family("line", 2), 5, progress=lambda report: report.best and first.append(report.best))
    assert (first[0].has_alarms, len(first[0].observer.states), found.has_alarms) == (False, 1, True)


def test_huge_exact_costs_do_not_overflow():
    project, factor = altered_cycle(1945), Fraction(10**20 + 1, 3)
    scaled = replace(project, events=tuple(replace(event, cost=event.cost * factor) for event in project.events))
    assert desgui.synthesize(scaled, 2).mean_cost == Fraction(17, 6) * factor


def test_cost_and_bound_only_close_in():
    reports = []
    found = desgui.synthesize(altered_cycle(1382), 4, progress=reports.append)
    answers = [report.best for report in reports if report.best]
    costs, bounds = [answer.cost for answer in answers], [answer.lower_bound for answer in answers]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 2
    assert all(answer.cost <= answer.static.cost for answer in answers)
    assert answers[-1] == found


def test_the_budget_question():
    answers = [desgui.synthesize(family("line", 2), 5, max_cost=cost).within_budget for cost in ("7/4", "1.74")]
    assert answers == [True, False]
    assert desgui.synthesize(family("line", 2), 0, max_cost=9).within_budget is False


def test_a_limit_gives_the_best_so_far_or_an_error_and_never_a_no():
    outcomes = set()
    for states in (5, 50, 400, 1500):
        try:
            found = desgui.synthesize(priced_line(3), 12, limits=desgui.Limits(states=states))
        except desgui.LimitReached:
            outcomes.add("error")
        else:
            outcomes.add("observer")
            assert (found.exists, found.optimal, "size limit" in found.limit) == (True, False, True)
    assert outcomes == {"error", "observer"}
    for limits in (desgui.Limits(seconds=0), desgui.Limits(memory_mb=1)):
        with pytest.raises(desgui.LimitReached):
            desgui.synthesize(family("maze", 2000), 60, limits=limits)


def test_the_hook_cancels():
    def cancel(report):
        if report.best:
            raise desgui.Cancelled

    with pytest.raises(desgui.Cancelled):
        desgui.synthesize(family("line", 2), 5, progress=cancel)


def test_the_observer_does_not_depend_on_the_order_of_sets():
    script = """
import desgui
from desgui.formats.native.project_file import dumps
from tests.random_plants import diagnosable_plants
for _, project, k in diagnosable_plants(12, 1370):
    for objective in ("mean", "peak"):
        print(dumps(desgui.Project(project.events, (), (desgui.synthesize(project, k, objective=objective).observer,))))
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=Path(__file__).parents[2], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second


@pytest.mark.parametrize("own_pool", [True, False])
def test_the_curve_has_a_point_for_each_delay(own_pool):
    project = altered_cycle(1382)
    with ThreadPoolExecutor(1) as executor:
        points = desgui.tradeoff(project, 5, executor=None if own_pool else executor)
    assert [point.k for point in points] == list(range(desgui.check(project).min_delay, 6))
    assert [point.mean_cost for point in points] == [desgui.synthesize(project, p.k).mean_cost for p in points]
    assert desgui.tradeoff(project, 0) == ()
