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
from desgui.analysis.synthesis import search
from desgui.analysis.synthesis.cost_games import narrowing
from desgui.analysis.synthesis.cost_games.cost_game import CostGame
from desgui.analysis.synthesis.cost_games.growth import TOLD, Growth
from desgui.analysis.synthesis.observers import assembly
from tests.benchmarks.families import family, priced_line
from tests.benchmarks.real_synthesis import project_of
from tests.random_plants import altered_cycle, diagnosable_plants, events_of, plant_of, tangle, workshop
from tests.reference import Machine, Reference, most_paid, subsets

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
            firing[state] |= {reference.sensor(event) for at, _ in belief for event, _ in reference.moves[at]}
    assert all(state.watch <= firing[state.name] for state in found.observer.states)


def assert_usable(project, k, found):
    """The alarms may come later than the fault is certain, but in time, and none is false."""
    reference, machine = Reference(project), Machine.of(found.observer)
    assert reference.costs(machine) == (found.mean_cost, found.peak_cost)
    assert max(reference.delay(machine, name, k) for name in project.fault_types) == found.min_delay
    for name in project.fault_types:
        for state, belief in reference.beliefs(machine, name, cap=k):
            ages = {age for _, age in belief}
            assert -1 not in ages if name in found.observer.state_named[state].alarm else k not in ages


def small_machines(sensors, size):
    for watch in product(subsets(sensors), repeat=size):
        slots = [(state, event) for state in range(size) for event in sorted(watch[state])]
        for targets in product(range(size), repeat=len(slots)):
            yield Machine(watch, dict(zip(slots, targets, strict=True)))


def test_every_observer_is_valid_and_truly_costed():
    plants = [(project, k) for _, project, k in diagnosable_plants(30)]
    plants += [(project, k) for _, project, k in diagnosable_plants(20, make=workshop)]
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
    grow = Growth.grow
    monkeypatch.setattr(Growth, "grow", lambda growth, detail, work: grow(growth, min(detail, TOLD), work))
    monkeypatch.setattr(CostGame, "_link_blind", lambda *_: None)
    monkeypatch.setattr(search, "_DEFAULT_WORK", 500_000)
    without = desgui.synthesize(project, k)
    assert without.lower_bound < Fraction(cost) <= without.mean_cost
    assert desgui.synthesize(project, k, max_cost=without.lower_bound).within_budget is None


def test_more_memory_can_be_cheaper(monkeypatch):
    project = altered_cycle(12110)
    found = desgui.synthesize(project, 5)
    assert_sound(project, 5, found)
    assert (found.mean_cost, found.optimal) == (Fraction(18, 7), True)
    follow = narrowing.follow
    monkeypatch.setattr(narrowing, "follow", lambda game, _mean, meter: follow(game, None, meter))
    monkeypatch.setattr(search, "_DEFAULT_WORK", 500_000)
    assert desgui.synthesize(project, 5).mean_cost >= Fraction(21, 8)


@pytest.mark.parametrize(
    ("name", "size", "k", "cost"), [("stages", 20, 2, "5/3"), ("line", 2, 5, "7/4"), ("bids", 9, 17, "53/19")]
)
def test_known_optima(name, size, k, cost):
    found = desgui.synthesize(family(name, size), k)
    assert (found.mean_cost, found.optimal) == (Fraction(cost), True)


def test_an_observer_watches_less_on_a_cycle_that_leaves_time_to_spare():
    project = family("transfer", 4)
    found = desgui.synthesize(project, 36)
    assert (found.cost, found.optimal) == (Fraction(40, 11), True)
    assert desgui.check_alarms(project, found.observer, 36).right


@pytest.mark.parametrize(("name", "size", "seed", "cost"), [("transfer", 7, 27, "48/17"), ("line", 12, 0, "47/24")])
def test_a_system_too_large_to_list_is_proven(name, size, seed, cost):
    project = project_of({"make": f"{name} {size} {seed}"})
    found = desgui.synthesize(project, desgui.check(project).min_delay)
    assert (found.cost, found.optimal, found.mean_exact) == (Fraction(cost), True, True)


def take_apart(monkeypatch, engine):
    monkeypatch.setenv("DESGUI_ENGINE", engine)
    monkeypatch.setattr(assembly, "TINY", 0)
    monkeypatch.setattr(search, "TINY", 0)
    monkeypatch.setattr(search, "_DEFAULT_WORK", 400_000)
    monkeypatch.setattr(search.Search, "_whole_game", lambda *_: iter(()))


@pytest.mark.parametrize("engine", ["explicit", "symbolic"])
def test_a_system_that_is_taken_apart_gets_right_alarms_and_a_true_bound(engine, monkeypatch):
    plants = [
        (project, k, desgui.synthesize(project, k)) for _, project, k in diagnosable_plants(14, 300, make=workshop)
    ]
    take_apart(monkeypatch, engine)
    met = 0
    for project, k, exact in plants:
        found = desgui.synthesize(project, k)
        assert_usable(project, k, found)
        assert found.lower_bound <= exact.mean_cost and exact.lower_bound <= found.mean_cost
        met += found.optimal
    assert met > 3


def test_a_system_that_is_taken_apart_gets_a_true_bound_on_the_peak(monkeypatch):
    plants = [(project, k) for _, project, k in diagnosable_plants(14, 300, make=workshop)]
    exact = [desgui.synthesize(project, k, objective="peak") for project, k in plants]
    take_apart(monkeypatch, "explicit")
    found = [desgui.synthesize(project, k, objective="peak") for project, k in plants]
    for (project, k), best, each in zip(plants, exact, found, strict=True):
        assert_usable(project, k, each)
        assert best.optimal and each.lower_bound <= best.peak_cost <= each.peak_cost
    assert sum(each.lower_bound > 0 for each in found) > 3


def test_fault_types_in_different_plants_are_served_by_one_observer(monkeypatch):
    def machine(start, done, fault):
        return desgui.Plant(
            start,
            (desgui.State("idle", initial=True), desgui.State("busy")),
            tuple(
                desgui.Transition(*row)
                for row in [("idle", start, "busy"), ("busy", done, "idle"), ("busy", fault, "idle")]
            ),
        )

    faults = [desgui.Event(name, desgui.EventKind.FAULT, fault_type=name) for name in "fg"]
    project = desgui.Project((*map(desgui.Event, "abcd"), *faults), (machine(*"abf"), machine(*"cdg")))
    for name in "fg":
        project = project.with_clock(desgui.Clock(name, local=True))
    take_apart(monkeypatch, "symbolic")
    found = desgui.synthesize(project, 1)
    assert_usable(project, 1, found)
    assert {name for state in found.observer.states for name in state.alarm} == {"f", "g"}


def test_a_plant_whose_diagnoser_is_too_large_still_gets_alarms():
    found = desgui.synthesize(family("maze", 120), 60, max_cost=9, limits=desgui.Limits(states=20_000))
    assert desgui.check_alarms(family("maze", 120), found.observer, 60).right
    assert found.has_alarms and len(found.observer.states) < 100


def test_a_longer_delay_never_costs_more(monkeypatch):
    monkeypatch.setattr(search, "_DEFAULT_WORK", 600_000)
    costs = [desgui.synthesize(family("transfer", 5), k).mean_cost for k in (55, 56, 110)]
    assert costs == sorted(costs, reverse=True)


def one_shot():
    """A fault shows at once by a costly sensor, or after two more steps by a cheap one. Then the plant rests."""
    rows = ["0f1", "1a2", "2u3", "3b4", "0c5", "5u6", "6d4"]
    return desgui.Project(events_of("abcd", costs={"a": 3, "c": 2}), (plant_of(rows),))


def test_among_observers_of_mean_0_the_total_is_least():
    for project, k in [
        (one_shot(), 1),
        (one_shot(), 3),
        *((p, k) for _, p, k in diagnosable_plants(60, 2000, make=tangle)),
    ]:
        found = desgui.synthesize(project, k)
        assert (found.total_cost is None) == (found.mean_cost > 0)
        if found.total_cost is not None and len(project.sensors) <= 2:
            reference = Reference(project)
            free = (
                m for m in small_machines(project.sensors, 2) if reference.works(m, k) and not reference.costs(m)[0]
            )
            assert all(found.total_cost <= most_paid(reference, machine, 30) for machine in free)
    assert [desgui.synthesize(one_shot(), k).total_cost for k in (1, 3)] == [10, 8]


def test_a_size_limit_is_kept_or_else_is_a_limit():
    project = altered_cycle(12110)
    free = desgui.synthesize(project, 5)
    costs = []
    for size in (len(free.observer.states) - 1, 6):
        found = desgui.synthesize(project, 5, max_size=size)
        assert_usable(project, 5, found)
        assert len(found.observer.states) <= size and found.lower_bound == free.lower_bound
        costs.append(found.mean_cost)
    assert free.mean_cost <= costs[0] <= costs[1]
    with pytest.raises(desgui.LimitReached, match="at most 1 state was found"):
        desgui.synthesize(project, 5, max_size=1)
    with pytest.raises(desgui.ModelError, match="1 or more"):
        desgui.synthesize(project, 5, max_size=0)


def test_a_far_smaller_observer_is_offered_beside_the_best():
    project = altered_cycle(12110)
    found = desgui.synthesize(project, 5)
    assert_usable(project, 5, found.smaller)
    assert 2 * len(found.smaller.observer.states) <= len(found.observer.states)
    assert found.mean_cost < found.smaller.mean_cost <= Fraction(6, 5) * found.mean_cost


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
