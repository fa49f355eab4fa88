from dataclasses import replace

import pytest

from desgui.model import Event
from tests.gui.canvas import gestures as g
from tests.gui.canvas.samples import kinds, steps, triangle
from tests.layout.samples import figure_1


@pytest.fixture
def observer(open_editor):
    project = triangle()
    return open_editor(project, project.observers[0])


def watches(editor):
    return {state.name: "".join(sorted(state.watch)) for state in editor.automaton.states}


def test_drawing_figure_2_switches_its_sensors_on(observer):
    g.draw_figure_2(observer)
    assert observer.automaton.transitions == figure_1().observers[0].transitions
    assert watches(observer) == {"0": "a", "1": "b", "2": ""}


def chips(editor, state):
    return [chip.text for chip in editor.scene.sheet.bodies[state].chips]


def test_a_state_shows_only_the_sensors_that_are_on_and_a_click_switches_one_off(observer):
    g.draw_figure_2(observer)
    assert [chips(observer, state) for state in "012"] == [["a"], ["b"], ["∅"]]
    g.toggle_chip(observer, "0", "a")
    assert watches(observer)["0"] == ""


def test_the_tray_follows_the_pointer_or_the_selection_and_moves_nothing(observer):
    g.draw_figure_2(observer)
    g.click(observer, (700, 400))
    bodies = dict(observer.scene.sheet.bodies)
    assert observer.trays.current() is None
    g.hover(observer, g.state_spot(observer, "1"))
    assert observer.trays.current().state == "1"
    g.click(observer, g.state_spot(observer, "2"))
    g.hover(observer, (700, 400))
    assert observer.trays.current().state == "2"
    assert observer.scene.sheet.bodies == bodies
    g.press(observer, "Del")
    assert observer.trays.current() is None


def test_switches_stay_under_the_pointer_as_the_state_grows(open_editor):
    names = [f"long_sensor_{i}" for i in range(6)]
    editor = open_editor(replace(triangle(), events=tuple(map(Event, names)), plants=()))
    g.draw_state(editor, (300, 200))
    g.hover(editor, g.state_spot(editor, "0"))
    for spot in [g.tray_spot(editor, name) for name in (*names, names[0])]:
        g.hover(editor, spot)
        g.click(editor, spot)
    assert chips(editor, "0") == names[1:]
    assert steps(editor)[-2:] == ["Switch long_sensor_5 on in state 0", "Switch long_sensor_0 off in state 0"]


def test_the_tray_stays_inside_the_view(observer):
    g.draw_state(observer, (785, 545))
    box = observer.trays.current().box
    assert box.right <= observer.width() and box.bottom <= observer.height()


def test_with_many_sensors_the_tray_opens_a_menu_that_takes_several_clicks(open_editor, qapp):
    editor = open_editor(replace(triangle(), events=tuple(Event(f"s{i}") for i in range(20)), plants=()))
    g.draw_state(editor, (200, 200))
    g.switch_sensor(editor, "0", "")
    menu = qapp.activePopupWidget()
    for number in (3, 7):
        g.click(menu, menu.actionGeometry(menu.actions()[number]).center().toTuple())
    assert menu.isVisible()
    menu.close()
    assert chips(editor, "0") == ["s3", "s7"]


@pytest.mark.parametrize(("typed", "complaint"), [("f", "“f” is a fault"), ("eps", "no ε transitions")])
def test_what_cannot_be_watched_is_refused_in_place(observer, typed, complaint):
    g.draw_state(observer, (200, 200))
    g.draw_transition(observer, "0", (400, 200), typed)
    assert complaint in observer.inline_editor.entry.complaint.text()
    assert len(steps(observer)) == 1


def test_edits_that_make_it_invalid_are_kept_and_explained(observer):
    g.draw_figure_2(observer)
    g.draw_transition(observer, "0", (80, 350), "a")
    g.toggle_chip(observer, "1", "b")
    assert "several transitions on a" in observer.messages[0]
    assert "no longer watches “b”" in observer.messages[1]
    assert len(observer.automaton.transitions) == 2


def test_there_is_one_initial_state_and_alarms_are_set_by_menu(observer):
    g.draw_figure_2(observer)
    g.click(observer, g.state_spot(observer, "2"))
    g.press(observer, "Ctrl+Shift+I")
    g.choose(g.open_menu(observer, g.state_spot(observer, "2")), "Alarm", "f")
    assert [(s.name, s.alarm) for s in observer.automaton.states if s.initial] == [("2", {"f"})]


def test_plant_and_observer_side_by_side_share_events_and_clipboard(observer, open_editor):
    g.draw_state(observer, (600, 100))
    plant = open_editor(observer.document.project, document=observer.document)
    g.draw_transition(plant, "r", "r", "c")
    assert [chip.name for chip in observer.trays.current().chips] == ["a", "b", "c"]
    g.press(plant, "Ctrl+A", "Ctrl+C")
    g.activate(observer)
    g.press(observer, "Ctrl+V")
    assert watches(observer) == {"0": "", "p": "a", "q": "ab", "r": "c"}
    assert kinds(observer)["c"] == "observable"
