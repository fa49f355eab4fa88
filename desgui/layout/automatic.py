"""Choosing a layout and falling back to quicker ones."""

import time
from dataclasses import replace
from functools import partial

from desgui.layout.geometry import Box
from desgui.layout.graphviz import layered, springs
from desgui.layout.placement import in_columns, place_missing, with_notes_below, with_positions
from desgui.layout.ranking import ranking_of
from desgui.layout.sheet import Sheet
from desgui.layout.text_line import measure_of
from desgui.layout.timed import run_within
from desgui.model import ProgressHook
from desgui.model.diagram import Diagram

_MARGIN = 80
_INSTANT_NODES = 20
_INSTANT_EDGES = 30
_MOST_UNTIMED = 50
"""With no more states or arrows, the layout is over sooner than a process could be started to time it."""


def lay_out(
    diagram: Diagram,
    *,
    seconds: float = 10.0,
    only_missing: bool = False,
    progress: ProgressHook | None = None,
    widest: float | None = None,
) -> Diagram:
    """Place every node and shape the arrows, in about `seconds` at most.

    The diagram alone decides which engine is used, so the result is always the same unless the time runs out.
    With `only_missing`, placed nodes and existing shapes are kept. `widest` asks for a narrow layout, in pixels.
    """
    unplaced = sum(node.position is None for node in diagram.nodes)
    if not diagram.nodes or (only_missing and not unplaced):
        return diagram
    if only_missing and unplaced < len(diagram.nodes):
        return place_missing(diagram)
    result = _near_origin(_by_best_engine(cleared(diagram), seconds, progress, widest))
    if diagram.notes:
        sheet = Sheet(measure_of(diagram))
        sheet.arrange(result)
        result = with_notes_below(replace(result, notes=diagram.notes), sheet.bounds())
    if only_missing:
        edges = (old if old.shape else new for old, new in zip(diagram.edges, result.edges, strict=True))
        return replace(result, edges=tuple(edges))
    return result


def is_instant(diagram: Diagram) -> bool:
    """Whether a window can wait for the layout."""
    return len(diagram.nodes) <= _INSTANT_NODES and len(diagram.edges) <= _INSTANT_EDGES


def cleared(diagram: Diagram) -> Diagram:
    """The diagram with no positions, shapes or notes."""
    return replace(
        diagram,
        nodes=tuple(replace(node, position=None) for node in diagram.nodes),
        edges=tuple(replace(edge, shape=None) for edge in diagram.edges),
        notes=(),
    )


def _by_best_engine(diagram: Diagram, seconds: float, progress: ProgressHook | None, widest: float | None) -> Diagram:
    deadline = time.monotonic() + seconds
    left_to_right = ranking_of(diagram).reads_well
    if max(len(diagram.nodes), len(diagram.edges)) <= _MOST_UNTIMED:
        return layered(diagram, widest) if left_to_right else springs(diagram)
    return (
        (run_within(partial(layered, widest=widest), diagram, 0.6 * seconds, progress) if left_to_right else None)
        or run_within(springs, diagram, deadline - time.monotonic(), progress)
        or with_positions(diagram, in_columns(diagram))
    )


def _near_origin(diagram: Diagram) -> Diagram:
    centres = {node.key: complex(*node.position) for node in diagram.nodes if node.position}
    box = Box.of_points(list(centres.values()))
    shift = complex(_MARGIN - box.left, _MARGIN - box.top)
    moved = {key: centre + shift for key, centre in centres.items()}
    return with_positions(diagram, {key: complex(round(c.real), round(c.imag)) for key, c in moved.items()})
