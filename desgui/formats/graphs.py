"""Plants as networkx graphs, and graphs with attributes as plants."""

import json
import re
import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from desgui.formats.common.attributes import EVENT_LIST, as_json, declare_event, declare_event_list, describe_events
from desgui.formats.common.builder import Builder, PlantBuilder
from desgui.formats.common.drawings import named_start_nodes, note_loose_parts
from desgui.formats.common.labels import event_of, events_of_label
from desgui.formats.common.placement import point
from desgui.formats.common.source import Source, quoted
from desgui.formats.common.vocabulary import EDGE_EVENT_NAMES, EVENT_NAMES, STATE_NAMES, Vocabulary, flag
from desgui.model import ModelError, Plant, Project, TextNote

if TYPE_CHECKING:
    import networkx

Values = Mapping[str, str]
Arrow = tuple[Hashable, Hashable, Values, int | None]

_SERIAL = re.compile(r"(?:n\d+::)*(?:e|edge)?[-_]?\d*|[-0-9a-f]{32,}", re.IGNORECASE)

_TEXT_NOTES = "desgui_notes"
_GRAPH = Vocabulary(
    {"name": "name", "initial": "initial initial_state start", "events": EVENT_LIST, "notes": _TEXT_NOTES}
)
_NODE = Vocabulary(
    STATE_NAMES | {"initial": f"{STATE_NAMES['initial']} start", "name": "name", "label": "label", "x": "x", "y": "y"}
)
_EDGE = Vocabulary(EVENT_NAMES | {"event": EDGE_EVENT_NAMES, "label": "label", "name": "name", "id": "id"})
_FOR_SHOW = ("id", "dir", "pos", "size", "r", "g", "b", "color", "shape", "node_default", "edge_default")


def to_networkx(project: Project, plant: Plant | None = None) -> "networkx.MultiDiGraph":
    """A plant as a graph with one edge for each transition. `plant` may be left out if the system has only one.

    Nodes have `initial`, `marked` and, if placed, `x` and `y`. Edges have `event`, which is "" for ε, and its `kind`,
    `cost`, `fault_type`, `seen_as`, `clock_local`, `clock_ignore` and `controllable` where they apply. Events on no
    edge are in the graph's `desgui_events`, and notes on the canvas in its `desgui_notes`.
    """
    import networkx

    if plant is None:
        if len(project.included_plants) != 1:
            raise ModelError("The system does not have exactly one plant. Say which plant to convert, or compose them.")
        (plant,) = project.included_plants
    graph = networkx.MultiDiGraph(name=plant.name)
    described = describe_events(_with_clocks_cut_to(project, plant), plant)
    if on_no_edge := {name: values for name, values in described.items() if name not in plant.used_events}:
        graph.graph[EVENT_LIST] = as_json(on_no_edge)
    if plant.text_notes:
        graph.graph[_TEXT_NOTES] = json.dumps([[note.text, *note.position] for note in plant.text_notes])
    for state in plant.states:
        place = {"x": float(state.position[0]), "y": float(state.position[1])} if state.position else {}
        graph.add_node(state.name, initial=state.initial, marked=state.marked, **place)
    described[""] = {"kind": "unobservable"}
    for number, (source, event, target) in enumerate(plant.transitions):
        graph.add_edge(source, target, number, event=event or "", **described[event or ""])
    return graph


def _with_clocks_cut_to(project: Project, plant: Plant) -> Project:
    """The graph does not have the events of other plants, so its clocks cannot name them."""
    return replace(
        project, clocks=tuple(replace(clock, ignore=clock.ignore & plant.events) for clock in project.clocks)
    )


def from_networkx(graph: "networkx.DiGraph") -> Project:
    """A project with one plant, from the attributes that `to_networkx` writes. An edge's `label` serves as `event`.

    Attributes that are passed over are named in a warning."""
    if not graph.is_directed():
        raise ModelError("The graph is undirected, so it is no automaton.")

    def texts(values: Mapping[Any, Any]) -> Values:
        if isinstance(place := values.get("pos"), Iterable) and not isinstance(place, str):
            values = dict(zip("xy", place, strict=False)) | dict(values)
        return {str(key): _text(value) for key, value in values.items()}

    nodes = ((node, texts(values), None) for node, values in graph.nodes(data=True))
    keyed = graph.edges(keys=True, data=True) if graph.is_multigraph() else _with_empty_keys(graph)
    edges = ((start, end, texts({"id": key} | values), None) for start, end, key, values in keyed)
    builder = Builder(Source(None))
    add_graph(builder, texts(graph.graph), nodes, edges)
    for note in builder.source.passed_over_notes():
        warnings.warn(note, stacklevel=2)
    return builder.contents().project


def _text(value: object) -> str:
    if isinstance(value, list | set | frozenset):
        return as_json([str(item) for item in value])
    return "" if value is None else str(value)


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
    whole = _GRAPH.read(source, graph, _FOR_SHOW)
    plant = builder.plant(whole.get("name"))
    nodes = [(key, _NODE.read(source, given, _FOR_SHOW), line) for key, given, line in source.tracked(nodes)]
    edges = [(a, b, _EDGE.read(source, given, _FOR_SHOW), line) for a, b, given, line in source.tracked(edges)]
    edges = _labelled(source, edges)
    initial = whole.get("initial")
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
    declared: set[tuple[str | None, ...]] = set()
    for start, end, values, line in source.tracked(edges):
        if start in starts:
            plant.declared_state(end, line).initial = True
            continue
        if values.get("event") or ("event" in values and not _edge_text(values)):
            # With a kind beside it, as we write it, even "ε" is a name.
            events = [values["event"] or None if "kind" in values else event_of(source, values["event"])]
        else:
            events = events_of_label(source, _edge_text(values))
            if not _edge_text(values):
                source.note("An edge with no attribute “event” or “label” is read as the silent move ε.")
        for event in events:
            if event is not None and (said := (event, *map(values.get, EVENT_NAMES))) not in declared:
                declared.add(said)
                declare_event(source, plant, event, values, line)
            plant.add_transition(plant.declared_state(start, line), event, plant.declared_state(end, line))
    if whole.get("events"):
        declare_event_list(source, plant, whole["events"], None)
    if whole.get("notes"):
        _read_text_notes(source, plant, whole["notes"])
    note_loose_parts(source, plant)


def _read_text_notes(source: Source, plant: PlantBuilder, text: str) -> None:
    try:
        plant.text_notes += [TextNote(str(words), point(x, y) or (0, 0)) for words, x, y in json.loads(text)]
    except (ValueError, TypeError, RecursionError):
        source.pass_over(_TEXT_NOTES)


def _labelled(source: Source, edges: list[Arrow]) -> list[Arrow]:
    """In networkx the event is often the key of an edge in a multigraph, which GraphML saves as its id."""
    if any("event" in values or _edge_text(values) for _, _, values, _ in edges):
        return edges
    if edges and not any(_SERIAL.fullmatch(values.get("id", "")) for _, _, values, _ in edges):
        source.note("No edge has an attribute “event” or “label”, so their keys are read as their events.")
        return [(start, end, {**values, "event": values["id"]}, line) for start, end, values, line in edges]
    if edges and source.passed_over:
        source.note("If an attribute that was passed over is the event, call it “event”.")
    return edges


def _node_text(key: Hashable, values: Values) -> str:
    return values.get("name") or values.get("label", str(key))


def _edge_text(values: Values) -> str:
    return values.get("event") or values.get("label") or values.get("name", "")
