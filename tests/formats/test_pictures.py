"""DOT pictures, checked by the program that will read them."""

from xml.etree import ElementTree

import pygraphviz

from desgui.formats import read_files
from desgui.formats.dot.writer import to_dot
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


def test_pictures_of_an_observer_show_sensors_and_alarms():
    diagram = diagram_of(PROJECT, PROJECT.observers[0])
    assert r"2\n{}\nalarm: Stuck" in to_dot(diagram)


def test_graphviz_prints_names_as_they_are():
    svg = pygraphviz.AGraph(string=to_dot(AWKWARD, OVERLAY)).draw(format="svg", prog="dot")
    printed = {element.text.strip() for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}
    assert printed >= {*NAMES, "<i>50% & more", "faulty \\N #1"}


def test_dot_tells_kinds_by_line_style():
    graph = pygraphviz.AGraph(string=to_dot(diagram_of(PROJECT, PROJECT.plants[0])))
    styles = {edge.attr["label"]: edge.attr["style"] for edge in graph.edges()}
    assert (styles["open"], styles["ε"], styles["jam"]) == ("", "dashed", "dotted,bold")


def test_the_legend_can_be_left_out():
    assert "more" in to_dot(AWKWARD, OVERLAY)
    assert "more" not in to_dot(AWKWARD, OVERLAY, legend=False)
