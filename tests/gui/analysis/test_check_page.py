from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLabel

from desgui.explain.drawable import MOST_NODES
from desgui.gui.analysis.check import check_card, cost_card
from desgui.model import Event, Transition
from desgui.model.edits import add_transitions, move_states
from desgui.model.overlay import Tone
from tests.explain.samples import case, edge_badges, example, hidden_for_ever, node_badges, plant, ring, system, valve
from tests.gui.shell_helpers import click_tick


def test_a_fixed_set_that_fails_draws_its_witness(user):
    project = example("paper")
    user.open(project)
    user.pick(user.checking.chooser.kind, "fixed set")
    sensors = user.checking.chooser.sensors
    click_tick(sensors, sensors.visualItemRect(sensors.item(1)))
    card = user.checking.verdict
    assert not user.check().diagnosable
    assert "With only a on" in card.details.text()
    assert ("3", "3") in edge_badges(user.drawn_on(project.plants[0]), Tone.FAULTY)
    assert card.sentence.isVisible()
    assert "repeating for ever" in card.runs.table.text()


def test_why_not_sooner_and_a_delay_that_is_too_short(user):
    project = example("paper")
    user.open(project)
    user.pick(user.checking.chooser.kind, "Obs")
    assert user.check().diagnosable
    assert user.drawn_on(project.plants[0]) is None
    user.click(user.checking.verdict.why_buttons["F"])
    assert edge_badges(user.drawn_on(project.plants[0]), Tone.FAULTY) == {("0", "1"): "1", ("1", "2"): "2"}
    assert edge_badges(user.drawn_on(project.observers[0]), Tone.NORMAL) == {("0", "1"): "2′"}
    user.click(user.checking.delay.wanted)
    user.enter(user.checking.delay.steps, 1)
    assert not user.check().diagnosable
    assert "the least delay is 2" in user.checking.verdict.headline.text()


def test_each_fault_type_has_its_own_witness(user):
    project = case("two-fault-types")
    user.open(project)
    user.check()
    assert tuple(user.checking.verdict.why_buttons) == project.fault_types
    for name, button in user.checking.verdict.why_buttons.items():
        user.click(button)
        assert user.drawn_on(project.plants[0]).legend[0].text == f"run with {name}"


def test_the_live_verdict_links_to_its_reason_on_every_component(user):
    project = case("composed")
    user.open(project)
    user.window.analyses.panel.parent().close()
    user.wait(lambda: user.window.verdict_bar.sensors_check.answer.diagnosis)
    user.click(user.window.verdict_bar.for_sensors.link)
    assert user.checking.verdict.runs.isVisible()
    assert all(node_badges(user.drawn_on(component), Tone.FAULTY) for component in project.plants)


def test_an_answer_goes_out_of_date_with_the_model_but_not_with_its_looks(user):
    project = hidden_for_ever()
    user.open(project)
    user.check()
    card, document = user.checking.verdict, user.workspace.document
    document.apply_automaton("Move", move_states(project.plants[0], {"0": (5, 5)}))
    assert card.body.isEnabled() and user.drawn_on(project.plants[0])
    document.apply("Add a sensor", document.project.with_events([Event("u")]))
    assert card.banner.isVisible() and not card.body.isEnabled()
    assert user.drawn_on(project.plants[0]) is None
    document.undo_stack.undo()
    assert card.body.isEnabled() and not card.banner.isVisible()
    document.undo_stack.redo()
    assert user.answer(card.banner.buttons["Run again"], card).diagnosable
    user.open(example("paper"))
    assert not card.isVisible()


def test_an_answer_that_arrives_after_an_edit_is_not_drawn(user):
    project = hidden_for_ever()
    user.open(project)
    card = user.checking.verdict
    user.click(user.checking.check_button)
    user.workspace.document.apply("Add a sensor", project.with_events([Event("u")]))
    user.wait(lambda: card.result)
    assert card.banner.isVisible() and not user.workspace.has_overlays


def test_editing_the_observer_outdates_its_answers_and_diagrams(user):
    project = example("paper")
    user.open(project)
    user.pick(user.checking.chooser.kind, "Obs")
    user.check()
    tab = user.show("A ⊗ Obs")
    user.workspace.document.apply_automaton("Add", add_transitions(project.observers[0], [Transition("2", "a", "0")]))
    assert user.checking.verdict.banner.isVisible() and tab.banner.isVisible()


def test_deadlocks_and_invalid_models_are_named(user):
    project = system(plant("P", "0 f stuck", "0 a 0"))
    user.open(project)
    user.check()
    assert "stuck" in user.checking.verdict.details.text() and "ε" in user.checking.verdict.details.text()
    states = tuple(replace(state, initial=False) for state in project.plants[0].states)
    user.workspace.document.apply_automaton("Edit", replace(project.plants[0], states=states))
    assert user.check() is None
    assert "initial state" in user.checking.verdict.status.message.text()


def test_cost_and_sensor_sets_light_up_the_plant(user):
    project = example("paper")
    user.open(project)
    user.pick(user.checking.chooser.kind, "Obs")
    user.answer(user.checking.cost_button, user.checking.cost)
    assert edge_badges(user.drawn_on(project.plants[0]), Tone.COST)["5", "5"] == "+1"
    assert node_badges(user.drawn_on(project.observers[0]), Tone.COST)["1"] == "+1"
    user.show("Sensors on the Plant")
    assert node_badges(user.drawn_on(project.plants[0]), Tone.SENSORS)["2"] == "b"


@pytest.mark.parametrize("title", ["A ⊗ Obs", "Twin Plant", "Diagnoser"])
def test_the_automata_behind_an_answer_open_as_pictures(user, title):
    user.open(example("paper"))
    diagram = user.show(title).picture().diagram
    assert diagram.title.lower().startswith(title.lower())
    assert len(diagram.nodes) > 3


def test_a_diagram_too_large_to_draw_says_so(user):
    large = ring(MOST_NODES + 5)
    user.open(replace(large, plants=(plant("Small", "0 a 0", "0 b 0"), *large.plants)))
    user.show("Diagnoser")
    status = user.checking.drawing.status
    assert status.isVisible() and "The diagnoser is too large to draw" in status.message.text()


def test_replay_hands_the_runs_to_the_simulator(user, monkeypatch):
    replayed = []
    for module in (check_card, cost_card):
        monkeypatch.setattr(module, "open_simulator", lambda _, **keywords: replayed.append(keywords["replay"]))
    user.open(hidden_for_ever())
    witness = user.check().fault_types["f"].witness
    user.click(user.checking.verdict.runs.replay_button)
    cost = user.answer(user.checking.cost_button, user.checking.cost)
    user.click(user.checking.cost.replay_button)
    assert replayed == [witness, cost]


def test_check_takes_the_observer_that_the_user_has_turned_to(user):
    project = example("paper")
    user.open(project)
    user.workspace.open_automaton(project.observers[0].key)
    assert user.check().min_delay == 2
    user.pick(user.checking.chooser.kind, "Every sensor")
    assert user.check().min_delay == 1


def test_names_in_the_panel_are_typeset_unless_the_project_says_not(user):
    user.open(valve())
    user.check()
    sentence = user.checking.verdict.sentence
    assert "<sub" in QLabel.text(sentence)
    user.workspace.document.apply("Plain names", replace(user.workspace.project, typeset=False))
    assert "σ_f" in QLabel.text(sentence)
