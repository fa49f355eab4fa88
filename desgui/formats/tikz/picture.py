"""The TikZ code of a diagram, its overlay and their legend."""

from cmath import phase
from collections.abc import Iterable, Iterator
from math import degrees

from desgui.formats.common.marks import Marks
from desgui.formats.common.palette import KIND_COLOURS, TONE_COLOURS, line_kind
from desgui.formats.tikz.geometry import Curve, bodies_of, curve_of, unit
from desgui.formats.tikz.text import OTHER_SCRIPT, to_latex
from desgui.model import EventKind
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.names import set_text
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone

_CM_PER_PIXEL = 0.021
_LARGEST_CM = 400
"""TeX cannot handle lengths much above this."""
_ROUND_UP_TO = 26
_TRACE_GAP = 5

_KIND_LINES = {
    EventKind.OBSERVABLE: "solid",
    EventKind.UNOBSERVABLE: "dashed",
    EventKind.FAULT: "thick, dash pattern=on 5.5pt off 2pt on 1pt off 2pt",
}
_KIND_FONTS = {EventKind.UNOBSERVABLE: r"\itshape", EventKind.FAULT: r"\bfseries"}
_TONE_LINES = {
    Tone.NORMAL: "dash pattern=on 1.8pt off 1.8pt",
    Tone.WINNING: "line width=1pt",
    Tone.LOSING: "dash pattern=on 0.9pt off 1.8pt",
    Tone.STRATEGY: "dash pattern=on 8pt off 1.8pt",
    Tone.COST: "dash pattern=on 6pt off 1.8pt on 1.8pt off 1.8pt",
    Tone.CURRENT: "line width=2.4pt",
    Tone.ENABLED: "dash pattern=on 4pt off 3pt",
    Tone.SENSORS: "dash pattern=on 5pt off 1.2pt on 1.2pt off 1.2pt",
}
_ENTRY_SIDES = {"left": -1, "above": -1j, "below": 1j, "right": 1}


def to_tikz(diagram: Diagram, overlay: Overlay | None = None, *, standalone: bool = False, legend: bool = True) -> str:
    """A `tikzpicture`, or with `standalone` a whole document. Positions and shapes are followed where they are set."""
    picture = "\n".join(_Picture(diagram, overlay).lines(legend)) + "\n"
    if not standalone:
        return "% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n" + picture
    preamble = "\\documentclass[tikz,border=4pt]{standalone}\n\\usetikzlibrary{automata}\n"
    return f"{preamble}\\begin{{document}}\n{picture}\\end{{document}}\n"


class _Picture:
    def __init__(self, diagram: Diagram, overlay: Overlay | None) -> None:
        self._diagram = diagram
        self._overlay = overlay
        self._marks = Marks(overlay)
        self._names = {node.key: f"s{number}" for number, node in enumerate(diagram.nodes)}
        self._bodies = bodies_of(diagram, {node.key: _plain_lines(node) for node in diagram.nodes})
        arrows = {(edge.source, edge.target) for edge in diagram.edges}
        self._curves = [
            curve_of(e, self._bodies[e.source], self._bodies[e.target], opposed=(e.target, e.source) in arrows)
            for e in diagram.edges
        ]
        points = [body.centre for body in self._bodies.values()] or [0j]
        self._origin = complex(min(point.real for point in points), max(point.imag for point in points))
        points += [point for curve in self._curves for point in curve.points]
        self._scale = min(_CM_PER_PIXEL, _LARGEST_CM / 2 / (max(abs(point - self._origin) for point in points) + 1))

    def lines(self, legend: bool) -> Iterator[str]:
        body = [*self._body(), *(self._legend() if legend else ())]
        overlay = self._overlay
        parts: Iterable[NodeMark | EdgeMark | LegendEntry]
        parts = (*overlay.nodes, *overlay.edges, *overlay.legend) if overlay else ()
        tones = dict.fromkeys(part.tone for part in parts)
        yield r"\begin{tikzpicture}[>=stealth, semithick, font=\small, initial text=,"
        yield "    every state/.style={minimum size=26pt, inner sep=2pt, align=center, fill=white},"
        yield "    wide/.style={rectangle, rounded corners=12pt, inner xsep=6pt, inner ysep=4pt},"
        yield "    square/.style={rectangle, rounded corners=1.5pt, inner sep=4pt},"
        for kind, line in _KIND_LINES.items():
            yield f"    {kind}/.style={{->, draw=desgui-{kind}, {line}}},"
        for tone in tones:
            yield f"    {tone} mark/.style={{draw=desgui-{tone}, line width=1.5pt, {_TONE_LINES.get(tone, 'solid')}}},"
        yield "    repeating/.style={double, double distance=0.7pt, line width=0.9pt},"
        yield "    caption/.style={inner sep=2pt, align=center}]"
        for name, colour in (*KIND_COLOURS.items(), *((tone, TONE_COLOURS[tone]) for tone in tones)):
            yield rf"  \definecolor{{desgui-{name}}}{{HTML}}{{{colour[1:].upper()}}}"
        if any(r"\desguichar" in line for line in body):
            yield f"  {OTHER_SCRIPT}"
        yield from (f"  {line}" for line in body)
        yield r"\end{tikzpicture}"

    def _body(self) -> Iterator[str]:
        taken = self._directions_taken()
        for node in self._diagram.nodes:
            yield from self._node(node, taken[node.key])
        arrows = list(zip(self._diagram.edges, self._curves, strict=True))
        for edge, curve in arrows:
            yield from self._traces(edge, curve)
            yield rf"\draw[{line_kind(edge)}] {self._path(edge, curve)};"
        for edge, curve in arrows:
            yield from self._captions(edge, curve)

    def _at(self, point: complex) -> str:
        return _pair((point - self._origin) * self._scale)

    def _directions_taken(self) -> dict[str, list[complex]]:
        taken: dict[str, list[complex]] = {key: [] for key in self._bodies}
        for edge, curve in zip(self._diagram.edges, self._curves, strict=True):
            points = curve.points or (curve.middle,)
            for key, point in ((edge.source, points[0]), (edge.target, points[-1])):
                taken[key].append(unit(point - self._bodies[key].centre))
        return taken

    def _node(self, node: Node, taken: list[complex]) -> Iterator[str]:
        body, marks, name = self._bodies[node.key], self._marks.on_node[node.key], self._names[node.key]
        options = ["state"]
        if node.square or max(body.half_width, body.half_height) > _ROUND_UP_TO or node.watch is not None:
            options.append("square" if node.square else "wide")
        if node.initial:
            side = min(_ENTRY_SIDES, key=lambda side: _crowding(_ENTRY_SIDES[side], taken))
            taken.append(_ENTRY_SIDES[side])
            options.append(f"initial {side}")
        if node.marked:
            options.append("accepting")
        if node.alarm:
            options.append("draw=desgui-fault, very thick")
        match list(dict.fromkeys(mark.tone for mark in marks if mark.shaded)):
            case [tone]:
                options.append(f"fill=desgui-{tone}!25")
            case [first, *_, last]:
                options.append(f"left color=desgui-{first}!35, right color=desgui-{last}!35")
        lines = [to_latex(line) for line in node.label.split("\n")]
        if node.watch is not None:
            lines.append(rf"\footnotesize {to_latex(_sensors(node.watch))}")
        if node.alarm:
            lines.append(rf"\footnotesize\bfseries\textcolor{{desgui-fault}}{{{to_latex(_alarm(node.alarm))}}}")
        yield rf"\node[{', '.join(options)}] ({name}) at {self._at(body.centre)} {{{_stacked(lines)}}};"
        if badges := _badges(marks):
            way = min((1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j, -1j, 1j), key=lambda way: _crowding(unit(way), taken))
            yield rf"\node[caption, anchor={_anchor(way)}] at ({name}.{_angle(way)}) {{{badges}}};"

    def _path(self, edge: Edge, curve: Curve) -> str:
        stops = [f"({self._names[edge.source]})", *map(self._at, curve.points), f"({self._names[edge.target]})"]
        if not curve.points:
            return " -- ".join(stops)
        pieces = (stops[start : start + 3] for start in range(1, len(stops), 3))
        return stops[0] + "".join(f" .. controls {first} and {second} .. {end}" for first, second, end in pieces)

    def _traces(self, edge: Edge, curve: Curve) -> Iterator[str]:
        """Each run is drawn beside the arrow, on the side away from its label, so that the arrow's own style shows."""
        for number, (tone, repeating) in enumerate(self._runs(edge), 1):
            shift = _pair(self._free_side(edge, curve) * number * _TRACE_GAP * _CM_PER_PIXEL)
            style = f"{tone} mark{', repeating' * repeating}, transform canvas={{shift={{{shift}}}}}"
            yield rf"\draw[{style}, shorten >=5pt, shorten <=2pt] {self._path(edge, curve)};"

    def _runs(self, edge: Edge) -> list[tuple[Tone, bool]]:
        return list(dict.fromkeys((m.tone, m.repeating) for m in self._marks.on_edge[edge.source, edge.target]))

    @staticmethod
    def _free_side(edge: Edge, curve: Curve) -> complex:
        label = complex(*edge.shape.label) if edge.shape and edge.shape.label else curve.outwards
        is_outside = (label / curve.outwards).real >= 0
        return curve.outwards if edge.source == edge.target or not is_outside else -curve.outwards

    def _captions(self, edge: Edge, curve: Curve) -> Iterator[str]:
        badges = _badges(self._marks.on_edge[edge.source, edge.target])
        text = ", ".join(map(_event, edge.labels))
        if badges:
            # On a line of their own, or the caption outgrows a short arrow.
            text = rf"\shortstack{{{badges}\\{{}}{text}}}" if text else badges
        if not text:
            return
        lift = curve.outwards * _TRACE_GAP * len(self._runs(edge)) if edge.source == edge.target else 0
        if edge.shape and edge.shape.label and not badges:
            yield rf"\node[caption] at {self._at(curve.middle + lift + complex(*edge.shape.label))} {{{text}}};"
        else:
            side = curve.outwards if edge.source == edge.target else -self._free_side(edge, curve)
            yield rf"\node[caption, anchor={_anchor(side)}] at {self._at(curve.middle + lift)} {{{text}}};"

    def _legend(self) -> Iterator[str]:
        kinds = {label.kind for edge in self._diagram.edges for label in edge.labels}
        rows = [
            (f"\\draw[{kind}] #1 -- +(0.8, 0);", kind.value) for kind in EventKind if kind in kinds and len(kinds) > 1
        ]
        if overlay := self._overlay:
            traced = {mark.tone for mark in overlay.edges}
            rows += [("", overlay.title)] if overlay.title else []
            for entry in overlay.legend:
                sample = rf"\draw[{entry.tone} mark{', repeating' * entry.repeating}] #1 -- +(0.8, 0);"
                if entry.tone not in traced:
                    sample = rf"\draw[fill=desgui-{entry.tone}!25] #1 ++(0.4, 0) circle[radius=4pt];"
                rows.append((sample, entry.text))
        if rows:
            yield r"\coordinate (legend) at (current bounding box.south west);"
        for number, (sample, text) in enumerate(rows, 1):
            start = f"(legend) ++(0, {-0.42 * number - 0.1:.2f})"
            if sample:
                yield sample.replace("#1", start)
            font = r"\footnotesize" if sample else r"\footnotesize\bfseries"
            yield rf"\path {start} ++({0.9 if sample else -0.1}, 0) node[right, font={font}] {{{to_latex(text)}}};"


def _sensors(watch: tuple[str, ...]) -> str:
    return set_text(watch) if watch else "∅"


def _alarm(types: tuple[str, ...]) -> str:
    return f"alarm {', '.join(types)}"


def _plain_lines(node: Node) -> list[str]:
    lines = node.label.split("\n")
    return lines + [_sensors(node.watch or ())] * (node.watch is not None) + [_alarm(node.alarm)] * bool(node.alarm)


def _stacked(lines: list[str]) -> str:
    return lines[0] if len(lines) == 1 else r"\\".join(f"{{{line}}}" for line in lines)


def _event(label: Label) -> str:
    text = to_latex(label.text)
    return (
        rf"\textcolor{{desgui-{label.kind}}}{{{_KIND_FONTS[label.kind]} {text}}}" if label.kind in _KIND_FONTS else text
    )


def _badges(marks: Iterable[NodeMark | EdgeMark]) -> str:
    return " ".join(
        rf"{{\scriptsize\bfseries\fboxsep=1.5pt\colorbox{{desgui-{mark.tone}}}"
        rf"{{\color{{white}}{to_latex(mark.badge)}}}}}"
        for mark in marks
        if mark.badge
    )


def _crowding(direction: complex, taken: Iterable[complex]) -> float:
    return sum(max(0.0, 0.7 - abs(direction - other)) for other in taken)


def _pair(vector: complex) -> str:
    return f"({round(vector.real, 2) + 0:g}, {0 - round(vector.imag, 2):g})"


def _angle(direction: complex) -> int:
    return round(-degrees(phase(direction))) % 360


def _anchor(direction: complex) -> str:
    """The anchor that puts a box wholly on that side of a line."""
    way = unit(direction)
    vertical = "south" if way.imag < -0.1 else "north" if way.imag > 0.1 else ""
    horizontal = "west" if way.real > 0.1 else "east" if way.real < -0.1 else ""
    return f"{vertical} {horizontal}".strip()
