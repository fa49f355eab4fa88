from fractions import Fraction

import pytest

from desgui.formats import write_file
from desgui.model import Event, Plant, Project, State, Transition
from tests.formats.helper import flagged, imported, kinds, refusal, said


@pytest.mark.parametrize(
    "text",
    [
        "source,event,target\n0,a,1\n1,b,0\n",
        "sep=;\nSource;Event;Target;;\n0;a;1;;\n;;;;\n1;b;0;;\n",
        "Pump, first draft\n\nTo state\tFrom state\tEvent name\n1\t0\ta\n0\t1\tb\n",
        "from   event  to\n0   a   1\n1   b   0\n",
        ',state,input,next_state,comment\n7, "0", a, 1,"two\nlines"\n8,="1",b,0,\n',
        "Quelle;Ereignis;Ziel\n0;a;1\nQuelle;Ereignis;Ziel\n1;b;0\n",
        "| source | event | target |\n|---|---|---|\n| 0 | a | 1 |\n| 1 | b | 0 |\n",
        "0,a,1\n1,b,0\n",
        "source,event,target\n# opening\n0,a,1\n# closing,,\n1,b,0\n",
        "Zustand;Ereignis;Folgezustand\n0;a;1\n1;b;0\n",
        "Initial state,Event,Final state\n0,a,1\n1,b,0\n",
        "source,event,target\n0,a,1\u200b\n\ufeff1,b,0\n",
        "source\tevent\ttarget\n0\t\ta\t1\n1\tb\t\t\t0\n",
        "Machine number 1\nfrom event to\n0 a 1\n1 b 0\n",
    ],
)
def test_layouts_give_the_same_plant(tmp_path, text):
    result = imported(tmp_path, "t.csv", text)
    (plant,) = result.project.plants
    assert plant.transitions == (("0", "a", "1"), ("1", "b", "0"))
    assert flagged(plant, "initial") == {"0"}
    assert said(result, "taken as initial")


def test_events_are_described_by_further_columns(tmp_path):
    text = "source;event;target;Observable;Fault;Cost (€)\n0;a;1;WAHR;;0,5\n1;u;0;FALSCH;no;\n1;f;1;;Leak;\n1;;0;;;\n"
    project = imported(tmp_path, "t.csv", text).project
    assert kinds(project) == {"a": "observable", "u": "unobservable", "f": "fault"}
    assert (project.events[0].cost, project.fault_types) == (Fraction(1, 2), ("Leak",))
    assert project.plants[0].transitions[-1] == ("1", None, "0")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("0,1,a\n1,0,b\n", 1, "not clear what the columns are"),
        ("mistä,mikä,mihin\n0,a,1\n1,b,0\n", 1, "not clear what the columns are"),
        ("source,event\n0,a\n", 1, "no column “target”"),
        ("source,event,target,event\n", 1, "two columns"),
        ("source,event,target\n0,a,b,1\n", 2, "has 4 cells"),
        ("source,event,target\n0,a,1\n1,b", 3, "has 2 cells"),
        ("source,event,target,initial\n0,a,1,yes\nTotal,,,\n", 3, "no target"),
        ('source,event,target,note\n0,a,1,"oops\n1,b,0,\n', 2, "quote is not closed"),
        ("source;event;target;cost\n0;a;1;1,500\n", 2, "“1,500” is unclear"),
        ("source;event;target;cost\n0;a;1;1.200\n1;b;0;0,5\n", 2, "“1.200” is unclear"),
        ("from,event,to\n0,a,1\n\nEvent,Observable,Fault\na,yes,no\n", 4, "second table"),
        ("from,event,to,,Name,Observable\n0,a,1,,f,no\n1,f,0,,a,yes\n", 1, "second table"),
        ("source,event,target,cost\n0,a,1,1\n1,a,0,2\n", 3, "two costs"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, text, line, words):
    error = refusal(tmp_path, "t.csv", text)
    assert words in error.cause
    assert error.line == line


def test_what_a_spreadsheet_did_to_names_is_pointed_out(tmp_path):
    result = imported(tmp_path, "t.csv", "source,event,target\n1,a,1.0\n1,#REF!,1\n")
    assert said(result, "“1” and “1.0” are the same number")
    assert said(result, "errors were read as names: #REF!")


def test_a_spreadsheet_will_not_run_a_name(tmp_path):
    plant = Plant("P", (State("=1+1", initial=True),), (Transition("=1+1", "@a", "=1+1"),))
    write_file(Project((Event("@a"),), (plant,)), tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text() == "source,event,target,kind,initial\n'=1+1,'@a,'=1+1,observable,yes\n"


@pytest.mark.parametrize("column", ["fault", "fault_type"])
@pytest.mark.parametrize("nothing", ["-", "None", "NA", "n/a", "normal", "no"])
def test_a_placeholder_is_no_fault_type(tmp_path, column, nothing):
    text = f"source,event,target,{column},cost\n0,a,1,{nothing},2\n1,f,0,F,-\n"
    assert kinds(imported(tmp_path, "t.csv", text).project) == {"a": "observable", "f": "fault"}


def test_a_fault_may_be_of_a_type_called_none(tmp_path):
    result = imported(tmp_path, "t.csv", "source,event,target,kind,fault_type\n0,f,1,fault,none\n")
    assert result.project.events[0].type_name == "none"


@pytest.mark.parametrize("below", ["", "1,b,2\n"])
def test_a_header_sorted_in_among_the_rows_is_refused(tmp_path, below):
    error = refusal(tmp_path, "t.csv", f"0,a,1\nsource,event,target\n{below}")
    assert (error.line, "header is below it" in error.cause) == (1, True)


def test_what_a_table_leaves_unsaid_or_says_in_its_title_is_reported(tmp_path):
    result = imported(tmp_path, "t.csv", "Initial state: 1\nsource,event,target,obs\n0,a,1,x\n1,u,0,\n")
    assert said(result, "Line 1 is above the header")
    assert said(result, "is empty for u")


def test_a_point_is_the_decimal_mark_where_no_cost_has_a_comma(tmp_path):
    result = imported(tmp_path, "t.csv", "source;event;target;cost\n0;a;1;1.125\n")
    assert str(result.project.event("a").cost) == "9/8"
    assert said(result, "For 1125, leave it out")
