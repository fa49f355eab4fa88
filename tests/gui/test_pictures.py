import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage, qGray
from PySide6.QtSvg import QSvgRenderer

from desgui.gui import theme
from desgui.gui.canvas import DiagramView
from desgui.gui.pictures import diagram_picture
from desgui.layout.picture_style import PictureStyle
from desgui.model import EventKind, FormatError
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone
from tests.layout.samples import figure_1, picture_of

pytestmark = pytest.mark.usefixtures("qapp")

DIAGRAM = picture_of(figure_1())
OVERLAY = Overlay("Witness", (), (EdgeMark("0", "1", Tone.FAULTY, "step 1"),), (LegendEntry(Tone.FAULTY, "the run"),))


def texts_in(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def save(diagram, overlay, path, **options):
    style = PictureStyle(**options)
    diagram_picture.figure_of([(diagram, overlay)], style).save(path, style)


def png(tmp_path, diagram=DIAGRAM, **options):
    save(diagram, None, tmp_path / "picture.PNG", **options)
    return QImage(str(tmp_path / "picture.PNG"))


def inked(image):
    return [(x, y) for x in range(image.width()) for y in range(image.height()) if qGray(image.pixel(x, y)) < 190]


def test_overlay_and_legend_are_each_optional():
    everything = set(texts_in(diagram_picture.svg_text(DIAGRAM, OVERLAY)))
    assert everything - set(texts_in(diagram_picture.svg_text(DIAGRAM))) == {"step 1", "Witness", "the run"}
    bare = set(texts_in(diagram_picture.svg_text(DIAGRAM, OVERLAY, legend=False)))
    assert bare == {*"012345abfε", "step 1"}


def test_a_png_is_scaled_cropped_and_light_in_the_dark_theme(tmp_path):
    light, before = png(tmp_path, scale=1), theme.mode()
    theme.apply(theme.Mode.DARK)
    try:
        assert png(tmp_path, scale=1) == light
    finally:
        theme.apply(before)
    assert png(tmp_path, scale=3).size() == light.size() * 3
    assert light.pixelColor(0, 0).name() == "#ffffff"
    bare = png(tmp_path, scale=1, legend=False)
    xs, ys = zip(*inked(bare), strict=True)
    assert all(2 < gap < 16 for gap in (min(xs), min(ys), bare.width() - max(xs), bare.height() - max(ys)))


def test_a_png_is_what_the_canvas_shows(tmp_path, qtbot, jobs):
    view = DiagramView(jobs)
    qtbot.addWidget(view)
    view.resize(700, 400)
    view.set_legend_visible(False)
    view.set_diagram(DIAGRAM)
    view.scene.set_colours(theme.LIGHT)
    view.show()
    view.set_zoom(1)
    shots = []
    for image in (view.grab().toImage(), png(tmp_path, view.diagram(), scale=1, legend=False)):
        points = inked(image)
        left, top = map(min, zip(*points, strict=True))
        shots.append({(x - left, y - top) for x, y in points})
    near = [(dx, dy) for dx in range(-2, 3) for dy in range(-2, 3)]
    for first, second in (shots, shots[::-1]):
        assert all(any((x + dx, y + dy) in second for dx, dy in near) for x, y in first)


@pytest.mark.parametrize("name", ["<b>", "\\N", "ab_1%", '"x"', "=1+1", "&amp;", "a & b", "]]>", 'font-family="x"'])
def test_names_stay_text(name):
    node = Node(name, name, watch=(name,), alarm=(name,))
    diagram = Diagram(name, (node,), (Edge(name, name, (Label(name, EventKind.FAULT),)),))
    overlay = Overlay(name, (NodeMark(name, Tone.COST, name),), (), (LegendEntry(Tone.COST, name),))
    svg = diagram_picture.svg_text(diagram, overlay)
    assert texts_in(svg).count(name) == 7
    assert QSvgRenderer(svg.encode()).isValid()


def test_control_characters_do_not_break_the_svg():
    assert texts_in(diagram_picture.svg_text(Diagram("\x01", (Node("k", "a\x00b"),), ()))) == ["a b"]


def test_a_pdf_is_one_cropped_page_of_vectors(tmp_path):
    save(DIAGRAM, None, tmp_path / "picture.pdf")
    data = (tmp_path / "picture.pdf").read_bytes()
    (box,) = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", data)
    size = png(tmp_path, scale=1).size()
    assert [float(side) for side in box] == pytest.approx([0.75 * size.width(), 0.75 * size.height()], abs=1)
    assert b"/Subtype /Image" not in data


@pytest.mark.parametrize(
    ("suffix", "part"), [(".tex", "\\documentclass"), (".tikz", "tikzpicture"), (".dot", "digraph")]
)
def test_source_formats(tmp_path, suffix, part):
    save(DIAGRAM, OVERLAY, tmp_path / f"picture{suffix}")
    assert part in (tmp_path / f"picture{suffix}").read_text(encoding="utf-8")


def test_the_clipboard_gets_an_image_and_svg(qapp):
    diagram_picture.figure_of([(DIAGRAM, OVERLAY)], PictureStyle()).copy(PictureStyle())
    assert qapp.clipboard().image().width() > 600
    assert "step 1" in texts_in(qapp.clipboard().mimeData().data("image/svg+xml").data())


@pytest.mark.parametrize(
    ("name", "scale", "cause"),
    [("x.bmp", 1, "must end in"), ("x.png", 500, "too large"), ("x.png", 0, "more than 0"), ("no/x.svg", 1, "x.svg")],
)
def test_bad_requests_get_a_message_and_write_nothing(tmp_path, name, scale, cause):
    with pytest.raises(FormatError, match=cause):
        save(DIAGRAM, None, tmp_path / name, scale=scale)
    assert list(tmp_path.iterdir()) == []


def test_an_empty_diagram_gives_a_blank_picture():
    assert texts_in(diagram_picture.svg_text(replace(DIAGRAM, nodes=(), edges=()))) == []


def test_it_needs_no_display_and_exits_cleanly(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    script = (
        "import sys; from desgui.gui.pictures.diagram_picture import *; from tests.layout.samples import *;"
        "figure_of([(picture_of(figure_1()), None)], PictureStyle()).save(sys.argv[1], PictureStyle());"
        "figure_of([(picture_of(figure_1()), None)], PictureStyle()).copy(PictureStyle())"
    )
    command = [sys.executable, "-c", script, str(tmp_path / "x.png")]
    subprocess.run(command, env=environment, cwd=Path(__file__).parents[2], check=True, timeout=120)
    assert QImage(str(tmp_path / "x.png")).width() > 600
