"""The key to a picture's line styles and to its overlay."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from desgui.gui.canvas.figures import chip_inks, route_inks, shading_inks
from desgui.gui.canvas.highlights import trace_inks
from desgui.gui.canvas.ink import Ink, Layer, box_path, measure, outline_path, plate, stroke, write
from desgui.gui.theme import KIND_PATTERNS, TONE_PATTERNS, Colours, Pattern
from desgui.layout.curves import straight_route
from desgui.layout.geometry import Box, Outline
from desgui.layout.lettering import Chip, ChipRole, Face, printable
from desgui.model import EventKind
from desgui.model.diagram import Diagram
from desgui.model.overlay import LegendEntry, Overlay

_ROW = 22.0
_PADDING = 8.0
_SAMPLE = 36.0
_GAP = 16.0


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


def legend_of(diagram: Diagram, overlay: Overlay | None, colours: Colours, widest: float) -> Legend | None:
    """None if there is nothing to explain."""
    groups = [list(_diagram_entries(diagram, colours)), list(_overlay_entries(overlay, colours)) if overlay else []]
    inks: list[Ink] = []
    right, y = 0.0, _PADDING / 2
    for group in filter(None, groups):
        x = _PADDING
        for text, sample in group:
            face, indent = (Face.SMALL, _SAMPLE + 6) if sample else (Face.SMALL_BOLD, 0)
            for i, line in enumerate(_wrapped(text, face, widest - indent - 2 * _PADDING)):
                width = indent + measure(line, face)
                if x > _PADDING and (i or x + width + _PADDING > widest):
                    x, y = _PADDING, y + _ROW
                if sample and not i:
                    inks += sample(complex(x + _SAMPLE / 2, y + _ROW / 2))
                inks.append(write(Layer.LABEL, line, face, Box(x + indent, y, x + width, y + _ROW), colours.text))
                right = max(right, x + width + _PADDING)
                x += width + _GAP
        y += _ROW
    if not inks:
        return None
    frame = Box(0, 0, right, y + _PADDING / 2)
    panel = plate(Layer.GLOW, box_path(frame, 5), colours.canvas, colours.border, Pattern(1))
    return Legend([panel, *inks], frame.width, frame.height, tuple(entry.text for group in groups for entry in group))


def _wrapped(text: str, face: Face, widest: float) -> Iterable[str]:
    lines: list[str] = []
    for word in map(printable, text.split()):
        if lines and measure(f"{lines[-1]} {word}", face) <= widest:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _diagram_entries(diagram: Diagram, colours: Colours) -> Iterator[_Entry]:
    kinds = {label.kind for edge in diagram.edges for label in edge.labels}
    if kinds - {EventKind.OBSERVABLE}:
        yield from (_Entry(kind.value, partial(_kind_sample, kind, colours)) for kind in EventKind if kind in kinds)
    if any(node.watch for node in diagram.nodes):
        yield _Entry("sensor on", partial(_chip_sample, ChipRole.ON, colours))
    if any(node.alarm for node in diagram.nodes):
        yield _Entry("alarm: the fault is certain", partial(_chip_sample, ChipRole.ALARM, colours))


def _overlay_entries(overlay: Overlay, colours: Colours) -> Iterator[_Entry]:
    if overlay.title and overlay.legend:
        yield _Entry(overlay.title, None)
    on_states_only = {mark.tone for mark in overlay.nodes} - {mark.tone for mark in overlay.edges}
    for entry in overlay.legend:
        sample = _state_sample if entry.tone in on_states_only and not entry.repeating else _trace_sample
        yield _Entry(entry.text, partial(sample, entry, colours))


def _kind_sample(kind: EventKind, colours: Colours, centre: complex) -> list[Ink]:
    route = straight_route(centre - _SAMPLE / 2, centre + _SAMPLE / 2, 1)
    return route_inks(route, colours.kinds[kind], KIND_PATTERNS[kind])


def _chip_sample(role: ChipRole, colours: Colours, centre: complex) -> list[Ink]:
    return chip_inks(Chip(role, "", "", Box.around(centre + 8, 20, 16)), colours)


def _trace_sample(entry: LegendEntry, colours: Colours, centre: complex) -> list[Ink]:
    return trace_inks((centre - _SAMPLE / 2, centre + _SAMPLE / 2), entry.tone, entry.repeating, colours)


def _state_sample(entry: LegendEntry, colours: Colours, centre: complex) -> list[Ink]:
    outline = Outline(centre, _SAMPLE - 4, 14, 7)
    ring = stroke(Layer.STATE, outline_path(outline), colours.tones[entry.tone], TONE_PATTERNS[entry.tone])
    return [*shading_inks(outline, [entry.tone], colours), ring]
