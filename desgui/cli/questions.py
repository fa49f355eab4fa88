"""The commands that ask about a model as it is: `info`, `check`, `cost` and `diagnose`."""

import io
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, cast

from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.diagnosis import diagnosability
from desgui.analysis.diagnosis.cost import observer_cost
from desgui.analysis.diagnosis.log import LogDiagnoser
from desgui.cli.answer import Exit, answer, yes_if
from desgui.cli.inputs import event_called, limits_of, project_and_subject, project_of
from desgui.cli.progress_bar import ProgressBar
from desgui.explain import wording
from desgui.formats.log_file import read_log_lines
from desgui.model import Event, EventKind, FormatError, ModelError, Project
from desgui.model.names import counted, listed


def info(options: Namespace) -> Exit:
    project = project_of(options)
    plants = [
        {"name": p.name, "states": len(p.states), "transitions": len(set(p.transitions)), "included": p.included}
        for p in project.plants
    ]
    observers = [observer.name for observer in project.observers]
    lines = [
        f"Plant {plant.name}: {counted(len(plant.states), 'state')}, {counted(len(plant.transitions), 'transition')}"
        + ("" if plant.included else " (not part of the system)")
        for plant in project.plants
    ]
    for kind in EventKind:
        names = listed((_event_text(event) for event in project.events if event.kind is kind), 200)
        lines.append(f"{kind.capitalize()} events: {names}")
    lines.append(f"Observers: {listed(observers)}")
    answer(options, {"plants": plants, "events": list(map(_event_data, project.events)), "observers": observers}, lines)
    return Exit.YES


def check(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    with ProgressBar() as bar:
        found = diagnosability.check(project, **subject.keywords, k=options.k, limits=limits_of(options), progress=bar)
    types = {
        name: {"diagnosable": one.diagnosable, "min_delay": one.min_delay, "witness": _witness_data(one.witness)}
        for name, one in found.fault_types.items()
    }
    data = {"diagnosable": found.diagnosable, "min_delay": found.min_delay, "fault_types": types}
    lines = [f"{wording.verdict(found)} (with {subject.text}).", *_reasons(project, found)]
    answer(options, data | {"deadlocks": found.deadlocks}, [*lines, wording.deadlock_note(found.deadlocks)])
    return yes_if(found.diagnosable)


def cost(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    with ProgressBar() as bar:
        found = observer_cost(project, **subject.keywords, limits=limits_of(options), progress=bar)
    data = {"mean_cost": found.mean_cost, "peak_cost": found.peak_cost, "dearest_run": _run_data(found.run)}
    lines = [
        f"{wording.cost_summary(found)}.",
        f"Dearest run: {wording.run_text(found.run)}",
        f"On its cycle: {wording.cycle_sum(found)}",
        wording.deadlock_note(found.deadlocks),
    ]
    answer(options, data | {"deadlocks": found.deadlocks}, lines)
    return Exit.YES


def diagnose(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    with ProgressBar() as bar:
        diagnoser = LogDiagnoser(project, **subject.keywords, limits=limits_of(options), progress=bar)
    file = "standard input" if options.log == "-" else options.log
    with _open_log(options.log) as stream:
        for number, event in read_log_lines(stream, file):
            try:
                diagnoser.read(event_called(event, project))
            except ModelError as error:
                raise FormatError(str(error), file, number) from None
            for name, read in diagnoser.alarms.items():
                if read == diagnoser.events_read and not options.json:
                    print(f"Alarm: {name} is certain after {counted(read, 'event')} (line {number}).", flush=True)
    verdicts = {name: estimate.verdict for name, estimate in diagnoser.estimate.items()}
    summary = "; ".join(f"{name}: {verdict}" for name, verdict in verdicts.items())
    data = {"alarms": diagnoser.alarms, "events": diagnoser.events_read, "verdicts": verdicts}
    answer(options, data, [f"Read {counted(diagnoser.events_read, 'event')}. {summary}."])
    return Exit.YES


def _open_log(name: str) -> AbstractContextManager[io.BufferedReader]:
    if name == "-":
        return nullcontext(cast(io.BufferedReader, sys.stdin.buffer))
    try:
        return Path(name).open("rb")
    except OSError as error:
        raise FormatError(f"The log cannot be read: {error.strerror}.", name) from None


def _reasons(project: Project, diagnosis: diagnosability.Diagnosis) -> Iterator[str]:
    for name, result in diagnosis.fault_types.items():
        if len(diagnosis.fault_types) > 1:
            yield f"Fault type {name}: {wording.verdict(result, diagnosis.k)}."
        if result.witness is not None:
            lead = "Why not sooner: " if result.diagnosable else ""
            yield f"  {lead}{wording.witness_sentence(project, name, result)}"
            yield f"    faulty:     {wording.run_text(result.witness.faulty)}"
            yield f"    fault-free: {wording.run_text(result.witness.normal)}"


def _event_text(event: Event) -> str:
    if event.kind is EventKind.OBSERVABLE and event.cost != 1:
        return f"{event.name} (cost {event.cost})"
    return event.name if event.type_name in (None, event.name) else f"{event.name} (type {event.type_name})"


def _event_data(event: Event) -> dict[str, Any]:
    details = {EventKind.OBSERVABLE: {"cost": str(event.cost)}, EventKind.FAULT: {"fault_type": event.type_name or ""}}
    return {"name": event.name, "kind": event.kind, **details.get(event.kind, {})}


def _witness_data(witness: Witness | None) -> dict[str, Any] | None:
    return None if witness is None else {"faulty": _run_data(witness.faulty), "normal": _run_data(witness.normal)}


def _run_data(run: Run) -> dict[str, Any]:
    prefix, cycle = ([{"event": step.event, "to": step.to.name} for step in part] for part in (run.prefix, run.cycle))
    return {"start": run.start.name, "prefix": prefix, "cycle": cycle}
