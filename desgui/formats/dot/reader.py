"""An automaton drawn in DOT, by the conventions that most tools follow."""

import html
import json
import re

from desgui.formats.common.attributes import EVENT_LIST, declare_event, declare_event_list
from desgui.formats.common.builder import Builder, PlantBuilder
from desgui.formats.common.drawings import (
    DASHED_EDGES,
    legend_members,
    named_start_nodes,
    note_loose_parts,
    start_nodes,
)
from desgui.formats.common.labels import events_of_label, plain_events
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.vocabulary import EDGE_EVENT_NAMES, EVENT_NAMES, STATE_NAMES, Vocabulary, flag
from desgui.formats.dot.graphviz_attributes import FOR_SHOW
from desgui.formats.dot.syntax import Arc, Attributes, Graph, Html, parse, plain
from desgui.formats.dot.writer import EXACT_LABEL, TEXT_NOTE
from desgui.model import Point, TextNote
from desgui.model.names import listed

_GRAPH = Vocabulary({"events": EVENT_LIST})
_NODE = Vocabulary(STATE_NAMES)
_EDGE = Vocabulary(EVENT_NAMES)
_EDGE_TEXT = Vocabulary({"text": f"label {EDGE_EVENT_NAMES} xlabel taillabel headlabel texlbl"})

_UNSEEN_SHAPES = ("point", "none", "plain", "plaintext")
_FAUDES_MARK = re.compile(r'<TD BGCOLOR="\w+" BORDER="0" WIDTH="8"></TD>')
_ESCAPE = re.compile(r'\\([\\"Nnlr])|&#?\w{1,8};')
# To Graphviz, \n, \l and \r end a line. "a\nu" is two events, but "\nu" and "a, \rho" are written for LaTeX.
_LATEX = re.compile(
    r"""\\\\
      | (?P<latex>\$[^$]*\$
        | (?<![^_^{(\[])\\(?:nu|ne|neg|ni|not|le|ll|ln|lor|rm)(?![A-Za-z])
        | \\(?:lambda|rho|nabla|neq|leq|land|lnot|ldots|[lr](?:angle|brace|floor|ceil))(?![A-Za-z])
        | \\(?:left|right)(?:arrow)?(?![A-Za-z]))""",
    re.VERBOSE,
)


def read(source: Source) -> Contents:
    builder = Builder(source)
    for graph in parse(source):
        _read_graph(source, graph, builder.plant(graph.name))
    return builder.contents()


def _read_graph(source: Source, graph: Graph, plant: PlantBuilder) -> None:
    events = _GRAPH.read(source, graph.attributes, FOR_SHOW).get("events")
    if events is not None:
        declare_event_list(source, plant, plain(events), graph.line)
    _set_text_aside(source, graph, plant)
    helpers = _helpers(source, graph)
    for node, values in source.tracked(graph.nodes.items(), len(graph.nodes)):
        if node not in helpers:
            state = plant.add_state(node, _label(values.get("label", "\\N"), node).replace("\n", " ").strip())
            flags = _NODE.read(source, values, FOR_SHOW)
            state.initial = bool(flag(source, flags, "initial", graph.line))
            state.marked = bool(flag(source, flags, "marked", graph.line)) or _looks_marked(values)
            state.position = _position(values)
    for arc in source.tracked(graph.arcs, len(graph.arcs)):
        if arc.target in helpers or (arc.source not in helpers and "invis" in arc.attributes.get("style", "")):
            source.note("Invisible edges only steer the layout, and were left out.")
        elif arc.source in helpers:
            plant.states[arc.target].initial = True
        else:
            _read_arc(source, arc, plant, ours=events is not None)
    if captions := helpers - {arc.source for arc in graph.arcs}:
        source.note(f"Nodes with no outline and no edges are not states: {listed(map(quoted, sorted(captions)))}.")
    if events is None:
        note_loose_parts(source, plant)


def _set_text_aside(source: Source, graph: Graph, plant: PlantBuilder) -> None:
    """Take legends and our notes out of the graph."""
    arcs = [arc[:2] for arc in graph.arcs if "invis" not in arc.attributes.get("style", "")]
    aside = legend_members(source, graph.subgraphs, arcs)
    joined = {node for arc in arcs for node in arc}
    for node, values in graph.nodes.items():
        if TEXT_NOTE in values and node not in joined:
            plant.text_notes.append(TextNote(_label(values.get("label", ""), node), _position(values) or (0, 0)))
            aside.add(node)
    graph.nodes = {node: values for node, values in graph.nodes.items() if node not in aside}
    graph.arcs = [arc for arc in graph.arcs if aside.isdisjoint(arc[:2])]


def _looks_marked(values: Attributes) -> bool:
    label = values.get("label")
    return (
        values.get("shape", "").lower().startswith("double")
        or values.get("peripheries") == "2"
        or (isinstance(label, Html) and _FAUDES_MARK.search(label.markup) is not None)
    )


def _position(values: Attributes) -> Point | None:
    x, _, y = values.get("pos", "").rstrip("!").partition(",")
    place = point(x, y.partition(",")[0])
    return place and (place[0], 0 - place[1])


def _helpers(source: Source, graph: Graph) -> set[str]:
    """The nodes that are no states: the far ends of arrows into initial states, and captions."""
    arrows = [(a.source, _label_text(a), a.target) for a in graph.arcs if "invis" not in a.attributes.get("style", "")]
    unseen = start_nodes((node for node, values in graph.nodes.items() if _is_unseen(node, values)), arrows)
    # A node that looks like every state is one, however bare they all are.
    state_looks = {_look(target, graph.nodes[target]) for _, _, target in arrows}
    helpers = {node for node in unseen if _look(node, graph.nodes[node]) not in state_looks or len(state_looks) > 1}
    said = any(arc.source in helpers for arc in graph.arcs)
    said = said or any("initial" in _NODE.chosen(tuple(values)) for values in graph.nodes.values())
    if not said and EVENT_LIST not in graph.attributes:
        names = {node: _label(values.get("label", "\\N"), node) or node for node, values in graph.nodes.items()}
        for node in sorted(named_start_nodes(names.items(), arrows)):
            source.note(f"The node {quoted(node)} is read as the arrow into an initial state, not as a state.")
            helpers.add(node)
    return helpers


def _look(node: str, values: Attributes) -> tuple[str | bool | None, ...]:
    return *map(values.get, ("shape", "style", "width", "fillcolor")), not values.get("label", node).strip()


def _read_arc(source: Source, arc: Arc, plant: PlantBuilder, *, ours: bool) -> None:
    values = arc.attributes
    ends = [plant.states[arc.source], plant.states[arc.target]]
    direction = values.get("dir", "forward")
    text = _text_attribute(values)
    others = {name: plain(value) for name, value in values.items() if name != text}
    exact = others.pop(EXACT_LABEL, None)
    roles = _EDGE.read(source, others, FOR_SHOW)
    if not _label_text(arc).strip():
        source.note("An edge without a label is read as the silent move ε.")
    elif not (ours or roles) and re.search("dashed|dotted", values.get("style", "")):
        source.note(DASHED_EDGES)
    for event in _events(source, arc, exact, ours=ours):
        if event is not None and roles:
            declare_event(source, plant, event, roles, arc.line)
        if direction != "back":
            plant.add_transition(ends[0], event, ends[1])
        if direction in ("back", "both"):
            plant.add_transition(ends[1], event, ends[0])


def _events(source: Source, arc: Arc, exact: str | None, *, ours: bool) -> list[str | None]:
    if exact is None:
        label = _label(_label_text(arc), "")
        return plain_events(label) if ours else events_of_label(source, label)
    try:
        events = json.loads(exact)
    except (ValueError, RecursionError):
        events = None
    if not isinstance(events, list) or not all(event is None or (event and isinstance(event, str)) for event in events):
        raise source.error(f"The attribute “{EXACT_LABEL}” is damaged.", arc.line)
    return events


def _text_attribute(values: Attributes) -> str:
    """The name of the attribute that lists an edge's events."""
    if values.get("label"):
        return "label"
    return _EDGE_TEXT.chosen(tuple(name for name in values if values[name])).get("text", "label")


def _label_text(arc: Arc) -> str:
    return arc.attributes.get(_text_attribute(arc.attributes), "")


def _is_unseen(node: str, values: Attributes) -> bool:
    """Whether a node looks like the far end of an arrow into an initial state."""
    return (
        values.get("shape", "").lower() in _UNSEEN_SHAPES
        or "invis" in values.get("style", "")
        or not values.get("label", node).strip()
    )


def _label(text: str, node: str) -> str:
    def expanded(match: re.Match[str]) -> str:
        if not match[1]:
            return html.unescape(match[0])
        return node if match[1] == "N" else "\n" if match[1] in "nlr" else match[1]

    def with_commands_escaped(match: re.Match[str]) -> str:
        return re.sub(r"\\\\|\\(?=[Nnlr][A-Za-z])", r"\\\\", match[0]) if match["latex"] else match[0]

    return _ESCAPE.sub(expanded, _LATEX.sub(with_commands_escaped, text) if "\\" in text else text)
