"""Making states and transitions, and typing their names."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desgui.gui.canvas.gestures import hints
from desgui.gui.canvas.inline_editing.event_text import events_of, text_of
from desgui.gui.canvas.scene import Part
from desgui.model import Plant, Project
from tests.gui.canvas import gestures as g
from tests.gui.canvas.samples import kinds, positions, steps, triangle
from tests.layout.samples import collisions, figure_1


def events_between(editor, source, target):
    return [event for s, event, t in editor.automaton.transitions if (s, t) == (source, target)]


def test_figure_1_drawn_by_hand_is_the_papers(blank):
    g.draw_figure_1(blank)
    paper = figure_1()
    assert blank.automaton.transitions == paper.plants[0].transitions
    assert kinds(blank) == {event.name: event.kind for event in paper.events}
    assert [state.name for state in blank.automaton.states if state.initial] == ["0"]
    assert len(steps(blank)) == 8
    assert collisions(blank.scene.sheet) == []


def test_the_canvas_says_how_to_begin_until_there_is_a_transition(blank):
    assert "Double-click" in hints.advice_for(blank.automaton)
    image = blank.grab().toImage()
    assert len({image.pixel(x, y) for x in range(200, 600) for y in range(260, 280, 3)}) > 1
    g.draw_state(blank, (100, 100))
    assert "rim" in hints.advice_for(blank.automaton)
    g.draw_transition(blank, "0", "0", "a")
    assert hints.advice_for(blank.automaton) == ""


def test_a_state_appears_where_one_double_clicks_and_the_view_stays(blank):
    g.draw_state(blank, (102, 98))
    g.draw_state(blank, (303, 106))
    assert positions(blank) == {"0": (100, 100), "1": (300, 100)}
    assert g.state_spot(blank, "1") == (300, 100)
    assert steps(blank) == ["Add state 0", "Add state 1"]


def test_hovering_tells_the_rim_from_the_middle(editor):
    g.hover(editor, g.state_spot(editor, "p"))
    assert (editor.hover.part, editor.cursor().shape()) == (Part.STATE, Qt.CursorShape.SizeAllCursor)
    over_middle = editor.grab().toImage()
    g.hover(editor, g.rim_spot(editor, "p", 1j))
    assert (editor.hover.part, editor.cursor().shape()) == (Part.RIM, Qt.CursorShape.CrossCursor)
    assert editor.grab().toImage() != over_middle


def test_commas_make_several_transitions_on_one_arrow(editor):
    g.draw_transition(editor, "r", "p", "a, b,c, a")
    assert events_between(editor, "r", "p") == ["a", "b", "c"]
    assert [word.text for word in editor.scene.sheet.arrows["r", "p"].caption.words] == ["a,", "b,", "c"]
    assert steps(editor) == ["Add transition"]


def test_drawing_over_an_arrow_adds_to_it(editor):
    g.draw_transition(editor, "p", "q", "b")
    assert events_between(editor, "p", "q") == ["a", "b"]


def test_a_drag_to_empty_canvas_is_one_step(editor):
    name = g.draw_transition(editor, "q", (600, 203), "go")
    assert positions(editor)[name] == (600, 200)
    editor.document.undo_stack.undo()
    assert editor.document.project == triangle()


@pytest.mark.parametrize("typed", ["", "eps", "ε"])
def test_ways_to_type_epsilon(editor, typed):
    g.draw_transition(editor, "r", "r", typed)
    assert events_between(editor, "r", "r") == [None]
    assert list(kinds(editor)) == ["a", "b", "u", "f"]


def test_tab_sets_the_kind_of_each_name(editor):
    g.drag_transition(editor, "r", "p")
    g.type_text(editor, "x\t, y, z\t\t")
    g.press(editor, "Return")
    assert [kinds(editor)[name] for name in "xyz"] == ["unobservable", "observable", "fault"]


def test_one_click_sets_the_kind_even_before_the_name(editor):
    g.drag_transition(editor, "r", "p")
    QTest.mouseClick(editor.inline_editor.entry.kind_buttons["fault"], g.LEFT)
    g.type_events(editor, "burn")
    assert (kinds(editor)["burn"], kinds(editor)["b"]) == ("fault", "observable")


def test_the_epsilon_button_finishes_the_arrow(editor):
    g.drag_transition(editor, "r", "p")
    QTest.mouseClick(editor.inline_editor.entry.epsilon_button, g.LEFT)
    assert events_between(editor, "r", "p") == [None]
    assert editor.inline_editor.entry is None


def test_completion_is_offered_but_never_forced(editor):
    g.draw_transition(editor, "r", "r", "open_valve")
    g.drag_transition(editor, "r", "p")
    g.type_text(editor, "op")
    g.press(editor, "Down")
    g.type_text(editor, ", va")
    assert editor.inline_editor.entry.suggestions.count() == 0, "what is on the arrow already is not offered again"
    g.press(editor, "Return")
    g.draw_transition(editor, "r", "q", "op")
    assert (events_between(editor, "r", "p"), events_between(editor, "r", "q")) == (["open_valve", "va"], ["op"])


def test_a_suggestion_can_be_clicked(editor):
    g.drag_transition(editor, "r", "p")
    suggestions = editor.inline_editor.entry.suggestions
    QTest.mouseClick(suggestions.viewport(), g.LEFT, pos=suggestions.visualItemRect(suggestions.item(1)).center())
    g.press(editor, "Return")
    assert events_between(editor, "r", "p") == ["b"]


def test_escape_leaves_no_trace_of_typing_or_of_a_drag(editor):
    before = editor.diagram()
    g.drag_transition(editor, "q", (600, 300))
    g.type_text(editor, "x")
    g.press(editor, "Esc")
    assert editor.hasFocus()
    g.drag(editor, (150, 200), (150, 300), release=False)
    g.press(editor, "Esc")
    QTest.mouseRelease(editor, g.LEFT)
    assert editor.scene.sheet.diagram == before
    assert editor.scene.sheet.bodies["p"].outline.centre == 150 + 200j
    assert steps(editor) == []


def test_clicking_away_commits_text_and_drops_an_untyped_arrow(editor):
    g.drag_transition(editor, "r", "p")
    g.type_text(editor, "x")
    g.click(editor, (700, 50))
    g.drag_transition(editor, "r", (600, 400))
    g.click(editor, (700, 50))
    assert events_between(editor, "r", "p") == ["x"]
    assert list(editor.scene.sheet.bodies) == ["p", "q", "r"]


def test_a_command_or_a_save_keeps_what_is_being_typed(editor):
    g.drag_transition(editor, "r", (600, 400))
    g.type_text(editor, "x")
    editor.commands["select_all"].trigger()
    assert events_between(editor, "r", "s") == ["x"]
    g.drag_transition(editor, "r", "p")
    g.type_text(editor, "y")
    g.press(editor, "Ctrl+S")
    assert events_between(editor, "r", "p") == ["y"]


def test_a_change_from_elsewhere_closes_the_entry(editor):
    name = g.draw_state(editor, (600, 400))
    g.drag_transition(editor, name, "p")
    editor.document.undo_stack.undo()
    assert editor.inline_editor.entry is None
    assert editor.document.project == triangle()


def test_renaming_a_state_by_double_click_f2_or_just_typing(editor):
    g.double_click(editor, g.state_spot(editor, "q"))
    g.type_text(editor, "a much longer name\r")
    assert editor.scene.sheet.bodies["a much longer name"].box.width > 120
    g.press(editor, "F2")
    g.type_text(editor, "<b>\r")
    assert events_between(editor, "p", "<b>") == ["a"]
    g.type_text(editor, "idle \r")
    assert list(positions(editor)) == ["p", "idle", "r"]


def test_a_taken_name_is_refused_in_place(editor):
    g.double_click(editor, g.state_spot(editor, "q"))
    g.type_text(editor, "p\r")
    assert "already has a state “p”" in editor.inline_editor.entry.complaint.text()
    g.click(editor, (700, 50))
    assert editor.inline_editor.entry is None
    assert "already has a state “p”" in editor.messages[0]
    assert steps(editor) == []


def test_retyping_a_label_changes_that_arrow_only_and_drops_a_typo(editor):
    g.draw_transition(editor, "r", "p", "tpyo")
    for ends in (("r", "p"), ("p", "q")):
        g.double_click(editor, g.label_spot(editor, *ends))
        g.type_events(editor, "typo")
    assert events_between(editor, "q", "q") == ["a"]
    assert list(kinds(editor)) == ["a", "b", "u", "f", "typo"]


def test_opening_and_closing_a_label_is_no_edit(editor):
    g.double_click(editor, g.label_spot(editor, "p", "q"))
    g.press(editor, "Return")
    assert steps(editor) == []


def test_renaming_an_event_renames_it_everywhere(editor):
    g.click_arrow(editor, "p", "q")
    g.press(editor, "Shift+F2")
    g.type_text(editor, "start\r")
    assert events_between(editor, "q", "q") == ["start"]
    g.choose(g.open_menu(editor, g.label_spot(editor, "q", "q")), "Event “start”", "Rename Everywhere")
    g.type_text(editor, "go\r")
    assert events_between(editor, "p", "q") == ["go"]


def test_context_menus(editor):
    g.choose(g.open_menu(editor, (600, 400)), "Add State")
    assert positions(editor)["s"] == (600, 400)
    g.choose(g.open_menu(editor, (300, 400)), "Marked State")
    g.choose(g.open_menu(editor, (300, 400)), "Initial State")
    g.choose(g.open_menu(editor, g.line_spot(editor, "q", "r")), "Event “b”", "Fault")
    g.choose(g.open_menu(editor, g.line_spot(editor, "q", "r")), "Reverse Arrow")
    g.choose(g.open_menu(editor, (150, 200)), "Add Loop")
    g.type_events(editor, "u")
    state = editor.automaton.state_named["r"]
    assert (state.marked, state.initial, kinds(editor)["b"]) == (True, True, "fault")
    assert (events_between(editor, "r", "q"), events_between(editor, "p", "p")) == (["b"], ["u"])


def test_insert_adds_states_clear_of_each_other(blank):
    g.press(blank, "Ins", "Ins", "Ins")
    assert len(blank.automaton.states) == 3
    assert collisions(blank.scene.sheet) == []


def test_a_canvas_whose_automaton_is_gone_is_inert_until_it_returns(editor):
    editor.document.apply("Replace", Project(plants=(Plant("Other"),)))
    g.double_click(editor, (600, 400))
    g.press(editor, "Ins")
    assert (steps(editor), editor.scene.sheet.bodies) == (["Replace"], {})
    editor.document.undo_stack.undo()
    assert list(editor.scene.sheet.bodies) == ["p", "q", "r"]


def test_any_event_name_survives_being_shown_for_editing():
    names = ["a,b", '"x"', 'say "hi", twice', " padded ", "ε", "eps", None, "<b>", "\\N"]
    assert events_of(text_of(names), names) == names
