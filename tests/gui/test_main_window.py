import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractButton, QCheckBox, QLabel, QPushButton, QTextBrowser, QToolTip

from desgui.gui import theme
from desgui.gui.panels.live_check import Status
from desgui.gui.settings import THEME_SETTING, settings
from desgui.gui.tables.events import COST, KIND
from desgui.gui.tabs.neighbourhood import NeighbourhoodView, around
from desgui.gui.window.help import HelpDialog
from desgui.gui.window.main_window import MainWindow
from desgui.model import Event, Plant, Project, State, Transition, edits
from desgui.model.overlay import NodeMark, Overlay, Tone
from desgui.model.project_edits import put_automaton
from tests.gui.shell_helpers import (
    PATIENCE,
    choose_menu,
    click,
    click_button,
    click_cell,
    click_tick,
    focus,
    paper_project,
    press,
    show_project,
    type_text,
)

OVERLAY = Overlay("Why", (NodeMark("1", Tone.FAULTY),))


@pytest.fixture
def workspace(window):
    show_project(window, paper_project())
    return window.workspace


def live_verdict(qtbot, window):
    qtbot.waitUntil(lambda: window.verdict_bar.sensors_check.answer.status is not Status.CHECKING, timeout=PATIENCE)
    return window.verdict_bar.for_sensors.words.text()


def ring(size):
    states = tuple(State(f"s{n}", initial=n == 0) for n in range(size))
    return Plant("Ring", states, tuple(Transition(f"s{n}", "a", f"s{(n + 1) % size}") for n in range(size)))


def test_the_start_page_leads_to_a_blank_canvas_and_back(window):
    assert not window.events.isVisible()
    click_button(window.start_page, "New Project")
    assert window.workspace.current_automaton() == Plant("Plant")
    assert window.events.isVisible()
    assert window.workspace.tabs.width() > window.width() / 2
    choose_menu(window, "Close Project")
    assert window.start_page.isVisible()


def test_an_example_opens_as_a_copy_with_a_note_that_can_be_edited(qtbot, window):
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE):
        click(window.start_page.findChildren(QPushButton, "card")[0])
    note = window.workspace.project.note
    assert window.file.origin.path is None
    assert window.notes.isVisible()
    assert window.notes.toPlainText() == note != ""
    focus(window.notes)
    type_text("Mine. ")
    assert window.workspace.project.note == "Mine. " + note
    press("Ctrl+Z")
    assert window.notes.toPlainText() == note


def test_the_live_verdict_follows_edits_and_is_never_stale(qtbot, window, workspace):
    assert "Diagnosable within 1 step" in live_verdict(qtbot, window)
    workspace.document.apply_automaton("Move", edits.move_states(workspace.project.plants[0], {"0": (9, 9)}))
    assert "Diagnosable" in window.verdict_bar.for_sensors.words.text()

    workspace.document.apply("Hide b", workspace.project.with_events([Event("b", "unobservable")]))
    assert "Checking" in window.verdict_bar.for_sensors.words.text()
    assert "Not diagnosable" in live_verdict(qtbot, window)
    with qtbot.waitSignal(workspace.why_requested) as request:
        click(window.verdict_bar.for_sensors.link)
    assert request.args[0].fault_types["f"].witness is not None


def test_an_observer_on_view_has_a_verdict_of_its_own(qtbot, window, workspace):
    line, observer = window.verdict_bar.for_observer, workspace.project.observers[0]
    assert not line.isVisible()
    workspace.open_automaton(observer.key)
    qtbot.waitUntil(lambda: "Diagnosable within 2 steps" in line.words.text(), timeout=PATIENCE)
    with qtbot.waitSignal(workspace.why_requested) as request:
        click(line.link)
    assert request.args[1] == observer
    workspace.document.apply_automaton("Blind", edits.update_states(observer, [State("1")]))
    qtbot.waitUntil(lambda: "does not watch" in line.words.text(), timeout=PATIENCE)


def test_a_stopped_check_is_no_verdict_and_can_be_resumed(qtbot, window, workspace):
    window.verdict_bar.sensors_check.stop()
    assert "No verdict" in window.verdict_bar.for_sensors.words.text()
    qtbot.wait(1)
    click(window.verdict_bar.for_sensors.link)
    assert "Diagnosable within 1 step" in live_verdict(qtbot, window)


def test_a_problem_leads_to_its_spot(qtbot, window, workspace):
    observer = edits.set_transitions(workspace.project.observers[0], [Transition("2", "a", "0")])
    workspace.document.apply_automaton("Spoil", observer)
    assert "Diagnosable" in live_verdict(qtbot, window)
    click(window.verdict_bar.problems_button)
    assert "does not watch" in window.verdict_bar.problems.item(0).text()
    click_cell(window.verdict_bar.problems, 0, 0)
    assert workspace.current_automaton() == observer


def test_a_plant_with_no_fault_offers_to_choose_one(qtbot, window, workspace):
    focus(window.events)
    click_cell(window.events, 2, KIND)
    type_text("u\n")
    assert "No event is a fault" in live_verdict(qtbot, window)
    assert "Choose faults" in window.verdict_bar.for_sensors.link.text()


def test_overlays_wait_for_their_tab_can_be_hidden_and_go_with_the_meaning(qtbot, workspace):
    observer = workspace.project.observers[0]
    workspace.set_overlays({observer.key: OVERLAY})
    view = workspace.open_automaton(observer.key).view
    assert view.overlay() == OVERLAY
    press("Ctrl+Shift+H")
    assert view.overlay() is None
    press("Ctrl+Shift+H")
    with qtbot.assertNotEmitted(workspace.meaning_changed):
        workspace.document.apply_automaton("Move", edits.move_states(observer, {"0": (9, 9)}))
    assert view.overlay() == OVERLAY
    with qtbot.waitSignal(workspace.meaning_changed):
        workspace.document.apply_automaton("Delete", edits.remove_states(observer, ["2"]))
    assert view.overlay() is None


def test_a_named_tab_takes_the_place_of_its_namesake(workspace):
    workspace.open_tab(QLabel(), "Old", name="chart")
    new = workspace.open_tab(QLabel(), "R&D <b>", name="chart")
    assert workspace.tabs.widgets()[1:] == [new]
    assert workspace.tabs.panes[0].tabText(1) == "R&&D <b>"


def test_two_panes_stack_in_a_narrow_window_until_the_user_chooses(qtbot, window, workspace):
    tabs = workspace.tabs
    press("Ctrl+\\")
    qtbot.waitUntil(lambda: tabs.panes[1].y() > tabs.height() / 3)
    window.resize(2200, 720)
    qtbot.waitUntil(lambda: tabs.panes[1].y() == 0 and tabs.panes[1].x() > tabs.width() / 3)
    tabs.choose_stacking(True)
    window.resize(2300, 720)
    qtbot.waitUntil(lambda: tabs.panes[1].width() == tabs.width())


def test_plant_and_observer_sit_side_by_side(qtbot, workspace):
    workspace.tabs.choose_stacking(False)
    workspace.tabs.current().view.fitted = False
    press("Ctrl+\\")
    left, right = workspace.tabs.widgets()
    assert left.isVisible() and right.isVisible()
    qtbot.waitUntil(lambda: abs(left.width() - right.width()) < 10)
    assert all(left.view.visible_box().holds(complex(*node.position)) for node in left.view.diagram().nodes)
    click(left.view, QPoint(5, 5))
    assert workspace.current_automaton().name == "B"
    press("Ctrl+W")
    assert workspace.tabs.widgets() == [right]
    assert not workspace.tabs.is_split


def test_the_tree_ticks_renames_and_deletes(window, workspace):
    tree, key = window.tree, workspace.project.plants[0].key
    click_tick(tree, tree.visualItemRect(tree.item_of(key)))
    assert not workspace.project.included_plants
    choose_menu(window, "Rename This Automaton")
    type_text("Pump\n")
    assert workspace.tabs.current().windowTitle() == "Pump"
    focus(tree)
    press("Del")
    assert not workspace.project.plants
    assert not workspace.tabs.widgets()
    for _ in range(3):
        press("Ctrl+Z")
    assert workspace.project == paper_project()


def test_composing_adds_the_product_outside_the_system(qtbot, window, workspace):
    other = Plant("C", (State("x", initial=True),), (Transition("x", "a", "x"),))
    workspace.document.apply_automaton("Add", other)
    choose_menu(window, "Compose")
    qtbot.waitUntil(lambda: len(workspace.project.plants) == 3, timeout=PATIENCE)
    product = workspace.current_automaton()
    assert "0|x" in product.state_named
    assert not product.included


def test_a_large_model_opens_as_a_table_and_a_neighbourhood(qtbot, window):
    show_project(window, Project((Event("a"),), (ring(5000),)))
    tab = window.workspace.tabs.current()
    assert tab.tables.isVisible()
    assert {node.key for node in tab.view.diagram().nodes} == {"s4999", "s0", "s1"}
    focus(tab.canvas.state_field)
    press("Ctrl+A")
    type_text("s70\n")
    qtbot.waitUntil(lambda: {node.key for node in tab.view.diagram().nodes} == {"s69", "s70", "s71"})
    click_cell(tab.tables.transitions, 5, 0)
    qtbot.waitUntil(lambda: {node.key for node in tab.view.diagram().nodes} == {"s4", "s5", "s6"})


def test_a_neighbourhood_is_laid_out_afresh_round_a_new_centre(qtbot, window):
    def picture_of_s1(*way):
        show_project(window, Project((Event("a"),), (ring(2000),)))
        canvas = window.workspace.tabs.current().canvas
        for state in way:
            canvas.reveal(state)
            qtbot.waitUntil(lambda state=state: canvas.state_field.text() == state)
        return canvas.view.diagram()

    assert picture_of_s1("s1") == picture_of_s1("s70", "s1")


def test_the_canvas_gives_way_when_the_model_outgrows_it(workspace):
    tab, plant = workspace.tabs.current(), workspace.project.plants[0]
    workspace.document.apply("Paste", put_automaton(workspace.project, replace(ring(5000), key=plant.key)))
    assert isinstance(tab.canvas, NeighbourhoodView)
    workspace.document.undo_stack.undo()
    assert len(tab.view.diagram().nodes) == 6


def test_a_crowded_neighbourhood_is_cut_short_and_says_so():
    star = replace(ring(500), transitions=tuple(Transition("s0", "a", f"s{n}") for n in range(500)))
    part, cut = around(star, "s0", 1)
    assert cut and len(part.states) == 40
    assert around(ring(500), "s0", 3)[1] is False


def test_the_menus_act_on_the_canvas_or_on_the_table_that_has_the_keyboard(qtbot, window, workspace):
    view = workspace.tabs.current().view
    view.select(["5"])
    window.menus.edit.aboutToShow.emit()
    choose_menu(window, "Delete\t")
    assert "5" not in workspace.project.plants[0].state_named
    focus(window.events)
    click_cell(window.events, 0, 0)
    window.menus.edit.aboutToShow.emit()
    choose_menu(window, "Delete\t")
    assert "a" not in workspace.project.event_named
    view.set_zoom(2)
    press("Ctrl+1")
    assert view.zoom == 1


def test_no_shortcut_is_taken_twice(window, workspace):
    keys = Counter(key.toString() for action in window.menus.all_actions() for key in action.shortcuts())
    assert [key for key, uses in keys.items() if uses > 1] == []


def test_help_lists_the_real_shortcuts_and_the_terms(window, workspace):
    press("F1")
    pages = " ".join(page.toPlainText() for page in window.findChild(HelpDialog).findChildren(QTextBrowser))
    assert all(
        words in pages
        for words in ("Double-click", "Split View", "Duplicate", "Inject the fault", "Mean cost", "Winning")
    )


def test_theme_and_layout_are_remembered(window, workspace, jobs):
    choose_menu(window, "Dark")
    try:
        assert theme.current().dark
        assert settings().value(THEME_SETTING) == "dark"
    finally:
        theme.apply(theme.Mode.LIGHT)
    window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, window.events.parent())
    window.close()
    again = MainWindow(jobs)
    again.opener.new()
    assert again.dockWidgetArea(again.events.parent()) == Qt.DockWidgetArea.BottomDockWidgetArea
    again.close()
    again.deleteLater()


def test_the_first_release_s_layout_is_kept_and_gains_the_new_panel(home, jobs):
    shutil.copy(Path(__file__).parents[1] / "samples" / "v1" / "settings.ini", home / "desgui.ini")
    window = MainWindow(jobs)
    window.show()
    show_project(window, paper_project())
    assert window.dockWidgetArea(window.notes.parent()) == Qt.DockWidgetArea.RightDockWidgetArea
    assert window.panels.fault_types.isVisible()
    window.close()
    window.deleteLater()


def test_empty_tick_boxes_and_dock_buttons_show_in_the_dark(qtbot, window, workspace):
    def lightest(widget):
        image = widget.grab().toImage()
        return max(image.pixelColor(x, y).lightness() for x in range(image.width()) for y in range(image.height()))

    box, before = QCheckBox(window), theme.mode()
    box.show()
    theme.apply(theme.Mode.DARK)
    try:
        button = window.findChild(QAbstractButton, "qt_dockwidget_closebutton")
        qtbot.waitUntil(lambda: lightest(box) > 110 and lightest(button) > 170)
    finally:
        theme.apply(before)
    qtbot.waitUntil(lambda: box.palette().window() == window.palette().window())


def test_a_plant_clicked_in_the_tree_can_be_copied_at_once(window, workspace):
    tree, plant = window.tree, workspace.project.plants[0]
    click(tree.viewport(), tree.visualItemRect(tree.item_of(plant.key)).center())
    focus(tree)
    for keys in ("Ctrl+A", "Ctrl+C", "Ctrl+Shift+N"):
        press(keys)
    focus(tree)
    press("Ctrl+V")
    assert len(workspace.project.plants[1].transitions) == len(plant.transitions)
    press("Del")
    assert [len(each.states) for each in workspace.project.plants] == [6, 0]


def test_a_narrow_window_keeps_most_of_its_width_for_the_canvas(qtbot, window):
    window.resize(900, 500)
    show_project(window, paper_project())
    qtbot.waitUntil(lambda: window.workspace.tabs.width() > 540)
    press("Ctrl+Shift+E")
    qtbot.waitUntil(lambda: not window.events.visibleRegion().isEmpty())


def test_a_refusal_shows_at_its_cell_and_goes_with_the_next_edit(qtbot, window, workspace):
    click_cell(window.events, 0, COST)
    type_text("dear\n")
    qtbot.waitUntil(lambda: QToolTip.isVisible() and "dear" in QToolTip.text())
    assert "dear" in window.statusBar().currentMessage()
    type_text("2\n")
    assert window.statusBar().currentMessage() == ""


def test_the_lack_of_a_fault_is_said_once(window, workspace):
    workspace.open_automaton(workspace.project.observers[0].key)
    workspace.document.apply("No fault", workspace.project.with_events([Event("f", "unobservable")]))
    assert window.verdict_bar.for_observer.isHidden()
    workspace.document.undo_stack.undo()
    assert window.verdict_bar.for_observer.isVisible()
