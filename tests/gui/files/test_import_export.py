import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from desgui.formats import read_files
from desgui.gui.files.faults_dialog import FaultsDialog
from desgui.gui.jobs import background
from desgui.model import Event
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone
from tests.gui.job_samples import take_long
from tests.gui.shell_helpers import (
    PATIENCE,
    Key,
    answering,
    choose_menu,
    click_button,
    click_cell,
    click_tick,
    focus,
    naming_file,
    open_files,
    paper_project,
    press,
    show_project,
    shown_dialog,
    type_text,
)

PUMP = "2\n\non\t0\t2\nrun\ton\tc\to\nleak\toff\tuc\tuo\n\noff\t0\t2\ndrip\toff\tuc\to\nwear\toff\tuc\tuo\n"


@pytest.fixture
def pump(tmp_path):
    path = tmp_path / "pump.fsm"
    path.write_text(PUMP)
    return path


def test_an_import_asks_for_the_faults_and_offers_the_unobservable_events(qtbot, window, pump):
    with answering(naming_file(pump)):
        press("Ctrl+O")
    dialog = shown_dialog(qtbot, FaultsDialog)
    items = [dialog.events.topLevelItem(row) for row in range(4)]
    assert [item.text(0) for item in items if not item.isHidden()] == ["leak", "wear"]
    focus(dialog.events)
    click_tick(dialog.events, dialog.events.visualItemRect(items[0]))
    click_cell(dialog.events, 0, 2)
    type_text("Seal")
    click_button(dialog, "OK")
    assert window.workspace.project.fault_types == ("Seal",)
    assert window.file.origin.path is None, "Save must not write a project over the .fsm"


def test_an_import_is_one_undo_step_and_keeps_what_was_drawn_meanwhile(qtbot, window, pump):
    show_project(window, paper_project())
    window.opener.import_files([pump])
    drawn = window.workspace.project.with_events([Event("meanwhile")])
    window.workspace.document.apply("Add event", drawn)
    click_button(shown_dialog(qtbot, FaultsDialog), "Decide Later")
    assert {"meanwhile", "leak"} <= window.workspace.project.event_named.keys()
    assert window.workspace.current_automaton().name == "pump"
    press("Ctrl+Z")
    assert window.workspace.project == drawn


@pytest.mark.parametrize("read", ["open", "import_files"])
def test_a_bad_file_gives_one_message_and_changes_nothing(qtbot, window, pump, read):
    show_project(window, paper_project())
    before = window.workspace.project
    pump.write_text(PUMP[:30])
    getattr(window.opener, read)([pump])
    assert "pump.fsm" in shown_dialog(qtbot).text()
    assert window.workspace.project is before


def picture_as(description, button="Save…", *, scale=2, with_overlay=True):
    def answer(dialog):
        dialog.formats.setCurrentText(description)
        dialog.scale.setValue(scale)
        dialog.with_overlay.setChecked(with_overlay)
        click_button(dialog, button)

    return answer


def export_picture(path, description, **options):
    with answering(picture_as(description, **options), naming_file(path)):
        press("Ctrl+E")


@pytest.mark.parametrize(
    ("description", "extension", "sign"),
    [
        ("SVG", ".svg", b"<svg"),
        ("PDF", ".pdf", b"%PDF"),
        ("TikZ, to include in a document", ".tikz", b"\\begin{tikzpicture}"),
        ("TikZ, as a standalone document", ".tex", b"\\begin{document}"),
        ("Graphviz DOT", ".dot", b"digraph"),
    ],
)
def test_the_picture_exports_in_each_format(window, tmp_path, description, extension, sign):
    show_project(window, paper_project())
    export_picture(tmp_path / "picture", description)
    assert sign in (tmp_path / f"picture{extension}").read_bytes()


def test_enter_in_the_picture_dialog_saves(qtbot, window, tmp_path):
    show_project(window, paper_project())
    with answering(lambda dialog: qtbot.keyClick(dialog, Key.Key_Return), naming_file(tmp_path / "picture")):
        press("Ctrl+E")
    assert (tmp_path / "picture.svg").exists()


def test_a_png_has_the_chosen_scale(window, tmp_path):
    show_project(window, paper_project())
    for scale in (1, 3):
        export_picture(tmp_path / f"{scale}.png", "PNG", scale=scale)
    assert QImage(tmp_path / "3.png").width() == pytest.approx(3 * QImage(tmp_path / "1.png").width(), abs=3)


@pytest.mark.parametrize("with_overlay", [True, False])
def test_the_overlay_is_exported_on_request(window, with_overlay):
    show_project(window, paper_project())
    overlay = Overlay("Why", (NodeMark("1", Tone.FAULTY, "culprit"),), legend=(LegendEntry(Tone.FAULTY, "faulty"),))
    window.workspace.set_overlays({window.workspace.project.plants[0].key: overlay})
    with answering(picture_as("Graphviz DOT", "Copy to Clipboard", with_overlay=with_overlay)):
        press("Ctrl+E")
    assert ("culprit" in QApplication.clipboard().text()) == with_overlay


def test_copy_picture_puts_an_image_on_the_clipboard(window):
    show_project(window, paper_project())
    press("Ctrl+Shift+C")
    assert QApplication.clipboard().image().width() > 360
    QApplication.clipboard().clear()


def test_a_model_export_says_what_was_lost(qtbot, window, tmp_path):
    show_project(window, paper_project())
    with answering(naming_file(tmp_path / "out", "libFAUDES")):
        choose_menu(window, "Export System")
    assert "holds no observers" in shown_dialog(qtbot).text()
    assert len(read_files(tmp_path / "out.gen").project.plants[0].states) == 6


def test_an_exported_observer_opens_again(qtbot, window, tmp_path):
    show_project(window, paper_project())
    window.workspace.open_automaton(window.workspace.project.observers[0].key)
    with answering(naming_file(tmp_path / "observer")):
        choose_menu(window, "Export Observer as JSON")
    qtbot.waitUntil((tmp_path / "observer.json").exists, timeout=PATIENCE)
    open_files(qtbot, window, tmp_path / "observer.json")
    assert window.workspace.current_automaton() == paper_project().observers[0]


def test_the_legend_is_exported_on_request_and_the_choice_is_kept(window, tmp_path):
    def without_legend(dialog):
        click_button(dialog, "Include the legend")
        click_button(dialog, "Save…")

    show_project(window, paper_project())
    for name, answer in (("with", "Save…"), ("without", without_legend), ("again", "Save…")):
        with answering(answer, naming_file(tmp_path / name)):
            press("Ctrl+E")
        assert ("unobservable" in (tmp_path / f"{name}.svg").read_text()) == (name == "with")


def test_quitting_during_an_export_asks_first(window, tmp_path, monkeypatch):
    monkeypatch.setattr(background, "export_model", take_long)
    show_project(window, paper_project())
    with answering(naming_file(tmp_path / "out")):
        choose_menu(window, "Export System")
    with answering("Keep Writing"):
        assert not window.close()
    assert window.workspace.activity.busy
    with answering("Quit Anyway"):
        assert window.close()


def test_a_fault_can_be_searched_among_many_events(qtbot, window):
    show_project(window, paper_project().with_events([Event(f"e{n}") for n in range(30)] + [Event("Jam")]))
    choose_menu(window, "Choose Faults")
    dialog = shown_dialog(qtbot, FaultsDialog)
    qtbot.keyClicks(dialog.search, "jam")
    click_tick(dialog.events, dialog.events.visualItemRect(dialog.events.itemAt(20, 5)))
    click_button(dialog, "OK")
    assert window.workspace.project.event_named["Jam"].kind == "fault"
