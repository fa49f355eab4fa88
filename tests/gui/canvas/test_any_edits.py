"""Any sequence of gestures undoes to the start, redoes to the end and survives saving, with the scene in step."""

import random

import pytest

from desgui.formats.native.project_file import dumps, loads
from desgui.gui.canvas.ink import Text
from desgui.layout.sheet import Sheet
from desgui.model.diagram import diagram_of
from tests.gui.canvas import gestures as g
from tests.layout.samples import figure_1

NAMES = ["a", "b", "f", "new", "a, b", "", "<b>", "\\N", '"x,y"', "0", "é"]
SHORTCUTS = ["Del", "Ctrl+D", "Ctrl+C", "Ctrl+X", "Ctrl+V", "Right", "Ctrl+Shift+I", "Ctrl+Shift+M", "Ins", "Esc"]


def random_gesture(editor, rng):
    sheet = editor.scene.sheet
    states, arrows = list(sheet.bodies), list(sheet.arrows)
    spot = rng.randrange(20, 780), rng.randrange(20, 540)
    if not states:
        g.double_click(editor, spot)
        return
    state, other = rng.choice(states), rng.choice(states)
    gestures = [
        lambda: g.double_click(editor, spot),
        lambda: g.drag_transition(editor, state, other),
        lambda: g.drag_transition(editor, state, spot),
        lambda: g.drag(editor, g.state_spot(editor, state), spot),
        lambda: g.double_click(editor, g.state_spot(editor, state)),
        lambda: (editor.select([state]), g.press(editor, rng.choice(SHORTCUTS))),
        lambda: (editor.select([state, other]), g.press(editor, rng.choice(SHORTCUTS))),
        lambda: g.drag(editor, (1, 1), spot),
        lambda: editor.commands[rng.choice(["align_row", "distribute_column", "reverse", "reset_shape"])].trigger(),
        lambda: len(states) <= 12 and g.press(editor, "Ctrl+L"),
    ]
    if chips := sheet.bodies[state].node.watch:
        gestures.append(lambda: g.toggle_chip(editor, state, rng.choice(chips)))
    if arrows:
        ends = rng.choice(arrows)
        gestures += [
            lambda: g.drag(editor, g.line_spot(editor, *ends), spot),
            lambda: g.drag(editor, g.label_spot(editor, *ends), spot),
            lambda: g.double_click(editor, g.label_spot(editor, *ends)),
            lambda: (editor.select([ends]), g.press(editor, rng.choice(["Del", "Shift+F2"]))),
            lambda: (
                editor.select([ends]),
                g.drag(editor, g.line_spot(editor, *ends, rng.choice([0, 1])), g.state_spot(editor, other)),
            ),
        ]
    rng.choice(gestures)()
    if editor.inline_editor.entry:
        g.type_text(editor, rng.choice(NAMES))
        g.press(editor, *rng.choice([["Return"], ["Return"], ["Tab", "Return"], ["Esc"]]))
    if editor.inline_editor.entry or editor.laying_out:
        g.press(editor, "Esc")


def assert_scene_matches(editor):
    project, automaton, sheet = editor.document.project, editor.automaton, editor.scene.sheet
    assert list(sheet.bodies) == [state.name for state in automaton.states]
    assert all(s.position in (None, sheet.bodies[s.name].node.position) for s in automaton.states)
    drawn = [(s, label.event, t) for (s, t), arrow in sheet.arrows.items() for label in arrow.edge.labels]
    assert sorted(drawn, key=repr) == sorted(map(tuple, automaton.transitions), key=repr)
    assert automaton.used_events <= project.event_named.keys()
    fresh = Sheet(editor.scene.fonts.measure)
    fresh.arrange(diagram_of(project, editor.edits.drawn()))
    assert (sheet.bodies, sheet.arrows, sheet.entries) == (fresh.bodies, fresh.arrows, fresh.entries)
    for key, body in sheet.bodies.items():
        name = next(ink for ink in editor.scene.inks_of([key]) if isinstance(ink, Text))
        assert (name.text, body.box.holds(name.baseline)) == (key, True)
    assert all(element in editor.scene for element in editor.selection())


@pytest.mark.parametrize("seed", range(6))
def test_any_sequence_of_gestures(open_editor, seed):
    rng, start = random.Random(seed), figure_1()
    editor = open_editor(start, start.automata[seed % 2])
    stack, history = editor.document.undo_stack, {0: start}
    for _ in range(50):
        before = stack.index()
        random_gesture(editor, rng)
        if stack.index() > before + 1:  # Only a double-click that lands on a chip is two steps: on, and off again.
            assert [stack.text(i).split()[0] for i in range(before, stack.index())] == ["Switch", "Switch"]
        history[stack.index()] = editor.document.project
        assert_scene_matches(editor)
    count, end = stack.index(), editor.document.project
    assert count >= 10
    assert all(stack.text(i) for i in range(count))
    for index in (*range(count - 1, -1, -1), *range(1, count + 1)):
        stack.setIndex(index)
        assert index not in history or editor.document.project == history[index]
        assert_scene_matches(editor)
    reopened = loads(dumps(end))
    assert reopened == end
    assert open_editor(reopened, reopened.automata[seed % 2]).scene.sheet.arrows == editor.scene.sheet.arrows
