"""Graphviz DOT: any diagram as a picture, and plants as models that read back the same."""

import html
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from desgui.formats.common.attributes import EVENT_LIST, Described, as_json, describe_events, event_attributes
from desgui.formats.common.fitting import EVENT_ATTRIBUTES, free_name, note_losses, printable, with_fitting_names
from desgui.formats.common.labels import plain_events
from desgui.formats.common.palette import KIND_COLOURS, TONE_COLOURS, line_kind
from desgui.model import Event, EventKind, Project
from desgui.model.diagram import Diagram, Edge, Node, diagram_of
from desgui.model.names import set_text
from desgui.model.overlay import EdgeMark, NodeMark, Overlay

EXACT_LABEL = "desgui_label"
"""The events of an arrow as JSON, where splitting its label at commas would not give them."""

TEXT_NOTE = "desgui_note"
"""Marks a node that is a note on the canvas."""

_STYLES = {EventKind.OBSERVABLE: "solid", EventKind.UNOBSERVABLE: "dashed", EventKind.FAULT: "dotted,bold"}
_START_DISTANCE = 60
_LONGEST_STRING = 2000


def to_dot(diagram: Diagram, overlay: Overlay | None = None, *, legend: bool = True) -> str:
    """If every node has a position, Graphviz keeps them all; otherwise it lays the graph out."""
    labels = {label.text: label for edge in diagram.edges for label in edge.labels if label.event}
    sensors = dict(pair for edge in diagram.edges for pair in edge.seen_as)
    events = {n: event_attributes(Event(n, label.kind, seen_as=sensors.get(n))) for n, label in labels.items()}
    return _graph(diagram, overlay, events, legend)


def write(project: Project, notes: list[str]) -> bytes:
    note_losses(project, notes, holds=(*EVENT_ATTRIBUTES, "positions", "notes on the canvas"))
    project = with_fitting_names(project, notes)
    graphs = (_graph(diagram_of(project, plant), None, describe_events(project, plant)) for plant in project.plants)
    return "\n".join(graphs).encode()


def _graph(diagram: Diagram, overlay: Overlay | None, events: Mapping[str, Described], legend: bool = True) -> str:
    on_node, on_edge = defaultdict(list), defaultdict(list)
    for node_mark in overlay.nodes if overlay else ():
        on_node[node_mark.node].append(node_mark)
    for edge_mark in overlay.edges if overlay else ():
        on_edge[edge_mark.source, edge_mark.target].append(edge_mark)
    placed = all(node.position for node in diagram.nodes)
    ids: dict[str, str] = {}
    taken: set[str] = set()
    for node in diagram.nodes:
        ids[node.key] = free_name(printable(node.key), taken)
        taken.add(ids[node.key])
    lines = ["layout=neato; inputscale=72; splines=true;" if placed else "rankdir=LR;"]
    lines += [f"{EVENT_LIST}={_string(as_json(events))};", "node [shape=circle];"]
    if overlay and legend:
        lines.append(f"label=<{_legend(overlay)}>; labeljust=l;")
    for number, node in enumerate(diagram.nodes):
        lines.append(f"{_string(ids[node.key])}{_attributes(_node(node, on_node[node.key]))};")
        if node.initial:
            start = _string(free_name(f"__start{number}", taken))
            position = node.position and _position(node.position[0] - _START_DISTANCE, node.position[1])
            lines.append(f"{start}{_attributes({'shape': 'point', 'style': 'invis', 'pos': position})};")
            lines.append(f"{start} -> {_string(ids[node.key])};")
    for edge in diagram.edges:
        attributes = _attributes(_edge(edge, on_edge[edge.source, edge.target]))
        lines.append(f"{_string(ids[edge.source])} -> {_string(ids[edge.target])}{attributes};")
    for number, note in enumerate(diagram.notes):
        values = {"shape": "plaintext", "label": _label(note.text.split("\n")), "pos": _position(*note.position)}
        lines.append(f"{_string(free_name(f'__note{number}', taken))}{_attributes({**values, TEXT_NOTE: 'true'})};")
    return f"digraph {_string(printable(diagram.title))} {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _node(node: Node, marks: Sequence[NodeMark]) -> dict[str, str | None]:
    lines = node.label.split("\n")
    if node.watch is not None:
        lines.append(set_text(node.watch))
    if node.alarm:
        lines.append(f"alarm: {', '.join(node.alarm)}")
    shades = [TONE_COLOURS[mark.tone] + "55" for mark in marks if mark.shaded]
    return {
        "label": _label(lines),
        "shape": "box" if node.square else "ellipse" if max(map(len, lines)) > 4 else None,
        "peripheries": "2" if node.marked else None,
        "pos": node.position and _position(*node.position),
        "style": "filled" if shades else None,
        "fillcolor": ":".join(shades[:2]),
        "color": KIND_COLOURS[EventKind.FAULT] if node.alarm else None,
        "xlabel": _label([_badges(marks)]),
    }


def _edge(edge: Edge, marks: Sequence[EdgeMark]) -> dict[str, str | None]:
    kind = line_kind(edge)
    shared = {event: f"{event}/{sensor}" for event, sensor in edge.seen_as}
    text = ", ".join(shared.get(label.text, label.text) for label in edge.labels)
    events = [label.event for label in edge.labels]
    # Graphviz draws a list of colours as parallel lines. The repeating part of a run gets two.
    traces = [TONE_COLOURS[mark.tone] for mark in marks for _ in range(2 if mark.repeating else 1)]
    return {
        "label": _label([text, _badges(marks)] if any(mark.badge for mark in marks) else [text]),
        EXACT_LABEL: None if plain_events(text) == events and not marks else _escaped(json.dumps(events)),
        "style": None if kind is EventKind.OBSERVABLE else _STYLES[kind],
        "color": ":white:".join(traces) or (None if kind is EventKind.OBSERVABLE else KIND_COLOURS[kind]),
        "fontcolor": None if kind is EventKind.OBSERVABLE else KIND_COLOURS[kind],
        "penwidth": "2" if marks else None,
    }


def _legend(overlay: Overlay) -> str:
    rows = [html.escape(printable(overlay.title))]
    for entry in overlay.legend:
        sample = f'<font color="{TONE_COLOURS[entry.tone]}">{"═══" if entry.repeating else "━━━"}</font>'
        rows.append(f"{sample} {html.escape(printable(entry.text))}")
    return "".join(f'{_escaped(row, quotes=False)} <br align="left"/>' for row in rows)


def _badges(marks: Iterable[NodeMark | EdgeMark]) -> str:
    return "; ".join(mark.badge for mark in marks if mark.badge)


def _position(x: float, y: float) -> str:
    return f"{x:.10g},{0 - y:.10g}!"


def _label(lines: Iterable[str]) -> str:
    """In a label Graphviz also expands entities, and escapes such as \\N."""
    return "\\n".join(_escaped(printable(line).replace("&", "&amp;")) for line in lines)


def _escaped(text: str, *, quotes: bool = True) -> str:
    text = text.replace("\\", "\\\\")
    return text.replace('"', '\\"') if quotes else text


def _string(text: str) -> str:
    """Long strings are joined from pieces, since older versions of Graphviz cannot scan them whole."""
    starts = range(0, len(text) or 1, _LONGEST_STRING)
    return " + ".join(f'"{_escaped(text[start : start + _LONGEST_STRING])}"' for start in starts)


def _attributes(values: dict[str, str | None]) -> str:
    """The values are escaped already."""
    return " [" + ", ".join(f'{key}="{value}"' for key, value in values.items() if value or key == "label") + "]"
