from functools import partial

import pytest

from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.games.permissive import PermissiveObserver
from desgui.explain.diagrams.game import permissive_diagram
from desgui.explain.diagrams.structures import draw_diagnoser, draw_permissive, draw_product, draw_twin
from desgui.explain.drawable import MOST_NODES, TooLargeToDraw
from tests.explain.samples import CASES, case, example, ring


def test_the_product_turns_missed_events_into_silent_moves():
    project = example("paper")
    diagram = draw_product(project, observer=project.observers[0]).diagram
    labels = {(edge.source, edge.target): edge.labels[0].text for edge in diagram.edges}
    assert labels["0, 0", "4, 0"] == "ε"
    assert labels["2, 1", "3, 2"] == "b"


def test_the_twin_plant_shades_the_pairs_after_the_fault():
    diagram, overlay, _ = draw_twin(example("paper"))
    assert [node.label for node in diagram.nodes if node.key in {mark.node for mark in overlay.nodes}] == ["1\n0′"]
    assert not overlay.edges


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.desgui")))
def test_the_twin_plant_has_a_hiding_cycle_exactly_if_the_type_is_not_diagnosable(name):
    project = case(name)
    for sensors in (None, project.sensors[:1]):
        for fault_type, found in check(project, sensors=sensors).fault_types.items():
            assert bool(draw_twin(project, fault_type, sensors=sensors).overlay.edges) == (found.min_delay is None)


def test_the_diagnoser_shows_its_alarms():
    project = example("paper")
    drawing = draw_diagnoser(project, observer=project.observers[0])
    assert [(node.watch, node.alarm) for node in drawing.diagram.nodes] == [(("a",), ()), (("b",), ()), ((), ("F",))]
    assert drawing.diagram.nodes[1].label == "1\nwithout F: 5\nwith F: 2"


def test_the_most_permissive_observer_is_the_one_that_the_command_line_writes():
    project = example("paper")
    game = PermissiveObserver(project, 2)
    assert draw_permissive(project, 2)[:2] == permissive_diagram(game, game.unfold())


@pytest.mark.parametrize("draw", [draw_product, draw_twin, draw_diagnoser, partial(draw_permissive, k=1)])
def test_a_diagram_too_large_to_draw_is_refused_by_name(draw):
    with pytest.raises(TooLargeToDraw, match=f"too large to draw: it has more than {MOST_NODES} states"):
        draw(ring(MOST_NODES + 5))
