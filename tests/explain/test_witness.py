from dataclasses import replace

import pytest

from desgui.analysis.diagnosis.diagnosability import check
from desgui.explain import wording
from desgui.explain.overlays.witness import aligned, witness_overlays
from desgui.explain.runs_table import runs_table
from desgui.model import Clock, Event
from desgui.model.overlay import Tone
from tests.explain.samples import (
    CASES,
    case,
    edge_badges,
    example,
    hidden_for_ever,
    node_badges,
    plant,
    repeating,
    system,
    valve,
)


def witness_of(project, **question):
    ((name, found),) = check(project, **question).fault_types.items()
    return name, found.witness


def test_both_runs_are_numbered_and_their_cycles_marked():
    project = hidden_for_ever()
    (overlay,) = witness_overlays(project, *witness_of(project)).values()
    faulty, normal = edge_badges(overlay, Tone.FAULTY), edge_badges(overlay, Tone.NORMAL)
    assert faulty.keys() == {("0", "1"), ("1", "2"), ("2", "2")}
    assert (faulty["0", "1"], faulty["1", "2"]) == ("1", "2")
    assert (normal["0", "3"], normal["3", "4"]) == ("1′", "2′")
    assert (repeating(overlay, Tone.FAULTY), repeating(overlay, Tone.NORMAL)) == ({("2", "2")}, {("4", "4")})
    assert {(entry.tone, entry.repeating) for entry in overlay.legend} == {
        (tone, again) for tone in (Tone.FAULTY, Tone.NORMAL) for again in (False, True)
    }


def test_why_not_sooner_is_drawn_on_the_plant_and_the_observer():
    project = example("paper")
    (observer,) = project.observers
    overlays = witness_overlays(project, *witness_of(project, observer=observer), observer)
    on_plant, on_observer = overlays[project.plants[0].key], overlays[observer.key]
    assert edge_badges(on_plant, Tone.FAULTY) == {("0", "1"): "1", ("1", "2"): "2"}
    assert edge_badges(on_plant, Tone.NORMAL) == {("0", "4"): "1′", ("4", "5"): "2′"}
    assert edge_badges(on_observer, Tone.FAULTY) == {("0", "1"): "2"}
    assert node_badges(on_observer, Tone.FAULTY) == {"0": "1", "1": ""}
    assert not any(entry.repeating for entry in on_plant.legend)


def test_each_component_shows_only_the_steps_that_it_takes_part_in():
    left, right = plant("L", "0 f 1", "1 a 2", "0 a 2", "2 b 2"), plant("R", "x ε y", "y a z")
    project = system(left, right)
    overlays = witness_overlays(project, *witness_of(project))
    assert edge_badges(overlays[left.key], Tone.FAULTY).keys() == {("0", "1"), ("1", "2"), ("2", "2")}
    on_right = edge_badges(overlays[right.key], Tone.FAULTY)
    assert on_right.keys() == {("x", "y"), ("y", "z")}
    assert on_right["y", "z"] == edge_badges(overlays[left.key], Tone.FAULTY)["1", "2"] == "3"


def test_the_loop_that_a_deadlock_was_given_is_noted_on_its_state():
    project = system(plant("P", "0 f 1", "0 a 0"))
    (overlay,) = witness_overlays(project, *witness_of(project)).values()
    assert edge_badges(overlay, Tone.FAULTY) == {("0", "1"): "1"}
    assert node_badges(overlay, Tone.FAULTY)["1"] == "2 (ε loop)"


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.desgui")))
def test_marks_lie_on_the_drawing_and_rows_keep_both_runs_in_step(name):
    project = case(name)
    for observer in (None, *project.observers):
        for fault_type, found in check(project, observer=observer).fault_types.items():
            if (witness := found.witness) is None:
                continue
            for key, overlay in witness_overlays(project, fault_type, witness, observer).items():
                automaton = project.with_key(key)
                assert {(m.source, m.target) for m in overlay.edges} <= {(s, t) for s, _, t in automaton.transitions}
                assert {mark.node for mark in overlay.nodes} <= automaton.state_named.keys()
            rows = aligned(witness)
            assert [row.faulty.step for row in rows if row.faulty] == [*witness.faulty.prefix, *witness.faulty.cycle]
            assert [row.normal.step for row in rows if row.normal] == [*witness.normal.prefix, *witness.normal.cycle]
            assert all(row.faulty.step.event == row.normal.step.event == row.seen for row in rows if row.seen)


def test_a_long_table_loses_its_middle_and_names_stay_text():
    chain = [f"{side}{n} <b> {side}{n + 1}" for side in "pq" for n in range(60)]
    project = system(plant("P", "s f p0", "s u q0", *chain, "p60 c p60", "q60 d q60"))
    table = runs_table(project, "<i>", witness_of(project)[1], ("red", "blue"), most_rows=10)
    assert table.count("<tr>") == 13
    assert "51 more rows" in table
    assert "&lt;b&gt; → p60" in table
    assert "With &lt;i&gt;" in table


def test_a_narrow_table_leaves_out_long_state_names():
    project = system(plant("P", "0 f a_long_state_name", "a_long_state_name a 1", "0 a 1", "1 b 1"))
    wide, narrow = (runs_table(project, *witness_of(project), ("red", "blue"), 10, narrow=n) for n in (False, True))
    assert "a_long_state" in wide
    assert "a_long_state" not in narrow and "1</b> f" in narrow


def test_a_witness_shows_which_steps_count_and_what_a_shared_sensor_reports():
    project = system(plant("P", "0 f 1", "1 t 2", "2 a2 2", "0 t 3", "3 a 3"))
    project = project.with_events([Event("a2", seen_as="a")]).with_clock(Clock("f", ignore={"t"}))
    (overlay,) = witness_overlays(project, *witness_of(project)).values()
    badges = edge_badges(overlay, Tone.FAULTY)
    assert (badges["0", "1"], badges["1", "2"]) == ("1", "2") and badges["2", "2"].startswith("3•")
    table = runs_table(project, *witness_of(project), ("red", "blue"), 20)
    assert "a2 → 2" in table and "<b>a</b>" in table and "• counts" in table
    assert "a2 (seen as a)" in wording.run_text(witness_of(project)[1].faulty)


def test_names_in_a_witness_are_typeset_and_cannot_run_together():
    project = valve()
    name, witness = witness_of(project)
    assert "“valve open”" in wording.witness_sentence(project, name, check(project).fault_types[name])
    assert "<i>q</i><sub>5</sub>" in runs_table(project, name, witness, ("red", "blue"), 20)
    assert "q_5" in runs_table(replace(project, typeset=False), name, witness, ("red", "blue"), 20)
