"""The simulator's files: traces, logs and exports of the timeline."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from desgui.explain.simulation.carry_over import setup_for_trace
from desgui.explain.simulation.timeline_table import timeline_csv
from desgui.formats.common.files import write_atomically
from desgui.formats.native import trace
from desgui.gui.files import choosers
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.pictures.rendering import IMAGE_FILTERS
from desgui.gui.simulator import timeline_picture, worker_calls
from desgui.gui.simulator.checks import Checks
from desgui.gui.simulator.session import Session
from desgui.gui.widgets import text
from desgui.gui.workspace import Workspace
from desgui.model import Cancelled, DesguiError, FormatError, Observer, Project

_TRACE_FILTERS = [("desgui trace", [trace.EXTENSION])]
_FROM_FILE = 2


class LogDialog(QDialog):
    def __init__(self, parent: QWidget, typed: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Diagnose a Log")
        self.editor = QPlainTextEdit(typed, tabChangesFocus=True)
        self.editor.setAccessibleName("Recorded events")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        diagnose = buttons.addButton("&Diagnose", QDialogButtonBox.ButtonRole.AcceptRole)
        from_file = buttons.addButton("&Open a File…", QDialogButtonBox.ButtonRole.ActionRole)
        from_file.clicked.connect(lambda: self.done(_FROM_FILE))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        diagnose.setEnabled(bool(typed.strip()))
        self.editor.textChanged.connect(lambda: diagnose.setEnabled(bool(self.editor.toPlainText().strip())))
        layout = QVBoxLayout(self)
        hint = "Type or paste the recorded events, in order. Those that the observer does not watch are passed over."
        for widget in (text.plain_label(hint), self.editor, buttons):
            layout.addWidget(widget)
        self.resize(420, 340)


def _read_typed(typed: str, project: Project) -> trace.Log:
    """A line that is no event's name may hold several, with spaces or commas between them."""
    log = trace.read_log(typed.encode(errors="replace"))
    events = (
        (line, name)
        for line, words in log.events
        for name in ([words] if words in project.event_named else words.replace(",", " ").split())
    )
    return replace(log, events=tuple(events))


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
        self._typed_log = ""

    def save_trace(self) -> None:
        if path := choosers.choose_target(self._tab, "Save Trace", "Trace", _TRACE_FILTERS):
            self._write(path, trace.dumps(self._session.trace()))

    def open_trace(self) -> None:
        if path := choosers.choose_source(self._tab, "Open Trace", _TRACE_FILTERS):
            self.job.start(partial(worker_calls.read_trace, path), self._show_trace, self._refuse)

    def export_table(self) -> None:
        path = choosers.choose_target(self._tab, "Export Timeline", "Timeline", [("CSV table", [".csv"])])
        if path and self._session.recording:
            self._write(path, timeline_csv(self._session.setup.project, self._session.recording.run()))

    def export_picture(self) -> None:
        session = self._session
        path = choosers.choose_target(self._tab, "Export Timeline", "Timeline", IMAGE_FILTERS)
        if path is None or session.recording is None:
            return
        try:
            columns = timeline_picture.save_timeline(
                session.setup.project, session.recording, session.k, session.column, path
            )
        except FormatError as error:
            self._refuse(error)
            return
        self._workspace.show_status(f"Saved {path}")
        if len(columns) <= session.last_column:
            first, last = (session.recording.frames[column].step for column in (columns[0], columns[-1]))
            session.noticed.emit(f"The run is long, so the picture has steps {first:,} to {last:,}. The CSV has all.")

    def diagnose_log(self) -> None:
        dialog = LogDialog(self._tab, self._typed_log)
        answer = dialog.exec()
        self._typed_log = dialog.editor.toPlainText()
        dialog.deleteLater()
        if answer == QDialog.DialogCode.Accepted:
            try:
                self._show_log(_read_typed(self._typed_log, self._session.setup.project))
            except FormatError as error:
                self._refuse(error)
        elif answer == _FROM_FILE and (path := choosers.choose_source(self._tab, "Open Log", [])):
            self.job.start(partial(worker_calls.read_log, path), self._show_log, self._refuse)

    def _show_log(self, log: trace.Log) -> None:
        self._session.load(replace(self._session.setup, by_hand=False), log)

    def _show_trace(self, opened: trace.Trace) -> None:
        setup = setup_for_trace(self._session.setup.project, opened, self._observers())
        self._checks.choose_k(opened.k)
        self._session.load(setup, opened)
        if opened.observer is not None and setup.observer is None:
            self._workspace.show_status(f"There is no observer “{opened.observer}”, so its switches are now yours.")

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
