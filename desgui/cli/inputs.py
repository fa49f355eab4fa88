"""From the options that commands share to the values that the analyses take."""

import os
import unicodedata
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import ParamSpec, TypeVar

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.sensors import with_sensors
from desgui.cli.console import warn
from desgui.cli.progress_bar import ProgressBar
from desgui.explain.subject import Subject
from desgui.formats import Imported, read_files, read_observers
from desgui.formats.registry import PROJECT_EXTENSIONS
from desgui.model import EventKind, FormatError, Limits, ModelError, Observer, Progress, Project
from desgui.model.faults import add_missed_fault
from desgui.model.names import listed, names_in, spellings

P = ParamSpec("P")
T = TypeVar("T")

_BYTES_PER_BYTE_READ = 6
"""About what a file takes once it is parsed, which happens in one go."""


def limits_of(options: Namespace) -> Limits:
    """What is left of the command's limits."""
    meter: Meter = options.meter
    return meter.left()


def analyse(options: Namespace, analysis: Callable[P, T], *arguments: P.args, **keywords: P.kwargs) -> T:
    """Call it within the command's limits, with a progress bar."""
    with ProgressBar() as bar:
        keywords.update(limits=limits_of(options), progress=bar)
        return analysis(*arguments, **keywords)


def project_of(options: Namespace) -> Project:
    return with_question(read_model(options), options)


def project_and_subject(options: Namespace) -> tuple[Project, Subject]:
    project, name = read_model(options), options.observer
    if name is not None and not any(observer.name == name for observer in project.observers) and _is_path(name):
        project, observer = _with_observer_file(project, name)
        name = observer.name
    project = with_question(project, options)
    if name is not None:
        return project, Subject(project.observer(name))
    return project, Subject(sensors=None if options.sensors is None else event_names(options.sensors, project))


def read_model(options: Namespace, *, to_analyse: bool = True) -> Project:
    """The files, with the options that say what their states and events are."""
    imported = _read(options)
    has_fault = imported.project.fault_types or options.fault
    if imported.questions and to_analyse and has_fault and not (options.as_read or options.observe):
        ways_on = "--observe EVENT gives an event a sensor, and --as-read goes on with none."
        raise FormatError(" ".join([*imported.questions, ways_on]))
    warn(*imported.questions)
    project = _with_initial(imported.project, options.initial)
    faults = dict(_event_and_type(text, project) for text in options.fault)
    if seen := [name for name in faults if name in project.sensor_of]:
        warn(f"A fault has no sensor, so these events are no longer observable: {listed(seen)}.")
    project = project.with_faults(faults)
    for event, fault_type in dict.fromkeys(_event_and_type(text, project) for text in options.miss):
        project = add_missed_fault(project, event, fault_type)
    return project.with_hidden(event_names(options.hide, project))


def with_question(project: Project, options: Namespace) -> Project:
    """Choose the fault types, new sensors and the clocks, once all faults are there."""
    if options.type:
        project = project.with_only_types(known_names(options.type, project.fault_types, "fault type"))
    project = _with_new_sensors(project, event_names(options.observe, project))
    ignored = {meant for name in event_names(options.ignore, project) for meant in project.events_meant_by(name)}
    for clock in map(project.clock, project.fault_types):
        project = project.with_clock(replace(clock, local=clock.local or options.local, ignore=clock.ignore | ignored))
    return project


def event_names(words: Iterable[str], project: Project) -> tuple[str, ...]:
    return known_names(words, project.event_named, "event")


def known_names(words: Iterable[str], known: Collection[str], noun: str) -> tuple[str, ...]:
    """Each word is a name, or several with commas."""
    typed = (_own_spelling(word, known) for word in words)
    lists = ([word] if word in known else sorted(names_in(word, known, noun)) for word in typed)
    return tuple(dict.fromkeys(name for names in lists for name in names))


def _read(options: Namespace) -> Imported:
    meter: Meter = options.meter
    if options.max_memory is not None:
        with suppress(OSError):  # Reading says what is wrong.
            meter.reserve(_BYTES_PER_BYTE_READ * sum(Path(file).stat().st_size for file in options.files))
    with ProgressBar() as bar:

        def report(progress: Progress) -> None:
            bar(progress)
            if progress.done:
                meter.tick()

        imported = read_files(options.files, progress=report)
    warn(*imported.notes)
    return imported


def _with_observer_file(project: Project, path: str) -> tuple[Project, Observer]:
    imported = read_observers(path, project)
    warn(*imported.notes)
    first, *others = imported.project.observers[len(project.observers) :]
    if others:
        warn(f"{path} holds several observers. The first, “{first.name}”, is used.")
    return imported.project, next((own for own in project.observers if replace(first, name=own.name) == own), first)


def _with_initial(project: Project, names: list[str]) -> Project:
    for name in names:
        if not any(name in plant.state_named for plant in project.plants):
            raise ModelError(f"No plant has a state “{name}”.")
    plants = tuple(
        replace(plant, states=tuple(replace(state, initial=state.name in names) for state in plant.states))
        if any(name in plant.state_named for name in names)
        else plant
        for plant in project.plants
    )
    return replace(project, plants=plants)


def _with_new_sensors(project: Project, names: Iterable[str]) -> Project:
    events = [event for event in map(project.event, names) if event.sensor is None]
    for event in events:
        if event.kind is EventKind.FAULT:
            raise ModelError(f"“{event.name}” is a fault, and a fault has no sensor.")
    return with_sensors(project, (event.name for event in events)) if events else project


def _own_spelling(typed: str, known: Collection[str]) -> str:
    if typed in known:
        return typed
    composed = unicodedata.normalize("NFC", typed)
    return spellings(known).get(composed, composed)


def _event_and_type(text: str, project: Project) -> tuple[str, str | None]:
    """An event's own name may hold "="."""
    whole = _own_spelling(text, project.event_named)
    if whole in project.event_named or "=" not in text:
        return whole, None
    event, _, fault_type = text.rpartition("=")
    return _own_spelling(event, project.event_named), fault_type or None


def _is_path(name: str) -> bool:
    return Path(name).suffix.lower() in PROJECT_EXTENSIONS or os.path.isfile(name)  # noqa: PTH113 - never raises
