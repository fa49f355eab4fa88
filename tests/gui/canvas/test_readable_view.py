"""A view opens with text that can be read, however large its diagram."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QInputDevice, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

from desgui.gui.canvas.ink import Text
from desgui.model import Event, EventKind, Plant, Project, State, Transition
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone
from tests.gui.canvas import gestures as g
from tests.layout.samples import figure_1, picture_of


def chain(size, name="s{}", **details):
    nodes = tuple(Node(str(i), name.format(i), position=(150 * i, 0), initial=not i, **details) for i in range(size))
    return Diagram("", nodes, tuple(Edge(str(i), str(i + 1), (Label("f", EventKind.FAULT),)) for i in range(size - 1)))


def least_text(view):
    inks = view.scene.inks_in(view.scene.bounds())
    return view.zoom * min(font.pixelSize() for ink in inks if isinstance(ink, Text) for *_, font in ink.pieces)


def in_sight(view, key):
    return view.visible_box().covers(view.scene.box_of(key))


@pytest.mark.parametrize("size", [2, 8, 40])
@pytest.mark.parametrize("details", [{}, {"name": "q_{}"}, {"alarm": ("σ_f",)}])
def test_no_text_is_below_nine_pixels(view, size, details):
    view.set_diagram(chain(size, **details))
    for change in (
        lambda: None,
        lambda: view.set_overlay(Overlay("", (NodeMark("0", Tone.FAULTY, "1"),))),
        lambda: view.resize(300, 200),
    ):
        change()
        assert least_text(view) >= 9 - 1e-9
        assert in_sight(view, "0")
        assert view.overview.isVisible() != view.shows_every_state()


def test_the_part_shown_is_the_callers_or_else_the_overlays(view):
    view.set_diagram(chain(60))
    view.set_overlay(Overlay("", tuple(NodeMark(key, Tone.FAULTY) for key in ("30", "33", "59"))))
    assert in_sight(view, "30") and in_sight(view, "33")
    view.fit_readably(["50"])
    view.resize(400, 300)
    assert in_sight(view, "50")
    view.keep_in_view("10")
    assert in_sight(view, "10") and view.fitted


def test_a_plant_that_is_too_large_opens_at_its_initial_state(open_editor):
    states = tuple(State(f"s{i}", initial=not i) for i in range(18))
    moves = tuple(Transition(f"s{i}", "a", f"s{i + 1}") for i in range(17))
    editor = open_editor(Project((Event("a"),), (Plant("P", states, moves),)))
    assert in_sight(editor, "s0") and not editor.shows_every_state()
    assert editor.fitted and least_text(editor) >= 9


def test_the_map_moves_the_view_and_goes_when_all_is_shown(view):
    view.set_diagram(chain(60))
    view.grab()
    g.click(view.overview, (view.overview.width() - 2, view.overview.height() // 2))
    assert in_sight(view, "59")
    g.press(view, "Ctrl+0")
    assert view.shows_every_state() and not view.overview.isVisible()


def test_the_legend_has_a_strip_of_its_own(view):
    view.set_diagram(chain(3))
    view.set_overlay(Overlay("Why", legend=(LegendEntry(Tone.FAULTY, "faulty"),)))
    assert view.legend.height <= 25
    assert view.to_widget(1j * view.visible_box().bottom).y() <= view.height() - view.legend.height + 1e-6
    view.pan_by(complex(100, view.height() - 10) - complex(*g.state_spot(view, "0")))
    g.click(view, g.state_spot(view, "0"))
    assert not view.selection()


def test_a_plant_that_was_edited_in_a_small_pane_refits_when_it_grows(open_editor):
    editor = open_editor(figure_1())
    whole = editor.zoom
    editor.resize(400, 250)
    g.click(editor, g.state_spot(editor, "0"))
    g.press(editor, "Ctrl+Shift+M")
    assert editor.zoom < whole
    editor.resize(800, 560)
    assert editor.zoom == pytest.approx(whole)


def test_moved_nodes_are_reported_and_can_be_put_back(view):
    moves = []
    view.nodes_moved.connect(lambda *both: moves.append(both))
    view.set_diagram(picture_of(figure_1()))
    x, y = g.state_spot(view, "5")
    g.drag(view, (x, y), (x, y + 100))
    ((before, after),) = moves
    assert after == {"5": view.scene.sheet.bodies["5"].node.position}
    view.place(before)
    assert (g.state_spot(view, "5"), len(moves)) == ((x, y), 1)


@pytest.mark.parametrize(
    ("name", "kind", "phase", "pans"),
    [
        ("pad", "TouchPad", "NoScrollPhase", True),
        ("SynPS/2 Synaptics TouchPad", "Mouse", "NoScrollPhase", True),
        ("pad", "Mouse", "ScrollUpdate", True),
        ("USB Optical Mouse", "Mouse", "NoScrollPhase", False),
    ],
)
def test_two_fingers_pan_also_without_a_scroll_phase(editor, name, kind, phase, pans):
    device = QPointingDevice(
        name,
        9,
        QInputDevice.DeviceType[kind],
        QPointingDevice.PointerType.Generic,
        QInputDevice.Capability.Scroll,
        1,
        3,
    )
    spot, source = QPointF(150, 200), Qt.MouseEventSource.MouseEventNotSynthesized
    event = QWheelEvent(
        spot,
        spot,
        QPoint(),
        QPoint(20, 60),
        Qt.MouseButton.NoButton,
        g.PLAIN,
        Qt.ScrollPhase[phase],
        False,
        source,
        device,
    )
    QApplication.sendEvent(editor, event)
    assert (editor.zoom == 1, g.state_spot(editor, "p")) == (pans, (160, 230) if pans else (150, 200))


def test_pygraphviz_is_not_loaded_before_qt_starts():
    """That crashes on X11. Loading it afterwards, as a small layout does, is safe."""
    script = "import sys, desgui.cli.outputs, desgui.gui.app; sys.exit('pygraphviz' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)
