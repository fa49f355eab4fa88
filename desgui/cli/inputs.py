"""From the options that commands share to the values that the analyses take."""

import unicodedata
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from desgui.analysis.core.meter import Meter
from desgui.cli.answer import warn
from desgui.cli.progress_bar import ProgressBar
from desgui.explain.subject import Subject
from desgui.formats import read_files, read_observers
from desgui.model import EventKind, Limits, ModelError, Progress, Project
from desgui.model.names import listed


def project_of(options: Namespace) -> Project:
    meter = Meter(limits_of(options))
    with ProgressBar() as bar:

        def report(progress: Progress) -> None:
            bar(progress)
            if progress.done:
                meter.tick()

        imported = read_files(options.files, progress=report)
    warn(*imported.notes)
    project = _with_initial(imported.project, options.initial)
    faults = dict(_fault(text, project) for text in options.fault)
    if seen := [event.name for event in project.events if event.name in faults and event.kind is EventKind.OBSERVABLE]:
        warn(f"A fault has no sensor, so these events are no longer observable: {listed(seen)}.")
    return project.with_faults(faults)


def project_and_subject(options: Namespace) -> tuple[Project, Subject]:
    project, name = project_of(options), options.observer
    if name is None:
        return project, Subject(sensors=None if options.sensors is None else _sensors(options.sensors, project))
    if any(observer.name == name for observer in project.observers) or not _looks_like_path(name):
        return project, Subject(project.observer(name))
    imported = read_observers(name, project)
    warn(*imported.notes)
    first, *others = imported.project.observers[len(project.observers) :]
    if others:
        warn(f"{name} holds several observers. The first, “{first.name}”, is used.")
    namesake = next((own for own in project.observers if replace(first, name=own.name) == own), first)
    return imported.project, Subject(namesake)


def limits_of(options: Namespace) -> Limits:
    return Limits(seconds=options.time_limit, memory_mb=options.max_memory, states=options.max_states)


def event_called(name: str, project: Project) -> str:
    """The event's own spelling: an accent may be typed or saved as part of its letter or after it."""
    if name.isascii() or name in project.event_named:
        return name
    composed = unicodedata.normalize("NFC", name)
    return next((own for own in project.event_named if unicodedata.normalize("NFC", own) == composed), name)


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


def _fault(text: str, project: Project) -> tuple[str, str | None]:
    """An event's own name may hold "="."""
    if (name := event_called(text, project)) in project.event_named or "=" not in text:
        return name, None
    event, _, fault_type = text.rpartition("=")
    return event_called(event, project), fault_type or None


def _sensors(words: list[str], project: Project) -> tuple[str, ...]:
    """Commas separate too, unless they are part of an event's name."""
    whole = (event_called(word, project) for word in words)
    names = (name for word in whole for name in ([word] if word in project.event_named else word.split(",")))
    return tuple(event_called(name, project) for name in names if name)


def _looks_like_path(name: str) -> bool:
    path = Path(name)
    return path.suffix.lower() in (".json", ".desgui") or path.is_file()
