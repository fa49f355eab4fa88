"""Keeping an output from destroying an input."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from desgui.formats import registry
from desgui.formats.common.files import FilePath, read_bytes
from desgui.formats.reading import read_files
from desgui.formats.writing import file_bytes
from desgui.model import EventKind, FormatError, Project


def same_file(one: FilePath, other: FilePath) -> bool:
    """Whether two paths lead to one existing file, through whatever links and spellings."""
    try:
        return Path(one).samefile(other)
    except (OSError, ValueError):
        return False


def protect_inputs(output: FilePath, inputs: Iterable[FilePath], project: Project | None = None) -> None:
    """Refuse an output that is one of the inputs, unless writing `project` there keeps all that is in it.

    `project` is what is about to be written, or None if that is no model."""
    for path in inputs:
        if same_file(path, output) and (project is None or not _keeps_file(project, os.fspath(output))):
            alias = "" if os.fspath(path) == os.fspath(output) else f" “{os.fspath(path)}”"
            cause = f"This is also the input{alias}, and writing over it would lose some of what it holds."
            raise FormatError(f"{cause} Choose another name for the output.", os.fspath(output))


def _keeps_file(project: Project, file: str) -> bool:
    try:
        old = read_files(file)
        if Path(file).suffix.lower() in registry.PROJECT_EXTENSIONS:
            fits = old.native
        else:
            # Another format may hold what we do not read, unless the file is just as we would write it.
            same_plants = [plant.name for plant in project.plants] == [plant.name for plant in old.project.plants]
            fits = same_plants and file_bytes(old.project, file, []) == read_bytes(file)
    except FormatError:
        return False
    if not fits:
        return False
    # Comparing what would be saved leaves no field to be forgotten here.
    before, after = (
        json.loads(file_bytes(each, "a.desgui", [])) | {"version": None} for each in (old.project, project)
    )
    return _keeps(after, before)


def _keeps(new: Any, old: Any) -> bool:
    """Whether one piece of a project file says all that another does."""
    if isinstance(old, dict) and isinstance(new, dict):
        if (old.get("kind"), new.get("kind")) == (EventKind.UNOBSERVABLE, EventKind.FAULT):
            old = old | {"kind": EventKind.FAULT}
        return all(_keeps(new.get(key), value) for key, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        entries = {_identity(entry): entry for entry in new}
        return all(_keeps(entries.get(_identity(entry)), entry) for entry in old)
    return bool(new == old)


def _identity(entry: Any) -> str:
    return str(entry.get("name", entry) if isinstance(entry, dict) else entry)
