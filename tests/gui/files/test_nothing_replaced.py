"""Exports leave the open project's files alone, and doubtful readings are asked about."""

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog

import desgui
from desgui.gui.app import FileOpenFilter
from desgui.gui.files.faults_dialog import FaultsDialog
from tests.gui.shell_helpers import (
    PATIENCE,
    answering,
    choose_menu,
    click_button,
    naming_file,
    open_files,
    paper_project,
    show_project,
    shown_dialog,
)


@pytest.fixture(autouse=True)
def unasked_overwriting(monkeypatch):
    """Qt's own question about replacing a file comes first, and is not what is tested."""
    monkeypatch.setattr(QFileDialog, "accept", QDialog.accept)


@pytest.mark.parametrize(("title", "alias"), [("Export Observer as JSON", "p.json"), ("Export Report", "link.html")])
def test_no_export_replaces_the_open_project(qtbot, window, tmp_path, title, alias):
    path = tmp_path / "p.json"
    desgui.save(paper_project(), tmp_path / "p.desgui")
    (tmp_path / "p.desgui").rename(path)
    (tmp_path / "link.html").hardlink_to(path)
    open_files(qtbot, window, path)
    refusals = []
    with answering(naming_file(tmp_path / alias), lambda box: refusals.append(box.text())):
        choose_menu(window, title)
    assert "is the open project" in refusals[0]
    assert not window.workspace.activity.busy


def test_an_imported_file_is_replaced_only_after_a_warning(qtbot, window, tmp_path):
    path = tmp_path / "plant.csv"
    path.write_text("from,event,to,comment\n0,a,0,mine\n")
    open_files(qtbot, window, path)
    click_button(shown_dialog(qtbot, FaultsDialog), "Decide Later")
    with answering(naming_file(path), "No"):
        choose_menu(window, "Export System")
    assert not window.workspace.activity.busy
    with answering(naming_file(path), "Yes"):
        choose_menu(window, "Export System")
    qtbot.waitUntil(lambda: "mine" not in path.read_text(), timeout=PATIENCE)


@pytest.mark.parametrize(("answers", "opens"), [(["Cancel"], False), (["Open Anyway", "Decide Later"], True)])
def test_a_doubtful_reading_is_asked_about(qtbot, window, tmp_path, answers, opens):
    path = tmp_path / "blind.csv"
    path.write_text("source,event,target,obs,initial\n0,a,1,no,x\n1,b,0,no,\n")
    with answering(*answers):
        window.opener.open([path])
        qtbot.waitUntil(
            lambda: not (window.workspace.activity.busy or QApplication.activeModalWidget()), timeout=PATIENCE
        )
    assert window.has_project == opens


def test_an_observer_is_exported_as_code(qtbot, window, tmp_path):
    show_project(window, paper_project())
    window.workspace.open_automaton(window.workspace.project.observers[0].key)
    with answering(naming_file(tmp_path / "watch", "Python")):
        choose_menu(window, "Export Observer as C or Python")
    qtbot.waitUntil((tmp_path / "watch.py").exists, timeout=PATIENCE)
    module = {}
    exec((tmp_path / "watch.py").read_text(encoding="utf-8"), module)
    observer = module["Observer"]()
    for event in "ab":
        observer.see(event)
    assert observer.alarms == {"f"}


def test_files_that_the_desktop_sends_open_together(qtbot, window, tmp_path):
    window.installEventFilter(FileOpenFilter(window))
    with qtbot.waitSignal(window.workspace.project_replaced, timeout=PATIENCE):
        for name in "AB":
            (tmp_path / f"{name}.csv").write_text("from,event,to\n0,a,0\n")
            QApplication.sendEvent(window, QFileOpenEvent(QUrl.fromLocalFile(tmp_path / f"{name}.csv")))
    assert [plant.name for plant in window.workspace.project.plants] == ["A", "B"]
