from dataclasses import replace

import pytest

import desgui
from desgui import Clock, Event, Observer, Project, State, Transition
from desgui.analysis.core.problems import find_problems
from tests.random_plants import events_of, plant_of, tangle
from tests.reference import Reference

PLANT = plant_of([("0", "f", "1"), ("1", "a", "1"), ("0", "b", "2")])
PROJECT = Project(events_of("ab"), (PLANT,))


def masked(**seen_as):
    events = (Event(e.name, seen_as=seen_as[e.name]) if e.name in seen_as else e for e in PROJECT.events)
    return replace(PROJECT, events=tuple(events))


def test_the_product_agrees_with_the_definition():
    for seed in range(200):
        project = tangle(seed)
        product = Reference(replace(project, plants=(desgui.compose(project),)))
        assert {(at, event, to) for (at,), moves in product.moves.items() for event, (to,) in moves} == {
            ("|".join(at), event, "|".join(to)) for at, moves in Reference(project).moves.items() for event, to in moves
        }


def test_an_event_in_the_alphabet_alone_is_blocked_and_stays_so():
    blocker = replace(plant_of([("x", "a", "x")], "Q"), alphabet=("b",))
    product = desgui.compose(replace(PROJECT, plants=(PLANT, blocker)))
    assert ([state.name for state in product.states], product.alphabet) == (["0|x", "1|x"], ("b",))


def test_deadlocks_are_reported():
    assert desgui.check(PROJECT).deadlocks == ("2",)


@pytest.mark.parametrize(
    ("watch", "transitions", "message"),
    [
        ("a", [("s", "a", "s"), ("s", "a", "t")], "state “s” is nondeterministic: “a”"),
        ("a", [("s", "b", "t")], "state “s” moves on “b”, which it does not watch"),
        ("a", [("s", None, "t")], "state “s” has an ε transition"),
        ("u", [], "watches “u”, which is unobservable"),
        ("f", [], "watches “f”, which is a fault"),
        ("z", [], "watches “z”, which is not an event"),
        ("a", [("s", "a", "nowhere")], "“nowhere”, which is not one of its states"),
    ],
)
def test_an_invalid_observer_is_refused_by_name(watch, transitions, message):
    states = (State("s", initial=True, watch=frozenset(watch)), State("t"))
    observer = Observer("O", states, tuple(Transition(*row) for row in transitions))
    with pytest.raises(desgui.ModelError, match=message):
        desgui.check(PROJECT, observer=observer)
    first = find_problems(replace(PROJECT, observers=(observer,)))[0]
    assert (first.blocking, first.automaton) == (True, observer.key)


def test_a_loop_on_an_unwatched_event_is_legal():
    observer = Observer("O", (State("s", initial=True, watch=frozenset("a")),), (Transition("s", "b", "s"),))
    assert desgui.check(PROJECT, observer=observer).min_delay == 1


@pytest.mark.parametrize(
    ("project", "message"),
    [
        (replace(PROJECT, plants=()), "no plant"),
        (replace(PROJECT, plants=(replace(PLANT, included=False),)), "No plant is included"),
        (Project(events_of("ab"), (plant_of(PLANT.transitions, initial=["none"]),)), "“P” has no initial state"),
        (Project(events_of("abf", faults=""), (PLANT,)), "Unobservable events: u"),
        (masked(a="b", b="a"), "“a” is seen as “b”, which has no sensor of its own and is seen as “a”"),
        (masked(a="a"), "“a” is seen as “a”, which is the event itself"),
        (masked(a="u"), "“a” is seen as “u”, which is unobservable"),
        (masked(a="z"), "“a” is seen as “z”, which is not an event"),
        (replace(PROJECT, clocks=(Clock("F", ignore={"z"}),)), "“F” ignores “z”, which is not an event"),
        (replace(PROJECT, clocks=(Clock("G", local=True),)), "“G”, which is not a fault type"),
        (Project(events_of("a"), (PLANT,)), "uses “b”, which is not an event"),
    ],
)
def test_an_invalid_system_is_refused_by_name(project, message):
    with pytest.raises(desgui.ModelError, match=message):
        desgui.check(project)
    with pytest.raises(desgui.ModelError, match=message):
        desgui.sensors_to_add(project)


def test_observers_know_a_shared_sensor_only_by_its_own_name():
    project = masked(b="a")
    observer = Observer("O", (State("s", initial=True, watch=frozenset("a")),))
    assert desgui.observe(project, observer, "bfa") == ("a", "a")
    assert desgui.observed_plant(project, observer=observer).used_events == {"a", "f"}
    with pytest.raises(
        desgui.ModelError, match="“b” cannot be watched: it has no sensor of its own and is seen as “a”"
    ):
        desgui.check(project, sensors=["b"])


def test_hints_point_at_their_state():
    plant = replace(PLANT, states=(*PLANT.states, State("lost")))
    hints = find_problems(replace(PROJECT, plants=(plant,)))
    assert [(hint.state, hint.blocking) for hint in hints] == [("2", False), ("lost", False)]


def test_two_events_that_are_typeset_alike_get_a_hint():
    project = replace(PROJECT, events=(*PROJECT.events, Event("σ_f"), Event(r"\sigma_f")))
    (hint,) = set(find_problems(project)) - set(find_problems(PROJECT))
    assert (hint.event, hint.blocking, "σ_f" in hint.message) == (r"\sigma_f", False, True)
    assert find_problems(replace(project, typeset=False)) == find_problems(PROJECT)
