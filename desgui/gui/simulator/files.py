"""The simulator's files: traces, logs and exports of the timeline."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from desgui.explain.simulation.carry_over import setup_for_trace
from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.log_frames import Log
from desgui.explain.simulation.timeline_table import timeline_csv
from desgui.formats.common.files import write_atomically
from desgui.formats.native import trace
from desgui.gui.files import choosers
from desgui.gui.files.picture_dialog import Choice
from desgui.gui.files.picture_export import PictureExporter
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.simulator import worker_calls
from desgui.gui.simulator.checks import Checks
from desgui.gui.simulator.log_dialog import FROM_FILE, LogDialog
from desgui.gui.simulator.session import Session
from desgui.gui.simulator.timeline_picture import columns_around, render_timeline
from desgui.gui.workspace import Workspace
from desgui.model import Cancelled, DesguiError, FormatError, Observer

_TRACE_FILTERS = [("desgui trace", [trace.EXTENSION])]


class Files(QObject):
    def __init__(
        self,
        tab: QWidget,
        workspace: Workspace,
        session: Session,
        checks: Checks,
        observers: Callable[[], list[Observer]],
    ) -> None:
        super().__init__(tab)
        self.job = LatestJob(workspace.jobs, self)
        self._tab = tab
        self._workspace = workspace
        self._session = session
        self._checks = checks
        self._observers = observers
        self._typed_log = Log(b"")

    def save_trace(self) -> None:
        if path := self._choose_target("Save Trace", "Trace", _TRACE_FILTERS):
            self._write(path, trace.dumps(self._session.whole_run()))

    def save_exercise(self) -> None:
        if path := self._choose_target("Save as Exercise", "Exercise", _TRACE_FILTERS):
            self._write(path, trace.dumps(trace.Game(k=self._session.k, exercise=True)))

    def open_trace(self) -> None:
        if path := choosers.choose_source(self._tab, "Open Trace", _TRACE_FILTERS):
            self.job.start(partial(worker_calls.read_trace, path), self._show_trace, self._refuse)

    def export_table(self) -> None:
        path = self._choose_target("Export Timeline", "Timeline", [("CSV table", [".csv"])])
        if path and self._session.recording:
            self._write(path, timeline_csv(self._session.setup.project, self._session.recording.run()))

    def export_picture(self) -> None:
        session, recording = self._session, self._session.recording
        if recording is None:
            return
        columns, title = columns_around(recording, session.column), "Timeline"
        if len(columns) <= session.last_column:
            title += f", steps {recording.frames[columns[0]].step:,} to {recording.frames[columns[-1]].step:,}"
        render = partial(render_timeline, session.setup.project, recording, session.k, columns)
        PictureExporter(self._workspace, self._tab).offer([Choice(title, render)])

    def diagnose_log(self) -> None:
        dialog = LogDialog(self._tab, self._typed_log)
        answer = dialog.exec()
        self._typed_log = typed = dialog.typed_log()
        dialog.deleteLater()
        if answer == QDialog.DialogCode.Accepted:
            self._show_log(typed)
        elif answer == FROM_FILE and (path := choosers.choose_source(self._tab, "Open Log", [])):
            self.job.start(partial(worker_calls.read_log, path, typed), self._show_log, self._refuse)

    def _show_log(self, log: Log) -> None:
        setup = self._session.setup
        self._session.load(Setup(setup.project, setup.observer, setup.sensors), log)

    def _show_trace(self, opened: trace.Trace | trace.Game) -> None:
        setup = setup_for_trace(self._session.setup.project, opened, self._observers())
        if opened.k is None and not setup.by_hand:
            self._checks.release_k()
        else:
            self._checks.choose_k(opened.k)
        self._session.load(setup, opened)
        if isinstance(opened, trace.Trace) and opened.observer is not None and setup.observer is None:
            self._workspace.show_status(f"There is no observer “{opened.observer}”, so its switches are now yours.")

    def _choose_target(self, title: str, name: str, filters: Sequence[choosers.Filter]) -> Path | None:
        """Replacing the log on view takes a further yes."""
        log = self._session.log
        sources = [Path(log.file)] if log and log.file else []
        return choosers.choose_target(self._tab, title, name, filters, sources=sources)

    def _write(self, path: Path, data: bytes) -> None:
        try:
            write_atomically(path, data)
        except FormatError as error:
            self._refuse(error)
        else:
            self._workspace.show_status(f"Saved {path}")

    def _refuse(self, error: DesguiError) -> None:
        if not isinstance(error, Cancelled):
            self._workspace.show_error(str(error))
