import random

import pytest

from desgui.formats import read_files
from desgui.formats.common import limits
from desgui.formats.native.project_file import dumps, loads
from desgui.model import FormatError
from tests.formats.helper import MODELS, SAMPLES, imported, refusal, sample, saved

DEBRIS = [
    b"",
    b"<",
    b">",
    b'"',
    b"'",
    b"-1",
    b"9" * 30,
    b"1e999",
    b"nan",
    b"{",
    b"]",
    b"\n",
    b"\t",
    b",",
    b"\xff",
    b"#",
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        lines = data.split(b"\n")
        match chance.randrange(4):
            case 0:
                data = data[:start] + chance.choice(DEBRIS) + data[start + chance.randrange(6) :]
            case 1:
                data = data[:start] + data[chance.randrange(len(data) + 1) :][:20] + data[start:]
            case 2:
                lines[chance.randrange(len(lines))] = chance.choice([b"", *lines])
                data = b"\n".join(lines)
            case 3:
                pieces = data.split(b'"')
                pieces[chance.randrange(len(pieces))] = chance.choice(DEBRIS + pieces)
                data = b'"'.join(pieces)
    return data


@pytest.mark.parametrize("name", [*MODELS, "valve-failures.txt", "valve.ft", "valve.uo"])
def test_a_damaged_file_raises_our_error_or_gives_a_sound_project(tmp_path, name):
    chance = random.Random(name)
    companions = [] if name in MODELS else [SAMPLES / "valve.fsm"]
    for _ in range(150):
        path = saved(tmp_path, name, mutated((SAMPLES / name).read_bytes(), chance))
        try:
            project = read_files([path, *companions]).project
        except FormatError as error:
            assert error.file == str(path)
            assert "\n" not in error.cause
        else:
            assert loads(dumps(project)) == project


@pytest.mark.parametrize("name", [name for name in MODELS if not name.endswith((".csv", ".ads"))])
def test_a_file_that_is_cut_off_never_passes(tmp_path, name):
    text = sample(name).rstrip()
    for end in (*range(30, len(text), 23), len(text) - 1):
        if not (name.endswith(".dot") and "digraph" not in text[:end]):
            assert refusal(tmp_path, name, text[:end]).line, text[:end]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.fsm", " \n\n", "empty"),
        ("a.gen", bytes(range(256)), "binary"),
        ("a.DES", b"Z8^0L;1\0\0\0\xff", "Convert it to .ads"),
        ("a.csv", b"PK\x03\x04", "save the sheet as CSV"),
        ("a.fsm", "1\né\t0\t0\n".encode() + b"\xe9", "mixes two"),
        ("a.xml", "<svg/>", "root “svg”"),
        ("a.txt", "Dear all,\nthe plant is attached.", "no model format"),
        ("a.json", "[" * 200_000, "nested"),
        ("a.xml", "<model>" * 200, "nested"),
        ("a.gen", "<Generator>" * 200, "nested"),
        ("a.dot", "digraph " + "{" * 200, "nested"),
        ("a.fsm", "99999999999\n", "limit"),
        ("a.ads", "State size:\n99999999999\nTransitions:\n", "limit"),
        ("a.gen", "<Generator><S><Consecutive> 1 99999999999 </Consecutive></S><T/></Generator>", "limit"),
        ("a.xmd", '<!DOCTYPE model [<!ENTITY a "b">]><model id="&a;"/>', "never expands"),
        ("a.xmd", '<!DOCTYPE model SYSTEM "local.dtd"><model id="&a;"><data/></model>', "never expands"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_hopeless_files_get_their_own_message(tmp_path, name, content, words):
    assert words in refusal(tmp_path, name, content).cause


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("valve.gen", "<InitStates> idle", "<InitStates> bussy", 12, "state “bussy” is not declared"),
        ("valve.gen", "7 close 7", "7 shut 7", 10, "event “shut” is not declared"),
        ("valve.gen", "7 close 7", "7 close", 10, "only “7 close”"),
        ("valve.fsm", "busy\t0\t2", "busy\t0\t1", 8, "count of the state before"),
        ("valve.fsm", "uc\tuo", "uc\tu", 8, "Expected a transition"),
        ("valve.xmd", 'event="3"', 'event="9"', 12, "id “9”"),
        ("valve.xmd", 'type="FSA"', 'type="TemplateDesign"', 2, "“TemplateDesign”"),
        ("valve-nadzoru.xml", 'name="jam"', 'name="a&b"', 9, "&amp;"),
        ("valve-supremica.xml", 'dest="0"', 'dest="8"', 16, "state “8”"),
        ("valve-supremica.xml", 'observable="false"', 'observable="flase"', 7, "true or false"),
        ("valve-desuma.xml", 'to="idle"', 'to="idel"', 7, "state “idel”"),
        ("valve.wmod", '<SimpleIdentifier Name="open"/>', '<SimpleIdentifier Name="x"/>', 26, "event “x”"),
        ("valve.wmod", "<ComponentList>", '<ComponentList><VariableComponent Name="v"/>', 10, "variables"),
        ("valve.wmod", "</Edge>", "<GuardActionBlock><Guards><X/></Guards></GuardActionBlock></Edge>", 28, "guards"),
        ("valve.jff", ">fa<", ">pda<", 2, "pushdown"),
        ("valve.jflap", '"fsa"', '"turing"', 3, "Turing"),
        ("valve.dot", "digraph", "graph", 2, "undirected"),
        ("valve.dot", "busy -> s2", "busy -> ;", 12, "Expected a node"),
        ("valve.graphml", '"directed"', '"undirected"', 12, "undirected"),
        ("valve.graphml", 'target="busy"', 'target="x"', 12, "state “x”"),
        ("machine.ads", "2 13 0", "2 13 3", 17, "state “3”"),
        ("machine.ads", "2 13 0", "2 13", 17, "source, event and target"),
    ],
)
def test_an_error_names_its_line_and_cause(tmp_path, name, old, new, line, words):
    error = refusal(tmp_path, name, sample(name).replace(old, new, 1))
    assert words in error.cause
    assert error.line == line


def test_a_small_file_cannot_ask_for_endless_transitions(tmp_path, monkeypatch):
    text = "digraph { {a b c} -> {a b c} }"
    assert len(imported(tmp_path, "a.dot", text).project.plants[0].transitions) == 9
    monkeypatch.setattr(limits, "MOST_TRANSITIONS", 8)
    assert "limit" in refusal(tmp_path, "a.dot", text).cause
