import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from desgui.gui.jobs.runner import JobRunner
from desgui.gui.settings import HOME_VARIABLE


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Each test has its own folder for settings and autosaves."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    return folder


@pytest.fixture(scope="session")
def warm_runner(qapp):
    runner = JobRunner()
    runner.warm_up()
    yield runner
    runner.shutdown()


@pytest.fixture
def jobs(warm_runner, qtbot):
    """A job runner whose workers stay warm from test to test."""
    yield warm_runner
    warm_runner.cancel_all()
    qtbot.waitUntil(lambda: not warm_runner.busy, timeout=30_000)


@pytest.fixture
def window(qtbot, jobs):
    """The main window on its start page. `shell_helpers.show_project` puts a project into it."""
    from desgui.gui.window.main_window import MainWindow

    window = MainWindow(jobs)
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 720)
    window.show()
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    yield window
    for dialog in window.findChildren(QDialog):
        dialog.reject()
    # A file exists a moment before its job has ended, and nobody is left to answer a question.
    window.file.may_discard = window.workspace.activity.may_quit = lambda: True
    window.close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
