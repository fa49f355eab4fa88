"""The switches for an observer state's sensors. The state itself shows only those that are on."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from desgui.gui.canvas.figures import chip_inks
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.ink import Ink, Layer, fill, line_path, plate
from desgui.gui.canvas.view import DiagramView
from desgui.gui.theme import Colours, Pattern
from desgui.layout.geometry import Box, Outline
from desgui.layout.lettering import CHIP_HEIGHT, Chip, ChipRole, flowed_chips, printable
from desgui.model.diagram import Node

_MOST_SWITCHES = 12
_LEAST_ZOOM_TO_HOVER = 0.4
_WRAP_WIDTH = 280.0
_CHIP_GAP = 4.0
_PADDING = 5.0
_STANDOFF = 14.0
"""Leaves the rim free, from which transitions are drawn."""


class SensorTray(NamedTuple):
    """Floats beside a state, in the widget's pixels, so it is as easy to hit at any zoom and moves nothing."""

    state: str
    anchor: Box
    box: Box
    chips: tuple[Chip, ...]

    def chip_at(self, point: complex) -> Chip | None:
        """The gaps count for the nearest chip."""
        return min(self.chips, key=lambda chip: abs(chip.box.nearest(point) - point)) if self.box.holds(point) else None

    def within_reach(self, point: complex) -> bool:
        """On the tray, or on the way there from its state."""
        return self.box.grown(_STANDOFF).holds(point)

    def inks(self, colours: Colours, fonts: Fonts, pointed_at: Chip | None) -> list[Ink]:
        below = self.box.top > self.anchor.top
        foot = complex(self.anchor.centre.real, self.box.top if below else self.box.bottom)
        pointer = line_path((foot - 5, foot + (-6j if below else 6j), foot + 5), closed=True)
        inks: list[Ink] = [
            fill(Layer.GLOW, pointer, colours.accent),
            plate(Layer.GLOW, Outline.of(self.box, 8), colours.canvas, colours.accent, Pattern(1)),
        ]
        for chip in self.chips:
            inks += chip_inks(chip, colours, fonts)
            if chip == pointed_at:
                inks.append(fill(Layer.BADGE, Outline.of(chip.box, CHIP_HEIGHT / 2), colours.accent, 0.25))
        return inks


class TrayPlacer:
    """Gives the tray to the state under the pointer, or else to the only selected one."""

    def __init__(self, view: DiagramView, sensors: Callable[[], Sequence[str]]) -> None:
        """`sensors` gives none while there is to be no tray."""
        self._sensors = sensors
        self._view = view
        self._tray: SensorTray | None = None
        self._seen_at: tuple[object, ...] = ()

    def current(self) -> SensorTray | None:
        view, old, self._tray = self._view, self._tray, None
        sensors, bodies, fonts = self._sensors(), view.scene.sheet.bodies, view.scene.fonts
        if not sensors or view.dragging:
            return None
        pointer = None if view.pointer is None else complex(view.pointer.x(), view.pointer.y())
        room = Box(2, 2, view.width() - 2, view.drawing_height - 2)
        if old and pointer is not None and old.within_reach(pointer) and self._place_of(old.state) == self._seen_at:
            # It stays put under the pointer, though its state grows and shrinks with the sensors that are on.
            self._tray = _tray_for(bodies[old.state].node, sensors, old.anchor, room, fonts)
        elif (state := self._wanted_state()) is not None:
            box = bodies[state].box
            corners = (view.to_widget(complex(*corner)) for corner in (box[:2], box[2:]))
            anchor = Box.of_points([complex(corner.x(), corner.y()) for corner in corners])
            if anchor.meets(room):
                self._tray = _tray_for(bodies[state].node, sensors, anchor, room, fonts)
                self._seen_at = self._place_of(state)
        return self._tray

    def _place_of(self, state: str) -> tuple[object, ...]:
        body = self._view.scene.sheet.bodies.get(state)
        return (self._view.to_widget(body.outline.centre), self._view.zoom) if body else ()

    def _wanted_state(self) -> str | None:
        view = self._view
        pointer = view.pointer if view.zoom >= _LEAST_ZOOM_TO_HOVER else None
        if pointer is not None and (body := view.scene.state_at(view.to_scene(pointer), _STANDOFF / view.zoom)):
            return body.node.key
        selected = view.selected_states() if len(view.selection()) == 1 else []
        return selected[0] if selected else None


def _tray_for(node: Node, sensors: Sequence[str], anchor: Box, room: Box, fonts: Fonts) -> SensorTray:
    """Under `anchor`, the state's place on the screen, or above it if `room` ends too soon."""
    watch = node.watch or ()
    names = sorted({*watch, *sensors})
    switches = [(ChipRole.ON if name in watch else ChipRole.OFF, name, printable(name)) for name in names]
    if len(names) > _MOST_SWITCHES:
        switches = [(ChipRole.MORE, "", "Choose sensors…")]
    boxes = flowed_chips(switches, fonts.measure, _CHIP_GAP, min(_WRAP_WIDTH, room.width - 2 * _PADDING))
    box = Box.union(boxes).grown(_PADDING)
    x = max(room.left + box.width / 2, min(anchor.centre.real, room.right - box.width / 2))
    fits_below = anchor.bottom + _STANDOFF + box.height <= room.bottom
    y = anchor.bottom + _STANDOFF + box.height / 2 if fits_below else anchor.top - _STANDOFF - box.height / 2
    chips = (Chip(*switch, place.moved(complex(x, y))) for switch, place in zip(switches, boxes, strict=True))
    return SensorTray(node.key, anchor, box.moved(complex(x, y)), tuple(chips))
