from dataclasses import replace

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from desgui.gui.analysis.system_tab import SystemTab
from desgui.model.overlay import Tone
from tests.explain.samples import edge_badges, example, many_switches, plant
from tests.gui.canvas import gestures
from tests.gui.shell_helpers import answering, naming_file, press


def test_a_witness_is_in_view_on_every_component_at_once(user):
    project = example("pump-valve")
    user.open(project)
    user.check()
    user.click(user.checking.verdict.why_buttons["StuckClosed"])
    tab = user.workspace.tabs.current()
    assert isinstance(tab, SystemTab) and len(tab.panes) == 3
    for component in project.plants:
        view = tab.panes[component.key].view
        assert edge_badges(view.overlay(), Tone.FAULTY) and view.shows_every_state() and view.zoom > 0.5
        assert view.visibleRegion().boundingRect() == view.rect()
    assert "run with StuckClosed" in tab.legend.legend.texts

    pump = tab.panes[project.plants[1].key].view
    gestures.click(pump, (5, 5))
    assert tab.picture().diagram.title == "Pump"
    user.workspace.set_overlays_visible(False)
    assert pump.overlay() is None and tab.legend.legend is None
    gestures.double_click(pump, (5, 5))
    assert user.workspace.current_automaton() == project.plants[1]


def test_it_shows_the_observer_until_that_is_undone(user):
    user.open(example("production-line"))
    user.synthesize(4)
    outcome = user.synthesis.outcome
    user.click(outcome.open_button)
    place = outcome.cycle_button.mapTo(user.window, outcome.cycle_button.pos())
    user.answer(outcome.cycle_button, user.synthesis.cost)
    assert outcome.cycle_button.mapTo(user.window, outcome.cycle_button.pos()).y() == place.y()
    tab = user.workspace.tabs.current()
    assert edge_badges(user.drawn_on(user.workspace.project.observers[0]), Tone.COST)
    assert outcome.open_button.text() == "Show it"
    press("Ctrl+Z")
    assert list(tab.panes) == [plant.key for plant in user.workspace.project.plants]
    assert outcome.open_button.text() == "Add to project"


def test_export_picture_asks_which_component(user, tmp_path):
    user.open(example("pump-valve"))
    user.check()
    user.click(user.checking.verdict.why_buttons["StuckClosed"])

    def choose_pump(dialog):
        assert dialog.diagrams.count() == 4 and dialog.diagrams.currentText() == "Valve"
        user.pick(dialog.diagrams, "Pump")
        dialog.accept()

    with answering(choose_pump, naming_file(tmp_path / "pump.svg")):
        press("Ctrl+E")
    picture = (tmp_path / "pump.svg").read_text(encoding="utf-8")
    assert "start_pump" in picture and "open_valve" not in picture and "run with StuckClosed" in picture


def test_only_the_components_and_states_that_take_part_are_shown_until_all_are_asked_for(user):
    switches = many_switches(3)
    long = plant("P", "0 a 0", "0 f 1", "1 b 1", *(f"{n} b {n + 1}" for n in range(1, 20)))
    user.open(replace(switches, plants=(*switches.plants[1:], long)))
    user.check()
    tab = user.workspace.tabs.current()
    assert [len(each.diagram.nodes) for each in tab.pictures()] == [2, 2]
    assert tab.panes[long.key].title.text() == "P: 2 of its 21 states"
    user.click(tab.everything)
    assert [len(each.diagram.nodes) for each in tab.pictures()] == [21, 2, 2, 2]


def test_the_wheel_scrolls_a_long_board_whose_titles_are_typeset(user):
    switches = many_switches(60)
    user.open(replace(switches, plants=(*switches.plants[1:], replace(switches.plants[0], name="G_1"))))
    tab = user.show("Whole System")
    first = next(iter(tab.panes.values()))
    assert "<sub" in first.title.text()
    user.wait(lambda: first.view.leaves_wheel)
    zoom, place = first.view.zoom, first.mapTo(user.window, first.rect().center())
    QTest.wheelEvent(user.window.windowHandle(), place, QPoint(0, -120))
    user.wait(lambda: first.mapTo(user.window, first.rect().center()).y() < place.y())
    assert first.view.zoom == zoom
