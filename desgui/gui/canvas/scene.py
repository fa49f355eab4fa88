"""A placed diagram with its overlay and selection: what to paint where, and what is under the pointer."""

from collections.abc import Collection, Iterable
from enum import Enum, auto
from itertools import starmap
from typing import NamedTuple

from desgui.gui.canvas import figures
from desgui.gui.canvas.culling import arrows_in
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.highlights import Badge, Mark, badge_inks, lane_inks, marks_of, place_badges, reach_of
from desgui.gui.canvas.ink import Ink, Layer, fill
from desgui.gui.theme import Colours
from desgui.layout.geometry import Box, Outline, distance_to
from desgui.layout.lettering import Body, Chip, ChipRole
from desgui.layout.sheet import Arrow, Element, Sheet
from desgui.layout.text_line import TEXT_PIXELS, Face
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay

_MOST_ARROWS_TO_REARRANGE = 30
_INK_MARGIN = 8.0
_ENTRY_MARGIN = 36.0
_RIM_DEPTH = 9.0
"""How far inside a state its rim reaches, for the pointer."""


class Part(Enum):
    STATE = auto()
    RIM = auto()
    CHIP = auto()
    SWITCH = auto()
    """A chip in the sensor tray; its box is in the widget's pixels."""
    LINE = auto()
    LABEL = auto()
    TAIL = auto()
    HEAD = auto()
    NOTE = auto()


class Hit(NamedTuple):
    part: Part
    element: Element
    chip: Chip | None = None
    event: str | None = None
    """The named event under the pointer, in a label."""


class Scene:
    """Inks are made when first needed and kept until their element changes."""

    def __init__(self, colours: Colours, *, serif: bool = False) -> None:
        self.fonts = Fonts(serif)
        self.sheet = Sheet(self.fonts.measure)
        self.colours = colours
        self.overlay: Overlay | None = None
        self.marks: dict[Element, tuple[Mark, ...]] = {}
        self.selection: frozenset[Element] = frozenset()
        self._badges: list[Badge] | None = None
        self._least_pixels: int | None = None
        self._inks: dict[Element, list[Ink]] = {}

    def __contains__(self, element: Element) -> bool:
        return element in self.sheet.bodies or element in self.sheet.arrows or element in self.sheet.notes

    def elements(self) -> list[Element]:
        return [*self.sheet.bodies, *self.sheet.arrows, *self.sheet.notes]

    def show(self, diagram: Diagram) -> set[Element]:
        """Returns the elements that changed, came or went."""
        if diagram.typeset != self.fonts.typeset:
            self.fonts = self.fonts._replace(typeset=diagram.typeset)
            self.sheet = Sheet(self.fonts.measure)
            self._inks.clear()
        sheet, notes = self.sheet, self.sheet.notes
        bodies, arrows, entries, was_crowded = sheet.bodies, sheet.arrows, sheet.entries, sheet.crowded
        sheet.arrange(diagram)
        changed: set[Element] = {key for key, body in sheet.bodies.items() if bodies.get(key) is not body}
        changed.update(ends for ends, arrow in sheet.arrows.items() if arrows.get(ends) is not arrow)
        changed.update(key for key, entry in sheet.entries.items() if entries.get(key) != entry)
        changed.update(bodies.keys() - sheet.bodies.keys(), arrows.keys() - sheet.arrows.keys())
        changed.update(i for i in notes | sheet.notes if notes.get(i) != sheet.notes.get(i))
        self._forget(changed if sheet.crowded == was_crowded else list(self._inks))
        self._badges = self._least_pixels = None
        return changed

    def adjust(self, diagram: Diagram) -> set[Element]:
        """Like `show` for one frame of a drag: quick at any size. See `Sheet.adjust`."""
        if len(diagram.edges) <= _MOST_ARROWS_TO_REARRANGE and not self.sheet.crowded and not self.marks:
            return self.show(diagram)
        changed = self.sheet.adjust(diagram)
        self._forget(changed)
        return changed

    def set_overlay(self, overlay: Overlay | None) -> None:
        old, self.marks = self.marks, marks_of(overlay)
        self._forget(element for element in {*old, *self.marks} if old.get(element) != self.marks.get(element))
        self.overlay, self._badges, self._least_pixels = overlay, None, None

    def select(self, elements: Iterable[Element]) -> None:
        old, self.selection = self.selection, frozenset(element for element in elements if element in self)
        self._forget(old ^ self.selection)

    def set_colours(self, colours: Colours) -> None:
        self.colours = colours
        self._inks.clear()

    @property
    def badges(self) -> list[Badge]:
        if self._badges is None:
            self._badges = place_badges(self.sheet, self.marks, self.fonts.measure)
        return self._badges

    def bounds(self) -> Box:
        marked = (self.box_of(key).grown(reach_of(key, marks)) for key, marks in self.marks.items() if key in self)
        return Box.union((self.sheet.bounds(), *marked, *(badge.box for badge in self.badges)))

    def box_of(self, element: Element) -> Box:
        if isinstance(element, tuple):
            return self.sheet.arrows[element].box
        return self.sheet.bodies[element].box if isinstance(element, str) else self.sheet.notes[element].box

    def centres_of(self, elements: Iterable[Element]) -> dict[str | int, complex]:
        """Of the states and notes among them."""
        return {each: self.box_of(each).centre for each in elements if not isinstance(each, tuple)}

    def _texts(self) -> set[tuple[str, Face]]:
        sheet = self.sheet
        blocks = [body.words for body in sheet.bodies.values()] + [note.words for note in sheet.notes.values()]
        blocks += (arrow.caption.words for arrow in sheet.arrows.values())
        texts = {(word.text, word.face) for words in blocks for word in words}
        texts.update((chip.text, Face.SMALL) for body in sheet.bodies.values() for chip in body.chips)
        texts.update((mark.badge, Face.SMALL) for marks in self.marks.values() for mark in marks if mark.badge)
        return texts

    def least_text_pixels(self) -> int:
        """The size of the smallest text at a zoom of 1, subscripts included."""
        if self._least_pixels is None:
            sizes = (piece.font.pixels for text, face in self._texts() for piece in self.fonts.line(text, face).pieces)
            self._least_pixels = min(sizes, default=TEXT_PIXELS)
        return self._least_pixels

    def inks_in(self, area: Box, without: Collection[Element] = ()) -> list[Ink]:
        """What shows in an area. Badges of the elements left out are left out too."""
        area = area.grown(_INK_MARGIN + max(starmap(reach_of, self.marks.items()), default=0))
        wide = area.grown(_ENTRY_MARGIN)
        inks = self.inks_of(k for k, body in self.sheet.bodies.items() if wide.meets(body.box) and k not in without)
        inks += self.inks_of(i for i, note in self.sheet.notes.items() if area.meets(note.box) and i not in without)
        shafts: list[Ink] = []
        for ends in arrows_in(self.sheet.arrows, area):
            if ends not in without:
                arrow, own = self.sheet.arrows[ends], self._inks.get(ends) or self.inks_of([ends])
                plain = ends not in self.marks and ends not in self.selection
                if plain and not area.meets(arrow.label) and not wide.holds(arrow.route.line[-1]):
                    shafts.append(own[0])  # It only passes through, and its first ink is its shaft.
                else:
                    inks += own
        inks += sorted(shafts, key=lambda shaft: id(shaft.pen))  # A change of pen costs more than a line.
        for badge in self.badges:
            if badge.element not in without and area.meets(badge.box):
                inks += badge_inks(badge, self.colours, self.fonts)
        return inks

    def inks_of(self, elements: Iterable[Element]) -> list[Ink]:
        inks: list[Ink] = []
        for element in elements:
            if element not in self._inks and element in self:
                self._inks[element] = self._drawn(element)
            inks += self._inks.get(element, ())
        return inks

    def glow_of(self, element: Element, opacity: float) -> list[Ink]:
        if isinstance(element, str):
            return figures.state_glow(self.sheet.bodies[element], self.colours.accent, opacity)
        if isinstance(element, int):
            return [fill(Layer.GLOW, Outline.of(self.box_of(element).grown(4), 4), self.colours.accent, opacity / 2)]
        return figures.arrow_glow(self.sheet.arrows[element], self.colours.accent, opacity)

    def elements_in(self, area: Box) -> set[Element]:
        """The states and notes whose centre is in the area, and the arrows between them or with their label in it."""
        states = {key for key, body in self.sheet.bodies.items() if area.holds(body.outline.centre)}
        arrows = self.sheet.arrows.items()
        notes = (i for i, note in self.sheet.notes.items() if area.holds(note.box.centre))
        return {*states, *notes, *(ends for ends, a in arrows if states.issuperset(ends) or area.holds(a.label.centre))}

    def state_at(self, point: complex, reach: float) -> Body | None:
        """The nearest state within `reach` of the point."""
        area = Box.around(point, 2 * reach + 1, 2 * reach + 1)
        near = [body for body in self.sheet.bodies.values() if area.meets(body.box)]
        body = min(reversed(near), key=lambda body: body.outline.distance(point), default=None)
        return body if body and body.outline.distance(point) <= reach else None

    def hit(self, point: complex, pixel: float, *, editing: bool = False) -> Hit | None:
        """`pixel` is the size of a screen pixel in the scene. While `editing`, notes and states' rims count."""
        body = self.state_at(point, min(10 * pixel, 20) if editing else 0)
        if body:
            for chip in body.chips:
                if chip.box.grown(1).holds(point) and chip.role is ChipRole.ON:
                    return Hit(Part.CHIP, body.node.key, chip)
            if not editing or body.outline.distance(point) < -_RIM_DEPTH:
                return Hit(Part.STATE, body.node.key)
        arrows = self.sheet.arrows
        near = [arrows[ends] for ends in arrows_in(arrows, Box.around(point, 12 * pixel, 12 * pixel))]
        distance, closest = min(((distance_to(a.route.line, point), i) for i, a in enumerate(near)), default=(0, None))
        on_line = closest is not None and distance <= 6 * pixel
        for arrow in near:
            # A label lies close to its line, and must not steal a press that is meant for that.
            on_label = arrow.label.grown(-1 if on_line else 3).holds(point)
            if on_label and (not body or body.outline.distance(point) > 3):
                return Hit(Part.LABEL, (arrow.edge.source, arrow.edge.target), event=_event_at(arrow, point))
        if body:
            return Hit(Part.RIM, body.node.key)
        if closest is not None and on_line:
            return Hit(Part.LINE, (near[closest].edge.source, near[closest].edge.target))
        notes = (Hit(Part.NOTE, i) for i, note in reversed(self.sheet.notes.items()) if note.box.grown(4).holds(point))
        return next(notes, None) if editing else None

    @staticmethod
    def hit_on(element: Element) -> Hit:
        if isinstance(element, tuple):
            return Hit(Part.LINE, element)
        return Hit(Part.STATE if isinstance(element, str) else Part.NOTE, element)

    def _drawn(self, element: Element) -> list[Ink]:
        marks = self.marks.get(element, ())
        inks = self.glow_of(element, 0.45) if element in self.selection else []
        if isinstance(element, str):
            body, shades = self.sheet.bodies[element], [mark.tone for mark in marks if mark.shaded]
            return inks + figures.state_inks(body, self.sheet.entries.get(element), self.colours, self.fonts, shades)
        if isinstance(element, int):
            return inks + figures.note_inks(self.sheet.notes[element], self.colours, self.fonts)
        arrow = self.sheet.arrows[element]
        inks += figures.arrow_inks(arrow, self.colours, self.fonts, crowded=self.sheet.crowded)
        return inks + lane_inks(arrow, marks, self.colours) if marks else inks

    def _forget(self, elements: Iterable[Element]) -> None:
        for element in elements:
            self._inks.pop(element, None)


def _event_at(arrow: Arrow, point: complex) -> str | None:
    offset = point - arrow.label.centre
    return next((w.label.event for w in arrow.caption.words if w.label and w.box.grown(2).holds(offset)), None)
