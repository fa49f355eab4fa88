"""How states, arrows and notes look."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtGui import QPainterPath

from desgui.formats.common.palette import line_kind
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.ink import (
    Form,
    Ink,
    Layer,
    curve_path,
    fill,
    line_path,
    outline_path,
    plate,
    qpoint,
    qrect,
    stroke,
    write,
)
from desgui.gui.theme import KIND_PATTERNS, Colours, Pattern
from desgui.layout.curves import Route
from desgui.layout.geometry import Box, Outline, unit
from desgui.layout.lettering import ALARM_SIGN_WIDTH, Body, Chip, ChipRole, Note
from desgui.layout.sheet import Arrow
from desgui.layout.text_line import Face
from desgui.model.overlay import Tone

ARROWHEAD = (0j, -11 + 4.2j, -8.5 + 0j, -11 - 4.2j)
"""Its corners, if it points to the right."""
SHAFT_END = -7.5
_LONG_ARROW = 600
_RIM_STEPS = 60
_RIM = Pattern(1.5)
_ALARM_RIM = Pattern(2.6)
_THIN = Pattern(1.2)


def state_inks(
    body: Body, entry: Route | None, colours: Colours, fonts: Fonts, tones: Sequence[Tone] = ()
) -> list[Ink]:
    node = body.node
    rim, pattern = (colours.bad, _ALARM_RIM) if node.alarm else (colours.text, _RIM)
    inks = shading_inks(body.outline, tones, colours) or [plate(Layer.STATE, body.outline, colours.state, rim, pattern)]
    if node.marked:
        inks.append(stroke(Layer.STATE, body.outline.grown(-4), rim, _THIN))
    if entry:
        inks += route_inks(entry, colours.text, _RIM)
    inks += [write(Layer.STATE, word.text, word.face, word.box, colours.text, fonts) for word in body.words]
    for chip in body.chips:
        inks += chip_inks(chip, colours, fonts)
    return inks


def shading_inks(outline: Outline, tones: Sequence[Tone], colours: Colours) -> list[Ink]:
    """A sector of the state for each tone. Its line replaces the rim, since a second ring would mean "marked"."""
    inks: list[Ink] = []
    inside = outline.grown(-_RIM.width / 2)
    for i, tone in enumerate(tones):
        pattern = colours.pattern(tone)
        rim: Form = inside.grown(pattern.width / 2)
        area: Form = inside
        if len(tones) > 1:
            rim = line_path(_arc(inside.grown(pattern.width / 2), i, len(tones)))
            area = line_path((outline.centre, *_arc(inside, i, len(tones))), closed=True)
        inks += [stroke(Layer.TRACE, rim, colours.tones[tone], pattern), fill(Layer.STATE, area, colours.shade(tone))]
    return inks


def note_inks(note: Note, colours: Colours, fonts: Fonts) -> list[Ink]:
    return [write(Layer.LABEL, word.text, word.face, word.box, colours.text, fonts) for word in note.words]


def chip_inks(chip: Chip, colours: Colours, fonts: Fonts) -> list[Ink]:
    layer, box, path = Layer.STATE, chip.box, Outline.of(chip.box, chip.box.height / 2)
    if chip.role is ChipRole.ON:
        return [
            fill(layer, path, colours.tones[Tone.SENSORS]),
            write(layer, chip.text, Face.SMALL_BOLD, box, colours.canvas, fonts),
        ]
    if chip.role is ChipRole.ALARM:
        text_box = box._replace(left=box.left + ALARM_SIGN_WIDTH)
        return [
            fill(layer, Outline.of(box, 3), colours.bad),
            fill(layer, _warning_sign(complex(box.left + 10, box.centre.imag)), colours.canvas),
            write(layer, chip.text, Face.SMALL_BOLD, text_box, colours.canvas, fonts),
        ]
    if chip.role is ChipRole.NOTHING:
        return [write(layer, chip.text, Face.PLAIN, box, colours.muted, fonts)]
    return [
        stroke(layer, path, colours.muted, Pattern(1, (2, 2))),
        write(layer, chip.text, Face.SMALL, box, colours.muted, fonts),
    ]


def arrow_inks(arrow: Arrow, colours: Colours, fonts: Fonts, *, crowded: bool = False) -> list[Ink]:
    """An arrow shared by several kinds takes the style of one; its other events are underlined in their own."""
    kind = line_kind(arrow.edge)
    long = crowded and arrow.route.box.width + arrow.route.box.height > _LONG_ARROW
    inks = route_inks(arrow.route, colours.kinds[kind], KIND_PATTERNS[kind], Layer.LONG_LINE if long else Layer.LINE)
    if crowded and arrow.caption.words:
        inks.append(fill(Layer.LABEL, Outline.of(arrow.label, 4), colours.canvas, 0.8))
    for word in arrow.caption.words:
        box = word.box.moved(arrow.label.centre)
        own = word.label.kind if word.label else kind
        inks.append(write(Layer.LABEL, word.text, word.face, box, colours.kinds[own], fonts))
        if own is not kind:
            pattern = KIND_PATTERNS[own]
            comma = fonts.measure(",", word.face) if word.text.endswith(",") else 0
            underline = line_path((complex(box.left, box.bottom), complex(box.right - comma, box.bottom)))
            fine = Pattern(1, tuple(length / 2 for length in pattern.dashes))
            inks.append(stroke(Layer.LABEL, underline, colours.kinds[own], fine))
    return inks


def route_inks(route: Route, colour: str, pattern: Pattern, layer: Layer = Layer.LINE) -> list[Ink]:
    base, tip = route.line[-2:]
    heading, shaft = unit(tip - base), curve_path(route.curve)
    shaft.lineTo(qpoint(tip + heading * SHAFT_END))
    head = line_path([tip + heading * corner for corner in ARROWHEAD], closed=True)
    inks = stroke(layer, shaft, colour, pattern), fill(Layer.LINE, head, colour)
    return [ink._replace(form=route) for ink in inks]


def state_glow(body: Body, colour: str, opacity: float) -> list[Ink]:
    return [stroke(Layer.GLOW, body.outline.grown(3), colour, Pattern(6), opacity)]


def arrow_glow(arrow: Arrow, colour: str, opacity: float) -> list[Ink]:
    return [
        stroke(Layer.GLOW, line_path(arrow.route.line), colour, Pattern(7), opacity),
        fill(Layer.GLOW, Outline.of(arrow.label.grown(2), 4), colour, opacity / 2),
    ]


# Qt is slow to find points on a path, and a running simulation asks for the same arcs in every frame.
@lru_cache(maxsize=1024)
def _arc(outline: Outline, index: int, count: int) -> tuple[complex, ...]:
    """One of `count` equal parts of a rim, clockwise from the bottom."""
    path, steps = outline_path(outline), _RIM_STEPS // count + 1
    path.setCachingEnabled(True)
    points = (path.pointAtPercent((0.75 + (index + step / steps) / count) % 1) for step in range(steps + 1))
    return tuple(complex(point.x(), point.y()) for point in points)


def _warning_sign(centre: complex) -> QPainterPath:
    """A triangle with an exclamation mark cut out; drawn, because fonts may lack the character."""
    path = line_path([centre + corner for corner in (-6j, 6.5 + 5.5j, -6.5 + 5.5j)], closed=True)
    path.addRect(qrect(Box.around(centre + 0.2j, 1.6, 4.2)))
    path.addRect(qrect(Box.around(centre + 3.8j, 1.6, 1.5)))
    return path
