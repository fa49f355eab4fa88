from dataclasses import replace

import psutil
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desgui import check
from desgui.gui.analysis import showing
from desgui.gui.analysis.limits import chosen_limits
from desgui.gui.analysis.synthesis import synthesis_page
from desgui.model import Event, EventKind, Limits
from desgui.model.edits import update_states
from desgui.model.overlay import Tone
from tests.explain.samples import edge_badges, example, valve
from tests.gui.analysis.slow_jobs import offer_a_smaller_one, run_out_of_memory, search_for_ever
from tests.gui.shell_helpers import answering, press


@pytest.fixture
def searching(user, monkeypatch):
    """The card of a search that has an observer and goes on."""
    monkeypatch.setattr(synthesis_page, "synthesize", search_for_ever)
    user.open(example("hidden-branch"))
    user.enter(user.synthesis.delay, 2)
    user.click(user.synthesis.synthesize_button)
    user.wait(lambda: user.synthesis.outcome.result)
    return user.synthesis.outcome


def test_the_observer_opens_beside_the_plant_as_one_undo_step(user):
    project = example("paper")
    user.open(project)
    user.pick(user.synthesis.objective, "peak")
    assert user.synthesize(2).peak_cost == 1
    nodes = user.workspace.tabs.current().picture().diagram.nodes
    assert [(node.watch, node.alarm) for node in nodes] == [(("a",), ()), (("b",), ()), ((), ("F",))]
    assert user.workspace.tabs.is_split
    assert user.synthesis.outcome.body.isEnabled()
    user.synthesize(2)
    assert user.workspace.document.undo_stack.count() == 1


def test_undo_removes_the_observer_and_open_brings_it_back(user):
    project = example("paper")
    user.open(project)
    user.synthesize(2)
    with_observer = user.workspace.project
    assert len(with_observer.observers) == 2
    press("Ctrl+Z")
    assert user.workspace.project == project
    user.click(user.synthesis.outcome.open_button)
    assert user.workspace.project == with_observer


def test_the_figures_do_not_pass_for_those_of_an_edited_observer(user):
    user.open(example("paper"))
    user.synthesize(2)
    observer = user.workspace.project.observers[-1]
    edited = update_states(observer, [replace(observer.states[-1], watch=frozenset("ab"))])
    user.workspace.document.apply_automaton("Edit", edited)
    assert user.synthesis.outcome.edited.isVisible()
    assert user.answer(user.synthesis.outcome.cycle_button, user.synthesis.cost).mean_cost == 0
    assert user.workspace.project.with_key(observer.key) == edited


def test_the_delay_starts_at_the_least_one_and_no_observer_has_a_reason(user):
    project = example("paper")
    user.open(project)
    user.wait(lambda: user.window.verdict_bar.sensors_check.answer.diagnosis)
    assert user.synthesis.delay.value() == 1
    assert not user.synthesize(0).exists
    user.answer(user.synthesis.outcome.why_button, user.checking.verdict)
    assert edge_badges(user.drawn_on(project.plants[0]), Tone.FAULTY) == {("0", "1"): "1"}


@pytest.mark.parametrize(("budget", "within"), [("3/2", False), ("2", True)])
def test_a_budget_is_answered(user, budget, within):
    user.open(example("hidden-branch"))
    user.enter(user.synthesis.budget, budget)
    assert user.synthesize(2).within_budget is within
    card = user.synthesis.outcome
    assert "budget" in card.headline.text() + card.facts.text()


def test_a_budget_that_is_no_number_is_refused(user):
    user.open(example("paper"))
    user.enter(user.synthesis.budget, "lots")
    assert user.synthesize(2) is None
    assert "“lots” is not a cost" in user.synthesis.outcome.status.message.text()


def test_stop_keeps_the_best_and_does_not_call_it_optimal(user, searching):
    observers = user.workspace.project.observers
    assert searching.gauge.isVisible()
    assert user.answer(searching.status.keep_button, searching).mean_cost == 2
    assert len(user.workspace.project.observers) == len(observers) + 1
    assert "stopped" in searching.facts.text()
    assert "optimal" not in searching.headline.text()


def test_cancel_ends_the_process_and_keeps_nothing(user, searching):
    project = user.workspace.project
    user.wait(lambda: searching.status.strip.label.text()[0].isdecimal())
    process = int(searching.status.strip.label.text().split("…")[0])
    assert user.answer(searching.status.strip.cancel_button, searching) is None
    user.wait(lambda: not psutil.pid_exists(process))
    assert user.workspace.project is project


def test_an_observer_for_an_earlier_model_is_not_added(user, searching):
    user.workspace.document.apply("Price", user.workspace.project.with_events([Event("a", cost=7)]))
    project = user.workspace.project
    user.answer(searching.status.keep_button, searching)
    assert searching.banner.isVisible() and not searching.body.isEnabled()
    assert user.workspace.project is project


def test_a_limit_is_remembered_and_never_passes_for_a_no(user):
    user.open(example("paper"))

    def set_limits(dialog):
        for box, typed in ((dialog.states, "3"), (dialog.memory, "900")):
            QTest.keyClick(box, Qt.Key.Key_End)
            QTest.keyClicks(box, typed)
        dialog.accept()

    with answering(set_limits):
        user.click(user.panel.limits_button)
    assert chosen_limits() == Limits(memory_mb=900, states=3)
    assert user.synthesize(2) is None
    status = user.synthesis.outcome.status
    assert status.headline.text() == "Limit reached"
    assert "3 states" in status.message.text() and status.limits_button.isVisible()

    def lift_limit(dialog):
        dialog.states.setValue(0)
        dialog.accept()

    with answering(lift_limit):
        assert user.answer(status.limits_button, user.synthesis.outcome).mean_cost == 0


def test_a_preview_from_the_chart_leaves_a_search_running(user, searching):
    user.synthesis.preview(replace(searching.result, k=5), user.workspace.project)
    assert user.workspace.tabs.current().windowTitle() == "Observer k=5 (preview)"
    assert searching.running and searching.result.k == 2


def test_a_limit_during_the_search_keeps_the_best(user, monkeypatch):
    monkeypatch.setattr(synthesis_page, "synthesize", run_out_of_memory)
    user.open(example("hidden-branch"))
    assert user.synthesize(2).mean_cost == 2
    assert "memory limit" in user.synthesis.outcome.facts.text()
    assert user.workspace.current_automaton().name == "Observer k=2"


def test_a_delay_that_cannot_be_met_is_pointed_out_beforehand(user):
    warning = user.synthesis.least_delay
    user.open(example("not-diagnosable"))
    user.wait(lambda: warning.text().startswith("No delay will do"))
    user.open(example("pump-valve"))
    user.wait(lambda: user.synthesis.delay.value() == 5)
    assert not warning.text() and user.checking.delay.steps.value() == user.comparing.delay.steps.value() == 5
    user.enter(user.synthesis.delay, 4)
    assert warning.text().endswith("the least possible delay is 5 steps.")


def test_a_large_observer_gets_all_the_room(user, monkeypatch):
    monkeypatch.setattr(showing, "_TOO_MANY_FOR_HALF_A_PANE", 5)
    user.open(example("pump-valve"))
    user.workspace.toggle_side_by_side()
    assert len(user.synthesize(6).observer.states) >= 5
    assert not user.workspace.tabs.is_split
    assert user.workspace.current_automaton() == user.workspace.project.observers[0]


def test_the_budget_is_said_of_the_cost_that_was_minimised(user):
    user.open(example("paper"))
    user.enter(user.synthesis.budget, 1)
    user.synthesize(2)
    assert user.synthesis.outcome.facts.text().startswith("That is within the budget of 1. Peak cost 2.")


def test_a_typed_delay_stays_even_if_it_was_the_suggested_one(user):
    user.open(example("paper"))
    user.wait(lambda: user.synthesis.delay.value() == 1)
    user.enter(user.synthesis.delay, 1)
    slower = example("pump-valve")
    user.workspace.document.apply("Replace", slower)
    user.wait(lambda: user.comparing.delay.steps.value() == check(slower).min_delay > 1)
    assert user.synthesis.delay.value() == 1


def test_observers_for_one_delay_get_names_that_tell_them_apart(user):
    project = example("paper")
    user.open(replace(project, observers=(replace(project.observers[0], name="Observer k=2"),)))
    user.synthesize(2)
    user.pick(user.synthesis.objective, "peak")
    user.synthesize(2)
    names = [observer.name for observer in user.workspace.project.observers]
    assert names == ["Observer k=2", "Observer k=2 (2)", "Observer k=2, peak"]


def test_the_size_is_asked_for_and_a_smaller_observer_is_offered_beside_the_best(user, monkeypatch):
    monkeypatch.setattr(synthesis_page, "synthesize", offer_a_smaller_one)
    user.open(example("paper"))
    user.enter(user.synthesis.max_size, 7)
    best, card = user.synthesize(2), user.synthesis.outcome
    assert best.max_size == 7 and "only 3 states" in card.smaller.text()
    user.click(card.smaller_button)
    added = user.workspace.project.observers[1:]
    assert [each.states for each in added] == [best.observer.states, best.smaller.observer.states]
    assert card.result == best.smaller and added[1].name == "Observer k=2, peak, small"
    assert card.smaller.text().startswith("The best one") and card.current_result().observer == added[0]
    user.click(card.smaller_button)
    assert card.result == best and user.workspace.current_automaton() == added[0]


def test_too_small_a_size_is_a_limit_that_points_to_its_field(user):
    user.open(example("paper"))
    user.enter(user.synthesis.max_size, 1)
    status = user.synthesis.outcome.status
    assert user.synthesize(2) is None
    assert "not a “no”. Allow more states" in status.message.text() and not status.limits_button.isVisible()


def test_beside_a_tall_plant_the_observer_is_laid_out_to_fit(user):
    project = valve()
    project = project.with_events([replace(project.event_named["flow"], kind=EventKind.OBSERVABLE)])
    user.window.resize(1366, 740)
    user.open(project)
    user.synthesize(3)
    views = [tab.view for tab in user.workspace.tabs.on_view()]
    assert len(views) == 2
    user.wait(lambda: all(view.shows_every_state() and view.zoom >= view.readable_zoom for view in views))
