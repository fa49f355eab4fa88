"""The files that commands write. Qt is loaded only when one is drawn."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.product import compose
from desgui.analysis.synthesis import Synthesis
from desgui.cli.console import warn
from desgui.cli.inputs import limits_of
from desgui.cli.options import parsed_by
from desgui.cli.progress_bar import ProgressBar
from desgui.formats import WRITE_FILTERS, protect_inputs, write_file
from desgui.formats.common.files import write_atomically
from desgui.layout.picture_style import PictureStyle, parse_width
from desgui.model import FormatError, Limits, Observer, Progress, Project
from desgui.model.diagram import Diagram
from desgui.model.events import parse_cost
from desgui.model.memory import MB, resident_bytes
from desgui.model.overlay import Overlay

MODELS = tuple(extension for _, extensions in WRITE_FILTERS for extension in extensions)
IMAGES = (".svg", ".pdf", ".png")
PICTURES = (*IMAGES, ".tex", ".tikz", ".dot", ".gv")
REPORTS = (".html", ".htm")

_LAYOUT_SECONDS = 10
_LAYOUT_SHARE = 0.7
"""Of the time that is left, since painting comes after."""
_QT_MB = 60


def add_output(parser: ArgumentParser, what: str) -> None:
    parser.add_argument("-o", "--output", metavar="OUT", help=f"write {what}")
    add_picture_options(parser)


def add_picture_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("pictures").add_argument
    add("--width", type=parsed_by(parse_width), help="such as 85mm; also cm, in or pt")
    add("--mono", action="store_true", help="black and white")
    add("--serif", action="store_true", help="type with serifs")
    add("--scale", type=parsed_by(parse_cost), default=2, help="of a PNG image (default: 2)")
    add("--no-legend", dest="legend", action="store_false", help="leave the legend out")


def extension(path: str) -> str:
    return Path(path).suffix.lower()


def require_output(options: Namespace, extensions: Collection[str], *, may_be_input: bool = False) -> None:
    """Before the work, so that none is wasted."""
    path = options.output
    if path is None:
        return
    if extension(path) not in extensions:
        raise FormatError(f"The name must end in one of {', '.join(dict.fromkeys(extensions))}.", path)
    if not os.path.isdir(Path(path).parent):  # noqa: PTH112 - never raises
        raise FormatError("Its folder does not exist.", path)
    if not may_be_input:
        protect_inputs(path, options.files)


@contextmanager
def replacing(path: str) -> Iterator[None]:
    """Says so if a model or code was there before, as after the slip `convert *.fsm`."""
    held_work = os.path.isfile(path) and extension(os.path.realpath(path)) not in (*IMAGES, *REPORTS)  # noqa: PTH113
    yield
    if held_work:
        warn(f"The existing file {path} was replaced.")


def write_model(project: Project, options: Namespace) -> None:
    protect_inputs(options.output, options.files, project)
    with replacing(options.output):
        warn(*write_file(project, options.output, compose=partial(compose, limits=limits_of(options))))


def write_code(project: Project, observer: Observer, options: Namespace) -> None:
    from desgui.explain.observer_code import export_code

    with replacing(options.output), ProgressBar() as bar:
        warnings = export_code(project, observer, options.output, limits=limits_of(options), progress=bar)
    warn(*warnings)


def write_figure(parts: Sequence[tuple[Diagram, Overlay | None]], options: Namespace) -> None:
    _prepare_qt(options)
    from desgui.gui.pictures.diagram_picture import save_figure

    meter: Meter = options.meter
    left = meter.seconds_left
    seconds = _LAYOUT_SECONDS if left is None else min(_LAYOUT_SECONDS, left * _LAYOUT_SHARE)
    with replacing(options.output):
        warn(
            save_figure(parts, options.output, _style(options), seconds=seconds, progress=partial(_watch_layout, meter))
        )


def write_report(project: Project, synthesis: Synthesis | None, options: Namespace, limits: Limits) -> None:
    _prepare_qt(options)
    from desgui.explain.report import html_report
    from desgui.gui.pictures.diagram_picture import svg_text

    page = html_report(project, svg_text, synthesis=synthesis, limits=limits)
    with replacing(options.output):
        write_atomically(options.output, page.encode())


def write_chart(points: Sequence[Synthesis], options: Namespace) -> None:
    _prepare_qt(options)
    from desgui.gui.analysis.compare.chart import chart_rendering

    with replacing(options.output):
        warning = chart_rendering(points, _style(options)).save(options.output, _style(options))
    if warning:
        warn(warning)


def _style(options: Namespace) -> PictureStyle:
    return PictureStyle(
        width_mm=options.width,
        serif=options.serif,
        mono=options.mono,
        legend=options.legend,
        scale=float(options.scale),
    )


def _watch_layout(meter: Meter, _: Progress) -> None:
    """Graphviz runs in a process of its own, which the meter does not see."""
    if meter.limits.memory_mb is not None and resident_bytes(with_children=True) > 0.9 * meter.memory_mb * MB:
        raise meter.out_of_memory()


def _prepare_qt(options: Namespace) -> None:
    from desgui.gui.linux.system_libraries import ensure_qt_can_start

    options.meter.reserve(_QT_MB * MB)
    ensure_qt_can_start(headless=True)
