from itertools import chain, combinations

import pytest

from desgui.analysis.games.permissive import PermissiveObserver
from desgui.explain.diagrams.permissive import draw_permissive
from desgui.model import Event
from desgui.model.names import set_text
from desgui.model.overlay import Tone
from tests.explain.samples import example, node_badges, onwards, plant, system, valve
from tests.random_plants import diagnosable_plants, workshop


def test_the_valve_is_small_enough_to_read():
    diagram, overlay, _ = draw_permissive(valve().with_events([Event("flow", cost=5)]), 3)
    assert len(diagram.nodes) <= 20
    assert not node_badges(overlay, Tone.LOSING)


@pytest.mark.parametrize("any_delay", [False, True])
def test_the_merged_picture_allows_what_the_game_allows(any_delay):
    for _, project, delay in diagnosable_plants(15, make=workshop):
        k = None if any_delay else delay
        game = PermissiveObserver(project, k)
        diagram, overlay, _ = draw_permissive(project, k, losing=True)
        progress = node_badges(overlay, Tone.PROGRESS)
        labels = {node.key: node.label for node in diagram.nodes}
        pairs = [(game.start, "0")]
        for node, key in pairs:
            choices = {labels[edge.target]: edge.target for edge in diagram.edges if edge.source == key}
            drawn = {text.replace("\n", " "): target for text, target in choices.items() if text.startswith("{")}
            lost = [line for text in choices if text.startswith("no ") for line in text.split("\n")]
            lacking = [line.removeprefix("no ").split(" or ") for line in lost]
            minimal = [wait for wait in game.minimal_choices(node) if wait.watch]
            assert len(drawn) == len(minimal)
            assert (key in progress) == bool(node.makes_progress)
            sensors = project.sensors
            for watch in chain.from_iterable(combinations(sensors, n) for n in range(len(sensors) + 1)):
                assert game.choose(node, watch).winning == all(set(watch) & set(needed) for needed in lacking)
            for wait in minimal:
                after = onwards(diagram, drawn[set_text(wait.watch)])
                assert after.keys() == wait.outcomes.keys()
                pairs += {(wait.outcomes[event], after[event]) for event in after} - set(pairs)


def test_nodes_with_the_same_future_are_merged():
    project = system(plant("P", *(f"{n} a {(n + 1) % 50}" for n in range(50)), "0 f x", "x b x"))
    assert len(draw_permissive(project, 1).diagram.nodes) == 3


def test_any_delay_marks_progress_and_a_lost_game_is_one_square():
    assert node_badges(draw_permissive(example("paper")).overlay, Tone.PROGRESS)
    diagram, overlay, _ = draw_permissive(example("paper"), 0, losing=True)
    assert [node.key for node in diagram.nodes] == list(node_badges(overlay, Tone.LOSING))
