from dataclasses import replace
from xml.etree import ElementTree

from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from desgui.model import Transition, edits, project_edits
from desgui.model.overlay import Tone
from tests.gui.shell_helpers import answering, click_button, naming_file
from tests.simulation_helpers import SAMPLE_TRACE, marked


def edit(user, change, *arguments, observer=False):
    document = user.window.workspace.document
    document.apply_automaton("Edit", change(document.project.automata[observer], *arguments))
    user.settle()


def undo(user):
    user.window.workspace.document.undo_stack.undo()
    user.settle()


def typing_log(*events):
    def answer(dialog):
        for event in events:
            QTest.keyClicks(dialog.editor, event)
            QTest.keyClick(dialog.editor, "\r")
        click_button(dialog, "Diagnose")

    return answer


def test_an_edit_keeps_what_is_valid_says_so_and_can_be_undone(paper):
    paper.fire("f", "a", "b")
    edit(paper, edits.move_states, {"0": (-50, 0)})
    assert paper.notice == ""
    edit(paper, edits.rename_state, "2", "two")
    assert (paper.word, "still valid" in paper.notice) == ("f a b", True)
    edit(paper, edits.remove_transitions, [Transition("1", "a", "two")])
    assert paper.word == "f"
    assert "Kept 1 of the run's 3 steps. In “1” the plant cannot take “a → two”" in paper.notice
    edit(paper, edits.set_initial, ["0"], False)
    assert "no initial state" in paper.notice
    assert paper.side_panel.moves.count() == 0
    undo(paper)
    undo(paper)
    assert (paper.word, paper.verdict, paper.session.column) == ("f a b", "F: certain", 3)


def test_edits_in_another_tab_are_taken_in_on_return(paper):
    paper.fire("f", "a", "b")
    paper.press("Ctrl+PgUp")
    edit(paper, edits.remove_transitions, [Transition("0", "a", "1")], observer=True)
    paper.press("F9")
    assert (paper.word, paper.verdict, paper.side_panel.lamps.lit) == ("f a b", "F: uncertain", {"a"})
    document = paper.window.workspace.document
    document.apply("Delete", replace(document.project, observers=()))
    paper.settle()
    assert paper.tab.top_bar.observers.currentText() == "Fixed sensors"
    assert "“Obs” is gone" in paper.notice
    document.apply("Delete", project_edits.remove_automaton(document.project, document.project.plants[0].key))
    paper.settle()
    undo(paper)
    assert paper.word == "f a b"


def test_a_trace_is_saved_and_opened(paper, tmp_path):
    paper.fire("f", "a", "b", "ε")
    with answering(naming_file(tmp_path / "run")):
        paper.trace_menu("Save Trace")
    assert (tmp_path / "run.destrace").read_text() == SAMPLE_TRACE.read_text()
    paper.choose_observer("Fixed sensors")
    paper.click(paper.tab.playback_bar.again)
    with answering(naming_file(SAMPLE_TRACE)):
        paper.trace_menu("Open Trace")
    assert (paper.word, paper.tab.top_bar.observers.currentText(), paper.verdict) == ("f a b ε", "Obs", "F: certain")


def test_bad_traces_name_the_file_and_the_line(paper, tmp_path, qtbot):
    paper.fire("b")
    path = tmp_path / "bad.destrace"
    path.write_text(SAMPLE_TRACE.read_text().replace('"Obs"', '"Gone"').replace('"event": "b"', '"event": "a"'))
    with answering(naming_file(path)):
        paper.trace_menu("Open Trace")
    assert "bad.destrace, line 10: In “2” the plant cannot take “a → 3”" in paper.notice
    assert (paper.word, paper.side_panel.lamps.lit, paper.session.setup.by_hand) == ("f a", {"b"}, True)
    path.write_text(SAMPLE_TRACE.read_text()[:150])
    seen = []
    with answering(naming_file(path), lambda box: seen.append(box.text())):
        paper.trace_menu("Open Trace")
        paper.wait(lambda: seen)
    assert "bad.destrace, line 7" in seen[0]
    assert paper.word == "f a"


def test_a_log_shows_the_estimate_and_the_alarm(paper, tmp_path):
    with answering(typing_log("a", "a", "b")):
        paper.click(paper.tab.top_bar.log)
    assert paper.side_panel.verdicts["F"].delay.text() == "Alarm after 3 events."
    paper.tab.timeline.setFocus()
    paper.press("Left")
    overlay = paper.view().overlay()
    assert [marked(overlay, tone) for tone in (Tone.CURRENT, Tone.NORMAL, Tone.FAULTY)] == [set(), {"5"}, {"2"}]
    paper.choose_observer("Fixed sensors")
    assert "line 2: The plant cannot produce “a” here" in paper.notice
    (tmp_path / "day.log").write_text("b\n\nb\n")
    with answering("Open a File…", naming_file(tmp_path / "day.log")):
        paper.click(paper.tab.top_bar.log)
    assert "day.log, line 3" in paper.notice
    assert paper.verdict == "F: no fault yet"


def test_the_timeline_exports(paper, tmp_path):
    paper.fire("f", "a", "b")
    for name in ("t.svg", "t.png", "t.pdf", "t.csv"):
        with answering(naming_file(tmp_path / name)):
            paper.trace_menu(f"Export Timeline as {'CSV' if name == 't.csv' else 'Picture'}")
    words = {element.text for element in ElementTree.parse(tmp_path / "t.svg").iter()}
    assert {"fault", "alarm", "a", "b"} <= words
    assert QImage(str(tmp_path / "t.png")).width() >= 1000
    assert (tmp_path / "t.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "t.csv").read_text().endswith("3,b,seen,3,2,0,0,certain,2,3\n")


def test_a_typed_log_may_have_several_events_on_a_line(paper):
    with answering(typing_log("a, a b")):
        paper.click(paper.tab.top_bar.log)
    assert paper.side_panel.verdicts["F"].delay.text() == "Alarm after 3 events."


def test_a_log_is_looked_for_in_the_folder_last_used(paper, tmp_path):
    with answering(naming_file(tmp_path / "run.destrace")):
        paper.trace_menu("Save Trace")
    folders = []
    with answering("Open a File…", lambda dialog: folders.append(dialog.directory().absolutePath())):
        paper.click(paper.tab.top_bar.log)
    assert folders == [tmp_path.as_posix()]
