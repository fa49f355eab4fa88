from desgui.model import EventKind
from desgui.model.overlay import Tone
from tests.explain.samples import edge_badges, example, plant, system, valve
from tests.gui.shell_helpers import click_tick, press


def advice_of(user, card):
    user.wait(lambda: card.advice.result and not card.advice.status.job.running)
    return card.advice


def test_the_valve_goes_from_the_live_verdict_to_an_observer_by_advice_alone(user):
    project = valve()
    user.open(project)
    user.wait(lambda: user.window.verdict_bar.sensors_check.answer.diagnosis)
    user.click(user.window.verdict_bar.for_sensors.link)
    card = user.checking.verdict
    advice = advice_of(user, card)
    user.click(advice.sensors_button)
    assert edge_badges(user.drawn_on(project.plants[0]), Tone.PROPOSED) == {
        ("q_6", "q_7"): "A: delay 2",
        ("q_2", "q_3"): "B: delay 3",
    }
    assert user.answer(advice.apply_buttons[1], card).min_delay == 3
    assert user.workspace.project.event_named["flow"].kind is EventKind.OBSERVABLE
    assert not advice.isVisible()
    assert user.answer(card.synthesize_button, user.synthesis.outcome).min_delay == 3
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert user.workspace.project == project


def test_a_fault_that_is_outrun_gets_a_clock_which_the_answer_names(user):
    user.open(system(plant("Belt", "0 a 0", "0 f 1", "1 b 1"), plant("Panel", "x press x")))
    card = user.synthesis.outcome
    assert not user.synthesize(1).exists
    advice = advice_of(user, card)
    assert "press, in Panel" in advice.causes.text()
    assert user.answer(advice.apply_buttons[0], card).exists
    assert "within 1 step of Belt" in card.facts.text() and "keep happening" in card.details.text()
    user.pick(user.checking.chooser.kind, "Every sensor")
    user.check()
    assert user.checking.verdict.headline.text() == "Diagnosable within 1 step of Belt"


def test_advice_can_change_the_question_and_leave_the_project(user):
    project = example("paper")
    user.open(project)
    user.pick(user.checking.chooser.kind, "fixed set")
    sensors, card = user.checking.chooser.sensors, user.checking.verdict
    click_tick(sensors, sensors.visualItemRect(sensors.item(1)))
    user.check()
    assert user.answer(advice_of(user, card).apply_buttons[0], card).diagnosable
    assert card.subject.sensors == ("a", "b")

    user.click(user.comparing.delay.wanted)
    user.enter(user.comparing.delay.steps, 0)
    card = user.comparing.sensors
    assert not user.answer(user.comparing.sensors_button, card).exists
    assert user.answer(advice_of(user, card).apply_buttons[0], card).exists
    assert user.comparing.delay.k == 1 and user.workspace.project is project


def test_if_nothing_helps_the_two_runs_are_shown_and_replay(user):
    project = system(plant("P", "0 u 1", "0 f 2", "2 u 1", "1 a 1"))
    user.open(project)
    user.answer(user.comparing.chart_button, user.comparing.chart)
    advice = advice_of(user, user.comparing.chart)
    assert "No sensor can help" in advice.causes.text() and not advice.apply_buttons
    assert ("0", "2") in edge_badges(user.drawn_on(project.plants[0]), Tone.FAULTY)

    user.check()
    advice_of(user, user.checking.verdict)
    user.click(user.checking.verdict.runs.replay_button)
    session = user.workspace.tabs.current().session
    user.wait(lambda: session.recording)
    assert session.recording.twin and not session.recording.problem
