"""GraphML, with plain attributes as networkx and Gephi write them, or with yEd's labels and geometry."""

from collections.abc import Iterator
from io import BytesIO

from desgui.formats.common.builder import Builder
from desgui.formats.common.drawings import DASHED_EDGES, legend_members
from desgui.formats.common.fitting import EVENT_ATTRIBUTES, note_losses, with_fitting_names
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element
from desgui.formats.graphs import Values, add_graph, to_networkx
from desgui.model import Project


def read(source: Source, root: Element) -> Contents:
    builder = Builder(source)
    keys = _Keys(root)
    for graph in root.all("graph") or root.fail("The file holds no <graph>."):
        members = _without_legends(source, list(_members(graph)), graph, keys)
        for element in members:
            if element.tag == "hyperedge":
                element.fail("The graph has hyperedges, so it is no automaton.")
            if element.tag == "edge" and not element.flag("directed", graph.get("edgedefault") != "undirected"):
                element.fail("The graph has undirected edges, so it is no automaton.")
        nodes = ((node.require("id"), keys.values(node), node.line) for node in members if node.tag == "node")
        edges = (arrow for edge in members if edge.tag == "edge" for arrow in _arrows(edge, keys.values(edge)))
        add_graph(builder, keys.values(graph), nodes, edges)
    if any(each.tag == "LineStyle" and each.get("type") not in ("", "line") for each in root.descendants()):
        source.note(DASHED_EDGES)
    return builder.contents()


def write(project: Project, notes: list[str]) -> bytes:
    import networkx

    note_losses(project, notes, holds=(*EVENT_ATTRIBUTES, "positions", "notes on the canvas"))
    project = with_fitting_names(project, notes)
    stream = BytesIO()
    networkx.write_graphml_xml(to_networkx(project, project.plants[0]), stream)
    return stream.getvalue()


def _arrows(edge: Element, values: Values) -> Iterator[tuple[str, str, Values, int]]:
    """An edge leads where its arrowheads point, whichever way it was drawn."""
    start, end = edge.require("source"), edge.require("target")
    if values.get("dir") != "back":
        yield start, end, values, edge.line
    if values.get("dir") in ("back", "both"):
        yield end, start, values, edge.line


def _members(graph: Element) -> Iterator[Element]:
    """A node that holds a graph is only a frame around its members."""
    for element in graph.children:
        if element.tag == "node" and (inner := element.first("graph")):
            yield from _members(inner)
        else:
            yield element


def _without_legends(source: Source, members: list[Element], graph: Element, keys: "_Keys") -> list[Element]:
    groups = [
        (keys.values(node).get("label", ""), {member.get("id") for member in _members(inner) if member.tag == "node"})
        for node in graph.all("node")
        if (inner := node.first("graph"))
    ]
    arrows = [(edge.get("source"), edge.get("target")) for edge in members if edge.tag == "edge"] if groups else []
    legend = legend_members(source, groups, arrows)
    return [each for each in members if each.get("id" if each.tag == "node" else "source") not in legend]


class _Keys:
    def __init__(self, root: Element) -> None:
        self._names = {key.require("id"): key.get("attr.name") or key.get("id") for key in root.all("key")}
        self._defaults = {
            tag: {
                self._names[key.get("id")]: key.text_of("default")
                for key in root.all("key")
                if key.get("for") in (tag, "all", "") and key.text_of("default")
            }
            for tag in ("graph", "node", "edge")
        }

    def values(self, element: Element) -> Values:
        values = dict(self._defaults[element.tag])
        if element.tag == "edge":
            values |= {name: text for name in ("id", "label") if (text := element.get(name))}
        for data in element.all("data"):
            if data.children:
                values = _drawn_values(data) | values
            elif (key := data.require("key")) in self._names:
                values[self._names[key]] = data.text
            else:
                data.fail(f"The key {quoted(key)} is not declared.")
        return values


def _drawn_values(data: Element) -> dict[str, str]:
    values: dict[str, str] = {}
    for element in data.descendants():
        if element.tag in ("NodeLabel", "EdgeLabel") and element.text:
            values["label"] = f"{values['label']}\n{element.text}" if values.get("label") else element.text
        elif element.tag == "NodeLabel":
            values.setdefault("label", "")
        elif element.tag == "Arrows" and element.get("source") not in ("", "none"):
            values["dir"] = "back" if element.get("target") == "none" else "both"
        elif element.tag == "Geometry" and (corner := point(element.get("x"), element.get("y"))):
            width, height = point(element.get("width"), element.get("height")) or (0, 0)
            values |= {"x": str(corner[0] + width / 2), "y": str(corner[1] + height / 2)}
    return values
