"""The bound for copies of one plant, piece by piece against the listed system, and then against real observers."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice, product
from math import inf

import pytest

import desgui
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.system import build_system
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis import search
from desgui.analysis.synthesis.bounds.copies.arena import TeamArena
from desgui.analysis.synthesis.bounds.copies.boxes import Box, BoxTracker
from desgui.analysis.synthesis.bounds.copies.choices import TeamOptions
from desgui.analysis.synthesis.bounds.copies.team import find_team
from desgui.analysis.synthesis.bounds.copies.ways import Way, Ways
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.model import Clock, Event
from tests.analysis.test_cost_games import is_lost
from tests.benchmarks.families import family
from tests.random_plants import diagnosable_plants, plant_of, team


def listed(found):
    """The system of the core and the team's shape, and the number of each state of the core and the copies."""
    plants = []
    for names in found.sensors:
        rows = [(str(at), names[role], str(to)) for at, row in enumerate(found.shape.own) for role, to in row]
        rows += [(str(at), event, str(to)) for at, row in enumerate(found.shape.joint) for event, to in row]
        plants.append(plant_of(rows, names[0], initial=[str(found.shape.start)]))
    system = build_system(replace(found.core.project, plants=(*found.core.project.plants, *plants)))
    number = {parts: state for state, parts in enumerate(system.parts)}
    return system, lambda core, copies: number[*found.core.parts[core], *map(str, copies)]


def unseen(system, state, watch, steps):
    """Where so many unseen steps lead without the fault."""
    states, barred = {state}, watch | system.faults["F"]
    for _ in range(steps):
        states = {to for at in states for event, to in system.masked_moves[at] if event not in barred}
    return states


def check_walks(seed, project, k):
    meter, rng, met = Meter(), random.Random(seed), Counter()
    found = find_team(project, "F", meter)
    (system, number), tracker, ways = listed(found), BoxTracker(found, k, meter), Ways(found)
    assert desgui.check(system.project).min_delay == desgui.check(project).fault_types["F"].min_delay
    game = SafetyGame(system, k, meter)
    way = Way(0, found.core.initial[0], (found.shape.start,) * len(found.sensors))
    boxes, knowledge = [Box(way.core, False, 0, tuple(tracker.exactly[at] for at in way.copies))], game.tracker.start
    for _ in range(40):
        watch = frozenset(s for s in sorted(system.sensors) if rng.random() < (0.4 if s[-1].isdigit() else 0.8))
        choice, waiting = game.choose(knowledge, watch), tracker.wait(boxes, watch)
        if waiting is None:
            assert not choice.winning, seed
            met["late"] += 1
        if not choice.winning:
            continue
        normal, aged = choice.waiting.doubts[0]
        for box in waiting:
            for picks in product(*(enumerate(tracker._estimates.items[each]) for each in box.copies)):
                if (age := box.age + sum(younger for _, younger in picks)) > -inf:
                    state = number(box.core, [at for at, _ in picks])
                    assert (aged[int(age)] if box.is_faulty else normal) >> state & 1, seed
                    met["aged"] += age > 1
        rows, is_endless = ways.to_sensors(way._replace(steps=0), watch)
        start, steps = number(*way[1:]), [(sensor, each) for sensor, row in rows.items() for each in row]
        for sensor, each in steps:
            before = unseen(system, start, watch, each.steps - 1)
            assert any((sensor, number(*each[1:])) in system.masked_moves[at] for at in before), seed
            assert tracker.can_fire(waiting, sensor), seed
        assert not is_endless or unseen(system, start, watch, len(system.moves)), seed
        if steps:
            sensor, way = rng.choice(steps)
            boxes, knowledge = tracker.see(waiting, sensor), choice.outcomes[sensor]
    return met


def test_boxes_hold_only_what_is_possible_and_ways_are_runs():
    met = sum((check_walks(*case) for case in diagnosable_plants(60, make=team)), Counter())
    assert met["late"] > 200
    assert met["aged"] > 200


def test_every_set_has_its_like_among_the_options():
    found = find_team(family("bids", 6), "F", Meter())
    traits = "aabbb"
    options = TeamOptions(None, None, found, traits)

    def look(names):
        places = [found.copy_and_role[name] for name in names]
        return sorted((trait, sorted(r for c, r in places if c == copy)) for copy, trait in enumerate(traits))

    for size in (1, 2, 3):
        offered = sorted(look(name for (name,) in each) for each in options._sets(size, 0, None))
        every = sorted(map(look, combinations(found.copy_and_role, size)))
        assert offered == [each for index, each in enumerate(every) if each not in every[:index]]


def is_tight(seed, project, k):
    mean = desgui.synthesize(project, k).cost / Prices(project).unit
    arena = TeamArena(find_team(project, "F", Meter()), k, Meter())
    assert not is_lost(arena, Threshold(mean, strict=False)), seed
    return mean > 0 and is_lost(arena, Threshold(mean))


def test_the_bound_is_never_above_a_real_observer(monkeypatch):
    monkeypatch.setattr(search, "team_games", lambda *_: [])  # A false bound would end the search too soon.
    monkeypatch.setattr(search, "_DEFAULT_WORK", 300_000)
    assert sum(is_tight(*case) for case in diagnosable_plants(24, make=team)) > 3


def test_it_holds_beside_a_second_fault_type_with_a_clock(monkeypatch):
    monkeypatch.setattr(search, "team_games", lambda *_: [])
    monkeypatch.setattr(search, "_DEFAULT_WORK", 300_000)
    cases = (case for case in diagnosable_plants(1000, make=team) if "G" in case[1].fault_types)
    for seed, project, k in islice(cases, 4):
        clocked = project.with_clock(Clock("G", local=True))
        mean = desgui.synthesize(clocked, k).cost / Prices(project).unit
        arena = TeamArena(find_team(clocked, "F", Meter()), k, Meter())
        assert not is_lost(arena, Threshold(mean, strict=False)), seed


def changed(project, name, **changes):
    return project.with_events(replace(event, **changes) for event in project.events if event.name == name)


@pytest.mark.parametrize(
    "change",
    [
        lambda project: project.with_clock(Clock("F", ignore=["ask1"])),
        lambda project: changed(project, "ask1", seen_as="ask0"),
        lambda project: changed(project, "ask0", seen_as="award"),
        lambda project: changed(project, "award", kind="unobservable"),
        lambda project: replace(project, plants=(*project.plants, plant_of([("x", "bid1", "x")]))),
    ],
    ids=["clock", "shared sensor", "shared with the meeting", "unseen meeting", "a copy with a partner"],
)
def test_plants_that_are_not_quite_copies_make_no_team(change):
    project = family("bids", 4)
    assert len(find_team(project, "F", Meter()).sensors) == 3
    assert find_team(change(project), "F", Meter()) is None


def test_a_fault_type_that_no_plant_has_changes_nothing():
    project = family("bids", 4)
    found = desgui.synthesize(replace(project, events=(*project.events, Event("g", "fault", fault_type="G"))), 7)
    assert (found.cost, found.optimal) == (Fraction(23, 9), True)


def test_a_cheap_crew_stands_in_for_a_costly_meeting():
    found = desgui.synthesize(family("bids", 6, 6003), 11)
    assert (found.cost, found.optimal) == (Fraction(56, 13), True)
