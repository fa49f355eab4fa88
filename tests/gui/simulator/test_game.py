from PySide6.QtCore import QPoint

from desgui.model.overlay import Tone
from tests.gui.shell_helpers import answering, naming_file
from tests.simulation_helpers import easy_to_put_off, marked


def against_the_plant(user):
    user.choose_observer("Be the observer")
    user.click(user.tab.top_bar.opponent)
    return user.side_panel.advice


def test_the_plant_hides_its_state_punishes_a_losing_choice_and_can_be_beaten(paper):
    box, lamps = against_the_plant(paper), paper.side_panel.lamps
    assert (paper.session.k, lamps.lit) == (2, set())
    paper.click_row(lamps, "a")
    paper.click(paper.tab.playback_bar.play)
    assert (paper.word, paper.verdict) == ("a", "F: uncertain")

    assert box.label.text().startswith("Catch every fault within 2 steps")
    assert not any(w.isVisible() for w in (paper.side_panel.moves, box.safe_sets, box.why_button))
    assert not marked(paper.view().overlay(), Tone.CURRENT) | marked(paper.view().overlay(), Tone.ENABLED)
    assert ": in " not in next(iter(paper.tab.diagrams.plants.values())).title.text()
    paper.click_arrow("2", "3")
    paper.press("I")
    assert paper.word == "a"

    paper.click(box.move_button)
    assert "The faulty run ⟨f a b" in paper.notice
    assert (paper.notice[:15], paper.word[:5]) == ("The plant wins.", "f a b")
    assert "overdue for k = 2" in paper.side_panel.verdicts["F"].delay.text()
    paper.click(paper.tab.banner.buttons["Choose Again"])
    paper.click(box.hints, QPoint(8, 8))
    assert (paper.word, box.label.text()[:16]) == ("a", "{a} is not safe.")
    paper.click_row(lamps, "b")
    paper.click(box.move_button)
    assert (paper.word, paper.verdict, box.move_button.isEnabled()) == ("a b", "F: certain", False)
    assert box.label.text() == "You win: you caught F. Fewer sensors would have done in 1 of 2 turns."


def test_an_exercise_is_handed_out_and_its_answer_handed_in(paper, tmp_path):
    paper.set_k(3)
    with answering(naming_file(tmp_path / "task")):
        paper.trace_menu("Save as Exercise")
    paper.set_k(1)
    with answering(naming_file(tmp_path / "task.destrace")):
        paper.trace_menu("Open Trace")
    assert (paper.session.in_game, paper.session.k, paper.tab.top_bar.delay.isEnabled()) == (True, 3, False)
    assert not paper.side_panel.advice.hints.isVisible()
    paper.click_row(paper.side_panel.lamps, "a")
    paper.press("P")
    with answering(naming_file(tmp_path / "answer")):
        paper.trace_menu("Save Trace")
    paper.choose_observer("Obs")
    with answering(naming_file(tmp_path / "answer.destrace")):
        paper.trace_menu("Open Trace")
    assert (paper.word, paper.side_panel.lamps.lit, paper.session.setup.exercise) == ("a", {"a"}, True)


def test_with_any_delay_putting_the_decisive_sensor_off_is_warned_of(simulate):
    user = simulate(easy_to_put_off())
    user.choose_observer("Be the observer")
    user.click(user.tab.top_bar.any_delay)
    assert user.session.k is None
    box = user.side_panel.advice
    user.click_row(user.side_panel.lamps, "c")
    user.fire("a")
    assert box.label.text() == "Safe: every fault can still be caught sooner or later."
    user.fire("a")
    assert box.label.text().startswith("You keep putting off c")
    user.click(box.why_button)
    assert "for ever" in user.notice
    user.click(user.tab.banner.buttons["Back to My Run"])
    user.click_row(user.side_panel.lamps, "c")
    assert box.label.text().startswith("Safe")
