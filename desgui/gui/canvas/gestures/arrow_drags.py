"""The drags that draw, reconnect and reshape arrows."""

from collections.abc import Callable
from dataclasses import replace
from math import exp

from PySide6.QtGui import QMouseEvent

from desgui.gui.canvas.figures import route_inks
from desgui.gui.canvas.gestures.drags import Canvas, Drag, Move, MoveStates
from desgui.gui.canvas.ink import Ink, Layer, stroke
from desgui.gui.canvas.scene import Hit, Part
from desgui.gui.theme import Pattern
from desgui.layout.alignment import Snap
from desgui.layout.curves import angle_of, loop_route, point_of, route_between, via_of
from desgui.layout.geometry import Outline, as_point
from desgui.layout.lettering import STATE_SIZE
from desgui.layout.sheet import Ends
from desgui.layout.space import Space
from desgui.model import EdgeShape

BeginArrow = Callable[[str, str | complex], None]
"""Takes the source, and the target or the place for a new state."""

_TARGET_REACH = 12.0
_LOOP_REACH = 30.0
_ANGLE_STEP = 15
_STRAIGHT_REACH = 6.0
_SKETCH = Pattern(2)


class Connect(Drag):
    """From a rim: to a state, back to the same state, or to empty canvas for a new one."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit, commit: BeginArrow) -> None:
        super().__init__(view, press, hit)
        assert isinstance(hit.element, str)
        self._commit = commit
        self._source = hit.element
        self._outline = view.scene.sheet.bodies[hit.element].outline
        self._target: str | None = self._source
        self._spot = Snap(self.point)

    def move(self) -> None:
        body = self.view.scene.state_at(self.point, _TARGET_REACH)
        close = self._outline.distance(self.point) < _LOOP_REACH
        self._target = body.node.key if body else self._source if close else None
        self._spot = self.snap(self.point)

    def drop(self) -> None:
        self._commit(self._source, self._spot.point if self._target is None else self._target)

    def inks(self) -> list[Ink]:
        scene = self.view.scene
        if self._target is None:
            ghost = Outline(self._spot.point, STATE_SIZE, STATE_SIZE, STATE_SIZE / 2)
            inks = [stroke(Layer.STATE, ghost, scene.colours.accent, Pattern(1.5, (4, 3)))]
            route = route_between(self._outline, ghost)
            return [*inks, *self.guide_inks(self._spot), *route_inks(route, scene.colours.accent, _SKETCH)]
        if self._target == self._source:
            route = loop_route(self._outline, angle_of(self.start - self._outline.centre))
        else:
            route = route_between(self._outline, scene.sheet.bodies[self._target].outline)
        return scene.glow_of(self._target, 0.35) + route_inks(route, scene.colours.accent, _SKETCH)


class MoveOrConnect(MoveStates):
    """Nobody wants one state on top of another. A state that is dragged onto one stays, and gets an arrow to it."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit, commit: Move, begin_arrow: BeginArrow) -> None:
        super().__init__(view, press, hit, commit)
        self._connect = Connect(view, press, hit, begin_arrow)
        bodies = view.scene.sheet.bodies.items() if len(self._centres) == 1 else ()
        self._targets = {body.box: body.outline for key, body in bodies if key != self._key}
        self._target_space = Space()
        for box in self._targets:
            self._target_space.add_box(box)
        self._connecting = False

    def move(self) -> None:
        point = self._connect.point = self.point
        under = self._target_space.boxes_at(point)
        self._connecting = any(self._targets[box].distance(point) < 0 for box in under)
        if self._connecting:
            self.view.preview(self._diagram)
            self._connect.move()
        else:
            super().move()

    def drop(self) -> None:
        if self._connecting:
            self._connect.drop()
        else:
            super().drop()

    def inks(self) -> list[Ink]:
        return self._connect.inks() if self._connecting else super().inks()


class Reconnect(Drag):
    """One end of an arrow, to another state. Dropped on empty canvas it springs back."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit, commit: Callable[[Ends, Ends], None]) -> None:
        super().__init__(view, press, hit)
        assert isinstance(hit.element, tuple)
        self._commit = commit
        self._ends = hit.element
        self._head = hit.part is Part.HEAD
        self._over: str | None = None

    def move(self) -> None:
        body = self.view.scene.state_at(self.point, _TARGET_REACH)
        self._over = body.node.key if body else None

    def drop(self) -> None:
        if self._over is not None:
            source, target = self._ends
            ends = (source, self._over) if self._head else (self._over, target)
            self._commit(self._ends, ends)

    def inks(self) -> list[Ink]:
        scene = self.view.scene
        fixed = scene.sheet.bodies[self._ends[0] if self._head else self._ends[1]].outline
        loose = Outline(self.point, 1, 1, 0.5) if self._over is None else scene.sheet.bodies[self._over].outline
        if loose is fixed:
            route = loop_route(fixed, angle_of(self.point - fixed.centre))
        else:
            route = route_between(fixed, loose) if self._head else route_between(loose, fixed)
        glow = [] if self._over is None else scene.glow_of(self._over, 0.35)
        return glow + route_inks(route, scene.colours.accent, _SKETCH)


class Reshape(Drag):
    """An arrow's line or label: bends the arrow, turns the loop or moves the label."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit, commit: Callable[[str, EdgeShape], None]) -> None:
        super().__init__(view, press, hit)
        assert isinstance(hit.element, tuple)
        sheet = view.scene.sheet
        self._commit = commit
        self._ends: Ends = hit.element
        self._arrow = sheet.arrows[self._ends]
        self._diagram = sheet.diagram
        self._source, self._target = (sheet.bodies[end].outline.centre for end in self._ends)
        self._shape = self._arrow.edge.shape or EdgeShape(*self._ends)
        if hit.part is Part.LABEL:
            self._name, self._reshaped = "Move label", self._with_label_moved
        elif self._ends[0] == self._ends[1]:
            self._name, self._reshaped = "Turn loop", self._turned
        else:
            self._name, self._reshaped = "Bend arrow", self._bent

    def move(self) -> None:
        self.view.select([self._ends])
        old = self._arrow.edge
        new = replace(old, shape=self._reshaped())
        edges = tuple(new if (e.source, e.target) == self._ends else e for e in self._diagram.edges)
        self.view.preview(replace(self._diagram, edges=edges))

    def drop(self) -> None:
        self._commit(self._name, self._reshaped())

    def _with_label_moved(self) -> EdgeShape:
        route = self._arrow.route
        offset = self._arrow.label.centre + self.point - self.start - route.middle
        # The curve is fixed as it is, or it might move away from under its label.
        return replace(self._shape, via=route.via, loop_angle=route.loop_angle, label=as_point(offset))

    def _turned(self) -> EdgeShape:
        grip = angle_of(self.start - self._source) - (self._arrow.route.loop_angle or 0)
        angle = angle_of(self.point - self._source) - grip
        step = 1 if self.free or not self.view.snapping else _ANGLE_STEP
        return EdgeShape(*self._ends, loop_angle=float(round(angle / step) * step % 360))

    def _bent(self) -> EdgeShape:
        ends, via = (self._source, self._target), self._arrow.route.via
        if len(via) > 1:
            # A curve from the automatic layout keeps its course and gives way near the pointer.
            spread = max(abs(self._target - self._source) / 3, 40)
            points = [point_of(point, *ends) for point in via]
            nearest = min(abs(point - self.start) for point in points)
            pulls = [exp(-(((abs(point - self.start) - nearest) / spread) ** 2)) for point in points]
            moved = (point + (self.point - self.start) * pull for point, pull in zip(points, pulls, strict=True))
            return EdgeShape(*self._ends, via=tuple(via_of(point, *ends) for point in moved))
        along, across = via_of(self.point, *ends)
        if abs(across) * self.view.zoom < _STRAIGHT_REACH and not self.free:
            along, across = 0.5, 0.0
        elif abs(along - 0.5) < 0.08 and not self.free:
            along = 0.5
        return EdgeShape(*self._ends, via=((min(0.85, max(0.15, along)), across),))
