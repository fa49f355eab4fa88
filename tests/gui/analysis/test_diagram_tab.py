import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desgui.gui.canvas import DiagramView
from desgui.gui.canvas.surface import LEAST_TEXT_PIXELS
from desgui.model import Event, Observer
from desgui.model.meaning import same_system
from tests.explain.samples import example, valve
from tests.gui.canvas import gestures
from tests.gui.shell_helpers import press


def positions(tab):
    return {node.key: node.position for node in tab.picture().diagram.nodes}


def test_a_move_is_undone_in_its_tab_and_survives_showing_the_diagram_again(user):
    user.open(example("paper"))
    user.workspace.document.apply("Price", user.workspace.project.with_events([Event("a", cost=3)]))
    project, tab = user.workspace.project, user.show("Diagnoser")
    before = positions(tab)
    spot = gestures.state_spot(tab.view, next(iter(before)))
    gestures.drag(tab.view, spot, (spot[0], spot[1] + 80))
    moved = positions(tab)
    assert moved != before
    for _ in range(2):
        press("Ctrl+Z")
    assert positions(tab) == before and user.workspace.project is project
    press("Ctrl+Y")
    assert user.show("Diagnoser") is tab
    user.workspace.tabs.close_tab(tab)
    assert positions(user.show("Diagnoser")) == moved


def test_a_stale_tab_runs_again(user):
    user.open(valve())
    tab = user.show("Diagnoser")
    assert tab.picture().overlay.edges
    user.workspace.document.apply("Add a sensor", user.workspace.project.with_events([Event("flow")]))
    assert not tab.keep_button.isEnabled()
    user.answer(tab.banner.buttons["Run again"], user.checking.drawing)
    tab = user.workspace.tabs.current()
    assert not tab.banner.isVisible() and not tab.picture().overlay.edges
    assert len(user.workspace.tabs.widgets()) == 2


@pytest.mark.parametrize("title", ["Product", "State Estimator", "Diagnoser"])
def test_a_diagram_is_kept_as_an_automaton_that_changes_no_answer(user, title):
    project = example("production-line")
    user.open(project)
    tab = user.show(title)
    user.wait(lambda: not tab.view.laying_out)
    shown = positions(tab)
    user.click(tab.keep_button)
    kept = user.workspace.current_automaton()
    assert kept.state_named.keys() == shown.keys() and same_system(project, user.workspace.project)
    if isinstance(kept, Observer):
        user.pick(user.checking.chooser.kind, "Diagnoser")
        assert user.check().diagnosable
        user.wait(lambda: user.checking.verdict.alarms.text().startswith("Its alarms are right"))
    else:
        assert {state.name: state.position for state in kept.states} == shown


@pytest.mark.parametrize("make", [valve, lambda: example("pump-valve")])
def test_nothing_opens_with_text_below_nine_pixels(user, make):
    def assert_readable():
        views = [view for view in user.workspace.tabs.findChildren(DiagramView) if view.isVisible()]
        user.wait(lambda: not any(view.laying_out for view in views))
        assert views
        for view in views:
            assert round(view.zoom * view.scene.least_text_pixels(), 3) >= LEAST_TEXT_PIXELS == 9

    user.open(make())
    user.check()
    user.click(next(iter(user.checking.verdict.why_buttons.values())))
    assert_readable()
    for title in ("A ⊗ Obs", "Diagnoser"):
        user.show(title)
        assert_readable()
    user.enter(user.synthesis.delay, 5)
    user.answer(user.synthesis.game_button, user.synthesis.game)
    assert_readable()
    user.answer(user.synthesis.game.whole_button, user.synthesis.drawing)
    assert_readable()


def test_a_click_traces_a_nodes_arrows_where_there_are_many(user):
    user.open(example("production-line"))
    tab = user.show("Diagnoser")
    user.wait(lambda: not tab.view.laying_out)
    diagram = tab.picture().diagram
    key = diagram.nodes[1].key
    gestures.click(tab.view, gestures.state_spot(tab.view, key))
    assert [mark.target for mark in tab.picture().overlay.edges] == [e.target for e in diagram.edges if e.source == key]
    QTest.keyClick(tab.view, Qt.Key.Key_Escape)
    assert not tab.picture().overlay.edges
