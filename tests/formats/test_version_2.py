import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from desgui.formats import read_files, read_observers
from desgui.formats.native.observer_export import observer_project
from desgui.formats.native.project_file import dumps, loads
from desgui.model import Clock, Event, EventKind, Project, TextNote
from tests.formats.helper import EVERY_KEY, SAMPLES, imported, refusal, said, sample, saved
from tests.formats.strategies import seeded

TEXT = sample("v2/every-key.desgui")
PROJECT = loads(TEXT.encode())
EXPORTED = SAMPLES / "v2" / "exported-observer.json"
CLOCK = Clock("Stuck", local=True, ignore={"service"})


def version(project):
    return json.loads(dumps(project))["version"]


def test_version_2_means_what_it_always_did():
    assert PROJECT.sensor_of["slam"] == "close"
    assert PROJECT.clocks == (CLOCK,)
    assert PROJECT.plants[0].text_notes == (TextNote("Closes by\nits spring", (75, -90.5)),)
    assert not PROJECT.typeset
    assert dumps(PROJECT).decode() == TEXT
    assert read_files(SAMPLES / "v2" / "every-key.desgui").project == PROJECT


def test_version_2_is_written_only_where_an_older_desgui_would_be_wrong():
    unshared = tuple(replace(event, seen_as=None) for event in PROJECT.events)
    assert version(replace(PROJECT, clocks=())) == 2
    assert version(replace(PROJECT, events=unshared)) == 2
    assert version(replace(PROJECT, events=unshared, clocks=(Clock("Stuck"),))) == 1


def test_an_exported_observer_carries_clocks_and_shared_sensors():
    assert dumps(observer_project(PROJECT, PROJECT.observers[0])) == EXPORTED.read_bytes()
    exported = read_files(EXPORTED).project
    assert (exported.clocks, exported.sensor_of) == (PROJECT.clocks, PROJECT.sensor_of)


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ('"seen_as": "close"', '"seen_as": "shut"', "seen_as", "“slam” is seen as “shut”, which is not an event"),
        ('"seen_as": "close"', '"seen_as": "slam"', "seen_as", "which is the event itself."),
        ('"seen_as": "close"', '"seen_as": "jam"', "seen_as", "which is a fault"),
        ('"seen_as": "close"', '"seen_as": 3', "seen_as", "Expected text in quotes"),
        ('"seen_as"', '"seenAs"', "seenAs", "Did you mean “seen_as”"),
        ('"cost": 2', '"seen_as": "slam"', "seen_as", "no sensor of its own and is seen as “close”"),
        ('"ignore": ["service"]', '"ignore": ["tick"]', "ignore", "“Stuck” ignores “tick”, which is no event"),
        ('"ignore": ["service"]', '"ignore": "service"', "ignore", "Expected a list"),
        ('"ignore"', '"ignored"', "ignored", "Did you mean “ignore”"),
        ('"local": true', '"local": "yes"', "local", "Expected true or false"),
        ('{"name": "Stuck"', '{"name": "Stuck"}, {"name": "Stuck"', "local", "Two fault types are called"),
        ('"x": 75, ', "", "text", "lacks the key “x”"),
    ],
)
def test_an_error_names_its_line_and_cause(tmp_path, old, new, place, words):
    text = TEXT.replace(old, new, 1)
    error = refusal(tmp_path, "p.desgui", text)
    assert words in error.cause
    assert f'"{place}":' in text.splitlines()[error.line - 1]


def test_a_wrong_version_or_an_unused_fault_type_is_pointed_out(tmp_path):
    result = imported(tmp_path, "p.desgui", TEXT.replace('"version": 2', '"version": 1'))
    assert result.project == PROJECT
    assert said(result, 'should say "version": 2')
    result = imported(tmp_path, "p.desgui", TEXT.replace('{"name": "Stuck"', '{"name": "Stuk"'))
    assert said(result, "“Stuk”, but no event is a fault of that type")


@seeded
@given(st.lists(st.tuples(st.sampled_from(EventKind), st.sampled_from([None, *"01234"])), min_size=4, max_size=4))
def test_any_shared_sensors_are_saved_so_that_they_open_and_still_look_alike(rows):
    project = Project(tuple(Event(str(index), kind, seen_as=other) for index, (kind, other) in enumerate(rows)))
    before, after = project.sensor_of, loads(dumps(project)).sensor_of
    assert before.keys() <= after.keys()
    for name, sensor in before.items():
        assert after[name] == after.get(sensor, after[name])
        assert all(after[other] == after[name] for other in before if before[other] == sensor)


def test_merging_keeps_the_first_clock_and_leaves_no_chain(tmp_path):
    other = Project((Event("end"), Event("close", seen_as="end")), clocks=(Clock("Stuck", local=True),))
    result = read_files([SAMPLES / "v2" / "every-key.desgui", saved(tmp_path, "o.desgui", dumps(other))])
    assert result.project.clocks == (CLOCK,)
    assert result.project.sensor_of["slam"] == result.project.sensor_of["close"] == "end"
    assert said(result, "counts the steps of its own plants here but the steps of its own plants except service")


def test_an_observer_sets_the_clock_only_where_it_brings_the_fault():
    plain = read_files(EVERY_KEY).project
    for result in (read_observers(EXPORTED, plain), read_files([EXPORTED, EVERY_KEY])):
        assert result.project.clocks == ()
        assert said(result, "but every step in")
    faultless = replace(plain, events=tuple(Event(event.name) for event in PROJECT.events))
    taken = read_observers(EXPORTED, faultless).project
    assert (taken.clocks, taken.sensor_of["slam"]) == ((CLOCK,), "close")


def test_an_observer_made_for_a_shared_sensor_says_so():
    unshared = replace(PROJECT, events=tuple(replace(event, seen_as=None) for event in PROJECT.events))
    result = read_observers(EXPORTED, unshared)
    assert result.project.events == unshared.events
    assert said(result, "keep their own as in the project: slam")
