"""The files that commands write."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from desgui.analysis.diagnosis.product import compose
from desgui.analysis.synthesis import Synthesis
from desgui.cli.console import warn
from desgui.cli.inputs import analyse, limits_of
from desgui.cli.options import parsed_by
from desgui.formats import WRITE_FILTERS, protect_inputs, write_file
from desgui.layout.picture_style import parse_width
from desgui.model import FormatError, LimitReached, Observer, Project
from desgui.model.events import parse_cost

MODELS = tuple(extension for _, extensions in WRITE_FILTERS for extension in extensions)
IMAGES = (".svg", ".pdf", ".png")
_STYLED = (*IMAGES, ".tex", ".tikz")
PICTURES = (*_STYLED, ".dot", ".gv")
REPORTS = (".html", ".htm")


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
    if (options.width or options.mono) and extension(path) not in _STYLED:
        warn(f"--width and --mono have no effect on {extension(path)}, only on {', '.join(_STYLED)}.")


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


def write_code(project: Project, observer: Observer | Synthesis, options: Namespace) -> None:
    from desgui.explain.observer_code import export_code

    with replacing(options.output):
        warn(*analyse(options, export_code, project, observer, options.output))


def within_limits(write: Callable[[], None]) -> bool:
    """Whether the output was written. If not, the answer that is in hand can still be given."""
    try:
        write()
    except LimitReached as limit:
        warn(f"The output was not written. {limit}")
        return False
    return True
