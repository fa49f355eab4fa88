"""`check`: whether and how soon the faults are detected."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from desgui.analysis.core.answers import TypeDiagnosis
from desgui.analysis.diagnosis.alarms import AlarmCheck, check_alarms
from desgui.analysis.diagnosis.diagnosability import Diagnosis, check
from desgui.cli.advice import answer_no
from desgui.cli.answer import answer, runs_lines, witness_data
from desgui.cli.console import Exit, warn
from desgui.cli.inputs import analyse, project_and_subject
from desgui.cli.options import add_advice, add_delay, add_subject
from desgui.explain import wording
from desgui.explain.alarms import alarm_lines, has_alarms
from desgui.explain.clocks import clock_note
from desgui.model import LimitReached, Observer, Project


def add_options(parser: ArgumentParser) -> None:
    add_subject(parser)
    add_delay(parser)
    add_advice(parser)


def run(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    found = analyse(options, check, project, **subject.keywords, k=options.k)
    alarms = _checked_alarms(project, subject.observer, options)
    data = {
        "diagnosable": found.diagnosable,
        "min_delay": found.min_delay,
        "fault_types": {name: _type_data(result) for name, result in found.fault_types.items()},
        "alarms": alarms and _alarm_data(alarms),
        "states": found.states,
        "deadlocks": found.deadlocks,
        "deadlock_count": found.deadlock_count,
    }
    lines = [
        f"{wording.verdict(found, project=project)} (with {subject.text}).",
        *_reasons(project, found),
        *(alarm_lines(project, alarms) if alarms else []),
        clock_note(project),
        wording.size_note(found),
    ]
    if not found.diagnosable:
        return answer_no(options, data, lines, project, options.k, subject)
    answer(options, data, lines)
    return Exit.YES


def _checked_alarms(project: Project, observer: Observer | None, options: Namespace) -> AlarmCheck | None:
    if observer is None or not has_alarms(observer):
        return None
    try:
        return analyse(options, check_alarms, project, observer, options.k)
    except LimitReached as limit:
        warn(f"The observer's alarms were not checked. {limit}")
        return None


def _alarm_data(alarms: AlarmCheck) -> dict[str, Any]:
    types = {
        name: {"right": each.right, "min_delay": each.min_delay, "false_alarm": each.false_alarm}
        for name, each in alarms.fault_types.items()
    }
    return {"right": alarms.right, "min_delay": alarms.min_delay, "fault_types": types}


def _type_data(result: TypeDiagnosis) -> dict[str, Any]:
    return {"diagnosable": result.diagnosable, "min_delay": result.min_delay, "witness": witness_data(result.witness)}


def _reasons(project: Project, diagnosis: Diagnosis) -> Iterator[str]:
    for name, result in diagnosis.fault_types.items():
        if len(diagnosis.fault_types) > 1:
            yield f"Fault type {name}: {wording.verdict(result, diagnosis.k, project=project, fault_type=name)}."
        if result.witness is not None:
            lead = "Why not sooner: " if result.diagnosable else ""
            yield f"  {lead}{wording.witness_sentence(project, name, result)}"
            yield from runs_lines(result.witness)
