"""Files of any format to one project."""

import os
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from desgui.formats import registry
from desgui.formats.common.files import FilePath, read_bytes
from desgui.formats.common.slips import note_twins
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.merge import Merger
from desgui.model import FormatError, ProgressHook, Project
from desgui.model.memory import collector_paused
from desgui.model.names import listed


@dataclass(frozen=True)
class Imported:
    project: Project
    notes: tuple[str, ...] = ()
    """The import report: oddities that were read, and disagreements between files."""
    native: bool = False
    """It came from one project file, which may be saved back in place."""
    questions: tuple[str, ...] = ()
    """Readings so doubtful that the user must confirm them before the project is used."""


class _Model(NamedTuple):
    source: Source
    reader: str
    contents: Contents


def read_files(
    paths: Iterable[FilePath] | FilePath, *, into: Project | None = None, progress: ProgressHook | None = None
) -> Imported:
    """Read files of any format, told apart by content, and merge them with each other and with `into`."""
    files = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    sources = [Source(read_bytes(path), os.fspath(path), progress) for path in files]
    models, side_files = [], []
    for source in sources:
        name = registry.reader_name(source)
        if name != registry.PROJECT_FILE:
            # An accent may be saved as part of its letter or after it; both spell the same name.
            source.text = unicodedata.normalize("NFC", source.text)
        if name != registry.XML and hasattr(registry.module(name), "amend"):
            side_files.append((source, registry.module(name)))
        else:
            models.append(_read(source, name))
    merger = Merger(into)
    # An exported observer carries a copy of its plants, which must yield to the originals.
    for model in sorted(models, key=_is_exported_observer):
        merger.add(model.source, model.contents, copies=_is_exported_observer(model))
    project = merger.project()
    for source, reader in side_files:
        if not project.plants:
            raise source.error("This file only describes the events of a plant. Open it together with that plant.")
        project = reader.amend(source, project)
    native = into is None and len(sources) == 1 and models[0].contents.complete
    foreign = [model for model in models if model.reader != registry.PROJECT_FILE]
    _check_events(project, foreign)
    questions = _without_sensors(project, foreign) if project.plants and project.events and not project.sensors else ()
    return Imported(project, _report(sources), native, questions)


def read_observers(path: FilePath, project: Project, *, progress: ProgressHook | None = None) -> Imported:
    """Append a file's observers to `project`, leaving out the plants that the file carries.

    Events and clocks keep what `project` says of them, except that a project with no faults takes the file's.
    """
    source = Source(read_bytes(path), os.fspath(path), progress)
    name = registry.reader_name(source)
    contents = _read(source, name).contents if name == registry.PROJECT_FILE else None
    if contents is None or not contents.project.observers:
        raise source.error("The file holds no observer.")
    observers = contents.project.observers
    needed = {event for observer in observers for event in observer.events}
    if not project.fault_types:
        needed.update(event.name for event in contents.project.events if event.name in project.event_named)
    needed |= {event.seen_as for event in contents.project.events if event.seen_as and event.name in needed}
    events = tuple(event for event in contents.project.events if event.name in needed)
    if unshared := [
        event.name
        for event in contents.project.events
        if event.seen_as and event.name not in needed and project.sensor_of.get(event.name) == event.name
    ]:
        source.note(f"These events share a sensor here, but keep their own as in the project: {listed(unshared)}.")
    known = needed.union(project.event_named)
    clocks = tuple(replace(clock, ignore=clock.ignore & known) for clock in contents.project.clocks)
    merger = Merger(project)
    merger.add(source, replace(contents, project=Project(events, clocks=clocks)))
    merger.append_observers(observers)
    return Imported(merger.project(), _report([source]))


def _read(source: Source, name: str) -> _Model:
    with collector_paused():
        if name != registry.XML:
            return _Model(source, name, registry.module(name).read(source))
        from desgui.formats.common.xml_tree import parse

        root = parse(source)
        if root.tag not in registry.XML_ROOTS:
            cause = f"This is XML with the root {quoted(root.tag)}, which is no model format that desgui reads."
            raise FormatError(cause, source.file, root.line)
        name = registry.XML_ROOTS[root.tag]
        return _Model(source, name, registry.module(name).read(source, root))


def _check_events(project: Project, models: list[_Model]) -> None:
    """Whether the files' events make sense can be told only of all of them together."""
    only_faults = len(project.events) > 1 and all(event.type_name for event in project.events)
    earlier = set(project.event_named).difference(*(model.contents.project.event_named for model in models))
    for source, _, contents in models:
        if only_faults and contents.doubtful_faults:
            raise source.error(
                f"Every event would be a fault, of the types {listed(map(quoted, project.fault_types))}. Does one of "
                "these mean “no fault”? Then leave it out. If all are faults, give them the kind “fault”."
            )
        note_twins(source, "Events", contents.project.event_named, others=earlier)
        earlier.update(contents.project.event_named)


def _without_sensors(project: Project, models: list[_Model]) -> tuple[str, ...]:
    """The question to ask. Where the files leave no doubt, a note will do."""
    fact = "No event is observable, so there is no sensor at all."
    if doubtful := [model.source.name for model in models if model.reader not in registry.STATE_OBSERVABILITY]:
        return (f"{listed(doubtful)}: {fact} Should some of these be observable: {listed(project.event_named, 10)}?",)
    if models:
        models[0].source.note(fact)
    return ()


def _is_exported_observer(model: _Model) -> bool:
    return model.source.extension == ".json" and bool(model.contents.project.observers)


def _report(sources: list[Source]) -> tuple[str, ...]:
    return tuple(
        f"{source.name}: {note}" for source in sources for note in (*source.notes, *source.passed_over_notes())
    )
