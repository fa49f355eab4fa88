"""Things that must not mislead."""

from dataclasses import replace

import pytest

from desgui.gui import theme
from desgui.gui.canvas.finder import matching
from desgui.gui.canvas.ink import Layer, Shape, Text, pen_of
from desgui.model import Event, EventKind
from desgui.model.diagram import Diagram, Node
from desgui.model.overlay import NodeMark, Overlay, Tone
from tests.gui.canvas import gestures as g
from tests.gui.canvas.samples import EVENTS, positions, steps, triangle


def pieces(canvas, element):
    inks = canvas.scene.inks_of([element])
    return [(text, font.pixelSize()) for ink in inks if isinstance(ink, Text) for _, text, font in ink.pieces]


def test_names_are_typeset_unless_the_project_says_no(editor):
    g.double_click(editor, (150, 200))
    g.type_text(editor, "\\sigma_{12}\r")
    assert pieces(editor, "\\sigma_{12}") == [("σ", 15), ("12", 12)]
    editor.document.apply("Plain names", replace(editor.document.project, typeset=False))
    assert pieces(editor, "\\sigma_{12}") == [("\\sigma_{12}", 15)]


def test_new_states_follow_the_pattern(blank):
    g.draw_state(blank, (100, 100))
    g.type_text(blank, "q_0\r")
    assert [g.draw_state(blank, (300, 100)), g.draw_transition(blank, "q_1", (500, 100), "a")] == ["q_1", "q_2"]


def test_the_initial_state_moves_and_adding_one_is_a_choice(editor):
    g.click(editor, (400, 200))
    g.press(editor, "Ctrl+Shift+I")
    assert [state.name for state in editor.automaton.states if state.initial] == ["q"]
    g.choose(g.open_menu(editor, (300, 400)), "Add to the Initial States")
    assert [state.name for state in editor.automaton.states if state.initial] == ["q", "r"]


@pytest.mark.parametrize("depth", [3, 8, 12, 22])
def test_a_drag_from_inside_a_state_to_another_draws_an_arrow(editor, depth):
    before = positions(editor)
    g.drag(editor, (300, 378 + depth), (200, 300), (150, 200))
    g.type_events(editor, "b")
    assert (positions(editor), steps(editor)) == (before, ["Add transition"])
    assert ("r", "b", "p") in editor.automaton.transitions


def test_a_drag_from_just_inside_the_rim_to_empty_canvas_adds_a_state(editor):
    g.drag(editor, (314, 400), (600, 400))
    g.type_events(editor, "b")
    assert steps(editor) == ["Add state and transition"]


def test_marking_a_state_does_not_change_its_shape(view):
    for name in ("0", "idle", "q_{12}", "waiting"):
        view.set_diagram(Diagram("", tuple(Node(str(m), name, marked=m, position=(0, 0)) for m in (True, False)), ()))
        marked, plain = (body.outline for body in view.scene.sheet.bodies.values())
        assert marked == plain
        assert (marked.width == marked.height) == (name != "waiting")


@pytest.mark.parametrize("tone", Tone)
def test_a_highlighted_state_has_one_rim(editor, tone):
    editor.set_overlay(Overlay("", (NodeMark("r", tone),)))
    (rim,) = (ink for ink in editor.scene.inks_of(["r"]) if isinstance(ink, Shape) and ink.pen.style().value)
    assert rim.form.width - rim.pen.widthF() < editor.scene.box_of("r").width, "no gap between it and the state"


def test_only_an_arrow_of_faults_looks_like_a_fault(editor):
    def drawn_as(events, kind):
        g.double_click(editor, g.label_spot(editor, "p", "q"))
        g.type_events(editor, events)
        shaft = next(ink for ink in editor.scene.inks_of([("p", "q")]) if ink.layer is Layer.LINE)
        return shaft.pen == pen_of(theme.current().kinds[kind], theme.KIND_PATTERNS[kind])

    assert drawn_as("f, a", EventKind.OBSERVABLE)
    assert drawn_as("f, u", EventKind.UNOBSERVABLE)
    assert drawn_as("f", EventKind.FAULT)


def test_a_name_with_a_comma_is_quoted_on_its_arrow(editor):
    g.draw_transition(editor, "r", "p", '"x, y", a')
    assert [text for text, _ in pieces(editor, ("r", "p"))] == ["“x, y”,", "a"]


def test_a_shared_sensor_shows_on_the_arrow_and_is_not_in_the_tray(open_editor):
    project = replace(triangle(), events=(EVENTS[0], Event("b", seen_as="a"), *EVENTS[2:]))
    plant = open_editor(project)
    assert (pieces(plant, ("q", "r")), plant.legend.texts) == ([("b/a", 15)], ("e is seen as s",))
    observer = open_editor(project, project.observers[0])
    state = g.draw_state(observer, (300, 200))
    assert [chip.name for chip in observer.trays.current().chips] == ["a"]
    g.drag_transition(observer, state, (500, 200))
    assert observer.inline_editor.entry.suggestions.count() == 1
    g.type_events(observer, "b")
    assert "is seen as “a”" in observer.inline_editor.entry.complaint.text()


def test_a_fault_is_offered_for_what_was_clicked(editor):
    asked = []
    editor.fault_wanted.connect(lambda *both: asked.append(both))
    for spot in ((300, 400), g.label_spot(editor, "q", "r"), (600, 400)):
        g.choose(g.open_menu(editor, spot), "Add a Fault…")
    assert asked == [(["r"], []), ([], ["b"]), ([], [])]


def test_names_are_found_as_they_are_shown():
    names = ["q_10", "Q1", "q_1", "\\sigma_f", "open_valve"]
    found = [matching(names, text, str) for text in ("q1", "q_1", "σ", "sigma", "n_v", "x")]
    assert found == [["Q1", "q_1", "q_10"], ["q_1", "Q1", "q_10"], ["\\sigma_f"], ["\\sigma_f"], ["open_valve"], []]


def test_a_new_event_that_looks_like_an_old_one_is_warned_of(editor):
    editor.document.apply("Add", editor.document.project.with_events([Event("σ_f")]))
    g.drag_transition(editor, "p", "p")
    g.type_text(editor, "\\sigma_f")
    assert editor.inline_editor.entry.hint.text() == "Looks like “σ_f”, but is a new event"
    g.press(editor, "Down", "Return")
    assert "\\sigma_f" not in editor.document.project.event_named
