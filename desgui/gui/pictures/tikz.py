"""A figure as TikZ. It is written from the inks that Qt paints, so sizes, line breaks and look are the same.

States are named nodes, and arrows run between them, so that whoever edits the file can move a state."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen

from desgui.gui.canvas.figures import ARROWHEAD, SHAFT_END
from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.ink import BASELINE_DROP, Ink, Layer, Shape, Text, pen_of
from desgui.gui.canvas.scene import Scene
from desgui.gui.pictures.latex import OTHER_SCRIPT, to_latex
from desgui.gui.theme import KIND_PATTERNS, Colours
from desgui.layout.curves import Route, angle_of
from desgui.layout.geometry import Outline, as_point
from desgui.layout.lettering import Body
from desgui.model.names import unused_name
from desgui.model.overlay import Tone

_TEX_POINTS = 72.27 / 72
_LONGEST = 8000
"""In points. TeX cannot handle lengths much above this."""
_FONT_POINTS = 8
"""Every TeX font has this size, with fitting subscripts. Text is scaled from it."""
_DEFINITIONS = r"""    every node/.style={inner sep=0pt, outer sep=0pt},
    boxed/.style={execute at begin node=\setbox0\hbox\bgroup, execute at end node=\egroup#1},
    zoom/.style={boxed=\scalebox{#1}{\usebox0}},
    at most/.style={boxed={\ifdim\wd0>#1pt\resizebox{#1pt}{\ht0}{\usebox0}\else\usebox0\fi}}]"""
_RIM_ROOM = 12
_LONGEST_NAME = 16


class Group(NamedTuple):
    """A part of a figure, moved by `offset`: the states and arrows of a scene, and other inks."""

    offset: complex
    scene: Scene | None
    inks: Sequence[Ink]
    fonts: Fonts


def tikz_of(groups: Iterable[Group], size: QSize, colours: Colours, points_per_pixel: float) -> str:
    unit = min(points_per_pixel * _TEX_POINTS, _LONGEST / max(size.width(), size.height()))
    writer = _Writer(colours, unit)
    body = [line for group in groups for line in writer.lines(group)]
    return "\n".join(
        (
            r"% Needs \usepackage{tikz}. Lengths are in points, and y runs downwards.",
            "% A text that is wider than its `at most' is narrowed.",
            r"\begin{tikzpicture}[x=1pt, y=-1pt, line join=round, even odd rule,",
            *(f"    {name}/.style={{{options}}}," for options, name in writer.styles.items()),
            _DEFINITIONS,
            *(rf"  \definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for code, name in writer.colours.items()),
            *([f"  {OTHER_SCRIPT}"] if any(r"\desguichar" in line for line in body) else []),
            *_arrowhead(unit),
            rf"  \useasboundingbox (0, 0) rectangle ({size.width() * unit:.2f}, {size.height() * unit:.2f});",
            *(f"  {line}" for line in body),
            "\\end{tikzpicture}%\n",
        )
    )


def standalone(tikz: str) -> str:
    """A whole document whose page is the picture. It needs no class beyond LaTeX's own."""
    return (
        "\\documentclass{article}\n\\usepackage{tikz}\n\\hoffset=-1in \\voffset=-1in\n\\newsavebox{\\drawing}\n"
        f"\\begin{{document}}\n\\begin{{lrbox}}{{\\drawing}}%\n{tikz}\\end{{lrbox}}\n"
        "\\ifdefined\\pdfpagewidth\\else\\let\\pdfpagewidth\\pagewidth \\let\\pdfpageheight\\pageheight\\fi\n"
        "\\pdfpagewidth=\\wd\\drawing \\pdfpageheight=\\ht\\drawing\n\\shipout\\box\\drawing\n\\end{document}\n"
    )


def _arrowhead(unit: float) -> Iterator[str]:
    """It needs no library. TikZ remembers a head by its name, so that holds the size."""
    name = f"desgui{round(1000 * unit)}"
    tip, *others = (rf"{{\pgfpoint{{{z.real * unit:.2f}pt}}{{{z.imag * unit:.2f}pt}}}}" for z in ARROWHEAD)
    yield rf"  \pgfdeclarearrow{{name={name}, setup code=\pgfarrowssetlineend{{{SHAFT_END * unit:.2f}pt}},"
    yield rf"    drawing code=\pgfpathmoveto{tip}" + "".join(rf"\pgfpathlineto{corner}" for corner in others)
    yield rf"    \pgfusepathqfill}}\tikzset{{>={name}}}"


class _Writer:
    def __init__(self, colours: Colours, unit: float) -> None:
        self.colours: dict[str, str] = {}
        self.styles: dict[str, str] = {}
        self._unit = unit
        self._fonts = Fonts()
        self._node_names: set[str] = set()
        self._named_pens = [(pen_of(colours.kinds[kind], each), kind.value) for kind, each in KIND_PATTERNS.items()]
        self._named_pens += [(pen_of(colours.tones[tone], colours.pattern(tone)), f"{tone} mark") for tone in Tone]

    def lines(self, group: Group) -> Iterator[str]:
        offset, scene, inks, self._fonts = group
        if scene:
            bodies, names = scene.sheet.bodies, {key: self._node_name(key) for key in scene.sheet.bodies}
            yield "% States"
            for key, body in bodies.items():
                yield from self._state(names[key], body, scene.inks_of([key]), offset)
            yield "% Arrows"
            for (source, target), arrow in scene.sheet.arrows.items():
                tail, head = ((names[key], bodies[key].outline) for key in (source, target))
                yield from self._arrow(arrow.route, tail, head, scene.inks_of([(source, target)]))
        yield from self._inks(inks, -offset)

    def _state(self, name: str, body: Body, inks: Sequence[Ink], offset: complex) -> Iterator[str]:
        """A plain state is one node. Highlights, chips and further lines are drawn round it."""
        shapes = (ink for ink in inks if isinstance(ink, Shape) and ink.layer is Layer.STATE)
        plate = next((shape for shape in shapes if shape.form == body.outline), None)
        texts = [ink for ink in inks if isinstance(ink, Text)]
        title = texts[0] if plate and len(texts) == 1 else None
        options = [*(self._paint(plate) if plate else ()), self._form(body.outline)]
        if title:
            height = self._length(2 * BASELINE_DROP * title.face.value.pixels)
            options += [self._lettering(title), f"text height={height}, text depth=0pt"]
            options.append(f"at most={(body.outline.width - _RIM_ROOM) * self._unit:.1f}")
        style = self._style("state", ", ".join(options))
        words = to_latex(title.text, self._fonts.typeset) if title else ""
        yield rf"\node[{style}] ({name}) at {self._at(body.outline.centre + offset)} {{{words}}};"
        yield from self._around(name, body.outline, [ink for ink in inks if ink is not plate and ink is not title])

    def _arrow(
        self, route: Route, source: tuple[str, Outline], target: tuple[str, Outline], inks: Sequence[Ink]
    ) -> Iterator[str]:
        shaft = next(ink for ink in inks if isinstance(ink, Shape) and ink.form is route)
        straight = not route.via and route.loop_angle is None
        start, tip = route.line[0], route.line[-1]
        middle = (tip + (start if straight else route.line[-2])) / 2
        labels = [f"node{self._text(ink, middle)}" for ink in inks if isinstance(ink, Text)]
        path = [self._on_rim(*source, start, straight), *(() if straight else self._curve(route)), "--", *labels]
        yield from self._around(*source, [ink for ink in inks if isinstance(ink, Shape) and ink.form is not route])
        yield rf"\draw[{self._line_style(shaft.pen)}, ->] {' '.join(path)} {self._on_rim(*target, tip, straight)};"

    def _around(self, name: str, outline: Outline, inks: Sequence[Ink]) -> Iterator[str]:
        """Inks that move with a state."""
        if inks:
            yield rf"\begin{{scope}}[shift=({name})]"
            yield from (f"  {line}" for line in self._inks(inks, outline.centre))
            yield r"\end{scope}"

    def _inks(self, inks: Sequence[Ink], origin: complex) -> Iterator[str]:
        for ink in sorted(inks, key=lambda ink: ink.layer):
            if isinstance(ink, Text):
                yield from [rf"\node{self._text(ink, origin)};"] if ink.text else []
            elif isinstance(ink.form, Outline):
                options = ", ".join((*self._paint(ink), self._form(ink.form)))
                yield rf"\node[{options}] at {self._at(ink.form.centre - origin)} {{}};"
            elif not isinstance(ink.form, Route):
                yield rf"\path[{', '.join(self._paint(ink))}] {' '.join(self._polyline(ink.path, origin))};"
            elif ink.pen.style() != Qt.PenStyle.NoPen:  # The shaft, and not the head, of a short straight arrow.
                start, tip = (self._at(ink.form.line[end] - origin) for end in (0, -1))
                yield rf"\draw[{self._line_style(ink.pen)}, ->] {start} -- {tip};"

    def _on_rim(self, name: str, outline: Outline, point: complex, straight: bool) -> str:
        """TikZ finds the rim of a circle, but takes no notice of round corners."""
        if not _is_circle(outline):
            return f"([shift={{{self._at(point - outline.centre)}}}]{name}.center)"
        return f"({name})" if straight else f"({name}.{angle_of(point - outline.centre):.0f})"

    def _curve(self, route: Route) -> Iterator[str]:
        for start, first, second, end in route.curve:
            yield f".. controls +{self._at(first - start)} and +{self._at(second - end)} .. ++{self._at(end - start)}"

    def _polyline(self, path: QPainterPath, origin: complex) -> Iterator[str]:
        for element in map(path.elementAt, range(path.elementCount())):
            yield ("" if element.isMoveTo() else "-- ") + self._at(complex(element.x, element.y) - origin)

    def _form(self, outline: Outline) -> str:
        width, height, radius = map(self._length, outline[1:])
        if _is_circle(outline):
            return f"circle, minimum size={width}"
        return f"minimum width={width}, minimum height={height}, rounded corners={radius}"

    def _paint(self, shape: Shape) -> Iterator[str]:
        if shape.pen.style() != Qt.PenStyle.NoPen:
            yield self._line_style(shape.pen)
        if shape.brush.style() != Qt.BrushStyle.NoBrush:
            yield f"fill={self._colour(shape.brush.color())}"
            if (opacity := shape.brush.color().alphaF()) < 1:
                yield f"fill opacity={opacity:.2f}"

    def _text(self, text: Text, origin: complex) -> str:
        """A node's options and contents."""
        room = (self._fonts.measure(text.text, text.face) + 2) * self._unit
        options = f"anchor=base, at most={room:.1f}, shift={{{self._at(text.baseline - origin)}}}"
        return f"[{self._lettering(text)}, {options}] {{{to_latex(text.text, self._fonts.typeset)}}}"

    def _lettering(self, text: Text) -> str:
        font = text.face.value
        switches = r"\rmfamily" if self._fonts.serif else r"\sffamily"
        switches += r"\bfseries\boldmath" if font.bold else r"\itshape" if font.italic else ""
        size = rf"\normalfont\fontsize{{{_FONT_POINTS}}}{{{_FONT_POINTS}}}\selectfont"
        options = f"font={size}{switches}, zoom={font.pixels * self._unit / _FONT_POINTS:.4f}"
        name = text.face.name.lower().replace("_", " ")
        return self._style(f"{name} text", f"text={self._colour(text.pen.color())}, {options}")

    def _line_style(self, pen: QPen) -> str:
        options = f"draw={self._colour(pen.color())}, line width={self._length(pen.widthF())}"
        dashes = (self._length(each * pen.widthF()) for each in pen.dashPattern())
        if pattern := " ".join(f"{word} {length}" for word, length in zip(cycle(("on", "off")), dashes)):
            options += f", dash pattern={pattern}"
        return self._style(next((name for known, name in self._named_pens if known == pen), "outline"), options)

    def _style(self, name: str, options: str) -> str:
        if options not in self.styles:
            self.styles[options] = unused_name(name, self.styles.values())
        return self.styles[options]

    def _node_name(self, key: str) -> str:
        letters = re.sub(r"[^A-Za-z0-9]", "", key)[:_LONGEST_NAME]
        name = unused_name(letters if letters[:1].isalpha() else f"s{letters}", self._node_names)
        self._node_names.add(name)
        return name.replace(" ", "-")

    def _colour(self, colour: QColor) -> str:
        return self.colours.setdefault(colour.name(), f"desgui{len(self.colours)}")

    def _length(self, pixels: float) -> str:
        return f"{pixels * self._unit:.2f}pt"

    def _at(self, point: complex) -> str:
        x, y = as_point(point * self._unit)
        return f"({x:g}, {y:g})"


def _is_circle(outline: Outline) -> bool:
    return outline.width == outline.height <= 2 * outline.radius
