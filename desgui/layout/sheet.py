"""The full geometry of a placed diagram: whatever its shapes leave open is settled here."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from desgui.layout.curves import LOOP_HEIGHT, Route, direction_of, loop_route, route_between, straight_route
from desgui.layout.geometry import Band, Box, Outline, against, as_point, beside, length_of, point_along, unit
from desgui.layout.lettering import Body, Caption, Note, body_of, caption_of, note_of
from desgui.layout.space import Space
from desgui.layout.text_line import Measure, estimated_width, measure_of
from desgui.model import EdgeShape, Point
from desgui.model.diagram import Diagram, Edge

Ends = tuple[str, str]
Element = str | Ends | int
"""A node's key, the ends of an arrow, or the index of a note."""

CROWDED = 300
"""With more nodes or arrows than this, each arrow is placed by its own ends alone, so that edits stay quick."""

_LABEL_GAP = 5.0
_LOOP_ROOM = 3.0
_ENTRY_LENGTH = 28.0
_LOOP_ANGLES = (90, 270, 0, 180, 45, 135, 315, 225)
_ENTRY_ANGLES = (180, 135, 225, 90, 270, 45, 315, 0)
_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9)


@dataclass(frozen=True, slots=True)
class Arrow:
    edge: Edge
    route: Route
    caption: Caption
    label: Box
    box: Box
    """Holds both the curve and the label."""
    band: Band
    """Holds the curve."""

    @staticmethod
    def of(edge: Edge, route: Route, caption: Caption, label: Box) -> "Arrow":
        return Arrow(edge, route, caption, label, Box.union((route.box, label)), Band.along(route.line))


class Sheet:
    """The result depends on the diagram alone, never on earlier ones, so an export matches the canvas."""

    def __init__(self, measure: Measure = estimated_width) -> None:
        self.diagram = Diagram("", (), ())
        self.bodies: dict[str, Body] = {}
        self.arrows: dict[Ends, Arrow] = {}
        self.entries: dict[str, Route] = {}
        """The short arrows into initial states."""
        self.notes: dict[int, Note] = {}
        self.crowded = False
        self._measure = measure
        self._space: Space | None = None

    def arrange(self, diagram: Diagram, *, thorough: bool = False) -> None:
        """Bodies and arrows that come out as before keep their identity. `thorough` treats no diagram as crowded."""
        old_bodies, old_arrows, was_crowded = self.bodies, self.arrows, self.crowded
        self.diagram = diagram
        self.crowded = is_crowded(diagram) and not thorough
        self.bodies = {
            node.key: body if (body := old_bodies.get(node.key)) and body.node == node else body_of(node, self._measure)
            for node in diagram.nodes
        }
        self.notes = {i: note_of(note, self._measure) for i, note in enumerate(diagram.notes)}
        edges = {(edge.source, edge.target): edge for edge in diagram.edges}
        todo = edges
        if self.crowded and was_crowded:
            # Whatever shares a state with a change may have to give way to it.
            touched = {key for key, body in self.bodies.items() if body is not old_bodies.get(key)}
            changed = {
                ends
                for ends, edge in edges.items()
                if ends[0] in touched or ends[1] in touched or not (old := old_arrows.get(ends)) or old.edge != edge
            }
            changed |= old_arrows.keys() - edges.keys()
            changed |= {other for s, t in changed for other in ((t, s), (s, s), (t, t))}
            todo = {ends: edge for ends, edge in edges.items() if ends in changed}
        self.arrows = {ends: arrow for ends, arrow in old_arrows.items() if ends in edges}
        fresh = self._place(todo, edges, self.bodies, None if self.crowded else Space())
        self.arrows |= {ends: arrow for ends, arrow in fresh.items() if arrow != old_arrows.get(ends)}
        self.arrows = {ends: self.arrows[ends] for ends in edges}

    def adjust(self, diagram: Diagram) -> set[Element]:
        """A quick `arrange` for a drag, when only positions and shapes differ. Returns what it has moved.

        Nothing else gives way, until the next `arrange`."""
        nodes = [new for new, old in zip(diagram.nodes, self.diagram.nodes, strict=True) if new is not old]
        moved = {node.key for node in nodes}
        todo = {
            (new.source, new.target): new
            for new, old in zip(diagram.edges, self.diagram.edges, strict=True)
            if new is not old or new.source in moved or new.target in moved
        }
        notes = [i for i, note in enumerate(diagram.notes) if note is not self.diagram.notes[i]]
        self.diagram = diagram
        self.notes |= {i: note_of(diagram.notes[i], self._measure) for i in notes}
        self.bodies |= {node.key: body_of(node, self._measure) for node in nodes}
        entries = self.entries
        self.arrows |= self._place(todo, self.arrows, moved.union(s for s, t in todo if s == t), None)
        self.entries = entries | {key: entry for key, entry in self.entries.items() if key in moved}
        return {*moved, *todo, *notes}

    @property
    def space(self) -> Space:
        """What the picture covers."""
        if self._space is None:
            self._space = Space()
            for box in (*self._fixed_boxes(), *(arrow.label for arrow in self.arrows.values())):
                self._space.add_box(box)
        return self._space

    def bounds(self) -> Box:
        boxes = self._fixed_boxes()
        boxes += (arrow.box for arrow in self.arrows.values())
        boxes += (entry.box for entry in self.entries.values())
        return Box.union(boxes)

    def explicit(self) -> Diagram:
        """The diagram with every automatic choice written into its shapes."""
        edges = tuple(
            replace(
                arrow.edge,
                shape=EdgeShape(
                    *ends,
                    via=arrow.route.via,
                    loop_angle=arrow.route.loop_angle,
                    label=as_point(arrow.label.centre - arrow.route.middle),
                ),
            )
            for ends, arrow in self.arrows.items()
        )
        return replace(self.diagram, edges=edges)

    def _fixed_boxes(self) -> list[Box]:
        return [body.box for body in self.bodies.values()] + [note.box for note in self.notes.values()]

    def _place(
        self, todo: dict[Ends, Edge], edges: Container[Ends], nodes: Iterable[str], space: Space | None
    ) -> dict[Ends, Arrow]:
        """Curves first, then the entry arrows of `nodes`, loops and labels, each keeping clear of all before it."""
        captions = {ends: caption_of(edge, self._measure) for ends, edge in todo.items()}
        routes: dict[Ends, Route] = {}
        for (source, target), edge in todo.items():
            if source != target:
                via = (edge.shape and edge.shape.via) or self._bend(edge, (target, source) in edges, space is not None)
                routes[source, target] = route_between(self.bodies[source].outline, self.bodies[target].outline, via)
            elif edge.shape and edge.shape.loop_angle is not None:
                routes[source, target] = loop_route(self.bodies[source].outline, edge.shape.loop_angle)
        labels = {
            ends: Box.around(route.middle + complex(*shape.label), captions[ends].width, captions[ends].height)
            for ends, route in routes.items()
            if (shape := todo[ends].shape) and shape.label is not None
        }
        if space:
            for box in (*self._fixed_boxes(), *labels.values()):
                space.add_box(box)
            for route in routes.values():
                _occupy(space, route)

        loops = [ends for ends in todo if ends not in routes]
        initial = [key for key in nodes if self.bodies[key].node.initial]
        taken = self._directions_taken({*initial, *(key for key, _ in loops)}, routes, todo)
        self.entries = {key: _entry(self.bodies[key].outline, taken[key], space) for key in initial}
        for ends in loops:
            caption, shape = captions[ends], todo[ends].shape
            routes[ends] = _free_loop(self.bodies[ends[0]].outline, caption, taken[ends[0]], space)
            if shape and shape.label is not None:
                labels[ends] = Box.around(routes[ends].middle + complex(*shape.label), caption.width, caption.height)

        most_spots = 2 * len(_SHARES) if is_crowded(self.diagram) else None
        # Short arrows have the fewest places for a label, so they choose first.
        for ends in sorted(routes.keys() - labels.keys(), key=lambda ends: (length_of(routes[ends].line), ends)):
            spots = spots_beside(routes[ends], captions[ends].width, captions[ends].height)
            labels[ends] = space.freest(islice(spots, most_spots), 2) if space else next(spots)
            if space:
                space.add_box(labels[ends])
        self._space = space
        return {ends: Arrow.of(edge, routes[ends], captions[ends], labels[ends]) for ends, edge in todo.items()}

    def _bend(self, edge: Edge, opposed: bool, avoid_states: bool) -> tuple[Point, ...]:
        """Straight if possible; to the left if there is an arrow back; further out to pass states in the way."""
        start, end = self.bodies[edge.source].outline.centre, self.bodies[edge.target].outline.centre
        length, heading = abs(end - start), unit(end - start)
        least = -round(min(30, 10 + length / 14), 1) if opposed else 0.0
        bend = least
        if avoid_states and length:
            near = Box.of_points((start, end)).grown(130)
            obstacles = []
            for key, body in self.bodies.items():
                if near.meets(body.box) and key not in (edge.source, edge.target):
                    local = (body.outline.centre - start) / heading
                    if 0 < (along := local.real / length) < 1:
                        reach = (body.outline.rim(1j * heading) - body.outline.centre) / heading
                        obstacles.append((4 * along * (1 - along), local.imag, abs(reach) + 9))
            extras = (0, -20, -40, -60, -85, -110) if opposed else (0, -22, 22, -44, 44, -66, 66, -95, 95)
            clear = (
                least + extra
                for extra in extras
                if all(abs(across - rise * (least + extra)) > reach for rise, across, reach in obstacles)
            )
            bend = next(clear, least)
        return ((0.5, bend),) if bend else ()

    def _directions_taken(
        self, keys: set[str], routes: dict[Ends, Route], todo: Container[Ends]
    ) -> dict[str, list[complex]]:
        taken: dict[str, list[complex]] = {key: [] for key in keys}
        if not keys:
            return taken
        touching = {
            ends: arrow.route
            for ends, arrow in self.arrows.items()
            if (ends[0] in keys or ends[1] in keys) and ends not in todo
        }
        for (source, target), route in (touching | routes).items():
            for key, point in ((source, route.line[0]), (target, route.line[-1])):
                if key in keys:
                    taken[key].append(unit(point - self.bodies[key].outline.centre))
        return taken


def sheet_of(diagram: Diagram) -> Sheet:
    """Thoroughly arranged, by estimated text widths."""
    sheet = Sheet(measure_of(diagram))
    sheet.arrange(diagram, thorough=True)
    return sheet


def is_crowded(diagram: Diagram) -> bool:
    return max(len(diagram.nodes), len(diagram.edges)) > CROWDED


def spots_beside(route: Route, width: float, height: float, gap: float = _LABEL_GAP) -> Iterator[Box]:
    """Places for a box next to an arrow, the best first: near its middle, outside its bend or else above it."""
    middle, heading = point_along(route.line, 0.5)
    bulge = ((middle - (route.line[0] + route.line[-1]) / 2) / heading).imag
    side = (1j if bulge > 0 else -1j) if abs(bulge) > 2 else (-1j if heading.real > -0.01 else 1j)
    is_loop = route.loop_angle is not None
    for extra in (0, 7, 14, 21, 30):
        for share in _SHARES[:7] if is_loop else _SHARES:
            point, heading = point_along(route.line, share)
            if is_loop:
                yield against(point, heading * side, width, height, gap + extra + _LOOP_ROOM)
            else:
                yield from (beside(point, heading * turn, width, height, gap + extra) for turn in (side, -side))


def _occupy(space: Space, route: Route) -> None:
    space.add_line(route.line)
    base, tip = route.line[-2:]
    space.add_line((tip, base + (tip - base) * 0.45j, base - (tip - base) * 0.45j, tip))


def _crowding(direction: complex, taken: Sequence[complex], within: float) -> float:
    return sum(max(0.0, within - abs(direction - other)) for other in taken)


def _entry(outline: Outline, taken: list[complex], space: Space | None) -> Route:
    def cost(angle: float) -> float:
        out = direction_of(angle)
        blocked = space.cost(Box.around(outline.rim(out) + out * _ENTRY_LENGTH, 14, 14)) if space else 0
        return 10 * _crowding(out, taken, 0.5) + blocked

    out = direction_of(min(_ENTRY_ANGLES, key=cost))
    route = straight_route(outline.rim(out) + out * _ENTRY_LENGTH, outline.rim(out), -out)
    taken.append(out)
    if space:
        _occupy(space, route)
    return route


def _free_loop(outline: Outline, caption: Caption, taken: Sequence[complex], space: Space | None) -> Route:
    def cost(angle: float) -> float:
        crowding = 10 * _crowding(direction_of(angle), taken, 0.85)
        if space is None:
            return crowding
        foot = outline.rim(direction_of(angle))
        out = outline.normal(foot)
        label = against(foot + out * LOOP_HEIGHT, out, caption.width, caption.height, _LABEL_GAP + _LOOP_ROOM)
        return crowding + space.cost(Box.around(foot + out * 24, 22, 22)) + space.cost(label)

    route = loop_route(outline, min(_LOOP_ANGLES, key=cost))
    if space:
        _occupy(space, route)
    return route
