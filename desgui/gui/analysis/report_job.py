"""Writing the HTML report, in a worker."""

from pathlib import Path

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain.report import html_report
from desgui.explain.subject import Subject
from desgui.formats.common.files import write_atomically
from desgui.gui.pictures.diagram_picture import svg_text
from desgui.model import Limits, ProgressHook, Project


def write_report(
    project: Project,
    subject: Subject,
    k: int | None,
    synthesis: Synthesis | None,
    path: Path,
    *,
    limits: Limits,
    progress: ProgressHook,
) -> Path:
    page = html_report(project, svg_text, subject=subject, k=k, synthesis=synthesis, limits=limits, progress=progress)
    write_atomically(path, page.encode())
    return path
