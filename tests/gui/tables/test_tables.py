from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtWidgets import QApplication

from desgui.gui.document import Document
from desgui.gui.tables.automaton_tables import AutomatonTables
from desgui.gui.tables.events import COST, FAULT_TYPE, KIND, NAME, EventTable, cost_text
from desgui.gui.tables.transitions import pasted_transitions
from desgui.model import Event, ModelError, Plant, Project
from desgui.model.events import parse_cost
from tests.gui.shell_helpers import (
    choose_in_context_menu,
    click,
    click_cell,
    click_tick,
    focus,
    paper_project,
    press,
    type_text,
)


@pytest.fixture
def document():
    return Document(paper_project())


@pytest.fixture
def events(qtbot, document):
    table = EventTable(document)
    qtbot.addWidget(table)
    table.resize(400, 300)
    table.show()
    focus(table)
    return table


def tables_of(qtbot, document, automaton, page=0):
    tables = AutomatonTables(document, automaton.key)
    qtbot.addWidget(tables, before_close_func=lambda _: tables)  # qtbot itself holds it only weakly.
    tables.pages.setCurrentIndex(page)
    tables.resize(400, 400)
    tables.show()
    focus(tables)
    tables.start_typing()
    return tables


def steps(document):
    return [document.undo_stack.text(number) for number in range(document.undo_stack.count())]


def test_each_edit_of_an_event_is_one_named_step(document, events):
    start = document.project
    for row, column, typed in [(0, NAME, "go\n"), (0, COST, "1/3\n"), (2, FAULT_TYPE, "Leak\n"), (3, NAME, "c\n")]:
        click_cell(events, row, column)
        type_text(typed)
    click_cell(events, 1, KIND)
    type_text("u\n")
    assert document.project.events == (
        Event("go", cost=Fraction(1, 3)),
        Event("b", "unobservable"),
        Event("f", "fault", fault_type="Leak"),
        Event("c"),
    )
    assert steps(document) == [
        "Rename event a",
        "Set the cost of go",
        "Set the fault type of f",
        "Add event c",
        "Make b unobservable",
    ]
    document.undo_stack.setIndex(0)
    assert document.project == start
    assert events.model().rowCount() == 4


@pytest.mark.parametrize(
    ("column", "typed", "cause"), [(COST, "-1", "negative"), (COST, "much", "not a cost"), (NAME, "b", "already")]
)
def test_a_bad_value_is_refused_with_its_cause(qtbot, document, events, column, typed, cause):
    click_cell(events, 0, column)
    with qtbot.waitSignal(events.refused) as refusal:
        type_text(typed + "\n")
    assert cause in refusal.args[0]
    assert not steps(document)


def test_a_change_from_elsewhere_does_not_wipe_out_the_cell_being_typed(document, events):
    click_cell(events, 0, COST)
    type_text("12")
    document.apply("Elsewhere", document.project.with_events([Event("z")]))
    type_text("3\n")
    assert document.project.events[0].cost == 123


def test_events_are_copied_deleted_and_pasted_back(document, events):
    start = document.project.events
    click_cell(events, 0, NAME)
    for keys in ("Ctrl+A", "Ctrl+C", "Del"):
        press(keys)
    assert not document.project.events
    press("Ctrl+V")
    assert [(e.name, e.kind, e.type_name) for e in document.project.events] == [
        (e.name, e.kind, e.type_name) for e in start
    ]


@pytest.mark.parametrize("shown", ["0", "2", "0.25", "1/3", "10.000001"])
def test_costs_are_shown_as_they_were_written(shown):
    assert cost_text(parse_cost(shown)) == shown


def test_a_plant_is_typed_in_by_keyboard_alone(qtbot):
    document = Document(Project(plants=(Plant("P"),)))
    tables_of(qtbot, document, document.project.plants[0])
    type_text("idle\tgo\tbusy\tbusy\t\tidle\tidle\tgo\tidle\n")  # Known names bring up the completer.
    (plant,) = document.project.plants
    assert plant.transitions == (("idle", "go", "busy"), ("busy", None, "idle"), ("idle", "go", "idle"))
    assert [state.initial for state in plant.states] == [True, False]
    assert steps(document) == ["Add transition"] * 3


def test_a_paste_is_one_step_and_a_bad_one_changes_nothing(qtbot, document):
    tables = tables_of(qtbot, document, document.project.plants[0])
    QApplication.clipboard().setText("5\tc\t6\r\n6\td\r\n")
    with qtbot.waitSignal(tables.refused) as refusal:
        press("Ctrl+V")
    assert "Row 2 has 2 cells" in refusal.args[0]
    QApplication.clipboard().setText("5\tc\t6\r\n6\t<b>\t0\r\n")
    press("Ctrl+V")
    assert document.project.plants[0].transitions[-2:] == (("5", "c", "6"), ("6", "<b>", "0"))
    assert steps(document) == ["Paste 2 transitions"]


@pytest.mark.parametrize(
    "clipboard",
    ["x\ta\ty\ny\t\tx\n", "x, a, y\n\ny, ε, x", "Source;Target;Event\nx;y;a\ny;x;", 'x a y\r\n"y" ε x\r\n'],
)
def test_pasted_text_takes_several_forms(clipboard):
    assert pasted_transitions(clipboard) == [("x", "a", "y"), ("y", None, "x")]


@pytest.mark.parametrize("clipboard", ["", "x\ta\ty\tz", "\ta\ty"])
def test_what_is_no_table_of_transitions_is_refused(clipboard):
    with pytest.raises(ModelError):
        pasted_transitions(clipboard)


def test_a_filtered_table_edits_the_row_that_is_shown(qtbot, document):
    tables = tables_of(qtbot, document, document.project.plants[0])
    focus(tables.filter)
    type_text("4")
    qtbot.waitUntil(lambda: tables.transitions.model().rowCount() == 3)
    click_cell(tables.transitions, 1, 2)
    type_text("9\n")
    assert document.project.plants[0].transitions[5] == ("4", "a", "9")


def test_an_observer_has_one_initial_state_and_moves_only_on_what_it_watches(qtbot, document):
    states = tables_of(qtbot, document, document.project.observers[0], page=1).states
    click_tick(states, states.visualRect(states.model().index(1, 1)))
    click_cell(states, 0, 2)
    type_text("b\n")
    (observer,) = document.project.observers
    assert [state.initial for state in observer.states] == [False, True, False]
    assert observer.states[0].watch == {"b"}
    assert observer.transitions == (("1", "b", "2"),)


def test_a_sensor_may_have_a_comma_in_its_name(qtbot):
    project = paper_project()
    document = Document(replace(project, events=(*project.events, Event("(1,2)"))))
    states = tables_of(qtbot, document, project.observers[0], page=1).states
    click_cell(states, 2, 2)
    type_text("a, (1,2)\n")
    assert document.project.observers[0].states[2].watch == {"a", "(1,2)"}


@pytest.mark.parametrize("typed", ["p\ta\tq\nq\tb\tp\n", "p\na\nq\nq\nb\np\n"])
def test_enter_in_the_blank_row_moves_on(qtbot, typed):
    document = Document(Project(plants=(Plant("P"),)))
    tables_of(qtbot, document, document.project.plants[0])
    type_text(typed)
    assert document.project.plants[0].transitions == (("p", "a", "q"), ("q", "b", "p"))


def test_events_can_be_typed_as_a_list(document, events):
    events.go_to(3)
    type_text("c\nd\n")
    assert list(document.project.event_named) == ["a", "b", "f", "c", "d"]


def test_a_double_click_leaves_the_list_of_kinds_open(document, events, monkeypatch):
    monkeypatch.setattr(QApplication, "doubleClickInterval", lambda: 60_000)
    click_cell(events, 0, KIND)
    place = events.viewport().mapToGlobal(events.visualRect(events.currentIndex()).center())
    kinds = events.indexWidget(events.currentIndex()).view()
    under_pointer = kinds.viewport().mapFromGlobal(place)
    click(kinds.viewport(), under_pointer)
    click(kinds.window(), kinds.window().mapFromGlobal(place))
    assert kinds.isVisible()
    type_text("u\n")
    assert document.project.events[0].kind == "unobservable"


def test_a_tick_moves_the_initial_state_and_the_menu_adds_another(qtbot, document):
    table = tables_of(qtbot, document, document.project.plants[0], page=1).states
    click_tick(table, table.visualRect(table.model().index(2, 1)))
    click_cell(table, 4, 0)
    choose_in_context_menu(table.viewport(), table.rect().center(), "Add as Another")
    assert [state.name for state in document.project.plants[0].states if state.initial] == ["2", "4"]
