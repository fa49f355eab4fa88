from desgui.explain.overlays.sensor_sets import sensor_overlays
from desgui.model import Observer, State, Transition
from desgui.model.overlay import Tone
from tests.explain.samples import example, many_switches, node_badges, plant, system


def test_figure_1_under_figure_2():
    project = example("paper")
    (overlay,) = sensor_overlays(project, observer=project.observers[0]).values()
    assert node_badges(overlay, Tone.SENSORS) == {"0": "a", "1": "a", "2": "b", "3": "∅", "4": "a", "5": "b"}
    assert [mark.node for mark in overlay.nodes if not mark.shaded] == ["3"]
    assert overlay.legend


def test_a_component_has_sensors_that_are_only_sometimes_on():
    left, right = plant("L", "0 a 1", "1 b 0", "lost a 0"), plant("R", "x c x")
    states = State("p", initial=True, watch=frozenset("ac")), State("q", watch=frozenset("bc"))
    observer = Observer("O", states, (Transition("p", "a", "q"), Transition("q", "b", "p")))
    overlays = sensor_overlays(system(left, right), observer=observer)
    assert node_badges(overlays[left.key], Tone.SENSORS) == {"0": "a, c", "1": "b, c"}
    assert node_badges(overlays[right.key], Tone.SENSORS) == {"x": "c (a, b)"}


def test_it_needs_no_product():
    project = many_switches(30)
    overlays = sensor_overlays(project, sensors=["b"])
    assert node_badges(overlays[project.plants[-1].key], Tone.SENSORS) == {"off": "b", "on": "b"}
