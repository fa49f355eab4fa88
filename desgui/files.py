"""Loading and saving, for scripts."""

import warnings
from collections.abc import Iterable, Mapping
from pathlib import PurePath

from desgui.analysis.diagnosis.product import compose
from desgui.explain.observer_code import export_code, sole_observer
from desgui.formats import read_files, write_file
from desgui.formats.code import CODE_EXTENSIONS
from desgui.formats.common.files import FilePath
from desgui.model import ProgressHook, Project


def load(
    *paths: FilePath, faults: Mapping[str, str | None] | Iterable[str] = (), progress: ProgressHook | None = None
) -> Project:
    """Read models of any supported format into one project. Oddities in them become warnings.

    `faults` names the fault events, or maps each to its fault type."""
    imported = read_files(paths, progress=progress)
    _warn((*imported.notes, *imported.questions))
    if not isinstance(faults, Mapping):
        faults = dict.fromkeys([faults] if isinstance(faults, str) else faults)
    return imported.project.with_faults(faults)


def save(project: Project, path: FilePath) -> None:
    """Write atomically in the model format that the extension names. What it cannot hold becomes a warning.

    `.c` and `.py` write the project's one observer as code."""
    if PurePath(path).suffix.lower() in CODE_EXTENSIONS:
        _warn(export_code(project, sole_observer(project, "export_code"), path))
    else:
        _warn(write_file(project, path, compose=compose))


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)
