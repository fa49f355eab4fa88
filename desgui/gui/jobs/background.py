"""The window's own jobs. Workers import this module, so it loads no Qt."""

from pathlib import Path
from typing import TYPE_CHECKING

from desgui.formats import write_file
from desgui.formats.native import project_file
from desgui.model import Limits, Observer, Plant, Progress, ProgressHook, Project

if TYPE_CHECKING:
    from desgui.analysis.diagnosis.diagnosability import Diagnosis

PRELOAD = (__name__, "desgui.analysis.diagnosis.diagnosability", "desgui.analysis.core.problems", "desgui.layout")


def check_live(project: Project, observer: Observer | None, limits: Limits, *, progress: ProgressHook) -> "Diagnosis":
    """Diagnose under an observer, or else with every sensor on, after reporting the list of problems as `best`."""
    from desgui.analysis.core.problems import find_problems
    from desgui.analysis.diagnosis.diagnosability import check

    if observer is None:
        progress(Progress("Checking", best=find_problems(project)))
    return check(project, observer=observer, limits=limits)


def compose_system(project: Project, *, progress: ProgressHook) -> Plant:
    from desgui.analysis.diagnosis.product import compose

    return compose(project, name="Product", progress=progress)


def export_model(project: Project, path: Path, *, progress: ProgressHook) -> tuple[str, ...]:
    return write_file(project, path, compose=lambda system: compose_system(system, progress=progress))


def project_bytes(project: Project, *, progress: ProgressHook) -> bytes:
    return project_file.dumps(project)
