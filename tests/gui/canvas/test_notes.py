from desgui.formats.native.project_file import dumps, loads
from desgui.gui.pictures.diagram_picture import svg_text
from desgui.model import TextNote
from tests.gui.canvas import gestures as g
from tests.gui.canvas.samples import positions, steps


def add_note(editor, spot, *lines):
    g.hover(editor, (1, 1))
    g.hover(editor, spot)
    g.press(editor, "Ctrl+Shift+T")
    for i, line in enumerate(lines):
        g.type_text(editor, line)
        g.press(editor, "Return" if i == len(lines) - 1 else "Shift+Return")


def test_a_note_is_placed_moved_edited_and_deleted(editor):
    add_note(editor, (600, 400), "stuck", "for good")
    assert editor.automaton.text_notes == (TextNote("stuck\nfor good", (600, 400)),)
    g.drag(editor, (600, 400), (600, 100))
    g.press(editor, "Left")
    g.double_click(editor, (590, 100))
    g.type_text(editor, "loose\r")
    assert editor.automaton.text_notes == (TextNote("loose", (590, 100)),)
    g.press(editor, "Del")
    assert editor.automaton.text_notes == ()
    assert steps(editor) == ["Add note", "Move note", "Nudge note", "Edit note", "Delete note"]


def test_an_empty_note_is_none(editor):
    g.choose(g.open_menu(editor, (600, 400)), "Add Note")
    g.type_text(editor, " \r")
    assert steps(editor) == []
    g.activate(editor)
    add_note(editor, (600, 400), "x")
    g.press(editor, "F2", "Backspace", "Return")
    assert editor.automaton.text_notes == ()


def test_notes_are_copied_only_when_selected_and_move_with_the_selection(editor):
    add_note(editor, (600, 400), "one")
    g.press(editor, "Ctrl+C")
    g.hover(editor, (650, 100))
    g.press(editor, "Ctrl+V")
    assert editor.automaton.text_notes[1:] == (TextNote("one", (650, 100)),)
    g.drag(editor, (250, 350), (700, 450))
    g.drag(editor, (300, 400), (300, 450))
    assert (positions(editor)["r"], editor.automaton.text_notes[0].position) == ((300, 450), (600, 450))
    g.click(editor, (150, 200))
    g.press(editor, "Ctrl+D")
    assert (len(editor.automaton.states), len(editor.automaton.text_notes)) == (4, 2)


def test_notes_are_saved_exported_wrapped_and_kept_clear_by_a_layout(editor):
    add_note(editor, (600, 400), "word " * 12 + "end")
    assert loads(dumps(editor.document.project)) == editor.document.project
    assert "end</text>" in svg_text(editor.diagram())
    g.press(editor, "Ctrl+L")
    sheet = editor.scene.sheet
    assert len(sheet.notes[0].words) > 1
    assert sheet.notes[0].box.top > max(body.box.bottom for body in sheet.bodies.values())
