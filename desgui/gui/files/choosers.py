"""File dialogs that remember their folder, and the list of recent files."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from desgui.formats import READ_FILTERS, same_file
from desgui.gui.files.origin import Origin
from desgui.gui.settings import settings
from desgui.gui.widgets import text

Filter = tuple[str, Sequence[str]]
"""A description and its extensions."""

_FOLDER = "files/folder"
_RECENT = "files/recent"
_MOST_RECENT = 10
_Button = QMessageBox.StandardButton


@runtime_checkable
class ShowsProject(Protocol):
    @property
    def origin(self) -> Origin: ...


def choose_models(parent: QWidget, title: str) -> list[Path]:
    every = list(dict.fromkeys(extension for _, extensions in READ_FILTERS for extension in extensions))
    return _choose_existing(parent, title, (("All models", every), *READ_FILTERS), QFileDialog.FileMode.ExistingFiles)


def choose_source(parent: QWidget, title: str, filters: Sequence[Filter]) -> Path | None:
    """Ask for one file to read. "All files" is offered after the filters."""
    chosen = _choose_existing(parent, title, filters, QFileDialog.FileMode.ExistingFile)
    return chosen[0] if chosen else None


def choose_target(
    parent: QWidget,
    title: str,
    name: str,
    filters: Sequence[Filter],
    *,
    sources: Sequence[Path] = (),
    whole_project: bool = False,
) -> Path | None:
    """Ask where to write. Only the `whole_project` may replace the file of the project in the parent's window.

    Replacing a file that the project was imported from, or one of `sources`, takes a further yes."""
    path = _choose_name(parent, title, name, filters)
    if path is None:
        return None
    origin = _origin_around(parent)
    if origin.path is not None and same_file(origin.path, path):
        if whole_project:
            return path
        refusal = f"{path.name} is the open project, and an export holds only part of it. Choose another name."
        text.message_box(parent, title, refusal).exec()
        return None
    if any(same_file(source, path) for source in (*map(Path, origin.sources), *sources)):
        warning = f"What you are working on was read from {path.name}, which may hold more than would be written."
        return path if _confirm(parent, title, f"{warning} Replace it all the same?") else None
    return path


def _choose_name(parent: QWidget, title: str, name: str, filters: Sequence[Filter]) -> Path | None:
    """A name with none of the filters' extensions gets that of the chosen filter."""
    extensions_of = {_filter_text(each): each[1] for each in filters}
    dialog = QFileDialog(parent, title, _last_folder())
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(extensions_of))
    dialog.selectFile(re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name)[:100] + filters[0][1][0])
    chosen = _run(dialog)
    if not chosen:
        return None
    path = chosen[0]
    if any(path.suffix.lower() in extensions for _, extensions in filters):
        return path
    path = path.with_name(path.name + extensions_of.get(dialog.selectedNameFilter(), filters[0][1])[0])
    return path if not path.exists() or _confirm(parent, title, f"{path.name} already exists. Replace it?") else None


def _confirm(parent: QWidget, title: str, question: str) -> bool:
    box = text.message_box(parent, title, question, buttons=_Button.Yes | _Button.No)
    box.setDefaultButton(_Button.No)
    return box.exec() == _Button.Yes


def _origin_around(widget: QObject | None) -> Origin:
    while widget is not None and not isinstance(widget, ShowsProject):
        widget = widget.parent()
    return Origin() if widget is None else widget.origin


def recent_files() -> list[Path]:
    stored = settings().value(_RECENT, [], list)
    return [Path(name) for name in stored if isinstance(name, str)] if isinstance(stored, list) else []


def remember_file(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:_MOST_RECENT]
    settings().setValue(_RECENT, list(map(str, paths)))
    settings().setValue(_FOLDER, str(path.absolute().parent))


def forget_recent_files() -> None:
    settings().remove(_RECENT)


def _last_folder() -> str:
    return str(settings().value(_FOLDER, ""))


def _filter_text(each: Filter) -> str:
    description, extensions = each
    return f"{description} ({' '.join('*' + extension for extension in extensions)})"


def _choose_existing(parent: QWidget, title: str, filters: Sequence[Filter], mode: QFileDialog.FileMode) -> list[Path]:
    dialog = QFileDialog(parent, title, _last_folder())
    dialog.setFileMode(mode)
    dialog.setNameFilters([*map(_filter_text, filters), "All files (*)"])
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    return _run(dialog)


def _run(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        settings().setValue(_FOLDER, str(paths[0].parent))
    return paths
