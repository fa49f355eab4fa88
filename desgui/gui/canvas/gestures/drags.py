"""What happens between a press and its release. Clicking, panning, selecting and moving."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Protocol

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent

from desgui.gui.canvas.ink import Ink, Layer, fill, line_path, stroke
from desgui.gui.canvas.scene import Hit, Scene
from desgui.gui.theme import Pattern
from desgui.layout.alignment import Snap, snapped
from desgui.layout.geometry import Box, Outline
from desgui.layout.placement import Centres, with_positions
from desgui.layout.sheet import Element
from desgui.model.diagram import Diagram

Move = Callable[[Centres], None]

_CLICK_SLACK = 4
_SNAP_REACH = 7
_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Canvas(Protocol):
    """What a drag needs of the view that it happens in."""

    scene: Scene
    snapping: bool

    @property
    def zoom(self) -> float: ...
    def to_scene(self, position: QPointF) -> complex: ...
    def visible_box(self) -> Box: ...
    def pan_by(self, offset: complex) -> None: ...
    def select(self, elements: Iterable[Element]) -> None: ...
    def click_on(self, hit: Hit | None, *, extending: bool = False) -> None: ...
    def preview(self, diagram: Diagram) -> None: ...


class Drag:
    """A press that is released before it has gone anywhere is a click."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit | None) -> None:
        self.view = view
        self.hit = hit
        self.button = press.button()
        self.extending = bool(press.modifiers() & _EXTENDING)
        self.start = self.point = view.to_scene(press.position())
        self.position = self._pressed_at = press.position()
        self.started = False
        self.free = False
        """Alt is held, so nothing snaps."""

    def follow(self, position: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.started = self.started or (position - self._pressed_at).manhattanLength() > _CLICK_SLACK
        if self.started:
            self.position, self.point = position, self.view.to_scene(position)
            self.free = bool(modifiers & Qt.KeyboardModifier.AltModifier)
            self.move()

    def move(self) -> None:
        pass

    def drop(self) -> None:
        pass

    def click(self) -> None:
        self.view.click_on(self.hit, extending=self.extending)

    def inks(self) -> list[Ink]:
        return []

    def snap(self, point: complex, moving: Collection[Element] = ()) -> Snap:
        if self.free or not self.view.snapping:
            return Snap(point)
        visible = self.view.visible_box()
        bodies = self.view.scene.sheet.bodies.items()
        others = (body.outline.centre for key, body in bodies if visible.meets(body.box) and key not in moving)
        return snapped(point, others, _SNAP_REACH / self.view.zoom)

    def guide_inks(self, snap: Snap) -> list[Ink]:
        pattern = Pattern(round(1 / self.view.zoom, 1), (4, 4))
        accent = self.view.scene.colours.accent
        return [stroke(Layer.GLOW, line_path((snap.point, guide)), accent, pattern, 0.6) for guide in snap.guides]


class Pan(Drag):
    def move(self) -> None:
        self.view.pan_by((self.point - self.start) * self.view.zoom)

    def click(self) -> None:
        if self.button == Qt.MouseButton.LeftButton:
            super().click()


class RubberBand(Drag):
    def drop(self) -> None:
        inside = self.view.scene.elements_in(Box.of_points((self.start, self.point)))
        self.view.select(inside | self.view.scene.selection if self.extending else inside)

    def inks(self) -> list[Ink]:
        path, accent = Outline.of(Box.of_points((self.start, self.point))), self.view.scene.colours.accent
        rim = Pattern(round(1 / self.view.zoom, 1))
        return [fill(Layer.BADGE, path, accent, 0.12), stroke(Layer.BADGE, path, accent, rim)]


class MoveStates(Drag):
    """Moves the state or note that was pressed, and with it the selection if it is part of that."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit, commit: Move) -> None:
        super().__init__(view, press, hit)
        assert not isinstance(hit.element, tuple)
        self._commit = commit
        self._key = hit.element
        scene = view.scene
        moving = (self._key, *(scene.selection if self.extending or self._key in scene.selection else ()))
        self._centres = scene.centres_of(moving)
        self._diagram = scene.sheet.diagram
        self._snap = Snap(self._centres[self._key])

    def move(self) -> None:
        if self._key not in self.view.scene.selection:
            self.view.select(self._centres)
        self._snap = self.snap(self._centres[self._key] + self.point - self.start, self._centres)
        self.view.preview(with_positions(self._diagram, self._moved()))

    def drop(self) -> None:
        if self._snap.point != self._centres[self._key]:
            self._commit(self._moved())

    def inks(self) -> list[Ink]:
        return self.guide_inks(self._snap)

    def _moved(self) -> dict[str | int, complex]:
        offset = self._snap.point - self._centres[self._key]
        return {key: centre + offset for key, centre in self._centres.items()}


class PressChip(MoveStates):
    """A click switches the sensor; a drag still moves the state."""

    def __init__(self, view: Canvas, press: QMouseEvent, hit: Hit, commit: Move, switch: Callable[[Hit], None]) -> None:
        super().__init__(view, press, hit, commit)
        self._switch = partial(switch, hit)

    def click(self) -> None:
        self._switch()
