"""Each figure that an example's note quotes is worked out by the engine and then looked for in the note."""

import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

import desgui
from desgui.analysis.core.problems import find_problems
from desgui.formats.native.project_file import dumps
from desgui.layout.sheet import Sheet
from desgui.model import Clock, Limits
from desgui.model.diagram import diagram_of
from desgui.resources.gallery import list_examples

CASES = Path(__file__).parents[1] / "cases"
EXAMPLES = {example.name: example for example in list_examples()}


def load(name):
    return desgui.load(EXAMPLES[name].path)


def best(project, k):
    synthesis = desgui.synthesize(project, k, limits=Limits(seconds=60))
    assert synthesis.optimal
    return synthesis


def with_sensor(project, name):
    events = tuple(replace(event, kind="observable") if event.name == name else event for event in project.events)
    return replace(project, events=events)


def test_the_gallery_lists_every_file():
    names = ["paper", "not-diagnosable", "barrier", "pump-valve", "production-line", "stages", "hidden-branch"]
    assert list(EXAMPLES) == names
    assert set(EXAMPLES["paper"].path.parent.glob("*.desgui")) == {example.path for example in EXAMPLES.values()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_sound_and_saved_as_the_editor_would(name):
    project = load(name)
    assert find_problems(project) == ()
    assert dumps(project).splitlines() == EXAMPLES[name].path.read_bytes().splitlines()


@pytest.mark.parametrize("name", EXAMPLES)
def test_nothing_overlaps_in_an_example(name):
    project = load(name)
    for automaton in project.automata:
        assert all(state.position is not None for state in automaton.states)
        sheet = Sheet()
        sheet.arrange(diagram_of(project, automaton))
        boxes = [body.box for body in sheet.bodies.values()] + [arrow.label for arrow in sheet.arrows.values()]
        assert not any(first.meets(second) for first, second in combinations(boxes, 2))


def test_paper():
    project = load("paper")
    delay, cost = desgui.check(project, observer="Obs").min_delay, desgui.observer_cost(project, observer="Obs")
    assert f"(delay {delay}, mean cost {cost.mean_cost})" in project.note
    assert cost.peak_cost == 1
    assert desgui.cheapest_sensors(project).sensors == ("a", "b")
    assert {("0", "f", "1"), ("1", "a", "2"), ("2", "b", "3")} <= set(project.plants[0].transitions)

    synthesis = best(project, 2)
    assert (
        f"for delay 2: watching both sensors once, and none afterwards, has mean cost {synthesis.cost}." in project.note
    )
    watched = {(state.initial, state.watch) for state in synthesis.observer.states}
    assert watched == {(True, frozenset("ab")), (False, frozenset())}


def test_not_diagnosable():
    project = load("not-diagnosable")
    diagnosis = desgui.check(project)
    assert not diagnosis.diagnosable
    witness = diagnosis.fault_types["Clog"].witness
    for run in (witness.faulty, witness.normal):
        seen = [step.event for step in (*run.prefix, *run.cycle * 2) if step.event in project.sensors]
        assert seen[:6] == ["arrive", "cap", "leave"] * 2
    assert not desgui.check(with_sensor(project, "label")).diagnosable
    delay = desgui.check(with_sensor(project, "fill")).min_delay
    assert f"label does not help, but fill makes the plant diagnosable within {delay} step." in project.note


def test_barrier():
    project = load("barrier")
    assert not desgui.check(project).diagnosable
    assert desgui.advise(project).remedies[0].clocks
    for clock in (Clock("Switch", local=True), Clock("Switch", ignore={"on", "off"})):
        assert f"within {desgui.check(project.with_clock(clock)).min_delay} step of Barrier" in project.note


def test_pump_valve():
    project = load("pump-valve")
    delays = {name: result.min_delay for name, result in desgui.check(project).fault_types.items()}
    assert (
        f"the first shows within {delays['StuckOpen']} steps, the second within {delays['StuckClosed']}."
        in project.note
    )
    fixed = desgui.cheapest_sensors(project, 6)
    assert f"For delay 6 the cheapest fixed set costs {fixed.cost} " in project.note
    assert max(project.sensors, key=lambda name: project.event_named[name].cost) == "flow"
    assert "flow" not in fixed.sensors
    assert f"for delay 6: switching sensors brings the mean cost down to {best(project, 6).cost}." in project.note


def test_production_line():
    project = load("production-line")
    assert f"That shows within {desgui.check(project).min_delay} steps" in project.note
    for k in (4, None):
        fixed = desgui.cheapest_sensors(project, k)
        assert f"fixed set, {' and '.join(fixed.sensors)}, costs {fixed.cost}." in project.note
    soon, late = best(project, 4).cost, best(project, 7).cost
    assert f"mean cost {soon} for delay 4, but only {late} if the alarm may take 7 steps" in project.note


def test_stages():
    project = load("stages")
    fixed, synthesis = desgui.cheapest_sensors(project, 2), best(project, 2)
    assert fixed.sensors == project.sensors
    assert f"within 2 steps, a fixed set needs all {len(fixed.sensors)} sensors" in project.note
    assert f"for delay 2: an observer that follows the part has mean cost {synthesis.cost}." in project.note
    assert synthesis.cost < fixed.cost / 2


def test_hidden_branch():
    project = load("hidden-branch")
    real, fixed = best(project, 2).cost, desgui.cheapest_sensors(project, 2).cost
    assert f"for delay 2: the best real observer costs {real}, proven optimal, against {fixed} for" in project.note

    # The value of the game is the reference program's, for the same plant.
    case = desgui.load(CASES / "hidden-branch.desgui")
    renamed = {("start" if source == "s" else source, *rest) for source, *rest in case.plants[0].transitions}
    assert set(project.plants[0].transitions) == renamed | {("idle", None, "idle")}
    assert project.events == case.events
    value = json.loads((CASES / "expected.json").read_bytes())["hidden-branch"]["k"]["2"]["game_value"]
    assert f"for delay 2 its value is {value}." in project.note
