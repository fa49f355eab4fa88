"""Placing nodes without Graphviz: next to those already placed, or in plain columns."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from desgui.layout.geometry import Box, as_point
from desgui.layout.lettering import Body, body_of, caption_of, note_of
from desgui.layout.space import Space
from desgui.layout.text_line import Measure, measure_of
from desgui.model.diagram import Diagram, Edge

Centres = Mapping[Any, complex]
"""Of nodes by their keys, and of notes by their indices."""

_GAP = 70.0
_ROW = 90.0
_NOTE_GAP = 16.0
_MOST_ONE_BY_ONE = 300


def bodies_of(diagram: Diagram) -> dict[str, Body]:
    measure = measure_of(diagram)
    return {node.key: body_of(node, measure) for node in diagram.nodes}


def with_positions(diagram: Diagram, centres: Centres) -> Diagram:
    notes = (replace(n, position=as_point(centres[i])) if i in centres else n for i, n in enumerate(diagram.notes))
    nodes = (replace(n, position=as_point(centres[n.key])) if n.key in centres else n for n in diagram.nodes)
    return replace(diagram, nodes=tuple(nodes), notes=tuple(notes))


def with_notes_below(diagram: Diagram, drawing: Box) -> Diagram:
    """The notes one under another, beneath a drawing that has changed under them."""
    centres: dict[str | int, complex] = {}
    top = drawing.bottom + _NOTE_GAP
    for i, note in enumerate(diagram.notes):
        height = note_of(note, measure_of(diagram)).box.height
        centres[i] = complex(drawing.centre.real, top + height / 2)
        top += height + _NOTE_GAP
    return with_positions(diagram, centres)


def roots_first(diagram: Diagram) -> list[str]:
    """All keys: initial states, then states that nothing enters, then the rest."""
    entered = {edge.target for edge in diagram.edges if edge.source != edge.target}
    return [node.key for node in sorted(diagram.nodes, key=lambda node: (not node.initial, node.key in entered))]


def successors_of(diagram: Diagram) -> dict[str, list[str]]:
    successors: dict[str, list[str]] = {node.key: [] for node in diagram.nodes}
    for edge in diagram.edges:
        if edge.source != edge.target:
            successors[edge.source].append(edge.target)
    return successors


def depths_of(diagram: Diagram) -> dict[str, int]:
    """Each node's distance from a root, in breadth-first order."""
    successors = successors_of(diagram)
    depths: dict[str, int] = {}
    for root in roots_first(diagram):
        queue = deque([] if root in depths else [root])
        depths.setdefault(root, 0)
        while queue:
            key = queue.popleft()
            for successor in successors[key]:
                if successor not in depths:
                    depths[successor] = depths[key] + 1
                    queue.append(successor)
    return depths


def in_columns(diagram: Diagram) -> dict[str, complex]:
    """Columns by distance from the initial state, in linear time. Tall columns are split."""
    bodies = bodies_of(diagram)
    layers: dict[int, list[str]] = {}
    for key, depth in depths_of(diagram).items():
        layers.setdefault(depth, []).append(key)
    tallest = max(8, int(1.3 * len(bodies) ** 0.5))
    row = max((body.box.height for body in bodies.values()), default=0) + _GAP
    centres: dict[str, complex] = {}
    x = 0.0
    for layer in layers.values():
        for first in range(0, len(layer), tallest):
            column = layer[first : first + tallest]
            width = max(bodies[key].box.width for key in column)
            centres |= {key: complex(x + width / 2, row * (i - (len(column) - 1) / 2)) for i, key in enumerate(column)}
            x += width + 1.5 * _GAP
    return centres


def place_missing(diagram: Diagram) -> Diagram:
    """Put each unplaced node in a free spot beside a neighbour. Placed nodes stay where they are."""
    bodies = bodies_of(diagram)
    boxes = {key: body.box for key, body in bodies.items() if body.node.position is not None}
    missing = [key for key in depths_of(diagram) if key not in boxes]
    if len(missing) > _MOST_ONE_BY_ONE:
        columns = in_columns(diagram)
        top = min(columns[key].imag for key in missing)
        shift = 1j * (Box.union(boxes.values()).bottom + 2 * _ROW - top)
        return with_positions(diagram, {key: columns[key] + shift for key in missing})

    space = Space()
    for box in boxes.values():
        space.add_box(box)
    touching: dict[str, list[Edge]] = {key: [] for key in missing}
    for edge in diagram.edges:
        for key in {edge.source, edge.target} & touching.keys():
            touching[key].append(edge)
    for key in missing:
        size = bodies[key].box
        spots = _spots_from(_wanted_centre(key, size, touching[key], boxes, measure_of(diagram)), size)
        boxes[key] = next(box for box in spots if not space.cost(box.grown(22)))
        space.add_box(boxes[key])
    return with_positions(diagram, {key: boxes[key].centre for key in missing})


def spread_out(centres: Mapping[str, complex], bodies: Mapping[str, Body], gap: float) -> dict[str, complex]:
    """Move each node that is within `gap` of an earlier one to a free spot nearby."""
    space, spread = Space(), {}
    for key, centre in centres.items():
        size = bodies[key].box
        # A sunflower spiral tries the plane evenly, nearest first.
        spots = (Box.around(centre + 16 * i**0.7 * 1j ** (1.528 * i), size.width, size.height) for i in count())
        box = next(box for box in spots if not space.cost(box.grown(gap)))
        space.add_box(box)
        spread[key] = box.centre
    return spread


def _wanted_centre(key: str, size: Box, edges: list[Edge], boxes: Mapping[str, Box], measure: Measure) -> complex:
    for edge in sorted(edges, key=lambda edge: edge.target != key):
        neighbour, side = (edge.source, 1) if edge.target == key else (edge.target, -1)
        if neighbour in boxes:
            gap = _GAP + caption_of(edge, measure).width
            return boxes[neighbour].centre + side * ((boxes[neighbour].width + size.width) / 2 + gap)
    whole = Box.union(boxes.values())
    return complex(whole.left + size.width / 2, whole.bottom + _ROW) if boxes else 0j


def _spots_from(wanted: complex, size: Box) -> Iterator[Box]:
    for column in count():
        for row in range(21):
            offset = complex(column * (size.width + _GAP), (row + 1) // 2 * (1 if row % 2 else -1) * _ROW / 2)
            yield Box.around(wanted + offset, size.width, size.height)
