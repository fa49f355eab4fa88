"""The window's own jobs. Workers import this module, so it loads no Qt."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from desgui.formats import write_file
from desgui.formats.native import project_file
from desgui.model import Automaton, Limits, Observer, Plant, Progress, ProgressHook, Project

if TYPE_CHECKING:
    from desgui.analysis.diagnosis.diagnosability import Diagnosis

PRELOAD = (__name__, "desgui.analysis.diagnosis.diagnosability", "desgui.analysis.core.problems", "desgui.layout")


def check_live(project: Project, observer: Observer | None, limits: Limits, *, progress: ProgressHook) -> "Diagnosis":
    """Diagnose under an observer, or else with every sensor on, after reporting the list of problems as `best`."""
    from desgui.analysis.core.problems import fault_errors, find_problems
    from desgui.analysis.diagnosis.diagnosability import check

    if observer is None:
        # What is merely not drawn yet is no problem: the verdict itself says that a fault is missing.
        no_fault = list(fault_errors(project))
        barely_begun = {each.key for each in project.automata if not each.transitions}
        problems = (
            problem
            for problem in find_problems(project)
            if problem not in no_fault
            and (problem.automaton not in barely_begun or (problem.blocking and problem.state))
        )
        progress(Progress("Checking", best=tuple(problems)))
    return check(project, observer=observer, limits=limits)


def compose_system(project: Project, *, progress: ProgressHook) -> Plant:
    from desgui.analysis.diagnosis.product import compose

    return compose(project, name="Product", progress=progress)


def tidy(
    step: Callable[[Project, Automaton], Project], project: Project, automaton: Automaton, *, progress: ProgressHook
) -> Automaton | None:
    return step(project, automaton).with_key(automaton.key)


def export_model(project: Project, path: Path, *, progress: ProgressHook) -> tuple[str, ...]:
    return write_file(project, path, compose=lambda system: compose_system(system, progress=progress))


def project_bytes(project: Project, *, progress: ProgressHook) -> bytes:
    return project_file.dumps(project)
