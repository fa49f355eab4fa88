"""How states and arrows look."""

from collections.abc import Sequence

from PySide6.QtGui import QPainterPath

from desgui.formats.common.palette import line_kind
from desgui.gui.canvas.ink import (
    Ink,
    Layer,
    box_path,
    curve_path,
    fill,
    line_path,
    outline_path,
    plate,
    stroke,
    write,
)
from desgui.gui.theme import KIND_PATTERNS, Colours, Pattern, blend
from desgui.layout.curves import Route
from desgui.layout.geometry import Box, Outline
from desgui.layout.lettering import ALARM_SIGN_WIDTH, Body, Chip, ChipRole, Face
from desgui.layout.sheet import Arrow
from desgui.model.overlay import Tone

_LONG_ARROW = 600
_RIM = Pattern(1.5)
_ALARM_RIM = Pattern(2.6)
_THIN = Pattern(1)


def state_inks(body: Body, entry: Route | None, colours: Colours, shades: Sequence[Tone] = ()) -> list[Ink]:
    node, path = body.node, outline_path(body.outline)
    rim, pattern = (colours.bad, _ALARM_RIM) if node.alarm else (colours.text, _RIM)
    inks: list[Ink]
    if shades:
        inks = [*shading_inks(body.outline, shades, colours), stroke(Layer.STATE, path, rim, pattern)]
    else:
        inks = [plate(Layer.STATE, path, colours.state, rim, pattern)]
    if node.marked:
        inks.append(stroke(Layer.STATE, outline_path(body.outline.grown(-4)), rim, _THIN))
    if entry:
        inks += route_inks(entry, colours.text, _RIM)
    inks += [write(Layer.STATE, word.text, word.face, word.box, colours.text) for word in body.words]
    for chip in body.chips:
        inks += chip_inks(chip, colours)
    return inks


def shading_inks(outline: Outline, tones: Sequence[Tone], colours: Colours, layer: Layer = Layer.STATE) -> list[Ink]:
    """One upright slice of the state for each tone."""
    box, whole = outline.box.grown(1), outline_path(outline)
    inks: list[Ink] = []
    for i, tone in enumerate(tones):
        rest = box._replace(left=box.left + box.width * i / len(tones))
        path = whole.intersected(box_path(rest)) if i else whole
        inks.append(fill(layer, path, blend(colours.canvas, colours.tones[tone], 0.3)))
    return inks


def chip_inks(chip: Chip, colours: Colours, layer: Layer = Layer.STATE) -> list[Ink]:
    box, path = chip.box, box_path(chip.box, chip.box.height / 2)
    if chip.role is ChipRole.ON:
        return [
            fill(layer, path, colours.tones[Tone.SENSORS]),
            write(layer, chip.text, Face.SMALL_BOLD, box, colours.canvas),
        ]
    if chip.role is ChipRole.ALARM:
        text_box = box._replace(left=box.left + ALARM_SIGN_WIDTH)
        return [
            fill(layer, box_path(box, 3), colours.bad),
            fill(layer, _warning_sign(complex(box.left + 10, box.centre.imag)), colours.canvas),
            write(layer, chip.text, Face.SMALL_BOLD, text_box, colours.canvas),
        ]
    if chip.role is ChipRole.NOTHING:
        return [write(layer, chip.text, Face.PLAIN, box, colours.muted)]
    return [
        stroke(layer, path, colours.muted, Pattern(1, (2, 2))),
        write(layer, chip.text, Face.SMALL, box, colours.muted),
    ]


def arrow_inks(arrow: Arrow, colours: Colours, *, crowded: bool = False) -> list[Ink]:
    """An arrow shared by several kinds takes the style of one; its other events are underlined in their own."""
    kind = line_kind(arrow.edge)
    long = crowded and arrow.route.box.width + arrow.route.box.height > _LONG_ARROW
    inks = route_inks(arrow.route, colours.kinds[kind], KIND_PATTERNS[kind], Layer.LONG_LINE if long else Layer.LINE)
    if crowded and arrow.caption.words:
        inks.append(fill(Layer.LABEL, box_path(arrow.label, 4), colours.canvas, 0.8))
    for word in arrow.caption.words:
        box = word.box.moved(arrow.label.centre)
        own = word.label.kind if word.label else kind
        inks.append(write(Layer.LABEL, word.text, word.face, box, colours.kinds[own]))
        if own is not kind:
            pattern = KIND_PATTERNS[own]
            underline = line_path((complex(box.left, box.bottom), complex(box.right, box.bottom)))
            fine = Pattern(1, tuple(length / 2 for length in pattern.dashes))
            inks.append(stroke(Layer.LABEL, underline, colours.kinds[own], fine))
    return inks


def route_inks(route: Route, colour: str, pattern: Pattern, layer: Layer = Layer.LINE) -> list[Ink]:
    base, tip = route.line[-2:]
    shaft = curve_path(route.curve)
    along = tip - base
    notch = base + 0.15 * along
    shaft.lineTo(notch.real + along.real / 10, notch.imag + along.imag / 10)
    head = line_path((tip, base + along * (0.42j - 0.1), notch, base - along * (0.42j + 0.1)), closed=True)
    return [stroke(layer, shaft, colour, pattern), fill(Layer.LINE, head, colour)]


def state_glow(body: Body, colour: str, opacity: float) -> list[Ink]:
    return [stroke(Layer.GLOW, outline_path(body.outline.grown(3)), colour, Pattern(6), opacity)]


def arrow_glow(arrow: Arrow, colour: str, opacity: float) -> list[Ink]:
    return [
        stroke(Layer.GLOW, line_path(arrow.route.line), colour, Pattern(7), opacity),
        fill(Layer.GLOW, box_path(arrow.label.grown(2), 4), colour, opacity / 2),
    ]


def _warning_sign(centre: complex) -> QPainterPath:
    """A triangle with an exclamation mark cut out; drawn, because fonts may lack the character."""
    path = line_path([centre + corner for corner in (-6j, 6.5 + 5.5j, -6.5 + 5.5j)], closed=True)
    path.addPath(box_path(Box.around(centre + 0.2j, 1.6, 4.2)))
    path.addPath(box_path(Box.around(centre + 3.8j, 1.6, 1.5)))
    return path
