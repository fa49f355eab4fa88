from dataclasses import replace

from desgui.analysis.diagnosis.alarms import check_alarms
from desgui.explain.diagrams.diagnoser import draw_diagnoser, draw_estimator
from desgui.explain.diagrams.labels import Possible, estimate_label, wrapped_set
from desgui.model import Clock, Event
from desgui.model.overlay import Tone
from tests.explain.samples import example, node_badges, plant, repeating, system


def test_states_have_the_textbook_labels_and_three_shades():
    project = example("paper")
    diagram, overlay, diagnoser = draw_diagnoser(project, observer=project.observers[0])
    assert [(node.label, node.watch) for node in diagram.nodes] == [
        ("{0N, 4N, 1F}", ("a",)),
        ("{5N, 2F}", ("b",)),
        ("{3F}", ()),
    ]
    assert check_alarms(project, diagnoser).right
    overlay = draw_diagnoser(project).overlay
    assert {mark.tone for mark in overlay.nodes} == {Tone.NORMAL, Tone.UNCERTAIN, Tone.FAULTY}
    assert [entry.text for entry in overlay.legend] == ["normal", "uncertain", "certain"]


def test_labels_keep_names_apart_and_count_what_does_not_fit():
    assert estimate_label([Possible({("empty, capped",)}, {("q_2",)})]) == "{“empty, capped” N,\nq_2F}"
    assert estimate_label([Possible({(str(n),) for n in range(40)}, {("x",)})]) == "41 states"
    assert wrapped_set("{capped now, “empty, capped”} 2") == "{capped now,\n“empty, capped”} 2"


def test_several_fault_types_are_numbered():
    project = system(plant("P", "0 f 1", "0 g 2", "0 u 2", "1 a 1", "2 b 2")).with_events([Event("g", "fault")])
    diagram, overlay, _ = draw_diagnoser(project)
    assert (diagram.nodes[0].label, overlay.title) == ("{0N, 1F1, 2F2?}", "F1 = f, F2 = g")
    assert draw_diagnoser(project, "g").diagram.nodes[0].label == "{0N, 1N, 2N, 2F}"


def test_an_uncertain_cycle_is_marked_only_if_a_faulty_run_can_stay_on_it():
    leaves = ["0 a 0", "0 f 1", "1 a 2", "2 b 2"]
    diagram, overlay, _ = draw_diagnoser(system(plant("P", *leaves)))
    uncertain = node_badges(overlay, Tone.UNCERTAIN)
    assert any(edge.source == edge.target and edge.source in uncertain for edge in diagram.edges)
    assert not overlay.edges

    overlay = draw_diagnoser(system(plant("P", *leaves, "0 c 3", "1 c 4", "3 d 3", "4 d 4"))).overlay
    assert repeating(overlay, Tone.LOSING) == {("{3N, 4F}", "{3N, 4F}")}


def test_a_cycle_that_is_never_seen_is_noted_on_its_state():
    overlay = draw_diagnoser(system(plant("P", "0 a 0", "0 f 1", "1 u 1"))).overlay
    assert node_badges(overlay, Tone.UNCERTAIN) == {"{0N, 1F}": "↻ unseen"}


def test_a_cycle_of_steps_that_do_not_count_is_not_indeterminate():
    project = system(plant("P", "0 t 0", "0 f 1", "1 t 1", "1 b 1"))
    assert draw_diagnoser(project).overlay.edges
    assert not draw_diagnoser(replace(project, clocks=(Clock("f", ignore={"t"}),))).overlay.edges


def test_the_state_estimator_needs_no_fault():
    estimator = draw_estimator(system(plant("P", "0 u 1", "0 a 2", "1 a 3", "3 b 3", "2 c 2"))).automaton
    assert set(estimator.transitions) == {
        ("{0, 1}", "a", "{2, 3}"),
        ("{2, 3}", "b", "{3}"),
        ("{2, 3}", "c", "{2}"),
        ("{3}", "b", "{3}"),
        ("{2}", "c", "{2}"),
    }


def test_a_state_of_many_components_is_counted_where_it_would_stretch_a_node():
    assert estimate_label([Possible({("idle",) * 3}, set())], most_lines=1) == "{idle|idle|idle N}"
    assert estimate_label([Possible({("idle",) * 17}, set())], most_lines=1) == "1 state"
