from desgui.analysis.diagnosis.cost import observer_cost
from desgui.explain import wording
from desgui.explain.overlays.cycle import cycle_overlays
from desgui.model import Observer, State, Transition
from desgui.model.overlay import Tone
from tests.explain.samples import edge_badges, node_badges, plant, repeating, system


def test_the_cycle_carries_what_each_step_pays_on_plant_and_observer():
    loop = plant("P", "s u 0", "0 a 1", "1 u 2", "2 b 0")
    states = State("both", initial=True, watch=frozenset("ab")), State("one", watch=frozenset("b"))
    observer = Observer("O", states, (Transition("both", "a", "one"), Transition("one", "b", "both")))
    project = system(loop)
    cost = observer_cost(project, observer=observer)
    overlays = cycle_overlays(project, cost, observer)
    on_plant, on_observer = overlays[loop.key], overlays[observer.key]
    assert edge_badges(on_plant, Tone.COST) == {("s", "0"): "", ("0", "1"): "+2", ("1", "2"): "+1", ("2", "0"): "+1"}
    assert repeating(on_plant, Tone.COST) == {("0", "1"), ("1", "2"), ("2", "0")}
    assert edge_badges(on_observer, Tone.COST) == {("both", "one"): "+2", ("one", "both"): "+1"}
    assert node_badges(on_observer, Tone.COST)["one"] == "+1"
    assert "4/3" in wording.cycle_sum(cost)
    assert wording.cycle_sum(cost) in on_plant.legend[-1].text
