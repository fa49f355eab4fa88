"""`check`: whether and how soon the faults are detected."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from desgui.analysis.diagnosis.diagnosability import Diagnosis, TypeDiagnosis, check
from desgui.cli.answer import answer
from desgui.cli.console import Exit, yes_if
from desgui.cli.inputs import limits_of, project_and_subject
from desgui.cli.options import add_delay, add_subject
from desgui.cli.progress_bar import ProgressBar
from desgui.explain import wording
from desgui.explain.clocks import clock_note
from desgui.model import Project


def add_options(parser: ArgumentParser) -> None:
    add_subject(parser)
    add_delay(parser)


def run(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    with ProgressBar() as bar:
        found = check(project, **subject.keywords, k=options.k, limits=limits_of(options), progress=bar)
    data = {
        "diagnosable": found.diagnosable,
        "min_delay": found.min_delay,
        "fault_types": {name: _type_data(result) for name, result in found.fault_types.items()},
        "deadlocks": found.deadlocks,
    }
    lines = [
        f"{wording.verdict(found, project=project)} (with {subject.text}).",
        *_reasons(project, found),
        clock_note(project),
        wording.deadlock_note(found.deadlocks),
    ]
    answer(options, data, lines)
    return yes_if(found.diagnosable)


def _type_data(result: TypeDiagnosis) -> dict[str, Any]:
    witness = result.witness and {"faulty": result.witness.faulty, "normal": result.witness.normal}
    return {"diagnosable": result.diagnosable, "min_delay": result.min_delay, "witness": witness}


def _reasons(project: Project, diagnosis: Diagnosis) -> Iterator[str]:
    for name, result in diagnosis.fault_types.items():
        if len(diagnosis.fault_types) > 1:
            yield f"Fault type {name}: {wording.verdict(result, diagnosis.k, project=project, fault_type=name)}."
        if result.witness is not None:
            lead = "Why not sooner: " if result.diagnosable else ""
            yield f"  {lead}{wording.witness_sentence(project, name, result)}"
            yield f"    faulty:     {wording.run_text(result.witness.faulty)}"
            yield f"    fault-free: {wording.run_text(result.witness.normal)}"
