"""Pictures for print: widths, black and white, several diagrams, and TikZ."""

import re
import shutil
import subprocess
from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtGui import QImage

from desgui.gui.pictures.diagram_picture import figure_of
from desgui.gui.pictures.latex import to_latex
from desgui.layout.picture_style import Fitting, PictureStyle, parse_width
from desgui.model import EventKind, FormatError
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.overlay import EdgeMark, NodeMark, Overlay, Tone
from tests.formats.test_pictures import AWKWARD, OVERLAY
from tests.gui.test_pictures import DIAGRAM, texts_in

pytestmark = pytest.mark.usefixtures("qapp")

COLUMN = PictureStyle(width_mm=85, serif=True, mono=True)
FORMULAS = [
    *("q_0", "σ_{f_1}^2", r"$\hat{x}'_1$", "q''_1", r"$\{a\_\#\%\&\}$", "$é~漢₁_2^{°}$", r"$\text{a b}^*$", "$_1$"),
    *(
        r"$\input{x}$",
        r"q_{\end{document}}",
        "$%$",
        r"$\tilde{q}\bar\sigma$",
        "$a$$b$",
        "x^^41",
        "1 ↻",
        "$é\u0302$",
        "$₁₂''$",
    ),
]


def pair(*events, kind=EventKind.OBSERVABLE, gap=300, **details):
    nodes = (Node("p", "p", position=(0, 0), **details), Node("q", "q", position=(gap, 0)))
    return Diagram("Pair", nodes, (Edge("p", "q", tuple(Label(event, kind) for event in events)),))


def save_figure(parts, path, style):
    return figure_of(parts, style).save(path, style)


def encoded(diagram, suffix, style=COLUMN, overlay=None):
    return figure_of([(diagram, overlay)], style).encoded(suffix, style)


@pytest.mark.parametrize(("text", "mm"), [("85mm", 85), ("8,5 cm", 85), ("2in", 50.8), ("144PT", 50.8)])
def test_widths(text, mm):
    assert parse_width(text) == pytest.approx(mm)


@pytest.mark.parametrize("text", ["85", "wide", "-3cm", "0mm", "1e9mm", "9000cm"])
def test_bad_widths(text):
    with pytest.raises(FormatError, match="width"):
        parse_width(text)


def test_every_format_has_the_width():
    image = QImage.fromData(encoded(DIAGRAM, ".png"))
    widths = [
        float(re.search(rb'width="([\d.]+)mm"', encoded(DIAGRAM, ".svg"))[1]),
        float(re.search(rb"/MediaBox \[0 0 ([\d.]+)", encoded(DIAGRAM, ".pdf"))[1]) * 25.4 / 72,
        float(re.search(rb"rectangle \(([\d.]+)", encoded(DIAGRAM, ".tikz"))[1]) * 25.4 / 72.27,
        1000 * image.width() / image.dotsPerMeterX(),
    ]
    assert widths == pytest.approx([85] * 4, abs=0.2)


def test_small_type_is_avoided_or_warned_of(tmp_path):
    parts, path = [(pair("a", gap=900), None)], tmp_path / "wide.svg"
    assert "3.8 pt" in save_figure(parts, path, replace(COLUMN, fitting=Fitting.AS_DRAWN))
    for fitting in (Fitting.CLOSER, Fitting.LAID_OUT):
        assert save_figure(parts, path, replace(COLUMN, fitting=fitting)) is None
    assert "below 7 pt" in save_figure([(pair("w" * 70, gap=1200), None)], path, COLUMN)


def test_in_black_and_white_kinds_runs_and_alarms_still_differ():
    style = PictureStyle(mono=True, legend=False, scale=1)
    cases = [(pair("", kind=kind), None) for kind in EventKind] + [(pair("", alarm=("",)), None)]
    cases += [(pair(""), Overlay("", (NodeMark("p", tone),), (EdgeMark("p", "q", tone),))) for tone in Tone]
    images = [QImage.fromData(encoded(diagram, ".png", style, overlay)) for diagram, overlay in cases]
    assert all(image.allGray() for image in images)
    bits = [image.convertToFormat(QImage.Format.Format_Mono) for image in images]
    assert not any(first == second for first, second in combinations(bits, 2))


def test_several_diagrams_share_a_figure_and_a_legend():
    parts = [(replace(pair("f", kind=EventKind.FAULT), title=title), None) for title in ("Pump", "Valve")]
    texts = texts_in(figure_of(parts, COLUMN).encoded(".svg", COLUMN))
    assert (texts.count("p"), texts.count("fault")) == (2, 1)
    assert {"(a) Pump", "(b) Valve"} <= set(texts)


def test_tikz_breaks_lines_where_the_preview_does():
    diagram = pair("start_pump", "open_valve", "close_valve", "reset_alarm")
    svg, tikz = (encoded(diagram, suffix).decode() for suffix in (".svg", ".tikz"))
    in_svg = [float(y) for y in re.findall(r'<text [^>]* y="(-?[\d.]+)"[^>]*>\w+_', svg)]
    in_tikz = [float(y) for y in re.findall(r"shift=\{\([-\d.]+, ([-\d.]+)\)", tikz)]
    unit = 85 * 72.27 / 25.4 / figure_of([(diagram, None)], COLUMN).size.width()
    assert len(set(in_svg)) >= 2
    assert [(y - in_tikz[0]) / unit for y in in_tikz] == pytest.approx([y - in_svg[0] for y in in_svg], abs=0.2)


def test_tikz_has_named_states_and_arrows_between_them():
    parts = [(pair("f", kind=EventKind.FAULT), None)] * 2
    tikz = figure_of(parts, COLUMN).encoded(".tikz", COLUMN).decode()
    assert re.findall(r"\\node\[state\] \((.*?)\) at .* \{(.)\};", tikz) == [
        ("p", "p"),
        ("q", "q"),
        ("p-2", "p"),
        ("q-2", "q"),
    ]
    assert re.findall(r"\\draw\[fault, ->\] \((p.*?)\) -- node.*\{f\} \((.*)\);", tikz) == [("p", "q"), ("p-2", "q-2")]


@pytest.mark.parametrize("tone", Tone)
def test_in_tikz_no_shading_covers_a_name(tone):
    tikz = encoded(pair("a"), ".tikz", overlay=Overlay("", (NodeMark("p", tone),))).decode()
    first_state = tikz[tikz.index("(p) at") : tikz.index("(q) at")]
    assert first_state.rindex("fill=") < first_state.index("{p}")


def test_the_warning_is_about_the_smallest_type(tmp_path):
    parts, path = [(pair("a", gap=420, watch=("a",)), None)], tmp_path / "observer.svg"
    as_drawn = replace(COLUMN, fitting=Fitting.AS_DRAWN)
    assert 7 < figure_of(parts, as_drawn).type_points(".svg", as_drawn) < 8
    assert "below 7 pt" in save_figure(parts, path, as_drawn)
    assert figure_of(parts, COLUMN).least_type_points(".svg", COLUMN) >= 7


def test_names_are_real_mathematics():
    assert [to_latex(name) for name in ("q_0", "σ_{f_1}", "q_init", "open_valve")] == [
        "$q_{0}$",
        r"$\sigma _{f_{1}}$",
        r"$q_{\mathrm{init}}$",
        r"open\_valve",
    ]
    assert r"{q\_0}" in encoded(replace(pair("q_0"), typeset=False), ".tikz").decode()
    assert "desguichar" not in to_latex("×ε“”…′→∅≈⊗↻")


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and Poppler")
def test_tikz_compiles_and_names_stay_text(tmp_path):
    style = PictureStyle()
    nodes = (replace(node, position=(300 * (i % 5), 150 * (i // 5))) for i, node in enumerate(AWKWARD.nodes))
    parts = [(replace(AWKWARD, nodes=tuple(nodes)), OVERLAY), (pair(*FORMULAS, kind=EventKind.FAULT), None)]
    others = "".join(encoded(each, ".tikz", style).decode() for each in (Diagram("", (), ()), pair("a", gap=9e6)))
    document = figure_of(parts, style).encoded(".tex").decode()
    (tmp_path / "p.tex").write_text(document.replace(r"\shipout", rf"\sbox0{{{others}}}\shipout"), encoding="utf-8")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "p.tex"], cwd=tmp_path, capture_output=True
    )
    assert run.returncode == 0, run.stdout[-800:]
    printed = subprocess.run(["pdftotext", "p.pdf", "-"], cwd=tmp_path, capture_output=True).stdout.decode()
    for text in ("<b>", '"x"', "\\N", "=1+1", "\\input{x}", "<i>50%"):
        assert text in printed
