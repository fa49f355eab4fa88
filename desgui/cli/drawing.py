"""Outputs that are drawn. Qt is loaded only when one is written."""

from collections.abc import Collection, Sequence
from pathlib import Path

from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.synthesis import Synthesis
from desgui.formats.common.files import write_atomically
from desgui.model import FormatError, Limits, Project
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay

IMAGES = (".svg", ".pdf", ".png")
PICTURES = (*IMAGES, ".tex", ".tikz", ".dot", ".gv")
REPORTS = (".html", ".htm")


def extension(path: str) -> str:
    return Path(path).suffix.lower()


def require_output(path: str | None, extensions: Collection[str]) -> None:
    """Before the work, so that none is wasted."""
    if path is not None and extension(path) not in extensions:
        raise FormatError(f"The name must end in one of {', '.join(extensions)}.", path)
    if path is not None and not Path(path).parent.is_dir():
        raise FormatError("Its folder does not exist.", path)


def write_picture(diagram: Diagram, overlay: Overlay | None, path: str, scale: float = 2, legend: bool = True) -> None:
    _prepare()
    from desgui.gui.pictures.diagram_picture import save_picture

    save_picture(diagram, overlay, path, scale=scale, legend=legend)


def write_report(project: Project, synthesis: Synthesis | None, path: str, limits: Limits) -> None:
    diagnosis = check(project, limits=limits)
    _prepare()
    from desgui.explain.report import html_report
    from desgui.gui.pictures.diagram_picture import svg_text

    write_atomically(path, html_report(project, diagnosis, synthesis, svg_text).encode())


def write_chart(points: Sequence[Synthesis], path: str) -> None:
    _prepare()
    from desgui.gui.analysis.compare.chart import save_chart

    save_chart(points, path)


def _prepare() -> None:
    from desgui.gui.linux.system_libraries import ensure_qt_can_start

    ensure_qt_can_start(headless=True)
