from dataclasses import replace

import pytest

from desgui.analysis.games.permissive import Decision
from desgui.analysis.synthesis import synthesize
from desgui.explain.diagrams.game_scene import GameRequest, game_scene
from desgui.model.overlay import Tone
from tests.explain.samples import case, edge_badges, example, node_badges, onwards, ring, walk


def select(project, scene, key, *, unfold=False):
    node, request = scene.nodes[key], scene.request
    return game_scene(project, replace(request, selected=node, unfolded=request.unfolded + (node,) * unfold))


def test_it_starts_with_the_minimal_choices_and_unfolds_without_renumbering():
    project = example("paper")
    first = game_scene(project, GameRequest(k=2))
    assert onwards(first.diagram, "0").keys() == {"{a}"}
    assert [node.square for node in first.diagram.nodes] == [True, False, True]
    folded = walk(first, "{a}", "a")
    assert [node.key for node in first.diagram.nodes if node.label.endswith("[+]")] == [folded]
    second = select(project, first, folded, unfold=True)
    assert [node.label for node in second.diagram.nodes[:3]] == ["{0N}", "{a}", "{5N, 2F}\n1 step left"]
    assert onwards(second.diagram, folded).keys() == {"{b}"}
    assert node_badges(second.overlay, Tone.WINNING)[folded] == ""
    assert second.diagram.nodes[int(walk(second, "{a}", "a", "{b}", "b"))].alarm == ("F",)


def test_the_selected_node_shades_what_is_known_on_the_plant():
    project = example("paper")
    scene = game_scene(project, GameRequest(k=2))
    scene = select(project, scene, walk(scene, "{a}", "a"))
    (known,) = scene.plant_overlays.values()
    assert node_badges(known, Tone.NORMAL) == {"5": ""}
    assert node_badges(known, Tone.FAULTY) == {"2": "1 ago"}
    assert node_badges(scene.overlay, Tone.CURRENT).keys() == {walk(scene, "{a}", "a")}


def test_a_losing_choice_shows_the_runs_that_defeat_it():
    project = example("paper")
    scene = game_scene(project, GameRequest(k=2, all_choices=True))
    choices = onwards(scene.diagram, "0")
    losing = node_badges(scene.overlay, Tone.LOSING)
    assert {text for text, key in choices.items() if key in losing} == {"∅", "{b}"}
    assert {text for text, key in choices.items() if key not in losing} == {"{a}", "{a, b}"}
    scene = select(project, scene, choices["{b}"])
    (runs,) = scene.plant_overlays.values()
    assert {("0", "1"), ("1", "2"), ("2", "3")} <= edge_badges(runs, Tone.FAULTY).keys()
    assert ("0", "4") in edge_badges(runs, Tone.NORMAL)
    assert "Watching {b} here is losing" in scene.explanation


def test_a_strategy_is_highlighted_even_where_its_choice_is_not_minimal():
    project = example("paper")
    scene = game_scene(project, GameRequest(k=2, strategy=synthesize(project, 2).observer))
    played = edge_badges(scene.overlay, Tone.STRATEGY)
    assert ("0", walk(scene, "{a, b}")) in played
    assert ("0", walk(scene, "{a}")) not in played
    assert (walk(scene, "{a, b}", "a"), walk(scene, "{a, b}", "a", "∅")) in played
    assert select(project, scene, "0").diagram == scene.diagram


def test_a_losing_start_is_explained():
    scene = game_scene(example("paper"), GameRequest(k=0))
    assert node_badges(scene.overlay, Tone.LOSING).keys() == {"0"}
    assert scene.defeat is not None
    assert "no observer exists" in scene.explanation


def test_a_large_game_costs_only_what_is_shown():
    assert len(game_scene(ring(700), GameRequest(k=1)).nodes) < 10


@pytest.mark.parametrize(("name", "k"), [("composed", 9), ("two-fault-types", 3), ("hidden-branch", 2)])
def test_every_losing_node_has_its_two_runs_and_every_component_its_overlay(name, k):
    project = case(name)
    scene = game_scene(project, GameRequest(k=k, all_choices=True))
    unfolded = [node for node in scene.nodes.values() if isinstance(node, Decision) and node.winning]
    scene = game_scene(project, replace(scene.request, unfolded=(*scene.request.unfolded, *unfolded)))
    assert not all(node.winning for node in scene.nodes.values())
    for key, node in scene.nodes.items():
        selected = select(project, scene, key)
        assert (selected.defeat is None) == node.winning
        assert selected.plant_overlays.keys() == {plant.key for plant in project.plants}


def test_any_delay_marks_the_nodes_that_make_progress():
    project = example("paper")
    scene = game_scene(project, GameRequest(k=None))
    assert scene.diagram.title == "Winning region, any delay"
    assert node_badges(scene.overlay, Tone.PROGRESS).keys() == {"0"}
    assert walk(scene, "{a}", "a") in node_badges(scene.overlay, Tone.WINNING)
    assert "put off for ever" in scene.explanation
