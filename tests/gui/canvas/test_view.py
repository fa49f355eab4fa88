"""Moving about, read-only views and layout in the background."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QHelpEvent, QImage, QPainter, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from desgui.gui import theme
from desgui.gui.canvas.backdrop import Backdrop
from desgui.gui.canvas.culling import arrows_in
from desgui.layout import lay_out
from desgui.layout.geometry import Box
from desgui.model import EventKind, State, Transition, edits
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone
from desgui.model.project_edits import enter_transitions
from tests.gui.canvas import gestures as g
from tests.gui.canvas.samples import positions, steps, triangle
from tests.layout.samples import collisions, family, figure_1, picture_of, tangle


def shown(canvas):
    return {key: body.node.position for key, body in canvas.scene.sheet.bodies.items()}


def tree(size):
    nodes = tuple(Node(str(i), str(i), square=i % 2 == 0, initial=not i) for i in range(size))
    label = (Label("a", EventKind.OBSERVABLE),)
    return Diagram("Game", nodes, tuple(Edge(str((i - 1) // 3), str(i), label) for i in range(1, size)))


def test_the_wheel_zooms_at_the_pointer_and_fit_shows_everything(editor):
    g.turn_wheel(editor, (150, 200), 8)
    assert editor.zoom > 4
    assert g.state_spot(editor, "p") == (150, 200)
    g.press(editor, "Ctrl+0")
    visible = editor.visible_box()
    assert all(visible.holds(body.outline.centre) for body in editor.scene.sheet.bodies.values())
    g.press(editor, "Ctrl+1", "Ctrl+-")
    assert editor.zoom == pytest.approx(1 / 1.2)


def test_panning_by_middle_button_space_and_keys(editor):
    g.drag(editor, (150, 200), (180, 220), button=Qt.MouseButton.MiddleButton)
    QTest.keyPress(editor, Qt.Key.Key_Space)
    g.drag(editor, (180, 220), (200, 260))
    QTest.keyRelease(editor, Qt.Key.Key_Space)
    g.press(editor, "Right")
    assert (g.state_spot(editor, "p"), steps(editor)) == ((160, 260), [])


@pytest.mark.parametrize("ratio", [1, 1.25, 1.5, 2])
def test_a_backdrop_shows_the_picture_wherever_it_is_panned(qapp, ratio):
    rng, size, shift = random.Random(1), QSize(203, 121), QPoint()
    picture = QImage(rng.randbytes(3 * 1600 * 1600), 1600, 1600, QImage.Format.Format_RGB888)
    picture = picture.convertToFormat(QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(ratio)
    corner, backdrop, painted = QPoint(600, 600), Backdrop(size, ratio), []

    def paint_area(painter, area):
        painted.append(area)
        painter.drawImage(QPointF(shift - corner) / ratio, picture)

    for step in range(120):
        reach = 500 if step % 30 == 29 else 12
        goal = QPoint(*(max(-500, min(500, now + rng.randint(-reach, reach))) for now in shift.toTuple()))
        backdrop.scroll(*(goal - shift).toTuple())
        shift = goal
        frame = QImage(size * ratio, QImage.Format.Format_RGB32)
        frame.setDevicePixelRatio(ratio)
        with QPainter(frame) as painter:
            backdrop.draw(painter, paint_area)
        assert frame == picture.copy(QRect(corner - shift, frame.size()))
    assert len(painted) < 40


def test_fitting_a_very_tall_diagram_keeps_it_clear_of_the_legend(view):
    nodes = (Node("top", "top", position=(0, 0)), Node("foot", "foot", position=(0, 60_000)))
    view.set_diagram(Diagram("Tall", nodes, (Edge("top", "foot", (Label("f", EventKind.FAULT),)),)))
    g.press(view, "Ctrl+0")
    assert view.shows_every_state()
    assert g.state_spot(view, "foot")[1] < view.height() - view.legend.height - 8
    zoom = view.zoom
    g.turn_wheel(view, (100, 100), -1)
    assert view.zoom == zoom


def test_revealing_a_state_brings_it_out_from_under_the_legend(view):
    nodes = (Node("p", "p", position=(0, 0)), Node("q", "q", position=(200, 0)))
    view.set_diagram(Diagram("Pair", nodes, (Edge("p", "q", (Label("f", EventKind.FAULT),)),)))
    view.set_zoom(1)
    view.pan_by(complex(80, view.height() - 10) - complex(*g.state_spot(view, "p")))
    assert not view.visible_box().holds(0j)
    view.reveal("p")
    assert view.visible_box().covers(view.scene.box_of("p"))


def test_culling_misses_no_arrow(view):
    view.set_diagram(lay_out(picture_of(tangle(12, 3))))
    rng, arrows, bounds = random.Random(0), view.scene.sheet.arrows, view.scene.bounds()
    for _ in range(300):
        centre = complex(rng.uniform(bounds.left, bounds.right), rng.uniform(bounds.top, bounds.bottom))
        area = Box.around(centre, rng.uniform(1, 200), rng.uniform(1, 200))
        assert set(arrows_in(arrows, area)) >= {
            ends
            for ends, arrow in arrows.items()
            if area.meets(arrow.label) or any(area.crossed_by(*piece) for piece in pairwise(arrow.route.line))
        }


def test_a_pan_paints_what_a_full_repaint_would(editor):
    editor.pan_by(-300 - 250j)
    editor.grab()
    for _ in range(10):
        editor.pan_by(31 + 23j)
        panned = editor.grab().toImage()
    editor.redraw()
    whole = editor.grab().toImage()
    spots = [(x, y) for x in range(100, 480, 2) for y in range(100, 420, 2)]
    assert max(abs(panned.pixelColor(*s).lightness() - whole.pixelColor(*s).lightness()) for s in spots) < 60


def test_find_goes_to_the_best_match(editor):
    editor.pan_by(5000)
    g.press(editor, "Ctrl+F")
    g.type_text(editor, "x")
    assert editor.finder.tally.text() == "no match"
    g.press(editor, "Backspace")
    g.type_text(editor, "R\r")
    assert editor.selection() == {"r"}
    assert editor.visible_box().holds(300 + 400j)
    assert editor.hasFocus()


def test_the_canvas_follows_the_theme(editor, dark):
    dark()
    assert editor.grab().toImage().pixelColor(5, 5).name() == theme.DARK.canvas


def test_a_file_without_positions_opens_unmodified_and_the_first_edit_keeps_the_picture(open_editor):
    project = figure_1()
    editor = open_editor(project)
    seen = shown(editor)
    assert editor.document.project is project
    assert editor.document.undo_stack.count() == 0
    g.click(editor, g.state_spot(editor, "3"))
    g.press(editor, "Ctrl+Shift+M")
    assert positions(editor) == seen
    editor.document.undo_stack.undo()
    assert (editor.document.project, shown(editor)) == (project, seen)


def test_edits_made_in_a_table_keep_the_picture_too(open_editor):
    editor = open_editor(figure_1())
    seen = shown(editor)
    grown = edits.add_transitions(edits.add_states(editor.automaton, [State("new")]), [Transition("3", "a", "new")])
    editor.document.apply_automaton("Add", grown)
    editor.document.apply_automaton("Rename", edits.rename_state(grown, "1", "one"))
    seen["one"] = seen.pop("1")
    assert seen.items() < shown(editor).items()
    assert collisions(editor.scene.sheet) == []


def test_layout_runs_in_the_background_and_is_one_undo_step(open_editor, qtbot):
    editor = open_editor(tangle(30, 1))
    assert editor.laying_out
    assert editor.banner.isVisible()
    g.double_click(editor, (400, 300))
    g.wait_for_layout(qtbot, editor)
    seen = shown(editor)
    assert (len(seen), steps(editor), collisions(editor.scene.sheet)) == (30, [], [])
    g.click(editor, g.state_spot(editor, "s3"))
    g.press(editor, "Down", "Ctrl+L")
    g.wait_for_layout(qtbot, editor)
    assert (positions(editor), steps(editor)) == (seen, ["Nudge state s3", "Lay out automatically"])
    assert any(shape.via and shape.label for shape in editor.automaton.shapes)


def test_a_cancelled_layout_still_shows_every_state_and_an_edit_stops_the_next(open_editor):
    editor = open_editor(family("maze", 200))
    editor.reveal("n7")
    QTest.mouseClick(editor.banner.cancel_button, g.LEFT)
    assert len(set(shown(editor).values())) == len(editor.automaton.states)
    assert editor.selection() == {"n7"}
    g.press(editor, "Ctrl+L", "Down")
    assert not editor.laying_out
    assert "layout was stopped" in editor.messages[0]


def test_a_view_reports_clicks_and_cannot_edit(view):
    diagram, clicks = picture_of(triangle()), []
    view.set_diagram(diagram)
    view.node_clicked.connect(clicks.append)
    view.edge_clicked.connect(lambda *ends: clicks.append(ends))
    g.click(view, g.state_spot(view, "p"))
    g.click(view, g.line_spot(view, "q", "r"))
    g.click_arrow(view, "q", "q")
    g.drag(view, g.state_spot(view, "p"), (50, 50))
    g.press(view, "Del")
    assert clicks == ["p", ("q", "r"), ("q", "q")]
    assert view.diagram() is diagram


def test_a_growing_diagram_keeps_view_positions_and_selection(view):
    view.set_diagram(tree(1))
    g.click(view, g.state_spot(view, "0"))
    for size in (4, 7, 13, 40):
        seen, spot = shown(view), g.state_spot(view, "0")
        view.set_diagram(tree(size))
        assert seen.items() < shown(view).items()
        assert (g.state_spot(view, "0"), view.selection(), view.laying_out) == (spot, {"0"}, False)
    assert collisions(view.scene.sheet) == []


def test_a_different_diagram_starts_afresh_and_can_be_tidied_by_hand(view):
    view.set_diagram(tree(6))
    view.select(["0"])
    view.set_diagram(picture_of(figure_1()))
    assert not view.selection()
    x, y = g.state_spot(view, "5")
    g.drag(view, (x, y), (x + 100, y), modifiers=g.ALT)
    assert g.state_spot(view, "5") == (x + 100, y)
    assert {node.key: node.position for node in view.diagram().nodes} == shown(view)


def test_a_tooltip_is_plain_text(view):
    view.set_diagram(replace(tree(0), nodes=(Node("k", "n", position=(0, 0), tooltip="<b>x</b> & y"),)))
    position = QPoint(*g.state_spot(view, "k"))
    QApplication.sendEvent(view, QHelpEvent(QEvent.Type.ToolTip, position, view.mapToGlobal(position)))
    text = QTextDocument()
    text.setHtml(QToolTip.text())
    assert text.toPlainText() == "<b>x</b> & y"
    assert view.hit_at(QPointF(position)).element == "k"
    QToolTip.hideText()


def test_losing_room_keeps_the_drawing_in_view_and_never_zooms_in(editor):
    editor.resize(800, 540)
    assert (editor.zoom, editor.to_scene(QPointF())) == (1, 0)
    editor.resize(300, 540)
    assert editor.shows_every_state() and editor.zoom < 1
    editor.resize(1400, 1000)
    assert editor.zoom == 1


def test_a_state_that_is_typed_in_elsewhere_comes_into_view(blank):
    g.draw_state(blank, (760, 300))
    typed = [Transition("0", "a", "1"), Transition("1", "a", "2")]
    blank.document.apply("Type", enter_transitions(blank.document.project, blank.automaton, typed))
    assert len(blank.scene.sheet.bodies) == 3
    assert blank.shows_every_state()


def test_a_growing_legend_does_not_cover_a_drawing_that_was_edited(blank):
    g.draw_state(blank, (60, 530))
    blank.set_overlay(Overlay("Why", (NodeMark("0", Tone.FAULTY),), legend=(LegendEntry(Tone.FAULTY, "faulty"),)))
    assert g.state_spot(blank, "0")[1] < blank.height() - blank.legend.height - 20
