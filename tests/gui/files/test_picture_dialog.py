from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from desgui.gui.pictures import fitting
from desgui.model import Plant, State
from tests.gui.shell_helpers import PATIENCE, answering, click_button, naming_file, paper_project, press, show_project


def tick(box):
    QTest.keyClick(box, Qt.Key.Key_Space)


def test_the_preview_follows_the_width_and_is_what_is_saved(window, tmp_path):
    show_project(window, paper_project())
    seen = []

    def answer(dialog):
        tick(dialog.has_width)
        seen.append((dialog.measures.text(), dialog.warning.text()))
        dialog.width_mm.selectAll()
        QTest.keyClicks(dialog.width_mm, "30\t")
        tick(dialog.mono)
        seen.append((dialog.measures.text(), dialog.warning.text()))
        dialog.formats.setCurrentText("PNG")
        seen.append(dialog.preview.rendering.size)
        click_button(dialog, "Save…")

    with answering(answer, naming_file(tmp_path / "picture")):
        press("Ctrl+E")
    (column, no_warning), (narrow, warning), size = seen
    assert (column.startswith("85 × "), column.endswith(" pt type"), no_warning) == (True, True, "")
    assert narrow.startswith("30 × ") and "below 7 pt" in warning
    image = QImage(tmp_path / "picture.png")
    assert image.allGray() and image.size() == size * 2

    def remembered(dialog):
        seen.append(dialog.chosen_style)
        click_button(dialog, "Cancel")

    with answering(remembered):
        press("Ctrl+E")
    assert (seen[-1].width_mm, seen[-1].mono) == (30, True)


def test_all_components_go_into_one_figure(window, tmp_path):
    project = paper_project()
    show_project(window, replace(project, plants=(*project.plants, Plant("Lamp", (State("lit", initial=True),)))))

    def answer(dialog):
        QTest.keyClick(dialog.diagrams, Qt.Key.Key_End)
        click_button(dialog, "Save…")

    with answering(answer, naming_file(tmp_path / "all")):
        press("Ctrl+E")
    assert "(b) Lamp" in (tmp_path / "all.svg").read_text(encoding="utf-8")


def test_a_slow_preview_is_made_in_a_job_and_save_waits_for_it(qtbot, window, tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "_FEW_ELEMENTS", 0)
    show_project(window, paper_project())
    seen = []

    def answer(dialog):
        tick(dialog.has_width)
        click_button(dialog, "Save…")
        seen.append((dialog.isVisible(), dialog.measures.text()))
        qtbot.waitUntil(dialog.isHidden, timeout=PATIENCE)

    with answering(answer, naming_file(tmp_path / "late")):
        press("Ctrl+E")
    assert seen == [(True, "Placing the states…")]
    assert 'width="85mm"' in (tmp_path / "late.svg").read_text(encoding="utf-8")
