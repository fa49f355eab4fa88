"""An automaton drawn in DOT, by the conventions that most tools follow."""

import html
import json
import re

from desgui.formats.common.attributes import EVENT_ATTRIBUTES, EVENT_LIST, declare_event, declare_event_list, flag
from desgui.formats.common.builder import Builder, PlantBuilder
from desgui.formats.common.labels import events_of_label, split_label
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.start_arrows import named_start_nodes, start_nodes
from desgui.formats.dot.syntax import Arc, Attributes, Graph, parse, plain
from desgui.formats.dot.writer import EXACT_LABEL
from desgui.model.names import listed

_UNSEEN_SHAPES = ("point", "none", "plain", "plaintext")
_ESCAPE = re.compile(r'\\([\\"Nnlr])|&#?\w{1,8};')


def read(source: Source) -> Contents:
    builder = Builder(source)
    for graph in parse(source):
        _read_graph(source, graph, builder.plant(graph.name))
    return builder.contents()


def _read_graph(source: Source, graph: Graph, plant: PlantBuilder) -> None:
    if EVENT_LIST in graph.attributes:
        declare_event_list(source, plant, plain(graph.attributes[EVENT_LIST]), graph.line)
    helpers = _helpers(source, graph)
    for node, values in source.tracked(graph.nodes.items(), len(graph.nodes)):
        if node not in helpers:
            state = plant.add_state(node, _label(values.get("label", "\\N"), node).replace("\n", " ").strip())
            state.initial = bool(flag(source, values, "initial", graph.line))
            state.marked = values.get("shape", "").startswith("double") or values.get("peripheries") == "2"
            state.marked |= bool(flag(source, values, "marked", graph.line))
            x, _, y = values.get("pos", "").rstrip("!").partition(",")
            place = point(x, y.partition(",")[0])
            state.position = place and (place[0], 0 - place[1])
    for arc in source.tracked(graph.arcs, len(graph.arcs)):
        if arc.target in helpers or (arc.source not in helpers and "invis" in arc.attributes.get("style", "")):
            source.note("Invisible edges only steer the layout, and were left out.")
        elif arc.source in helpers:
            plant.states[arc.target].initial = True
        else:
            _read_arc(source, arc, plant, ours=EVENT_LIST in graph.attributes)
    if captions := helpers - {arc.source for arc in graph.arcs}:
        source.note(f"Nodes with no outline and no edges are not states: {listed(map(quoted, sorted(captions)))}.")


def _helpers(source: Source, graph: Graph) -> set[str]:
    """The nodes that are no states: the far ends of arrows into initial states, and captions."""
    arrows = [(a.source, _label_text(a), a.target) for a in graph.arcs if "invis" not in a.attributes.get("style", "")]
    unseen = start_nodes((node for node, values in graph.nodes.items() if _is_unseen(node, values)), arrows)
    # A node that looks like every state is one, however bare they all are.
    state_looks = {_look(target, graph.nodes[target]) for _, _, target in arrows}
    helpers = {node for node in unseen if _look(node, graph.nodes[node]) not in state_looks or len(state_looks) > 1}
    said = any(arc.source in helpers for arc in graph.arcs) or any("initial" in v for v in graph.nodes.values())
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
    described = any(key in values for key in EVENT_ATTRIBUTES)
    if not _label_text(arc).strip():
        source.note("An edge without a label is read as the silent move ε.")
    elif not (ours or described) and re.search("dashed|dotted", values.get("style", "")):
        source.note("Dashed and dotted edges are read like any other. Set the kinds of their events.")
    for event in _events(source, arc, ours):
        if event is not None and described:
            declare_event(source, plant, event, values, arc.line)
        if direction != "back":
            plant.add_transition(ends[0], event, ends[1])
        if direction in ("back", "both"):
            plant.add_transition(ends[1], event, ends[0])


def _events(source: Source, arc: Arc, ours: bool) -> list[str | None]:
    if EXACT_LABEL not in arc.attributes:
        label = _label(_label_text(arc), "")
        return split_label(label) if ours else events_of_label(source, label)
    try:
        events = json.loads(plain(arc.attributes[EXACT_LABEL]))
    except (ValueError, RecursionError):
        events = None
    if not isinstance(events, list) or not all(event is None or (event and isinstance(event, str)) for event in events):
        raise source.error(f"The attribute “{EXACT_LABEL}” is damaged.", arc.line)
    return events


def _label_text(arc: Arc) -> str:
    return next(filter(None, map(arc.attributes.get, ("label", "event", "xlabel", "taillabel", "headlabel"))), "")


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

    return _ESCAPE.sub(expanded, text)
