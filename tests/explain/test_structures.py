from functools import partial

import pytest

from desgui.analysis.diagnosis.diagnosability import check
from desgui.explain.diagrams.diagnoser import draw_diagnoser, draw_estimator
from desgui.explain.diagrams.permissive import draw_permissive
from desgui.explain.diagrams.products import draw_observed, draw_product
from desgui.explain.diagrams.twin import draw_twin
from desgui.explain.drawable import MOST_NODES, TooLargeToDraw
from desgui.model import LimitReached
from tests.explain.samples import CASES, case, example, many_switches, ring
from tests.random_plants import workshop


def test_the_product_turns_missed_events_into_silent_moves():
    project = example("paper")
    diagram = draw_observed(project, observer=project.observers[0]).diagram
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


def test_twin_plant_and_diagnoser_agree_with_the_check_under_clocks_and_shared_sensors():
    verdicts = set()
    for project in map(workshop, range(80)):
        for fault_type, found in check(project).fault_types.items():
            hidden = found.min_delay is None
            assert bool(draw_twin(project, fault_type).overlay.edges) == hidden
            assert any(entry.repeating for entry in draw_diagnoser(project, fault_type).overlay.legend) == hidden
            verdicts.add(hidden)
    assert verdicts == {True, False}


DRAWERS = [draw_product, draw_observed, draw_twin, draw_diagnoser, draw_estimator, partial(draw_permissive, k=1)]


@pytest.mark.parametrize("draw", DRAWERS[:-1])
def test_a_diagram_too_large_to_draw_is_refused_by_name(draw):
    with pytest.raises(TooLargeToDraw, match=f"too large to draw: .* {MOST_NODES}"):
        draw(ring(MOST_NODES + 5))


@pytest.mark.parametrize("draw", DRAWERS)
def test_a_huge_system_is_refused_with_its_size(draw):
    with pytest.raises(LimitReached, match=f"system has {2**31:,} states"):
        draw(many_switches(30))
