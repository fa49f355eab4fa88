"""A copy of unsaved work, kept where the next start will find it if this editor dies."""

import json
import uuid
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from desgui.formats.common.files import write_atomically
from desgui.formats.native import project_file
from desgui.gui.files.origin import Origin
from desgui.gui.jobs import background
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.settings import data_folder
from desgui.gui.workspace import Workspace
from desgui.model import DesguiError, FormatError
from desgui.model.meaning import size_of

_DELAY_MS = 1500
_LARGE_DELAY_MS = 20_000
_LARGE = 10_000
"""States and transitions, beyond which the copy is made less often and in the background."""


class Backup:
    """The files of one editor's copy. Its lock tells other editors that the owner is alive."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._origin_path = path.with_suffix(".origin")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, data: bytes, origin: Origin) -> None:
        with suppress(OSError):  # Writing will say what is wrong.
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.claim()
        write_atomically(self._origin_path, json.dumps(asdict(origin)).encode())
        write_atomically(self.path, data)

    def origin(self) -> Origin:
        try:
            fields = json.loads(self._origin_path.read_bytes())
            stamp = fields["stamp"] and tuple(fields["stamp"])
            return Origin(fields["name"], fields["path"], stamp, tuple(fields.get("sources", ())))
        except (OSError, ValueError, KeyError, TypeError):
            return Origin()

    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def delete(self) -> None:
        for path in (self.path, self._origin_path):
            with suppress(OSError):
                path.unlink()
        self.release()


def abandoned_backups() -> list[Backup]:
    """The copies whose editors are gone, newest first, each claimed for the caller."""
    claimed = [backup for backup in map(Backup, _folder().glob("*.desgui")) if backup.claim()]
    return sorted((backup for backup in claimed if backup.path.exists()), key=Backup.written, reverse=True)


def _folder() -> Path:
    return data_folder() / "recovery"


class Autosave(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.backup = Backup(_folder() / f"{uuid.uuid4().hex}.desgui")
        self._workspace = workspace
        self._origin = Origin()
        self._job = LatestJob(workspace.jobs, self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._save)

    def schedule(self, origin: Origin) -> None:
        """Further edits do not put the copy off, so steady work is covered too."""
        self._origin = origin
        if not self._timer.isActive():
            self._timer.start(_LARGE_DELAY_MS if size_of(self._workspace.project) > _LARGE else _DELAY_MS)

    def discard(self) -> None:
        self._timer.stop()
        self._job.drop()
        self.backup.delete()

    def adopt(self, backup: Backup) -> None:
        """Carry on with a recovered copy, so that at no moment is there none."""
        self.discard()
        self.backup = backup

    def _save(self) -> None:
        project = self._workspace.project
        self._job.drop()
        if size_of(project) <= _LARGE:
            self._write(project_file.dumps(project))
        else:
            self._job.start(partial(background.project_bytes, project), self._write, self._warn)

    def _write(self, data: bytes) -> None:
        try:
            self.backup.write(data, self._origin)
        except FormatError as error:
            self._warn(error)

    def _warn(self, cause: DesguiError) -> None:
        self._workspace.show_status(f"Autosave failed, so save your work soon. {cause}")
