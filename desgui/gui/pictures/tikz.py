"""Inks as TikZ. They are the ones that Qt paints, so sizes, line breaks and look are the same."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen

from desgui.gui.canvas.fonts import Fonts
from desgui.gui.canvas.ink import Ink, Layer, Shape, Text, pen_of
from desgui.gui.pictures.latex import OTHER_SCRIPT, to_latex
from desgui.gui.theme import KIND_PATTERNS, Colours
from desgui.layout.geometry import Outline
from desgui.model.overlay import Tone

Group = tuple[complex, Sequence[Ink], Fonts]
"""Inks, with how far they are moved and the fonts of their text."""

_TEX_POINTS = 72.27 / 72
_LONGEST = 8000
"""In points. TeX cannot handle lengths much above this."""
_FONT_POINTS = 8
"""Every TeX font has this size, with fitting subscripts. Text is scaled from it."""
_HEADINGS = {Layer.TRACE: "Highlights", Layer.LINE: "Arrows", Layer.STATE: "States", Layer.LABEL: "Labels"}
_FIT = (
    r"\providecommand{\desguifit}[2]"
    r"{\sbox0{#2}\ifdim\wd0>#1pt\resizebox{#1pt}{\ht0}{\usebox0}\else\usebox0\fi}"
)
"""Narrows a text that is wider in the document's font than its place."""


def tikz_of(groups: Iterable[Group], size: QSize, colours: Colours, points_per_pixel: float) -> str:
    unit = min(points_per_pixel * _TEX_POINTS, _LONGEST / max(size.width(), size.height()))
    writer = _Writer(colours, unit)
    body = [line for group in groups for line in writer.lines(*group)]
    return "\n".join(
        (
            r"% Needs \usepackage{tikz}.",
            r"\begin{tikzpicture}[x=1pt, y=-1pt, line join=round, even odd rule,",
            *(f"    {name}/.style={{{options}}}," for options, name in writer.styles.items()),
            "    every node/.style={inner sep=0pt, outer sep=0pt}]",
            *(rf"  \definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for code, name in writer.colours.items()),
            *([f"  {OTHER_SCRIPT}"] if any(r"\desguichar" in line for line in body) else []),
            f"  {_FIT}",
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


class _Writer:
    def __init__(self, colours: Colours, unit: float) -> None:
        self.colours: dict[str, str] = {}
        self.styles: dict[str, str] = {}
        self._unit = unit
        self._offset = 0j
        self._named_pens = [(pen_of(colours.kinds[kind], each), kind.value) for kind, each in KIND_PATTERNS.items()]
        self._named_pens += [(pen_of(colours.tones[tone], colours.pattern(tone)), f"{tone} mark") for tone in Tone]

    def lines(self, offset: complex, inks: Sequence[Ink], fonts: Fonts) -> Iterator[str]:
        self._offset, layer = offset, None
        for ink in sorted(inks, key=lambda ink: ink.layer):
            if ink.layer is not layer and (layer := ink.layer) in _HEADINGS:
                yield f"% {_HEADINGS[ink.layer]}"
            if isinstance(ink, Shape):
                yield self._shape(ink)
            elif ink.text:
                yield self._text(ink, fonts)

    def _shape(self, shape: Shape) -> str:
        options = [] if shape.pen.style() == Qt.PenStyle.NoPen else [self._line_style(shape.pen)]
        if shape.brush.style() != Qt.BrushStyle.NoBrush:
            options.append(f"fill={self._colour(shape.brush.color())}")
            if (opacity := shape.brush.color().alphaF()) < 1:
                options.append(f"fill opacity={opacity:.2f}")
        if shape.outline:
            centre = self._at(shape.outline.centre.real, shape.outline.centre.imag)
            return rf"\node[{', '.join((*options, self._form(shape.outline)))}] at {centre} {{}};"
        return rf"\path[{', '.join(options)}] {' '.join(self._path(shape.path))};"

    def _form(self, outline: Outline) -> str:
        width, height, radius = map(self._length, outline[1:])
        if outline.width == outline.height <= 2 * outline.radius:
            return f"circle, minimum size={width}"
        return f"minimum width={width}, minimum height={height}, rounded corners={radius}"

    def _path(self, path: QPainterPath) -> Iterator[str]:
        elements = map(path.elementAt, range(path.elementCount()))
        for element in elements:
            here = self._at(element.x, element.y)
            if element.isCurveTo():
                second, end = (self._at(each.x, each.y) for each in (next(elements), next(elements)))
                yield f".. controls {here} and {second} .. {end}"
            else:
                yield here if element.isMoveTo() else f"-- {here}"

    def _text(self, text: Text, fonts: Fonts) -> str:
        font = text.face.value
        switches = r"\rmfamily" if fonts.serif else r"\sffamily"
        switches += r"\bfseries\boldmath" if font.bold else r"\itshape" if font.italic else ""
        size = rf"\normalfont\fontsize{{{_FONT_POINTS}}}{{{_FONT_POINTS}}}\selectfont"
        options = f"anchor=base, scale={font.pixels * self._unit / _FONT_POINTS:.4f}, font={size}{switches}"
        style = self.styles.setdefault(options, f"text {len(self.styles)}")
        room = (fonts.measure(text.text, text.face) + 2) * _FONT_POINTS / font.pixels
        place = self._at(text.baseline.x(), text.baseline.y())
        words = rf"\desguifit{{{room:.1f}}}{{{to_latex(text.text, fonts.typeset)}}}"
        return rf"\node[{style}, text={self._colour(text.pen.color())}] at {place} {{{words}}};"

    def _line_style(self, pen: QPen) -> str:
        options = f"draw={self._colour(pen.color())}, line width={self._length(pen.widthF())}"
        dashes = (self._length(each * pen.widthF()) for each in pen.dashPattern())
        if pattern := " ".join(f"{word} {length}" for word, length in zip(cycle(("on", "off")), dashes)):
            options += f", dash pattern={pattern}"
        name = next((name for known, name in self._named_pens if known == pen), f"line {len(self.styles)}")
        return self.styles.setdefault(options, name)

    def _colour(self, colour: QColor) -> str:
        return self.colours.setdefault(colour.name(), f"desgui{len(self.colours)}")

    def _length(self, pixels: float) -> str:
        return f"{pixels * self._unit:.2f}pt"

    def _at(self, x: float, y: float) -> str:
        x, y = x + self._offset.real, y + self._offset.imag
        return f"({x * self._unit:.2f}, {y * self._unit:.2f})"
