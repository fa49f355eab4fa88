"""Adding faults, choosing which steps count and tidying, by mouse and keyboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import desgui
from desgui.gui.panels.add_fault_dialog import SPURIOUS, STUCK, AddFaultDialog
from desgui.gui.tables import events, fault_types
from desgui.model import Clock, State, Transition, edits
from desgui.model.project_edits import remove_events
from tests.explain.samples import example
from tests.gui.canvas import gestures
from tests.gui.shell_helpers import (
    PATIENCE,
    Key,
    choose_in_context_menu,
    choose_menu,
    click,
    click_button,
    click_cell,
    click_tick,
    focus,
    press,
    show_project,
    shown_dialog,
    type_text,
)


@pytest.fixture
def workspace(window):
    show_project(window, example("barrier"))
    return window.workspace


def cell_of(table, row, column):
    return table.visualRect(table.model().index(row, column))


def test_a_model_with_no_fault_is_offered_one_with_a_preview(qtbot, window):
    healthy = remove_events(example("barrier"), ["miss_top"])
    show_project(window, healthy)
    link = window.verdict_bar.for_sensors.add_fault_link
    qtbot.waitUntil(link.isVisible, timeout=PATIENCE)
    click(link)
    dialog = shown_dialog(qtbot, AddFaultDialog)
    QTest.keyClick(dialog.events, Key.Key_Down)
    assert [(mark.source, mark.target) for mark in dialog.preview.overlay().edges] == [("rising", "open")]
    assert window.workspace.project == healthy
    click_button(dialog, "Add the Fault")
    assert window.workspace.project == desgui.add_missed_fault(healthy, "top")
    assert window.panels.fault_types.isVisible()
    press("Ctrl+Z")
    assert window.workspace.project == healthy


def test_a_state_gets_stuck_from_its_context_menu(qtbot, workspace):
    before, view = workspace.project, workspace.tabs.current().view
    choose_in_context_menu(view, view.to_widget(0j).toPoint(), "Add a Fault")
    dialog = shown_dialog(qtbot, AddFaultDialog)
    assert (dialog.kinds.currentIndex(), dialog.commands.ticked()) == (STUCK, ["raise"])
    click_tick(dialog.commands, cell_of(dialog.commands, 3, 0))
    QTest.keyClicks(dialog.fault_type, "Motor")
    click_button(dialog, "Add the Fault")
    assert workspace.project == desgui.add_stuck_fault(before, "Barrier", ["closed"], ["raise", "lower"], "Motor")


def test_a_spurious_event_from_the_table_needs_a_state(qtbot, window, workspace):
    click_cell(window.events, 4, events.NAME)
    choose_in_context_menu(window.events.viewport(), cell_of(window.events, 4, 0).center(), "Add a Fault")
    dialog = shown_dialog(qtbot, AddFaultDialog)
    click(dialog.kinds, dialog.kinds.tabRect(SPURIOUS).center())
    assert (dialog.plants.currentText(), dialog.events.currentText(), dialog.states.ticked()) == ("Lamp", "on", ["lit"])
    click_tick(dialog.states, cell_of(dialog.states, 0, 0))
    assert "Choose the states" in dialog.summary.text()
    assert not dialog.add_button.isEnabled()
    dialog.states.actions()[0].trigger()
    assert "4 transitions in Lamp" in dialog.summary.text()


def test_the_table_of_fault_types_sets_the_clock_and_the_verdict_names_it(qtbot, window, workspace):
    table, words = window.panels.fault_types, window.verdict_bar.for_sensors.words
    click_tick(table, cell_of(table, 0, fault_types.LOCAL))
    qtbot.waitUntil(lambda: "within 1 step of Barrier" in words.text(), timeout=PATIENCE)
    focus(table)
    for column, typed in ((fault_types.IGNORE, "on, off\n"), (fault_types.NAME, "S\n"), (fault_types.IGNORE, "x\n")):
        click_cell(table, 0, column)
        type_text(typed)
    assert workspace.project.clocks == (Clock("S", local=True, ignore={"on", "off"}),)
    assert "no event “x”" in window.statusBar().currentMessage()


def test_a_type_can_be_set_aside_and_brought_back(window, workspace):
    table = window.panels.fault_types
    for types in ((), ("Switch",)):
        click_tick(table, cell_of(table, 0, fault_types.DIAGNOSE))
        assert workspace.project.fault_types == types


def test_events_share_a_sensor_and_are_hidden_with_it(window, workspace):
    table = window.events
    focus(table)
    table.go_to(5, events.SEEN_AS)
    type_text("on\n")
    assert workspace.project.event("off").seen_as == "on"
    for keys in ("Ctrl+C", "Backspace", "Ctrl+V"):
        assert "off" in workspace.project.event_named or keys == "Ctrl+V"
        press(keys)
    assert workspace.project.events[-1].seen_as == "on"
    click_cell(table, 4, events.NAME)
    choose_in_context_menu(table.viewport(), QPoint(5, 5), "Hide")
    assert not {"on", "off"} & workspace.project.sensor_of.keys()


def test_tidying_is_one_step_each(qtbot, window, workspace):
    lamp = workspace.project.plants[1]
    untidy = edits.add_states(lamp, [State("dark again"), State("spare")])
    moves = (lamp.transitions[0], Transition("lit", "off", "dark again"), Transition("dark again", "on", "lit"))
    workspace.document.apply_automaton("Draw", replace(untidy, transitions=moves))
    workspace.open_automaton(lamp.key)
    for title, size in (("Remove Unreachable", 3), ("Merge Equivalent", 2)):
        choose_menu(window, title)
        qtbot.waitUntil(lambda size=size: len(workspace.current_automaton().states) == size, timeout=PATIENCE)
    assert workspace.project.plants[1] == lamp
    assert "from 3 to 2 states" in window.statusBar().currentMessage()


def test_placing_states_raises_no_alarm(qtbot, window):
    press("Ctrl+N")
    for x in (100, 250, 400):
        gestures.draw_state(window.workspace.tabs.current().view, (x, 200))
    qtbot.waitUntil(lambda: "No event is a fault" in window.verdict_bar.for_sensors.words.text(), timeout=PATIENCE)
    assert window.verdict_bar.problems_button.isHidden()
    gestures.draw_transition(window.workspace.tabs.current().view, "0", "1", "a")
    qtbot.waitUntil(lambda: window.verdict_bar.problems_button.text() == "2 hints", timeout=PATIENCE)
