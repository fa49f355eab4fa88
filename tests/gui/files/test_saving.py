import errno
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from desgui.formats import read_files
from desgui.formats.native import project_file
from desgui.gui.app import report_unexpected
from desgui.gui.files import saving
from desgui.gui.files.autosave import Backup, abandoned_backups
from desgui.gui.files.choosers import recent_files
from desgui.gui.files.origin import Origin
from desgui.gui.tables.events import COST
from desgui.model import Event, Project
from tests.gui.job_samples import hold_the_gil, take_long
from tests.gui.shell_helpers import (
    PATIENCE,
    answering,
    click,
    click_cell,
    naming_file,
    open_files,
    paper_project,
    press,
    show_project,
    shown_dialog,
    type_text,
)


@pytest.fixture
def path(qtbot, window, tmp_path):
    """A file that is open in the window."""
    path = tmp_path / "paper.desgui"
    path.write_bytes(project_file.dumps(paper_project()))
    open_files(qtbot, window, path)
    return path


def edit(window):
    window.workspace.document.apply("Add event", window.workspace.project.with_events([Event("mine")]))


def events_in(path):
    return read_files(path).project.event_named


def test_save_asks_for_a_name_once_and_remembers_the_file(window, tmp_path):
    show_project(window, paper_project())
    edit(window)
    assert window.isWindowModified()
    with answering(naming_file(tmp_path / "v1.2")):
        press("Ctrl+S")
    path = tmp_path / "v1.2.desgui"
    assert read_files(path).project == window.workspace.project
    assert not window.isWindowModified()
    assert recent_files() == [path]
    press("Ctrl+Z")
    press("Ctrl+S")
    assert "mine" not in events_in(path)


def test_save_keeps_the_cell_being_edited(window, path):
    click_cell(window.events, 0, COST)
    type_text("7")
    press("Ctrl+S")
    assert events_in(path)["a"].cost == 7


def test_closing_keeps_the_cell_being_edited_and_asks_first(window, path):
    click_cell(window.events, 0, COST)
    type_text("7")
    with answering("Cancel"):
        assert not window.close()
    with answering("Save"):
        assert window.close()
    assert events_in(path)["a"].cost == 7


def test_closing_keeps_a_name_being_typed_on_the_canvas(window, path):
    window.workspace.tabs.current().view.select(["5"])
    type_text("end")
    with answering("Save"):
        assert window.close()
    assert "end" in read_files(path).project.plants[0].state_named


def test_quitting_during_a_job_stops_it(qtbot, window, path, jobs):
    job = jobs.submit(hold_the_gil)
    with qtbot.waitSignal(job.cancelled, timeout=PATIENCE):
        assert window.close()


def test_work_is_dropped_only_on_request(window, path):
    edit(window)
    with answering("Cancel"):
        press("Ctrl+N")
    assert "mine" in window.workspace.project.event_named
    with answering("Don’t Save"):
        press("Ctrl+N")
    assert not window.workspace.project.events
    assert "mine" not in events_in(path)


def test_a_full_disk_leaves_the_file_and_the_drawing_intact(qtbot, window, path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = path.read_bytes()
    edit(window)
    monkeypatch.setattr(os, "fsync", full)
    with answering("Save"):
        assert not window.close()
    assert "no space left" in shown_dialog(qtbot).text()
    assert path.read_bytes() == before
    assert window.isWindowModified()


def test_a_change_on_disk_is_noticed_and_can_be_loaded(qtbot, window, path):
    path.write_bytes(project_file.dumps(Project((Event("theirs"),))))
    qtbot.waitUntil(window.file.banner.isVisible, timeout=PATIENCE)
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE):
        click(window.file.banner.buttons["Reload"])
    assert window.workspace.project.events == (Event("theirs"),)
    assert not window.file.banner.isVisible()


def test_a_change_on_disk_is_not_overwritten_unasked(window, path):
    edit(window)
    path.write_bytes(project_file.dumps(Project((Event("theirs"),))))
    with answering("Cancel"):
        press("Ctrl+S")
    assert "theirs" in events_in(path)
    with answering("Overwrite"):
        press("Ctrl+S")
    assert "mine" in events_in(path)


def test_a_deleted_file_counts_as_unsaved_work(qtbot, window, path):
    path.unlink()
    qtbot.waitUntil(window.isWindowModified, timeout=PATIENCE)
    with answering("Don’t Save"):
        press("Ctrl+N")
    assert not window.isWindowModified()


def test_opening_the_open_file_again_shows_what_was_just_saved(qtbot, window, path):
    edit(window)
    with answering("Save"):
        open_files(qtbot, window, path)
    assert "mine" in window.workspace.project.event_named


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # Its successor is missing from older versions of Qt.
def test_a_dropped_file_opens(qtbot, window, tmp_path):
    path = tmp_path / "dropped.desgui"
    path.write_bytes(project_file.dumps(paper_project()))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    drag = (QPoint(600, 300), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE):
        QApplication.sendEvent(window, QDragEnterEvent(*drag))
        QApplication.sendEvent(window, QDropEvent(*drag))
    assert window.workspace.project == paper_project()


def test_an_unexpected_exception_shows_a_message_and_the_work_can_be_saved(qtbot, window, path):
    edit(window)
    report_unexpected(window, KeyError, KeyError("<b>"), None)
    box = shown_dialog(qtbot)
    assert "KeyError: '<b>'" in box.text()
    assert box.textFormat() == Qt.TextFormat.PlainText
    box.accept()
    press("Ctrl+S")
    assert "mine" in events_in(path)


EDITOR = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from desgui.gui import app
from desgui.gui.window.main_window import MainWindow
from desgui.model import Event

def edit_once_open():
    (window,) = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, MainWindow))
    if window.has_project:
        window.workspace.document.apply("Add event", window.workspace.project.with_events([Event("mine")]))

application = QApplication([])
timer = QTimer(interval=50)
timer.timeout.connect(edit_once_open)
timer.start()
app.run(sys.argv[1:])
"""


def test_unsaved_edits_are_recovered_after_a_kill(qtbot, window, home, tmp_path):
    path = tmp_path / "paper.desgui"
    path.write_bytes(project_file.dumps(paper_project()))
    with subprocess.Popen([sys.executable, "-c", EDITOR, str(path)]) as editor:
        try:
            qtbot.waitUntil(lambda: any(home.glob("recovery/*.desgui")), timeout=2 * PATIENCE)
            assert not abandoned_backups(), "the editor is still alive"
        finally:
            editor.kill()

    with answering("Ask Later"):
        window.opener.start([])
    assert not window.workspace.activity.busy
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE), answering("Recover"):
        window.opener.start([])
    assert "mine" in window.workspace.project.event_named
    assert window.isWindowModified()
    assert any(home.glob("recovery/*.desgui")), "a second crash must not lose it"
    press("Ctrl+S")
    assert "mine" in events_in(path)
    assert not any(home.glob("recovery/*"))


def abandon(home, data):
    backup = Backup(home / "recovery" / "lost.desgui")
    backup.write(data, Origin("Lost"))
    backup.release()


@pytest.fixture
def named_file(tmp_path):
    path = tmp_path / "named.desgui"
    path.write_bytes(project_file.dumps(Project((Event("named"),))))
    return path


def test_files_named_at_the_start_wait_behind_recovered_work(qtbot, window, home, named_file):
    abandon(home, project_file.dumps(paper_project()))
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE), answering("Recover"):
        window.opener.start([named_file])
    assert "named.desgui" in window.opener.banner.label.text()
    with answering("Don’t Save"), qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE):
        click(window.opener.banner.buttons["Open Now"])
    assert list(window.workspace.project.event_named) == ["named"]
    assert window.opener.banner.isHidden()


def test_they_open_if_the_recovery_fails(qtbot, window, home, named_file):
    abandon(home, b"{")
    with answering("Recover"):
        window.opener.start([named_file])
    qtbot.waitUntil(lambda: "named" in window.workspace.project.event_named, timeout=PATIENCE)


def test_a_large_save_shows_a_dialog_and_can_be_cancelled(qtbot, window, named_file, monkeypatch):
    open_files(qtbot, window, named_file)
    document = window.workspace.document
    document.apply("Edit", paper_project())
    monkeypatch.setattr(saving, "_LARGE", 1)
    with monkeypatch.context() as slowed, answering("Cancel"):
        slowed.setattr(saving.background, "project_bytes", take_long)
        assert not window.file.save()
    assert window.file.unsaved and "named" in events_in(named_file)
    assert window.file.save()
    assert not window.file.unsaved and "f" in events_in(named_file)


def test_a_large_save_outlives_a_crashed_worker(qtbot, window, named_file, monkeypatch):
    open_files(qtbot, window, named_file)
    window.workspace.document.apply("Edit", paper_project())
    monkeypatch.setattr(saving, "_LARGE", 1)
    monkeypatch.setattr(saving.background, "project_bytes", hold_the_gil)  # It takes no project, so the job fails.
    assert window.file.save()
    assert "f" in events_in(named_file)
