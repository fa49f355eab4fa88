"""The key to a picture's line styles and to its overlay."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from desgui.gui.canvas.figures import chip_inks, route_inks, shading_inks
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.highlights import trace_inks
from desgui.gui.canvas.ink import Ink, Layer, write
from desgui.gui.theme import KIND_PATTERNS, Colours
from desgui.layout.curves import straight_route
from desgui.layout.geometry import Box, Outline
from desgui.layout.lettering import Chip, ChipRole, wrapped
from desgui.layout.text_line import Face
from desgui.model import EventKind
from desgui.model.diagram import Diagram
from desgui.model.overlay import LegendEntry, Overlay

_ROW = 19.0
_PADDING = 6.0
_SAMPLE = 28.0
_GAP = 13.0


class Legend(NamedTuple):
    """Drawn with its top left corner at the origin."""

    inks: list[Ink]
    width: float
    height: float
    texts: tuple[str, ...]


class _Entry(NamedTuple):
    text: str
    sample: Callable[[complex], list[Ink]] | None
    """Draws the sample round a centre. A heading has none."""


def legend_of(
    diagram: Diagram, overlay: Overlay | None, colours: Colours, widest: float, *, serif: bool = False
) -> Legend | None:
    """The entries run on in as few rows as they can. None if there is nothing to explain."""
    fonts = Fonts(serif, diagram.typeset)
    entries = [*_diagram_entries(diagram, colours, fonts), *(_overlay_entries(overlay, colours) if overlay else ())]
    inks: list[Ink] = []
    right, x, y = 0.0, _PADDING, _PADDING / 2
    for number, (text, sample) in enumerate(entries):
        # A heading stays with what follows it.
        rest = sum(fonts.measure(entry.text, Face.SMALL) + _SAMPLE + _GAP for entry in entries[number : number + 2])
        face, indent = (Face.SMALL, _SAMPLE + 5) if sample else (Face.SMALL_BOLD, 0)
        for i, line in enumerate(wrapped(text, face, widest - indent - 2 * _PADDING, fonts.measure)):
            width = indent + fonts.measure(line, face)
            if x > _PADDING and (i or x + (width if sample else rest) + _PADDING > widest):
                x, y = _PADDING, y + _ROW
            if sample and not i:
                inks += sample(complex(x + _SAMPLE / 2, y + _ROW / 2))
            inks.append(write(Layer.LABEL, line, face, Box(x + indent, y, x + width, y + _ROW), colours.text, fonts))
            right = max(right, x + width + _PADDING)
            x += width + _GAP
    return Legend(inks, right, y + _ROW + _PADDING / 2, tuple(entry.text for entry in entries)) if inks else None


def _diagram_entries(diagram: Diagram, colours: Colours, fonts: Fonts) -> Iterator[_Entry]:
    kinds = {label.kind for edge in diagram.edges for label in edge.labels}
    if kinds - {EventKind.OBSERVABLE}:
        yield from (_Entry(kind.value, partial(_kind_sample, kind, colours)) for kind in EventKind if kind in kinds)
    if any(edge.seen_as for edge in diagram.edges):
        yield _Entry("e is seen as s", partial(_shared_sensor_sample, colours, fonts))
    if any(node.watch for node in diagram.nodes):
        yield _Entry("sensor on", partial(_chip_sample, ChipRole.ON, colours, fonts))
    if any(node.alarm for node in diagram.nodes):
        yield _Entry("alarm", partial(_chip_sample, ChipRole.ALARM, colours, fonts))


def _overlay_entries(overlay: Overlay, colours: Colours) -> Iterator[_Entry]:
    if overlay.title and overlay.legend:
        yield _Entry(overlay.title, None)
    on_states_only = {mark.tone for mark in overlay.nodes} - {mark.tone for mark in overlay.edges if not mark.repeating}
    for entry in overlay.legend:
        sample = _state_sample if entry.tone in on_states_only and not entry.repeating else _trace_sample
        yield _Entry(entry.text, partial(sample, entry, colours))


def _kind_sample(kind: EventKind, colours: Colours, centre: complex) -> list[Ink]:
    route = straight_route(centre - _SAMPLE / 2, centre + _SAMPLE / 2, 1)
    return route_inks(route, colours.kinds[kind], KIND_PATTERNS[kind])


def _shared_sensor_sample(colours: Colours, fonts: Fonts, centre: complex) -> list[Ink]:
    return [write(Layer.LABEL, "e/s", Face.PLAIN, Box.around(centre, _SAMPLE, _ROW), colours.text, fonts)]


def _chip_sample(role: ChipRole, colours: Colours, fonts: Fonts, centre: complex) -> list[Ink]:
    return chip_inks(Chip(role, "", "", Box.around(centre + 4, 20, 15)), colours, fonts)


def _trace_sample(entry: LegendEntry, colours: Colours, centre: complex) -> list[Ink]:
    return trace_inks((centre - _SAMPLE / 2, centre + _SAMPLE / 2), entry.tone, entry.repeating, colours)


def _state_sample(entry: LegendEntry, colours: Colours, centre: complex) -> list[Ink]:
    return shading_inks(Outline(centre, _SAMPLE - 4, 11, 5.5), [entry.tone], colours)
