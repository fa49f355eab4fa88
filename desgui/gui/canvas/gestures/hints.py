"""What the editor shows to teach its gestures: handles under the pointer, and words on a bare canvas."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter

from desgui.gui.canvas.figures import route_inks
from desgui.gui.canvas.ink import Ink, Layer, dot, fill, plate, stroke
from desgui.gui.canvas.scene import Hit, Part, Scene
from desgui.gui.theme import Colours, Pattern
from desgui.layout.curves import straight_route
from desgui.layout.geometry import Outline
from desgui.layout.sheet import Arrow
from desgui.model import Automaton, Observer

HANDLE_RADIUS = 5.0

CURSORS = {
    Part.STATE: Qt.CursorShape.SizeAllCursor,
    Part.RIM: Qt.CursorShape.CrossCursor,
    Part.LABEL: Qt.CursorShape.SizeAllCursor,
    Part.NOTE: Qt.CursorShape.SizeAllCursor,
    Part.HEAD: Qt.CursorShape.CrossCursor,
    Part.TAIL: Qt.CursorShape.CrossCursor,
}

TIPS = {
    Part.RIM: "Drag to draw a transition",
    Part.SWITCH: "Click to choose which sensors are on in this state",
    Part.HEAD: "Drag to another state",
    Part.TAIL: "Drag to another state",
}


def hover_inks(scene: Scene, hit: Hit, pointer: complex) -> list[Ink]:
    """A state shows the band from which transitions are drawn; on that band, an arrow sprouts."""
    accent = scene.colours.accent
    if not isinstance(hit.element, str) or hit.part is Part.SWITCH:
        return scene.glow_of(hit.element, 0.18)
    outline = scene.sheet.bodies[hit.element].outline
    on_rim = hit.part is Part.RIM
    inks: list[Ink] = [stroke(Layer.GLOW, outline.grown(3), accent, Pattern(12), 0.3 if on_rim else 0.14)]
    feet = [outline.rim(pointer - outline.centre)] if on_rim else [outline.rim(out) for out in (1, 1j, -1, -1j)]
    for foot in feet:
        inks.append(plate(Layer.BADGE, dot(foot, 3.5), scene.colours.canvas, accent, Pattern(1.5)))
    if on_rim:
        out = outline.normal(feet[0])
        inks += route_inks(straight_route(feet[0], feet[0] + 26 * out, out), accent, Pattern(2))
    if hit.chip:
        inks.append(fill(Layer.BADGE, Outline.of(hit.chip.box.grown(1), hit.chip.box.height / 2), accent, 0.25))
    return inks


def handles_of(arrow: Arrow) -> dict[Part, complex]:
    return {Part.TAIL: arrow.route.line[0], Part.HEAD: arrow.route.line[-1]}


def handle_inks(arrow: Arrow, colours: Colours, zoom: float) -> list[Ink]:
    rim = Pattern(round(1.5 / zoom, 1))
    return [
        plate(Layer.BADGE, dot(point, HANDLE_RADIUS / zoom), colours.canvas, colours.accent, rim)
        for point in handles_of(arrow).values()
    ]


def advice_for(automaton: Automaton) -> str:
    """The next step, until the first transition is drawn."""
    if not automaton.states:
        then = "Then click the sensors that are to be on in it."
        plain = "Then drag from its rim to draw a transition."
        return f"Double-click anywhere to add a state.\n{then if isinstance(automaton, Observer) else plain}"
    if isinstance(automaton, Observer) and not (automaton.transitions or any(s.watch for s in automaton.states)):
        return "Point at a state and click the sensors that are to be on. Drag from its rim to draw a transition."
    if not automaton.transitions:
        return "Drag from a state's rim to another state, to itself or to empty canvas to draw a transition."
    return ""


def paint_advice(painter: QPainter, area: QRect, text: str, colours: Colours, *, centred: bool) -> None:
    font = painter.font()
    font.setPointSizeF(font.pointSizeF() * (1.25 if centred else 1.05))
    painter.setFont(font)
    painter.setPen(QColor(colours.muted))
    height = Qt.AlignmentFlag.AlignVCenter if centred else Qt.AlignmentFlag.AlignTop
    painter.drawText(
        area.adjusted(24, 12, -24, -12), Qt.AlignmentFlag.AlignHCenter | height | Qt.TextFlag.TextWordWrap, text
    )
