"""The open project's file: unsaved changes, saving, and changes that others make on disk."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QProgressDialog, QWidget

from desgui.formats.common.files import write_atomically
from desgui.formats.native import project_file
from desgui.gui.files import choosers
from desgui.gui.files.autosave import Autosave
from desgui.gui.files.origin import Origin, Stamp
from desgui.gui.jobs import background
from desgui.gui.widgets import text
from desgui.gui.widgets.banner import Banner
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.workspace import Workspace
from desgui.model import FormatError, Project
from desgui.model.meaning import size_of

_WATCH_MS = 1000
_LARGE = 50_000
"""States and transitions, beyond which saving takes long enough to need a sign of life."""
_Button = QMessageBox.StandardButton


class ProjectFile(QObject):
    changed = Signal()
    """The origin changed, or whether there is unsaved work."""
    reload_requested = Signal(object)

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(workspace)
        self.origin = Origin()
        self.autosave = Autosave(workspace)
        self.banner = Banner()
        self._workspace = workspace
        self._window = window
        self._stack = workspace.document.undo_stack
        self._noticed: Stamp | None = None
        self._stack.indexChanged.connect(self._follow_edits)
        self._stack.cleanChanged.connect(self._follow_edits)
        # Polling, since a watcher loses a file that is replaced by renaming, and misses network drives.
        self._watch_timer = QTimer(self, interval=_WATCH_MS)
        self._watch_timer.timeout.connect(self._look_at_disk)

    @property
    def unsaved(self) -> bool:
        return not self._stack.isClean()

    def show(self, project: Project, origin: Origin, *, unsaved: bool = False) -> None:
        """Put another project in the place of the open one."""
        self._workspace.replace_project(project)
        if unsaved:
            self._stack.resetClean()
        else:
            self._stack.setClean()  # Clearing a stack that is empty leaves it as it was.
        self._set_origin(origin)

    def add_sources(self, paths: tuple[str, ...]) -> None:
        self.origin = replace(self.origin, sources=(*self.origin.sources, *paths))

    def close(self) -> None:
        self._watch_timer.stop()
        self.autosave.discard()

    def save(self) -> bool:
        if self.origin.path is None:
            return self.save_as()
        if self.origin.stamp_now() not in (None, self.origin.stamp):
            question = f"Another program has changed {Path(self.origin.path).name}. Overwrite its changes?"
            box = text.message_box(self._window, "Save", question, buttons=_Button.Cancel)
            overwrite = box.addButton("&Overwrite", QMessageBox.ButtonRole.DestructiveRole)
            elsewhere = box.addButton("Save &As…", QMessageBox.ButtonRole.AcceptRole)
            box.exec()
            if box.clickedButton() is not overwrite:
                return box.clickedButton() is elsewhere and self.save_as()
        return self._write(Path(self.origin.path))

    def save_as(self) -> bool:
        commit_pending_edits(self._window)
        filters = [("desgui project", [".desgui"])]
        path = choosers.choose_target(self._window, "Save As", self.origin.name, filters, whole_project=True)
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Offer to save unsaved work. False means that the open project must stay."""
        commit_pending_edits(self._window)
        if not self.unsaved:
            return True
        question = f"Save the changes to “{self.origin.name}”?"
        buttons = _Button.Save | _Button.Discard | _Button.Cancel
        box = text.message_box(self._window, "Unsaved Changes", question, buttons=buttons)
        box.button(_Button.Discard).setText("&Don’t Save")
        box.setDefaultButton(_Button.Save)
        answer = box.exec()
        return answer == _Button.Discard or (answer == _Button.Save and self.save())

    def _write(self, path: Path) -> bool:
        commit_pending_edits(self._window)
        project, origin = self._workspace.project, self.origin
        data = self._encode_in_background(project, path) if size_of(project) > _LARGE else project_file.dumps(project)
        if data is None:
            self._workspace.show_status("Saving was cancelled.")
            return False
        try:
            write_atomically(path, data)
        except FormatError as error:
            self._workspace.show_error(f"{error}\n\nYour work is still here. Use Save As to put it somewhere else.")
            return False
        choosers.remember_file(path)
        self._workspace.show_status(f"Saved {path}")
        # While the dialog was up, an import or an opening that was under way may have arrived.
        if self.origin is origin:
            if self._workspace.project is project:
                self._stack.setClean()
            self._set_origin(replace(Origin.of_file(path), sources=origin.sources))
        return not self.unsaved

    def _encode_in_background(self, project: Project, path: Path) -> bytes | None:
        """Waits behind a modal dialog, since closing and opening go on only after the save. None if cancelled."""
        dialog = QProgressDialog("", "Cancel", 0, 0, self._window)
        dialog.setLabel(text.plain_label(f"Saving {path.name}…", wrap=False))
        dialog.setWindowTitle("Save")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        results: list[bytes] = []
        job = self._workspace.jobs.submit(background.project_bytes, project)
        job.finished.connect(results.append)
        job.ended.connect(dialog.accept)
        dialog.exec()
        dialog.deleteLater()
        job.cancel()
        if job.error is not None:
            return project_file.dumps(project)  # Work must be saveable even when no worker can run.
        return results[0] if results else None

    def _set_origin(self, origin: Origin) -> None:
        self.origin, self._noticed = origin, origin.stamp
        self.banner.hide()
        self._watch_timer.start()
        self._follow_edits()

    def _follow_edits(self) -> None:
        if self.unsaved:
            self.autosave.schedule(self.origin)
        else:
            self.autosave.discard()
        self.changed.emit()

    def _look_at_disk(self) -> None:
        stamp = self.origin.stamp_now()
        if self.origin.path is None or stamp == self._noticed:
            return
        self._noticed, path = stamp, Path(self.origin.path)
        if stamp is None:
            self._stack.resetClean()
            self.banner.say(f"{path.name} is no longer on disk.", {"Save": self.save, "Dismiss": self.banner.hide})
        elif stamp == self.origin.stamp:
            self.banner.hide()
        else:
            buttons = {"Reload": lambda: self.reload_requested.emit(path), "Keep Mine": self._keep_mine}
            self.banner.say(f"Another program has changed {path.name}.", buttons)

    def _keep_mine(self) -> None:
        self._set_origin(replace(self.origin, stamp=self._noticed))
        self._stack.resetClean()
