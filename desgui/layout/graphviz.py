"""The two Graphviz layouts. Graphviz sees only numbers and sizes, never a user's text."""

import threading
from cmath import phase, rect
from collections import Counter
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations, pairwise
from math import ceil, inf, pi
from statistics import median
from typing import Any

from desgui.layout.curves import angle_of, flattened, loop_route, route_between, via_following
from desgui.layout.geometry import Box, Outline, as_point, distance_to, length_of, lines_cross
from desgui.layout.lettering import Body, Caption, caption_of
from desgui.layout.placement import bodies_of, roots_first, spread_out, with_positions
from desgui.layout.ranking import other_orders, ranking_of
from desgui.layout.sheet import is_crowded, sheet_of
from desgui.layout.space import BOX_COST
from desgui.layout.text_line import Measure, measure_of
from desgui.model import EdgeShape
from desgui.model.diagram import Diagram, Edge

_POINTS_PER_INCH = 72
_NEARLY_STRAIGHT = 26.0
_LONGEST_STEP = 25.0
_ARROW_ROOM = 45.0
_NEARLY_LEVEL = 7.0
_WIDEST_LOOP_LABEL = 160.0
"""Graphviz leaves too little room for the label of a loop that is wider."""
_SPACER_MARGIN = 30.0
_MOST_SETTLED = 1300
_MOST_FOR_NEATO = 400
_PAGE = 900 + 720j
"""About what the canvas of a laptop holds in 9 px text."""
_ENTRY_ROOM = 28
"""For the arrow into the initial state, which `dot` does not draw."""
_WORTH_TURNING = 1.25
_MOST_RETRIED = 120
_CLOSE, _TIGHT = 0.85, 0.5
_LEAST_ROW_GAP = 0.4
"""In inches. With less, labels fall on lines."""
_MOST_UNTANGLED = 40
_CROSSING_LENGTH = 500
"""A crossing is as bad as this much more line, in pixels."""
_lock = threading.Lock()  # Graphviz is not thread-safe.


def layered(diagram: Diagram, widest: float | None = None) -> Diagram:
    """By `dot`, with its curves and label positions: left to right, or else tighter, or else downwards.

    The aim is a drawing that can be read on a laptop, or that is at most `widest` pixels wide. While arrows cross in a
    small one, other arrows get their turn to point backwards."""
    page = _PAGE if widest is None else complex(widest, inf)
    attempt, order = partial(_DotLayout, diagram, bodies_of(diagram), page), ranking_of(diagram).order
    best = attempt(order, False, 1)
    for downwards, spacing in ((False, _TIGHT), (True, _TIGHT if widest else _CLOSE)):
        if best.zoom < 1 and len(diagram.edges) <= _MOST_RETRIED:
            other = attempt(order, downwards, spacing)
            least_gain = _WORTH_TURNING if downwards else 1
            best = other if other.zoom >= min(1, best.zoom * least_gain) else best
    if len(diagram.edges) <= _MOST_UNTANGLED and best.crossings:
        for other_order in other_orders(diagram, order):
            if best.crossings:
                best = min(best, attempt(other_order, best.downwards, best.spacing), key=lambda each: each.clutter)
    return _settled(_without_colliding_labels(best.shaped()))


class _DotLayout:
    """One run of `dot`. Turning its curves into shapes takes far longer, so runs are compared before that."""

    def __init__(
        self,
        diagram: Diagram,
        bodies: dict[str, Body],
        page: complex,
        order: dict[str, int],
        downwards: bool,
        spacing: float,
    ) -> None:
        self.downwards, self.spacing = downwards, spacing
        self._diagram, self._order = diagram, order
        self._links = {(e.source, e.target): sorted((e.source, e.target), key=order.__getitem__) for e in diagram.edges}
        rows = _rows([ends for ends in self._links.values() if ends[0] != ends[1]], order)
        rankdir, ranksep = ("TB", max(_LEAST_ROW_GAP, 0.6 * spacing)) if downwards else ("LR", 0.75 * spacing)
        graph = _graph(directed=True, rankdir=rankdir, nodesep=str(0.5 * spacing), ranksep=str(ranksep))
        graph.edge_attr.update(dir="none")
        number = {key: i for i, key in enumerate(bodies)}
        for key, body in bodies.items():
            graph.add_node(
                number[key],
                width=body.box.width / _POINTS_PER_INCH,
                height=body.box.height / _POINTS_PER_INCH,
                shape="ellipse" if body.box.width == body.box.height else "box",
                group=number[rows[key]],
            )
        arrows, spacers = {}, {}
        for i, edge in enumerate(diagram.edges):
            tail, head = (number[key] for key in self._links[edge.source, edge.target])
            caption = caption_of(edge, measure_of(diagram))
            if tail == head and caption.width > _WIDEST_LOOP_LABEL:
                spacers[edge] = _add_spacer(graph, tail, caption)
            else:
                graph.add_edge(tail, head, key=str(i), label=_blank_label(caption))
                arrows[edge] = (tail, head, str(i))
        with _lock:
            graph.layout("dot")
        self._centres = {key: _point(graph.get_node(i).attr["pos"]) for key, i in number.items()}
        self._loop_labels = {edge: _point(spacer.attr["pos"]) for edge, spacer in spacers.items()}
        self._curves = {e: _curve(graph.get_edge(*ends).attr) for e, ends in arrows.items() if e.source != e.target}
        size = _point(graph.graph_attr["bb"]).conjugate() + _ENTRY_ROOM
        self.zoom = min(1, page.real / size.real, page.imag / size.imag)
        """At which it fits the page."""

    @cached_property
    def crossings(self) -> int:
        lines = [(line, Box.of_points(line)) for line, _ in self._curves.values() if line]
        return sum(a.meets(b) and lines_cross(one, other) for (one, a), (other, b) in combinations(lines, 2))

    @property
    def clutter(self) -> float:
        length = sum(length_of(line) for line, _ in self._curves.values())
        return (length + _CROSSING_LENGTH * self.crossings) / self.zoom

    def shaped(self) -> Diagram:
        centres, order = dict(self._centres), self._order
        for left, right in sorted(self._links.values(), key=lambda ends: order[ends[1]]):
            offset = centres[left] - centres[right]
            if abs(step := offset.real if self.downwards else 1j * offset.imag) <= _NEARLY_LEVEL:
                centres[right] += step
        placed = with_positions(self._diagram, centres)
        outlines = {key: body.outline for key, body in bodies_of(placed).items()}
        measure = measure_of(placed)
        shapes = {e: _loop_shape(e, outlines[e.source], label, measure) for e, label in self._loop_labels.items()}
        for edge, (line, label) in self._curves.items():
            forwards = line if order[edge.source] < order[edge.target] else line[::-1]
            shapes[edge] = _shape(edge, forwards, label, outlines, (edge.target, edge.source) in self._links)
        return replace(placed, edges=tuple(replace(edge, shape=shapes.get(edge)) for edge in placed.edges))


def springs(diagram: Diagram) -> Diagram:
    """By `neato`, or `sfdp` if large: quick on any diagram. Arrows and labels are left to automatic routing."""
    bodies = bodies_of(diagram)
    graph = _graph(directed=False, overlap="true", splines="false", start="1", pack="true")
    number = {key: i for i, key in enumerate(bodies)}
    graph.add_nodes_from(number.values())
    links = [edge for edge in diagram.edges if edge.source != edge.target]
    graph.add_edges_from(dict.fromkeys(tuple(sorted((number[e.source], number[e.target]))) for e in links))
    with _lock:
        graph.layout("neato" if len(bodies) <= _MOST_FOR_NEATO else "sfdp")
    centres = {key: _point(graph.get_node(i).attr["pos"]) for key, i in number.items()}

    mean = sum(centres.values()) / len(centres)
    room = median(body.box.width for body in bodies.values()) + _ARROW_ROOM
    scale = 0.0
    if links:
        room += median(caption_of(edge, measure_of(diagram)).width for edge in links)
        length = median(abs(centres[edge.source] - centres[edge.target]) for edge in links)
        scale = room * max(1.0, len(links) / len(bodies) / 1.2) / (length or 1)
    # A tangle also needs area: the disc that holds half of the nodes must have room for them.
    radius = median(abs(centre - mean) for centre in centres.values())
    scale = max(scale, 1.3 * room * (len(bodies) / (2 * pi)) ** 0.5 / (radius or 1))
    # Turn the long axis level, with the initial state on the left.
    turn = rect(scale, -phase(sum((centre - mean) ** 2 for centre in centres.values())) / 2)
    if ((centres[roots_first(diagram)[0]] - mean) * turn).real > 0:
        turn = -turn
    spread = spread_out({key: (centre - mean) * turn for key, centre in centres.items()}, bodies, 40)
    return _settled(with_positions(diagram, spread))


def _graph(*, directed: bool, **attributes: str) -> Any:
    import pygraphviz

    graph = pygraphviz.AGraph(directed=directed, strict=False)
    graph.graph_attr.update(attributes)
    graph.node_attr.update(label="", fixedsize="true")
    return graph


def _rows(links: list[list[str]], order: dict[str, int]) -> dict[str, str]:
    """The first node of the unbranched chain that each node is in. `dot` keeps such a group on one line."""
    pairs = {(left, right) for left, right in links}
    leaving, entering = Counter(left for left, _ in pairs), Counter(right for _, right in pairs)
    previous = {right: left for left, right in pairs if leaving[left] == entering[right] == 1}
    rows: dict[str, str] = {}
    for key in order:
        rows[key] = rows[previous[key]] if key in previous else key
    return rows


def _blank_label(caption: Caption) -> str:
    """An empty table of the label's size, so that the result does not depend on the machine's fonts."""
    size = f'WIDTH="{ceil(caption.width) + 8}" HEIGHT="{ceil(caption.height) + 8}"'
    return f'<<TABLE BORDER="0" FIXEDSIZE="TRUE" {size}><TR><TD></TD></TR></TABLE>>'


def _add_spacer(graph: Any, node: int, caption: Caption) -> Any:
    """An empty node next to a state, which keeps other states and arrows away from where its loop's label will be."""
    name = f"spacer{node}"
    width, height = ((size + _SPACER_MARGIN) / _POINTS_PER_INCH for size in (caption.width, caption.height))
    graph.add_node(name, width=width, height=height, shape="box")
    graph.add_edge(name, node, weight=100, minlen=0)
    graph.add_subgraph([name, node], rank="same")
    return graph.get_node(name)


def _loop_shape(loop: Edge, state: Outline, label: complex, measure: Measure) -> EdgeShape | None:
    angle = round(angle_of(label - state.centre) / 90) % 4 * 90.0
    route, caption = loop_route(state, angle), caption_of(loop, measure)
    if not Box.around(label, caption.width, caption.height).grown(_SPACER_MARGIN).meets(route.box):
        return None  # Graphviz has put something between the state and its spacer.
    return EdgeShape(loop.source, loop.target, loop_angle=angle, label=as_point(label - route.middle))


def _point(text: str) -> complex:
    x, y = text.split(",")[-2:]
    return complex(float(x), -float(y))


def _curve(attributes: Any) -> tuple[list[complex], complex | None]:
    """An arrow as a polyline, and the middle of its label."""
    controls, label = [_point(text) for text in (attributes["pos"] or "").split()], attributes["lp"]
    pieces = [(controls[i], controls[i + 1], controls[i + 2], controls[i + 3]) for i in range(0, len(controls) - 3, 3)]
    return flattened(pieces) if pieces else [], _point(label) if label else None


def _shape(
    edge: Edge, line: list[complex], label: complex | None, outlines: dict[str, Outline], opposed: bool
) -> EdgeShape | None:
    source, target = outlines[edge.source], outlines[edge.target]
    steps = [(start, end, ceil(abs(end - start) / _LONGEST_STEP)) for start, end in pairwise(line)]
    line = [start + (end - start) * i / count for start, end, count in steps for i in range(count)]
    # Graphviz aims beside the centre where arrows crowd a rim; following that closely would put a kink in ours.
    line = [point for point in line if min(source.distance(point), target.distance(point)) > 14]
    straight = (source.centre, target.centre)
    bulge = max((distance_to(straight, point) for point in line), default=0)
    if bulge < (2 if opposed else _NEARLY_STRAIGHT):
        return None  # Automatic routing draws it straight, and still goes round any state in the way.
    via = via_following(line, source.centre, target.centre)
    middle = route_between(source, target, via).middle
    return EdgeShape(edge.source, edge.target, via=via, label=None if label is None else as_point(label - middle))


def _settled(diagram: Diagram) -> Diagram:
    """The canvas has no time to find free space in a crowded diagram, so that is done here, once."""
    if not is_crowded(diagram) or len(diagram.nodes) + len(diagram.edges) > _MOST_SETTLED:
        return diagram
    return sheet_of(diagram).explicit()


def _without_colliding_labels(diagram: Diagram) -> Diagram:
    """Leave to automatic placement each label that Graphviz put on a line or far from its own."""
    if not any(edge.shape for edge in diagram.edges):
        return diagram
    sheet = sheet_of(diagram)
    edges = []
    for arrow in sheet.arrows.values():
        edge, box = arrow.edge, arrow.label.grown(2)
        if edge.shape and edge.source != edge.target:
            astray = not box.grown(12).crossed_by_line(arrow.route.line)
            if astray or sheet.space.cost(box) > BOX_COST:
                edge = replace(edge, shape=replace(edge.shape, label=None))
        edges.append(edge)
    return replace(diagram, edges=tuple(edges))
