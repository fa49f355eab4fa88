import re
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


def choosing(kind, *ticks):
    def answer(dialog):
        dialog.formats.setCurrentText(kind)
        for tick in ticks:
            QTest.keyClick(getattr(dialog, tick), " ")
        assert not dialog.warning.text()
        click_button(dialog, "Save…")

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
    for kind in ("SVG", "PNG", "PDF"):
        with answering(choosing(kind), naming_file(tmp_path / f"t.{kind.lower()}")):
            paper.trace_menu("Export Timeline as Picture")
    with answering(naming_file(tmp_path / "t.csv")):
        paper.trace_menu("Export Timeline as CSV")
    words = {element.text for element in ElementTree.parse(tmp_path / "t.svg").iter()}
    assert {"fault", "alarm", "a", "b"} <= words
    assert QImage(str(tmp_path / "t.png")).width() >= 1000
    assert (tmp_path / "t.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "t.csv").read_text().endswith("3,b,seen,3,2,0,0,certain,2,3\n")


def test_a_long_timeline_fits_a_column_in_black_and_white(paper, tmp_path):
    paper.fire("f", "a", "b", *"ε" * 6)
    with answering(choosing("SVG", "has_width", "mono"), naming_file(tmp_path / "t.svg")):
        paper.trace_menu("Export Timeline as Picture")
    picture = ElementTree.parse(tmp_path / "t.svg")
    assert picture.getroot().get("width").startswith("85")
    assert [element.text for element in picture.iter()].count("step") > 1
    assert all(len(set(rgb)) == 1 for rgb in re.findall('"#(..)(..)(..)"', (tmp_path / "t.svg").read_text()))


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


def test_a_table_has_its_column_chosen_its_unknown_events_counted_and_its_times_shown(paper, tmp_path):
    rows = ["Date;Time;Sent;Got", "01.03.2026;08:00:01;b;a", "01.03.2026;08:00:02;b;ping", "01.03.2026;08:00:03;a;b"]
    (tmp_path / "plc.csv").write_text("\n".join([*rows, "01.03.2026;08:00:04;ping;a"]))
    with answering("Open a File…", naming_file(tmp_path / "plc.csv")):
        paper.click(paper.tab.top_bar.log)
    assert "Several columns hold events of the project: “Sent”, “Got”." in paper.notice
    paper.click(paper.tab.banner.buttons["Column Got"])
    assert "line 3: “ping” is not an event" in paper.notice
    paper.click(paper.tab.banner.buttons["Pass Over Unknown Events"])
    assert paper.notice == "Passed over 1 unknown event: “ping”."
    assert paper.side_panel.verdicts["F"].delay.text() == "Alarm after 2 events, at 01.03.2026 08:00:03."
    assert [lane.title for lane in paper.tab.timeline.timeline.lanes[:3]] == ["date", "time", "event"]
