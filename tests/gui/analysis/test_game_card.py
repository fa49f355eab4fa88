from PySide6.QtWidgets import QCheckBox

from desgui.gui.analysis.synthesis import game_card
from desgui.model import Event
from desgui.model.overlay import Tone
from tests.explain.samples import case, edge_badges, example, node_badges, onwards, walk
from tests.gui.canvas import gestures


def settle(user):
    card = user.synthesis.game
    user.wait(lambda: not card.running and not card.tab.view.laying_out)
    return card


def open_game(user, k):
    user.enter(user.synthesis.delay, k)
    user.click(user.synthesis.game_button)
    return settle(user)


def click_node(user, *labels):
    card = user.synthesis.game
    gestures.click(card.tab.view, gestures.state_spot(card.tab.view, walk(card.result, *labels)))
    settle(user)


def test_clicks_unfold_the_game_and_explain_it_on_the_plant(user):
    project = example("paper")
    user.open(project)
    card = open_game(user, 2)
    assert len(card.tab.picture().diagram.nodes) == 3
    click_node(user, "{a}", "a")
    assert len(card.tab.picture().diagram.nodes) == 5
    assert node_badges(user.drawn_on(project.plants[0]), Tone.FAULTY) == {"2": "1 ago"}

    user.click(card.all_choices)
    settle(user)
    click_node(user, "{b}")
    assert walk(card.result, "{b}") in node_badges(card.tab.picture().overlay, Tone.LOSING)
    assert ("0", "4") in edge_badges(user.drawn_on(project.plants[0]), Tone.NORMAL)
    assert card.runs.isVisible()
    user.workspace.tabs.close_tab(card.tab)
    assert user.drawn_on(project.plants[0]) is None
    assert not card.isVisible()


def test_the_strategy_is_highlighted_until_the_model_changes(user):
    user.open(example("paper"))
    user.synthesize(2)
    card = open_game(user, 2)
    assert ("0", walk(card.result, "{a, b}")) in edge_badges(card.tab.picture().overlay, Tone.STRATEGY)
    user.workspace.document.apply("Price", user.workspace.project.with_events([Event("a", cost=3)]))
    click_node(user, "{a}")
    assert card.tab.banner.isVisible() and not user.workspace.has_overlays
    user.click(card.banner.buttons["Run again"])
    assert not edge_badges(settle(user).tab.picture().overlay, Tone.STRATEGY)


def test_each_fault_type_can_be_shaded(user):
    project = case("two-fault-types")
    user.open(project)
    card = open_game(user, 9)
    user.pick(card.fault_type, f"about {project.fault_types[1]}")
    settle(user)
    assert user.drawn_on(project.plants[0]).legend[0].text == f"possible without {project.fault_types[1]}"


def test_a_picture_that_grows_too_large_folds_its_other_branches(user, monkeypatch):
    user.open(example("paper"))
    user.synthesize(2)
    card = open_game(user, 2)
    monkeypatch.setattr(game_card, "is_drawable", lambda _: False)
    click_node(user, "{a}", "a")
    scene = card.result
    assert scene.request.unfolded == (scene.nodes["0"], scene.nodes[walk(scene, "{a}", "a")])


def test_the_whole_game_opens_as_a_picture(user):
    user.open(example("paper"))
    user.answer(open_game(user, 2).whole_button, user.synthesis.drawing)
    diagram, overlay = user.workspace.tabs.current().picture()
    assert diagram.title == "Most permissive observer, k = 2"
    assert not node_badges(overlay, Tone.LOSING)
    user.answer(user.workspace.tabs.current().findChild(QCheckBox), user.synthesis.drawing)
    assert node_badges(user.workspace.tabs.current().picture().overlay, Tone.LOSING)


def test_any_delay_marks_progress_in_the_region_and_in_the_whole_game(user):
    user.open(example("paper"))
    card = open_game(user, 0)
    user.click(card.any_delay)
    assert settle(user).tab.windowTitle() == "Winning region, any delay"
    assert node_badges(card.tab.picture().overlay, Tone.PROGRESS)
    user.answer(card.whole_button, user.synthesis.drawing)
    diagram, overlay = user.workspace.tabs.current().picture()
    assert diagram.title.endswith("any delay") and node_badges(overlay, Tone.PROGRESS)


def test_the_runs_that_defeat_a_choice_replay_under_that_choice(user):
    user.open(example("paper"))
    card = open_game(user, 2)
    assert not card.runs.isVisible()
    user.click(card.all_choices)
    settle(user)
    click_node(user, "{b}")
    user.click(card.runs.replay_button)
    session = user.workspace.tabs.current().session
    user.wait(lambda: session.recording)
    assert session.recording.twin and not session.recording.problem and session.k == 2
    assert session.recording.frames[0].watch == {"b"}
    assert session.recording.frames[-1].since_fault("F") >= 2 and not session.recording.frames[-1].is_certain("F")


def test_a_square_that_unfolds_stays_readable_and_in_view_with_what_follows_it(user):
    user.open(example("pump-valve"))
    card, path = open_game(user, 5), []
    for sensor in ("open_valve", "start_pump"):
        path += [f"{{{sensor}}}", sensor]
        click_node(user, *path)
        view, key = card.tab.view, walk(card.result, *path)
        shown = {name for name, body in view.scene.sheet.bodies.items() if view.visible_box().holds(body.box.centre)}
        assert view.zoom > 0.5 and key in shown and shown & set(onwards(card.result.diagram, key).values())


def test_a_lost_game_offers_the_way_out(user):
    user.open(example("paper"))
    card = open_game(user, 0)
    user.wait(lambda: card.advice.apply_buttons and not card.advice.status.job.running)
    user.click(card.advice.apply_buttons[0])
    assert settle(user).result.request.k == 1 and not card.advice.isVisible()
