"""TikZ and DOT, checked by the programs that will read them."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pygraphviz
import pytest

from desgui.formats import read_files
from desgui.formats.dot.writer import to_dot
from desgui.formats.tikz import to_tikz
from desgui.formats.tikz.text import to_latex
from desgui.model import EventKind
from desgui.model.diagram import Diagram, Edge, Label, Node, diagram_of
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone
from tests.formats.helper import EVERY_KEY
from tests.formats.strategies import AWKWARD_NAMES

PROJECT = read_files([EVERY_KEY]).project
NAMES = [name for name in AWKWARD_NAMES if "  " not in name] + ["$x^2$", "~ß--`", "[1]", "\\input{x}"]
AWKWARD = Diagram(
    'a "title"\\',
    tuple(Node(name, name, initial=True, watch=(name,), alarm=(name,)) for name in NAMES),
    tuple(Edge(name, NAMES[0], (Label(name, EventKind.FAULT),)) for name in NAMES),
)
OVERLAY = Overlay(
    "<i>50% & more",
    tuple(NodeMark(NAMES[0], tone, "#1") for tone in Tone),
    tuple(EdgeMark(name, NAMES[0], tone, "<2>", repeating=True) for name, tone in zip(NAMES, Tone, strict=False)),
    tuple(LegendEntry(tone, f"{tone} \\N #1") for tone in Tone),
)


def test_tikz_follows_positions_shapes_and_kinds():
    text = to_tikz(diagram_of(PROJECT, PROJECT.plants[0]))
    (idle_x, idle_y), (busy_x, busy_y), _ = (map(float, at) for at in re.findall(r"\(s\d\) at \((.*?), (.*?)\)", text))
    assert (busy_x - idle_x) / (idle_y - busy_y) == pytest.approx(150 / 20.5, rel=0.05)
    assert re.search(r"\\node\[state, initial \w+, accepting\] \(s0\)", text)
    assert r"\draw[observable] (s0) .. controls" in text
    assert r"\draw[fault] (s1) -- (s2);" in text
    assert r"\draw[unobservable] (s0) .. controls" in text
    assert r"\documentclass" not in text


def test_pictures_of_an_observer_show_sensors_and_alarms():
    diagram = diagram_of(PROJECT, PROJECT.observers[0])
    assert r"$\lbrace$close, open$\rbrace$" in to_tikz(diagram)
    assert "alarm Stuck" in to_tikz(diagram)
    assert r"2\n{}\nalarm: Stuck" in to_dot(diagram)


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and Poppler")
def test_tikz_compiles_and_names_stay_text(tmp_path):
    far = Diagram("", (Node("a", "a", position=(0, 0)), Node("b", "b", position=(9e6, 9e6))), (Edge("a", "b", ()),))
    others = "".join(to_tikz(diagram) for diagram in (diagram_of(PROJECT, PROJECT.plants[0]), Diagram("", (), ()), far))
    document = to_tikz(AWKWARD, OVERLAY, standalone=True).replace(r"\end{document}", others + r"\end{document}")
    assert re.findall(r"\\use\w+\{(.*?)\}", re.sub("(?m)^%.*", "", document)) == ["automata"]
    (tmp_path / "p.tex").write_text(document, encoding="utf-8")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "p.tex"], cwd=tmp_path, capture_output=True
    )
    assert run.returncode == 0, run.stdout[-800:]
    printed = subprocess.run(["pdftotext", "p.pdf", "-"], cwd=tmp_path, capture_output=True).stdout.decode()
    for text in ("<b>", '"x"', "\\N", "=1+1", "\\input{x}", "<i>50%"):
        assert text in printed


def test_graphviz_prints_names_as_they_are():
    svg = pygraphviz.AGraph(string=to_dot(AWKWARD, OVERLAY)).draw(format="svg", prog="dot")
    printed = {element.text.strip() for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}
    assert printed >= {*NAMES, "<i>50% & more", "faulty \\N #1"}


def test_dot_tells_kinds_by_line_style():
    graph = pygraphviz.AGraph(string=to_dot(diagram_of(PROJECT, PROJECT.plants[0])))
    styles = {edge.attr["label"]: edge.attr["style"] for edge in graph.edges()}
    assert (styles["open"], styles["ε"], styles["jam"]) == ("", "dashed", "dotted,bold")


def test_the_legend_can_be_left_out():
    for write in (to_tikz, to_dot):
        assert "more" in write(AWKWARD, OVERLAY)
        assert "more" not in write(AWKWARD, OVERLAY, legend=False)


def test_pdflatex_can_print_the_signs_of_witnesses_and_twin_plants():
    assert to_latex("1′") == "1$'$"
    assert "desguichar" not in to_latex("×ε“”…′→∅≈⊗")
