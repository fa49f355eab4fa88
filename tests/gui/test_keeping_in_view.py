"""What the window shows, and the room that it gives it."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QLineEdit

from desgui.gui.tabs.room import split_of
from desgui.model import Clock, Event, edits
from desgui.model.overlay import NodeMark, Overlay, Tone
from desgui.model.project_edits import put_automaton
from tests.gui.shell_helpers import choose_menu, focus, paper_project, press, show_project


@pytest.fixture
def workspace(window):
    show_project(window, paper_project())
    return window.workspace


def tall(automaton):
    return edits.move_states(automaton, {s.name: (n % 2 * 520, n * 110) for n, s in enumerate(automaton.states)})


def test_undo_shows_the_drawing_and_the_place_that_it_changes(workspace):
    plant, observer = workspace.project.automata
    view = workspace.tabs.current().view
    workspace.document.apply_automaton("Delete", edits.remove_states(plant, ["5"]))
    view.centre_on(5000 + 5000j)
    workspace.open_automaton(observer.key)
    press("Ctrl+Z")
    assert workspace.current_automaton() == plant
    assert view.visible_box().holds(240 + 60j)


@pytest.mark.parametrize(
    ("panel", "changed"),
    [
        ("events", paper_project().with_events([Event("b", cost=4)])),
        ("fault_types", paper_project().with_clock(Clock("f", local=True))),
        ("notes", replace(paper_project(), note="Mind")),
    ],
)
def test_undo_shows_the_panel_that_it_changes(window, workspace, panel, changed):
    project = workspace.project
    workspace.document.apply("Edit", replace(changed, plants=project.plants, observers=project.observers))
    press("F4")
    assert not window.tree.isVisible()
    press("Ctrl+Z")
    assert getattr(window.panels, panel).isVisible()
    assert window.statusBar().currentMessage() == "Undone: Edit"


def test_a_tab_with_a_history_of_its_own_leaves_the_model_alone(window, workspace):
    workspace.document.apply("Cost", workspace.project.with_events([Event("b", cost=4)]))
    tab = QLineEdit(readOnly=True)
    tab.undo_stack = QUndoStack(tab)
    workspace.open_tab(tab, "Result")
    tab.undo_stack.push(QUndoCommand("Move"))
    for _ in range(2):
        press("Ctrl+Z")
    assert (tab.undo_stack.index(), workspace.project.event("b").cost) == (0, 4)
    workspace.document.apply("Cost", workspace.project.with_events([Event("b", cost=5)]))
    press("Ctrl+Z")
    assert workspace.project.event("b").cost == 4


def test_the_split_suits_the_shapes():
    room, wide, high = QSize(1000, 600), QSize(900, 250), QSize(300, 550)
    for shape, stacks in ((wide, True), (high, False)):
        assert max(split_of(room, shape, shape, stacks=way) for way in (False, True))[1:] == (stacks, 0.5)
    assert split_of(room, QSize(650, 500), high, stacks=False).scale >= 1


def test_a_crowded_split_gets_the_room_of_the_panels_and_the_plant_refits_after_it(qtbot, window):
    project = paper_project()
    show_project(window, put_automaton(put_automaton(project, tall(project.plants[0])), tall(project.observers[0])))
    tabs = window.workspace.tabs
    view = tabs.current().view
    alone = view.zoom
    press("Ctrl+\\")
    qtbot.waitUntil(lambda: not window.tree.isVisible() and not tabs.stacks)
    qtbot.waitUntil(lambda: view.shows_every_state() and view.zoom >= view.readable_zoom)
    view.set_zoom(0.2)
    press("Ctrl+W")
    qtbot.waitUntil(lambda: window.tree.isVisible() and view.zoom == pytest.approx(alone, rel=0.1))


def test_escape_clears_the_highlights_wherever_the_keyboard_is(window, workspace):
    for widget in (workspace.tabs.current().view, window.events, window.tree):
        workspace.set_overlays({workspace.project.plants[0].key: Overlay("Why", (NodeMark("1", Tone.FAULTY),))})
        focus(widget)
        press("Esc")
        assert not workspace.has_overlays


def test_names_are_typeset_until_the_project_switches_that_off(window, workspace):
    def cell():
        return window.events.viewport().grab(window.events.visualRect(window.events.model().index(3, 0))).toImage()

    project = workspace.project.with_events([Event("σ_f")])
    workspace.document.apply("Name", put_automaton(project, replace(project.plants[0], name="G_1")))
    typeset = cell()
    assert workspace.tabs.current().windowTitle() == "G₁"
    choose_menu(window, "Typeset Names")
    assert (workspace.tabs.current().windowTitle(), workspace.project.typeset) == ("G_1", False)
    assert cell() != typeset


def test_the_analysis_panel_gives_its_room_and_returns_with_the_next_answer(qtbot, window, workspace):
    panel, before = window.analyses.panel, workspace.tabs.width()
    press("Shift+F4")
    qtbot.waitUntil(lambda: not panel.isVisible() and workspace.tabs.width() > before + 250)
    press("F5")
    assert panel.isVisible()
    qtbot.waitUntil(lambda: workspace.tabs.width() == before)


def test_a_status_message_is_typeset(window, workspace):
    def looks():
        workspace.show_status("Renamed q_0")
        return window.statusBar().grab().toImage()

    typeset = looks()
    window.commands.toggle_typesetting()
    assert looks() != typeset and window.statusBar().currentMessage() == "Renamed q_0"
