"""A project to a file of any format."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from desgui.formats import registry
from desgui.formats.common.files import FilePath, write_atomically
from desgui.formats.registry import Holds
from desgui.model import FormatError, Plant, Project
from desgui.model.names import listed

Composer = Callable[[Project], Plant]


def write_file(project: Project, path: FilePath, *, compose: Composer | None = None) -> tuple[str, ...]:
    """Write atomically in the format that the extension names, and return notes on what was converted or lost.

    Some formats hold one automaton. A system of several plants is then written as the product that `compose` builds,
    and refused if there is no `compose`.
    """
    notes: list[str] = []
    write_atomically(path, file_bytes(project, os.fspath(path), notes, compose))
    return tuple(notes)


def file_bytes(project: Project, file: str, notes: list[str], compose: Composer | None = None) -> bytes:
    extension = PurePath(file).suffix.lower()
    writer = next((writer for writer in registry.WRITERS if extension in writer.extensions), None)
    if writer is None:
        known = listed(extension for writer in registry.WRITERS for extension in writer.extensions)
        raise FormatError(f"The extension does not name a model format that desgui writes: {known}.", file)
    try:
        if writer.holds is not Holds.PROJECT:
            project = _system_only(project, writer.holds, compose, notes)
        data: bytes = getattr(registry.module(writer.module), writer.function)(project, notes)
    except FormatError as error:
        raise FormatError(error.cause, file) from None
    return data


def _system_only(project: Project, holds: Holds, compose: Composer | None, notes: list[str]) -> Project:
    plants = project.plants if len(project.plants) == 1 else project.included_plants
    if not plants:
        raise FormatError("This format holds plants, and the project has none that is part of the system.")
    if len(plants) < len(project.plants):
        left_out = listed(plant.name for plant in project.plants if not plant.included)
        notes.append(f"Plants that are not part of the system were left out: {left_out}.")
    if project.observers:
        left_out = listed(observer.name for observer in project.observers)
        notes.append(f"This format holds no observers. Left out: {left_out}.")
    if holds is Holds.ONE_PLANT and len(plants) > 1:
        names = listed(plant.name for plant in plants)
        if compose is None:
            raise FormatError(f"This format holds one automaton, and the system has several: {names}. Compose them.")
        notes.append(f"This format holds one automaton, so the product of {names} was written.")
        product = compose(project)
        blocked = {name for plant in plants for name in plant.events} - product.used_events
        project = _with_clocks_for_product(project)
        plants = (replace(product, alphabet=tuple(sorted(blocked))),)
    return replace(project, plants=plants, observers=())


def _with_clocks_for_product(project: Project) -> Project:
    """In the product every event is local, so the other plants' events have to be ignored by name."""
    in_system = frozenset[str]().union(*(plant.events for plant in project.included_plants))
    clocks = (
        replace(clock, ignore=clock.ignore | (in_system - (project.clock_events(clock.fault_type) or set())))
        if clock.local
        else clock
        for clock in project.clocks
    )
    return replace(project, clocks=tuple(clocks))
