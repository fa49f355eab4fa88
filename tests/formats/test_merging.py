from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import pytest

from desgui.formats import read_files, read_observers, write_file
from desgui.formats.native.observer_export import observer_project
from desgui.model import FormatError, Observer, State
from tests.formats.helper import EVERY_KEY, SAMPLES, kinds, said, sample, saved

GEN = SAMPLES / "valve.gen"


@pytest.fixture
def exported(tmp_path):
    project = read_files([GEN]).project.with_faults({"jam": "Stuck"})
    project = replace(project, events=(replace(project.events[0], cost=Fraction(5)), *project.events[1:]))
    observer = Observer("Obs", (State("0", initial=True, watch=frozenset({"open", "close"})),))
    write_file(observer_project(project, observer), tmp_path / "obs.json")
    return tmp_path / "obs.json"


@pytest.mark.parametrize("side_file", ["valve-failures.txt", "valve.ft"])
def test_side_files_may_come_in_any_order(side_file):
    for paths in permutations([GEN, SAMPLES / side_file, SAMPLES / "valve.uo"]):
        project = read_files(paths).project
        assert kinds(project) == {"open": "observable", "close": "unobservable", "jam": "fault"}
        assert project.fault_types == ("Stuck",)


@pytest.mark.parametrize("text", ["jam\tStuck", "Stuck = {jam}", "Stuck\njam\n"])
def test_spellings_of_a_fault_partition(tmp_path, text):
    assert read_files([GEN, saved(tmp_path, "a.FT", text)]).project.fault_types == ("Stuck",)


def test_a_side_file_needs_its_plant():
    side_file = SAMPLES / "valve-failures.txt"
    assert read_files([side_file], into=read_files([GEN]).project).project.fault_types == ("Stuck",)
    with pytest.raises(FormatError, match="together with that plant"):
        read_files([side_file])
    with pytest.raises(FormatError, match="none of the events"):
        read_files([side_file, SAMPLES / "machine.ads"])


def test_a_disagreement_is_reported_and_no_sensor_is_invented(tmp_path):
    other = saved(tmp_path, "pump.fsm", "1\n0\t0\t1\njam\t0\tuc\to\n")
    for paths in permutations([GEN, other]):
        result = read_files(paths)
        assert kinds(result.project)["jam"] == "unobservable"
        assert said(result, "disagree: event “jam”")
        assert len(result.project.included_plants) == 2


def test_a_format_that_says_nothing_does_not_disagree(tmp_path):
    table = saved(tmp_path, "pump.csv", "source,event,target\n0,jam,0\n")
    for paths in permutations([GEN, table]):
        result = read_files(paths)
        assert kinds(result.project)["jam"] == "unobservable"
        assert not said(result, "disagree")


def test_the_open_project_keeps_its_costs_and_its_automata():
    project = read_files([EVERY_KEY]).project
    result = read_files([SAMPLES / "valve.csv"], into=project)
    assert result.project.events == project.events
    assert result.project.plants[0] is project.plants[0]
    assert said(result, "costs 1/2 here but 1/3")
    assert not result.native


def test_namesakes_are_kept_apart(tmp_path):
    other = saved(tmp_path, "valve.gen", sample("valve.gen").replace("7 close 7", ""))
    assert [plant.name for plant in read_files([GEN, other, GEN]).project.plants] == ["valve", "valve 2"]


def test_an_exported_observer_stands_alone_and_does_not_duplicate_its_plant(exported):
    alone = read_files([exported]).project
    assert (len(alone.plants), alone.fault_types) == (1, ("Stuck",))
    for paths in permutations([GEN, exported]):
        result = read_files(paths)
        assert (result.project, result.notes) == (alone, ())


def test_an_observers_old_plant_does_not_join_a_changed_one(tmp_path, exported):
    changed = saved(tmp_path, "new.gen", sample("valve.gen").replace("7 close 7", ""))
    result = read_files([exported, changed])
    assert [len(plant.transitions) for plant in result.project.included_plants] == [3]
    assert said(result, "made for another plant")


def test_observers_can_be_taken_from_a_file(exported):
    project = read_files([GEN]).project
    assert read_observers(exported, project).project.fault_types == ("Stuck",)
    found = read_observers(exported, project.with_faults({"jam": "Mine"})).project
    assert (found.plants, found.fault_types, found.observers[-1].name) == (project.plants, ("Mine",), "Obs")
    with pytest.raises(FormatError, match="no observer"):
        read_observers(GEN, project)
