"""A picture as plain data: what the canvas, the layout and the picture writers all take."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

from desgui.model.automata import Automaton, EdgeShape, Observer, Point, TextNote
from desgui.model.events import EventKind, event_text
from desgui.model.project import Project


@dataclass(frozen=True, slots=True)
class Node:
    key: str
    label: str
    _: KW_ONLY
    position: Point | None = None
    square: bool = False
    initial: bool = False
    marked: bool = False
    watch: tuple[str, ...] | None = None
    """The sensors that are on; None if this is not a state of an observer."""
    alarm: tuple[str, ...] = ()
    tooltip: str = ""


class Label(NamedTuple):
    """One of the transitions that share an arrow."""

    event: str | None
    kind: EventKind

    @property
    def text(self) -> str:
        return event_text(self.event)


@dataclass(frozen=True, slots=True)
class Edge:
    """The one arrow between an ordered pair of nodes, given by their keys."""

    source: str
    target: str
    labels: tuple[Label, ...]
    shape: EdgeShape | None = None
    _: KW_ONLY
    seen_as: tuple[tuple[str, str], ...] = ()
    """Its events that share another's sensor, each with that sensor."""


@dataclass(frozen=True, slots=True)
class Diagram:
    title: str
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    _: KW_ONLY
    notes: tuple[TextNote, ...] = ()
    typeset: bool = True
    """Whether names such as `q_0` are shown as mathematics, here and in an overlay."""


def diagram_of(project: Project, automaton: Automaton) -> Diagram:
    """The picture of a plant or an observer. A node's key is its state's name."""
    watches = isinstance(automaton, Observer)
    nodes = tuple(
        Node(
            state.name,
            state.name,
            position=state.position,
            initial=state.initial,
            marked=state.marked,
            watch=tuple(sorted(state.watch)) if watches else None,
            alarm=tuple(sorted(state.alarm)),
            tooltip=state.note,
        )
        for state in automaton.states
    )
    label_of: dict[str | None, Label] = {event.name: Label(event.name, event.kind) for event in project.events}
    labels: dict[tuple[str, str], list[Label]] = {}
    for source, event, target in automaton.transitions:
        labels.setdefault((source, target), []).append(label_of.get(event) or Label(event, EventKind.UNOBSERVABLE))
    shapes = {(shape.source, shape.target): shape for shape in automaton.shapes}
    shared = {event: (event, sensor) for event, sensor in project.sensor_of.items() if event and event != sensor}
    edges = tuple(Edge(*ends, tuple(group), shapes.get(ends)) for ends, group in labels.items())
    if shared:
        edges = tuple(replace(edge, seen_as=tuple(shared[e] for e, _ in edge.labels if e in shared)) for edge in edges)
    return Diagram(automaton.name, nodes, edges, notes=automaton.text_notes, typeset=project.typeset)
