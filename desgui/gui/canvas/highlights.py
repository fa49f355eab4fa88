"""How an overlay looks: lanes beside arrows, and badges in free space."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.ink import Ink, Layer, line_path, plate, stroke, write
from desgui.gui.theme import Colours, Pattern, blend
from desgui.layout.curves import direction_of
from desgui.layout.geometry import Box, Outline, against, length_of, parallel_to, point_along
from desgui.layout.lettering import printable
from desgui.layout.sheet import Arrow, Element, Sheet, spots_beside
from desgui.layout.space import Space
from desgui.layout.text_line import Face, Measure
from desgui.model.overlay import EdgeMark, NodeMark, Overlay, Tone

_FIRST_LANE = 5.0
_LANE = 6.0
_RIM_REACH = 4.0
_BADGE_HEIGHT = 17.0
_BADGE_ANGLES = (50, 130, 310, 230, 90, 270, 0, 180, 25, 155, 335, 205)
_CHEVRON_STEP = 36.0


class Mark(NamedTuple):
    """All that an overlay says about one element in one tone."""

    tone: Tone
    repeating: bool
    shaded: bool
    badge: str


class Badge(NamedTuple):
    element: Element
    mark: Mark
    box: Box


def marks_of(overlay: Overlay | None) -> dict[Element, tuple[Mark, ...]]:
    """Marks that share an element and a tone merge, and their badges are joined."""
    merged: dict[Element, dict[tuple[Tone, bool], tuple[bool, tuple[str, ...]]]] = {}
    marks: Sequence[NodeMark | EdgeMark] = (*overlay.nodes, *overlay.edges) if overlay else ()
    for mark in marks:
        element: Element
        if isinstance(mark, NodeMark):
            element, repeating, shaded = mark.node, False, mark.shaded
        else:
            element, repeating, shaded = (mark.source, mark.target), mark.repeating, True
        tones = merged.setdefault(element, {})
        was_shaded, badges = tones.get((mark.tone, repeating), (False, ()))
        is_new = mark.badge and mark.badge not in badges
        tones[mark.tone, repeating] = (was_shaded or shaded, (*badges, mark.badge) if is_new else badges)
    return {
        element: tuple(Mark(*key, shaded, printable(", ".join(badges))) for key, (shaded, badges) in tones.items())
        for element, tones in merged.items()
    }


def reach_of(element: Element, marks: Sequence[Mark]) -> float:
    """How far a state's thick rim or an arrow's lanes may extend."""
    return _RIM_REACH if isinstance(element, str) else _LANE * len(marks) + 2


def lane_inks(arrow: Arrow, marks: Sequence[Mark], colours: Colours) -> list[Ink]:
    return [
        ink
        for mark, lane in zip(marks, _lanes(arrow, len(marks)), strict=True)
        for ink in trace_inks(lane, mark.tone, mark.repeating, colours)
    ]


def trace_inks(line: Sequence[complex], tone: Tone, repeating: bool, colours: Colours) -> list[Ink]:
    """A line in the tone's pattern; a repeating part carries chevrons as well."""
    colour = colours.tones[tone]
    inks: list[Ink] = [stroke(Layer.TRACE, line_path(line), colour, colours.pattern(tone))]
    if repeating:
        count = min(60, max(1, int(length_of(line) / _CHEVRON_STEP)))
        for i in range(count):
            point, heading = point_along(line, (i + 0.5) / count)
            chevron = line_path([point + heading * corner for corner in (-3 - 3.8j, 3, -3 + 3.8j)])
            inks.append(stroke(Layer.TRACE, chevron, colours.canvas, Pattern(3.5)))
            inks.append(stroke(Layer.TRACE, chevron, colour, Pattern(1.8)))
    return inks


def place_badges(sheet: Sheet, marks: dict[Element, tuple[Mark, ...]], measure: Measure) -> list[Badge]:
    if not any(mark.badge for group in marks.values() for mark in group):
        return []
    space = Space(sheet.space)
    for element, group in marks.items():
        if not sheet.crowded and isinstance(element, tuple) and element in sheet.arrows:
            for lane in _lanes(sheet.arrows[element], len(group)):
                space.add_line(lane)
    badges = []
    for element, group in marks.items():
        for mark in group:
            if mark.badge and (element in sheet.bodies or element in sheet.arrows):
                width = max(_BADGE_HEIGHT, measure(mark.badge, Face.SMALL_BOLD) + 9)
                reach = reach_of(element, group)
                if isinstance(element, tuple):
                    spots = spots_beside(sheet.arrows[element].route, width, _BADGE_HEIGHT, reach + 3)
                else:
                    spots = _spots_round(sheet.bodies[str(element)].outline.grown(reach), width)
                badges.append(Badge(element, mark, space.freest(spots)))
                space.add_box(badges[-1].box)
    return badges


def badge_inks(badge: Badge, colours: Colours, fonts: Fonts) -> list[Ink]:
    tone, outline = badge.mark.tone, Outline.of(badge.box, _BADGE_HEIGHT / 2)
    colour, inside = colours.tones[tone], blend(colours.canvas, colours.shade(tone), 0.7)
    return [
        plate(Layer.BADGE, outline, inside, colour, Pattern(1)),
        write(Layer.BADGE, badge.mark.badge, Face.SMALL_BOLD, badge.box, blend(colour, colours.text, 0.5), fonts),
    ]


def _lanes(arrow: Arrow, count: int) -> list[list[complex]]:
    """Side by side, away from the label, so that the arrow and its events stay readable."""
    middle, heading = point_along(arrow.route.line, 0.5)
    side = -1 if ((arrow.label.centre - middle) / heading).imag > 0 else 1
    steps = [_FIRST_LANE + _LANE * i for i in range(count)]
    if arrow.route.loop_angle is None:
        offsets = [side * step for step in steps]
    else:  # There is room inside a loop for one lane only, and the second gets it.
        offsets = [-side * step for step in steps]
        offsets.insert(1, side * _FIRST_LANE)
    return [parallel_to(arrow.route.line[:-1], offset) for offset in offsets[:count]]


def _spots_round(outline: Outline, width: float) -> Iterator[Box]:
    for gap in (2, 12, 24, 40):
        for angle in _BADGE_ANGLES:
            foot = outline.rim(direction_of(angle))
            yield against(foot, outline.normal(foot), width, _BADGE_HEIGHT, gap)
