"""Plants as networkx graphs, and graphs with attributes as plants."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from desgui.formats.common.attributes import (
    EVENT_LIST,
    declare_event,
    declare_event_list,
    event_attributes,
    event_list,
    flag,
    plain_key,
)
from desgui.formats.common.builder import Builder
from desgui.formats.common.labels import SILENT_SIGNS, events_of_label
from desgui.formats.common.placement import point
from desgui.formats.common.source import Source, quoted
from desgui.formats.common.start_arrows import named_start_nodes
from desgui.model import Event, ModelError, Plant, Project
from desgui.model.names import listed

if TYPE_CHECKING:
    import networkx

Values = Mapping[str, str]
Arrow = tuple[Hashable, Hashable, Values, int | None]

_SERIAL = re.compile(r"(?:n\d+::)*(?:e|edge)?[-_]?\d*|[-0-9a-f]{32,}", re.IGNORECASE)

_SYNONYMS = {
    "accepting": "marked",
    "final": "marked",
    "start": "initial",
    "is_initial": "initial",
    "is_marked": "marked",
    "is_accepting": "marked",
    "is_final": "marked",
    "is_observable": "observable",
    "is_controllable": "controllable",
    "is_fault": "fault",
    "trigger": "event",
    "symbol": "event",
    "action": "event",
    "input": "event",
}


def to_networkx(project: Project, plant: Plant | None = None) -> "networkx.MultiDiGraph":
    """A plant as a graph with one edge for each transition. `plant` may be left out if the system has only one.

    Nodes have `initial`, `marked` and, if placed, `x` and `y`. Edges have `event`, which is "" for ε, and its `kind`,
    `cost`, `fault_type` and `controllable` where they apply. Blocked events are in the graph's `desgui_events`.
    """
    import networkx

    if plant is None:
        if len(project.included_plants) != 1:
            raise ModelError("The system does not have exactly one plant. Say which plant to convert, or compose them.")
        (plant,) = project.included_plants
    graph = networkx.MultiDiGraph(name=plant.name)
    table = {name: project.event_named.get(name) or Event(name) for name in (*plant.alphabet, *plant.used_events)}
    if blocked := [event for name, event in table.items() if name not in plant.used_events]:
        graph.graph[EVENT_LIST] = event_list(blocked)
    for state in plant.states:
        place = {"x": float(state.position[0]), "y": float(state.position[1])} if state.position else {}
        graph.add_node(state.name, initial=state.initial, marked=state.marked, **place)
    described = {name: event_attributes(event) for name, event in table.items()} | {"": {"kind": "unobservable"}}
    for number, (source, event, target) in enumerate(plant.transitions):
        graph.add_edge(source, target, number, event=event or "", **described[event or ""])
    return graph


def from_networkx(graph: "networkx.DiGraph") -> Project:
    """A project with one plant, from the attributes that `to_networkx` writes. An edge's `label` serves as `event`."""
    if not graph.is_directed():
        raise ModelError("The graph is undirected, so it is no automaton.")

    def texts(values: Mapping[Any, Any]) -> Values:
        if isinstance(place := values.get("pos"), Iterable) and not isinstance(place, str):
            values = dict(zip("xy", place, strict=False)) | dict(values)
        return {str(key): "" if value is None else str(value) for key, value in values.items()}

    nodes = ((node, texts(values), None) for node, values in graph.nodes(data=True))
    keyed = graph.edges(keys=True, data=True) if graph.is_multigraph() else _with_empty_keys(graph)
    edges = ((start, end, texts({"id": key} | values), None) for start, end, key, values in keyed)
    builder = Builder(Source(None))
    add_graph(builder, texts(graph.graph), nodes, edges)
    return builder.contents().project


def _with_empty_keys(graph: "networkx.DiGraph") -> list[tuple[Hashable, Hashable, str, dict[str, Any]]]:
    return [(start, end, "", values) for start, end, values in graph.edges(data=True)]


def add_graph(
    builder: Builder,
    graph: Values,
    nodes: Iterable[tuple[Hashable, Values, int | None]],
    edges: Iterable[Arrow],
) -> None:
    """Add a plant. Each node and edge comes with its attributes and its line."""
    source = builder.source
    plant = builder.plant(graph.get("name"))
    nodes = [(key, _normalised(given), line) for key, given, line in source.tracked(nodes)]
    edges = _labelled(source, [(a, b, _normalised(given), line) for a, b, given, line in source.tracked(edges)])
    whole = _normalised(graph)
    initial = whole.get("initial") or whole.get("initial_state")
    starts: set[Hashable] = set()
    if not initial and not any("initial" in values for _, values, _ in nodes):
        arrows = [(start, _edge_text(values), end) for start, end, values, _ in edges]
        starts = named_start_nodes(((key, _node_text(key, values)) for key, values, _ in nodes), arrows)
    for key, values, line in source.tracked(nodes):
        if key in starts:
            source.note(f"The node {quoted(str(key))} is read as the arrow into an initial state, not as a state.")
            continue
        state = plant.add_state(key, _node_text(key, values), line)
        state.initial, state.marked = (bool(flag(source, values, name, line)) for name in ("initial", "marked"))
        state.initial |= str(key) == initial
        state.position = point(values.get("x"), values.get("y"))
    for start, end, values, line in source.tracked(edges):
        if start in starts:
            plant.declared_state(end, line).initial = True
            continue
        if "event" in values:
            exact = values["event"] and (values["event"] not in SILENT_SIGNS or "kind" in values)
            events = [values["event"] if exact else None]
        else:
            events = events_of_label(source, _edge_text(values))
            if not _edge_text(values):
                source.note("An edge with no attribute “event” or “label” is read as the silent move ε.")
        for event in events:
            if event is not None:
                declare_event(source, plant, event, values, line)
            plant.add_transition(plant.declared_state(start, line), event, plant.declared_state(end, line))
    if graph.get(EVENT_LIST):
        declare_event_list(source, plant, graph[EVENT_LIST], None)


def _labelled(source: Source, edges: list[Arrow]) -> list[Arrow]:
    """In networkx the event is often the key of an edge in a multigraph, which GraphML saves as its id."""
    if any("event" in values or _edge_text(values) for _, _, values, _ in edges):
        return edges
    if edges and not any(_SERIAL.fullmatch(values.get("id", "")) for _, _, values, _ in edges):
        source.note("No edge has an attribute “event” or “label”, so their keys are read as their events.")
        return [(start, end, {**values, "event": values["id"]}, line) for start, end, values, line in edges]
    if others := {key for _, _, values, _ in edges for key, text in values.items() if text} - {"id", "dir"}:
        source.note(
            f"If one of the edges' attributes {listed(map(quoted, sorted(others)))} is the event, call it “event”."
        )
    return edges


def _node_text(key: Hashable, values: Values) -> str:
    return values.get("name") or values.get("label", str(key))


def _edge_text(values: Values) -> str:
    return values.get("event") or values.get("label") or values.get("name", "")


def _normalised(values: Values) -> Values:
    plain = {plain_key(key): value for key, value in values.items()}
    return {_SYNONYMS[key]: value for key, value in plain.items() if key in _SYNONYMS} | plain
