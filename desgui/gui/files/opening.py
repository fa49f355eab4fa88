"""Opening, importing and recovering. Files are read in the background, and a bad one changes nothing."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from desgui.explain.wording import automaton_size
from desgui.formats import Imported, read_files
from desgui.gui.files import choosers
from desgui.gui.files.autosave import Backup, abandoned_backups
from desgui.gui.files.origin import Origin
from desgui.gui.files.saving import ProjectFile
from desgui.gui.widgets import text
from desgui.gui.widgets.banner import Banner
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Observer, Plant, Project
from desgui.model.names import counted, listed
from desgui.resources.gallery import Example, list_examples

_READING = "reading"


class Opener(QObject):
    opening = Signal()
    """A project is about to be shown."""
    closed = Signal()
    imported = Signal(str, object)
    """The summary and the notes of an import that the user should see."""

    def __init__(self, workspace: Workspace, file: ProjectFile, window: QWidget) -> None:
        super().__init__(workspace)
        self.banner = Banner()
        self._workspace = workspace
        self._file = file
        self._window = window
        file.reload_requested.connect(lambda path: self.open([path]))

    def start(self, paths: Sequence[Path]) -> None:
        """Offer the work that dead editors left behind, and open the files that the editor was started with."""
        recovering = False
        for backup in abandoned_backups():
            if not recovering and self._ask_to_recover(backup):
                recovering = True
                self._recover(backup, waiting=paths)
            else:
                backup.release()
        if paths and not recovering:
            self.open(paths)

    def new(self) -> None:
        self._replace(Project(plants=(Plant("Plant"),)), Origin())

    def close(self) -> None:
        if self._file.may_discard():
            self._workspace.activity.drop(_READING)
            self.banner.hide()
            self._file.show(Project(), Origin())
            self.closed.emit()

    def choose_and_open(self) -> None:
        if paths := choosers.choose_models(self._window, "Open"):
            self.open(paths)

    def choose_and_import(self) -> None:
        if paths := choosers.choose_models(self._window, "Import into This Project"):
            self.import_files(paths)

    def open(self, paths: Sequence[Path]) -> None:
        """Open the files as one project. Only a lone project file is later saved in place."""
        examples = {example.path.resolve(): example for example in list_examples()}
        if len(paths) == 1 and (example := examples.get(Path(os.path.realpath(paths[0])))):
            self.open_example(example)
            return
        origin = Origin.of_file(paths[0])

        def show(imported: Imported) -> None:
            before = self._file.origin
            if not (self._confirm_reading(imported, "&Open Anyway") and self._file.may_discard()):
                return
            if self._file.origin is not before and self._file.origin.path == origin.path:
                self.open(paths)  # The user has just saved over what was read.
                return
            self._show(imported.project, origin if imported.native else Origin(origin.name, sources=_absolute(paths)))
            for path in paths:
                choosers.remember_file(path)
            if paths[0].suffix.lower() == ".json" and imported.project.observers:
                self._workspace.open_automaton(imported.project.observers[0].key)
            if imported.notes or not imported.native:
                self._report(imported, imported.project.automata)

        self._read(paths, show)

    def open_example(self, example: Example) -> None:
        """It opens as a copy with no file, so that Save cannot change the original."""
        self._read([example.path], lambda imported: self._replace(imported.project, Origin(example.title)))

    def import_files(self, paths: Sequence[Path]) -> None:
        """Merge the files into the open project, as one undo step."""
        before = self._workspace.project

        def merge(imported: Imported) -> None:
            if self._workspace.project is not before:
                self.import_files(paths)  # The merge must not wipe out what was drawn meanwhile.
                return
            if not self._confirm_reading(imported, "&Import Anyway"):
                return
            added = [automaton for automaton in imported.project.automata if before.with_key(automaton.key) is None]
            self._workspace.document.apply(f"Import {listed((path.name for path in paths), 2)}", imported.project)
            self._file.add_sources(_absolute(paths))
            if added:
                self._workspace.open_automaton(added[0].key)
            self._report(imported, added)

        self._read(paths, merge, into=before)

    def _confirm_reading(self, imported: Imported, consent: str) -> bool:
        if not imported.questions:
            return True
        doubts = "\n\n".join(("This may not be what the file means.", *imported.questions))
        box = text.message_box(self._window, "Doubtful Reading", doubts, buttons=QMessageBox.StandardButton.Cancel)
        anyway = box.addButton(consent, QMessageBox.ButtonRole.AcceptRole)
        box.setDefaultButton(QMessageBox.StandardButton.Cancel)
        box.exec()
        return box.clickedButton() is anyway

    def _ask_to_recover(self, backup: Backup) -> bool:
        question = (
            f"desgui ended without saving “{backup.origin().name}”.\n\n"
            f"Recover your work as it was on {backup.written():%Y-%m-%d at %H:%M}?"
        )
        none = QMessageBox.StandardButton.NoButton
        box = text.message_box(self._window, "Recover Work", question, icon=QMessageBox.Icon.Question, buttons=none)
        recover = box.addButton("&Recover", QMessageBox.ButtonRole.AcceptRole)
        discard = box.addButton("&Discard It", QMessageBox.ButtonRole.DestructiveRole)
        box.setEscapeButton(box.addButton("Ask &Later", QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(recover)
        box.exec()
        if box.clickedButton() is discard:
            backup.delete()
        return box.clickedButton() is recover

    def _recover(self, backup: Backup, waiting: Sequence[Path]) -> None:
        def show(imported: Imported) -> None:
            if self._replace(imported.project, backup.origin(), unsaved=True):
                self._file.autosave.adopt(backup)
                self._workspace.show_status("Your work was recovered. It is not saved yet.")
                if waiting:
                    self._offer_to_open(waiting)

        self._read([backup.path], show, failed=lambda: self.open(waiting) if waiting else None)

    def _offer_to_open(self, paths: Sequence[Path]) -> None:
        names = listed((path.name for path in paths), 3)
        buttons = {"Open Now": lambda: self.open(paths), "Dismiss": self.banner.hide}
        self.banner.say(f"This is your recovered work. You also asked to open {names}.", buttons)

    def _read(
        self,
        paths: Sequence[Path],
        then: Callable[[Imported], object],
        into: Project | None = None,
        failed: Callable[[], object] = lambda: None,
    ) -> None:
        call = partial(read_files, list(paths), into=into)
        self._workspace.activity.run(
            _READING, f"Reading {listed((path.name for path in paths), 2)}", call, then, failed
        )

    def _replace(self, project: Project, origin: Origin, *, unsaved: bool = False) -> bool:
        if not self._file.may_discard():
            return False
        self._show(project, origin, unsaved=unsaved)
        return True

    def _show(self, project: Project, origin: Origin, *, unsaved: bool = False) -> None:
        self._workspace.activity.drop(_READING)
        self.banner.hide()
        self.opening.emit()
        self._file.show(project, origin, unsaved=unsaved)

    def _report(self, imported: Imported, added: Sequence[Automaton]) -> None:
        observers = sum(isinstance(automaton, Observer) for automaton in added)
        what = counted(len(added) - observers, "plant")
        if observers:
            what += f" and {counted(observers, 'observer')}"
        summary = f"Imported {what}: {automaton_size(*added)}."
        self._workspace.show_status(summary)
        if imported.notes or len(added) > observers:
            self.imported.emit(summary, imported.notes)


def _absolute(paths: Sequence[Path]) -> tuple[str, ...]:
    return tuple(str(path.absolute()) for path in paths)
