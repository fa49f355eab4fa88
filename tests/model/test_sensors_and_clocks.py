"""Edits keep `seen_as`, clocks and observers right."""

import random
from dataclasses import replace

import pytest

from desgui.formats.native.project_file import dumps, loads
from desgui.model import Clock, Event, EventKind, ModelError, Observer, Plant, Project, State, Transition
from desgui.model import project_edits as edits

PLANT = Plant("P", (State("0", initial=True),), tuple(Transition("0", e, "0") for e in ("a", "b", "c", "t", "f", "g")))
OBSERVER = Observer(
    "O", (State("0", initial=True, watch=frozenset("a"), alarm=frozenset("fG")),), (Transition("0", "a", "0"),)
)
PROJECT = Project(
    (
        Event("a", cost=3),
        Event("b", seen_as="a"),
        Event("c", seen_as="a"),
        Event("t"),
        Event("f", "fault"),
        Event("g", "fault", fault_type="G"),
    ),
    (PLANT,),
    (OBSERVER,),
    clocks=(Clock("f", ignore={"t"}), Clock("G", local=True)),
)


def observer_state(project):
    return project.observers[0].states[0]


def test_hiding_a_sensor_hides_all_that_it_reports():
    assert PROJECT.with_hidden(["a"]).sensor_of == {"t": "t"}
    assert PROJECT.with_hidden(["b"]).sensor_of == {"a": "a", "c": "a", "t": "t"}
    assert PROJECT.with_hidden(["f"]) == PROJECT


@pytest.mark.parametrize("changed", [PROJECT.with_faults({"a": None}), edits.remove_events(PROJECT, ["a"])])
def test_the_next_event_takes_over_a_sensor_whose_event_goes(changed):
    assert changed.sensor_of == {"b": "b", "c": "b", "t": "t"}
    assert changed.event("b").cost == 3
    assert observer_state(changed).watch == {"b"}
    assert changed.observers[0].transitions == (("0", "b", "0"),)


def test_an_event_that_only_names_a_sensor_stands_for_those_seen_as_it():
    project = edits.put_automaton(PROJECT, replace(PLANT, transitions=PLANT.transitions[1:]))
    assert project.with_faults({"a": None}).fault_events("a") == {"b", "c"}


def test_other_types_lose_their_clocks_and_alarms():
    project = PROJECT.with_only_types(["G"])
    assert project.event("f").kind is EventKind.UNOBSERVABLE
    assert (project.clocks, observer_state(project).alarm) == ((Clock("G", local=True),), {"G"})
    with pytest.raises(ModelError, match="The fault types: f, G"):
        PROJECT.with_only_types(["g"])


def test_renaming_carries_everything_along():
    project = edits.rename_fault_type(PROJECT, "G", "H")
    for old in "atf":
        project = edits.rename_event(project, old, old * 2)
    assert project.event("b").seen_as == "aa"
    assert project.clocks == (Clock("ff", ignore={"tt"}), Clock("H", local=True))
    assert observer_state(project).alarm == {"ff", "H"}


@pytest.mark.parametrize(
    ("name", "sensor", "cause"),
    [
        ("t", "b", "“b” has no sensor of its own and is seen as “a”"),
        ("a", "t", "reports b, c"),
        ("t", "f", "“f” is a fault"),
    ],
)
def test_no_chain_can_be_made(name, sensor, cause):
    with pytest.raises(ModelError, match=cause):
        edits.set_seen_as(PROJECT, name, sensor)


def test_a_part_takes_its_sensor_and_its_clock_to_another_project():
    part = edits.project_of(PROJECT, replace(PLANT, transitions=(Transition("0", "b", "0"), Transition("0", "g", "0"))))
    assert (list(part.event_named), part.clocks) == (["a", "b", "g"], (Clock("G", local=True),))
    joined = edits.adopt_events(Project((Event("s"), Event("a", seen_as="s"))), part)
    assert (joined.event("b").seen_as, joined.clocks) == ("s", part.clocks)
    assert edits.adopt_events(Project((Event("a", "unobservable"),)), part).event("b").sensor == "b"


@pytest.mark.parametrize("seed", range(40))
def test_no_series_of_edits_leaves_a_dangling_name(seed):
    rng, project = random.Random(seed), PROJECT
    for _ in range(5):
        event, other = rng.choice(project.events), rng.choice([*project.event_named, "new", "G"])
        edit, *arguments = rng.choice(
            [
                (edits.rename_event, event.name, other),
                (edits.remove_events, [event.name]),
                (edits.set_seen_as, event.name, other),
                (edits.rename_fault_type, event.type_name or "G", other),
                (Project.with_events, [replace(event, kind=rng.choice(list(EventKind)))]),
                (Project.with_events, [replace(event, fault_type=other)]),
            ]
        )
        try:
            project = edit(project, *arguments)
        except ModelError:
            continue
        assert {event.seen_as for event in project.events} <= {None, *project.sensors}
        assert {clock.fault_type for clock in project.clocks} | observer_state(project).alarm <= {*project.fault_types}
        assert all(clock.ignore <= project.event_named.keys() for clock in project.clocks)
        assert loads(dumps(project), "saved").clocks == project.clocks
