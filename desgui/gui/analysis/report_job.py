"""Writing the HTML report, in a worker."""

from pathlib import Path

from desgui.analysis.diagnosis.cost import observer_cost
from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.synthesis.result import Synthesis
from desgui.explain.report import Appraisal, html_report
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.formats.common.files import write_atomically
from desgui.gui.pictures.diagram_picture import svg_text
from desgui.model import Limits, Progress, ProgressHook, Project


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
    """The verdict with every sensor on, and what the user has chosen to check besides."""
    diagnosis = check(project, k=k, limits=limits, progress=progress)
    appraisal = None
    if subject != EVERY_SENSOR:
        appraisal = Appraisal(
            subject,
            check(project, k=k, limits=limits, progress=progress, **subject.keywords),
            observer_cost(project, limits=limits, progress=progress, **subject.keywords),
        )
    progress(Progress("Drawing the pictures"))
    write_atomically(path, html_report(project, diagnosis, synthesis, svg_text, appraisal=appraisal).encode())
    return path
