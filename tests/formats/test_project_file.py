import json
import pickle
import subprocess
import sys
from fractions import Fraction

import jsonschema
import pytest
from hypothesis import given

from desgui.formats import read_files
from desgui.formats.native import project_records
from desgui.formats.native.project_file import dumps, loads
from desgui.model import EdgeShape, Event, FormatError, Plant, Project, State, Transition
from desgui.resources import FOLDER
from tests.formats.helper import EVERY_KEY, SAMPLES, TESTS, imported, refusal, said, sample
from tests.formats.strategies import any_names, projects, seeded

SCHEMA = json.loads((FOLDER / "desgui.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
TEXT = sample("v1/every-key.desgui")
TEXT_2 = sample("v2/every-key.desgui")


def test_version_1_means_what_it_always_did():
    project = loads(EVERY_KEY.read_bytes())
    valve, unfinished = project.plants
    assert project.events[0] == Event("open", cost=Fraction(1, 3), controllable=True, note="limit switch")
    assert project.fault_types == ("Stuck",)
    assert valve.states[0] == State("idle", initial=True, marked=True, position=(0, -20.5), note="at rest")
    assert valve.transitions[-1] == Transition("idle", None, "idle")
    assert valve.shapes == (
        EdgeShape("idle", "busy", via=((0.5, -30),), label=(0, -12.5)),
        EdgeShape("idle", "idle", loop_angle=0),
    )
    assert (valve.alphabet, unfinished.included) == (("service",), False)
    assert project.observers[0].states[2].alarm == {"Stuck"}


def test_saving_changes_no_line():
    assert dumps(loads(EVERY_KEY.read_bytes())).decode() == TEXT


def test_a_decimal_cost_is_exact_and_an_observer_needs_no_plant():
    result = read_files([SAMPLES / "v1" / "observer-only.json"])
    assert result.project.events[0].cost == Fraction(1, 10)
    assert result.project.observers[0].states[0].watch == {"close"}
    assert result.native


@seeded
@given(projects(any_names, plants=2, observers=1))
def test_everything_survives_and_fits_the_schema(project):
    data = dumps(project)
    assert loads(data) == project
    VALIDATOR.validate(json.loads(data))


def test_samples_and_cases_fit_the_schema():
    VALIDATOR.check_schema(SCHEMA)
    paths = [EVERY_KEY, SAMPLES / "v1" / "observer-only.json", *(SAMPLES / "v2").iterdir()]
    paths += [*(TESTS / "cases").glob("*.desgui"), *(TESTS / "questions").glob("*.desgui")]
    assert len(paths) > 30
    for path in paths:
        VALIDATOR.validate(json.loads(path.read_bytes()))
        project = loads(path.read_bytes())
        assert loads(dumps(project)) == project


@pytest.mark.parametrize(
    "name", ["Event", "Clock", "State", "Transition", "Edge", "TextNote", "Plant", "Automaton", "Project"]
)
def test_the_schema_the_reader_and_the_sample_have_the_same_keys(name):
    keys = set(getattr(project_records, f"{name}Record").__struct_encode_fields__) - {"$schema"}
    described = SCHEMA["$defs"].get(
        name.lower().replace("automaton", "observer").replace("textnote", "text_note"), SCHEMA
    )
    assert keys == described["properties"].keys() - {"$schema"}
    assert all(f'"{key}":' in TEXT_2 for key in keys)


def test_what_is_saved_opens_even_if_the_event_table_has_a_gap():
    project = Project(plants=(Plant("P", (State("0"),), (Transition("0", "a", "0"),)),))
    assert loads(dumps(project)).events == (Event("a"),)
    assert loads(dumps(Project())) == Project()


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"version": 1', '"version": 3', 2, "version 3, from a newer desgui"),
        ('"version": 1', '"version": "1"', 2, 'needs "version": 1'),
        ('"desgui"', '"other"', 1, "no desgui project"),
        ('"marked"', '"makred"', 15, "Did you mean “marked”"),
        ('"fault_type"', '"faultType"', 8, "Did you mean “fault_type”"),
        ('"kind": "unobservable"', '"observable": false', 7, "Did you mean “kind”"),
        ('"unobservable"', '"hidden"', 7, "unknown kind “hidden”"),
        ('"cost": 2', '"cost": -2', 6, "cannot be negative"),
        ('"cost": 2', '"cost": true', 6, "A cost is a number"),
        ('"cost": 2', '"cost": 1e999999999', 6, "is not a cost"),
        ('"cost": 2', '"cost": 2, "cost": 3', 6, "“cost” is given twice"),
        ('"x": 150', '"x": NaN', 16, "Expected a number"),
        ('"x": 150, ', "", 16, "both “x” and “y”"),
        ('{"name": "busy"', '{"name": "idle"', 16, "Two states of “Valve” are called “idle”"),
        ('{"name": "busy"', '{"name": 7', 16, "Expected text in quotes, got a number"),
        ('"jam", "to": "bloqué"', '"jam", "to": "gone"', 22, "state “gone”"),
        ('"event": "jam"', '"event": "jem"', 22, "event “jem” is not in the list"),
        ('"event": "jam", ', "", 22, "lacks the key “event”"),
        ('"y": 0},', '"y": 0}', 17, "not valid JSON"),
    ],
)
def test_an_error_names_its_line_and_cause(tmp_path, old, new, line, words):
    error = refusal(tmp_path, "p.desgui", TEXT.replace(old, new, 1))
    assert words in error.cause
    assert error.line == line


def test_a_foreign_key_is_reported_and_keeps_the_file_from_being_overwritten(tmp_path):
    text = TEXT.replace('"x": 150', '"hue": "red", "x": 150')
    result = imported(tmp_path, "p.desgui", text)
    assert result.project == loads(TEXT.encode())
    assert said(result, "“hue”")
    assert not result.native
    with pytest.raises(FormatError, match="line 16: Unknown keys: “hue”"):
        loads(text.encode())


def test_names_are_shared_so_that_pickles_stay_small():
    project = pickle.loads(pickle.dumps(loads(EVERY_KEY.read_bytes())))
    assert project.plants[0].transitions[0].target is project.plants[0].states[1].name
    assert project.plants[0].transitions[0].event is project.events[0].name


def test_reading_a_project_imports_nothing_heavy():
    code = "import sys, desgui.formats as f; f.read_files(sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code, EVERY_KEY], capture_output=True, text=True, check=True).stdout
    assert "desgui.formats.native.project_file" in loaded.split()
    assert not {"numpy", "scipy", "networkx", "pygraphviz", "PySide6", "pyexpat"} & set(loaded.split())


def test_a_key_that_is_only_for_show_is_never_fatal(tmp_path):
    result = imported(tmp_path, "a.desgui", '{"format": "desgui", "version": 1, "notes": "Draft"}')
    assert said(result, "Unknown keys: “notes”")


def test_a_fault_type_without_a_kind_is_pointed_out(tmp_path):
    text = '{"format": "desgui", "version": 1, "events": [{"name": "f", "fault_type": "F"}]}'
    result = imported(tmp_path, "a.desgui", text)
    assert result.project.events[0].kind == "observable"
    assert said(result, "has a fault type but no")


def test_a_trace_that_is_opened_as_a_model_says_how_to_open_it():
    with pytest.raises(FormatError, match="Open Trace"):
        loads(b'{"format": "desgui-trace", "version": 2}')
