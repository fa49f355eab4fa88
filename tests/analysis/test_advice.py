from dataclasses import replace
from pathlib import Path

import pytest

import desgui
from desgui import Cause, Clock, Event, Project
from desgui.analysis.diagnosis.sensor_search import SensorSearch
from tests.random_plants import any_plant, events_of, plant_of
from tests.reference import Machine, Reference

PLANTS = Path(__file__).parents[3] / "shared" / "plants"
BUTTON = plant_of(["0c0"], "Button")
PAPER = plant_of(["0f1", "1a2", "2b3", "3a3", "0b4", "4a5", "5a5"])


def project_of(*plants, faults="f"):
    return Project(events_of("abc", faults), tuple(plant_of(p) if isinstance(p, list) else p for p in plants))


def causes(advice):
    return [finding.cause for finding in advice.findings]


def test_every_no_has_a_cause_and_every_remedy_gives_a_yes():
    met, kinds = set(), set()
    for seed in range(260):
        project, k = any_plant(seed), [None, None, 2][seed % 3]
        subjects = [{}, {}, {"sensors": project.sensors[1:]}, {"observer": "Obs"} if project.observers else {}]
        subject = subjects[seed // 4 % 4]
        advice, before = desgui.advise(project, k, **subject), desgui.check(project, k=k, **subject)
        failing = {name: result.min_delay for name, result in before.fault_types.items() if not result.diagnosable}
        assert {finding.fault_type: finding.min_delay for finding in advice.findings} == failing, seed
        hopeless = [each for each in advice.findings if each.hopeless and each.cause is not Cause.OUTRUN]
        assert bool(advice.remedies) == (bool(failing) and len(hopeless) < len(project.fault_types)), seed
        assert len(set(advice.remedies)) == len(advice.remedies), seed
        for remedy in advice.remedies:
            asked = {"sensors": [*subject["sensors"], *remedy.watch]} if "sensors" in subject else subject
            after = desgui.check(remedy.apply(project), k=remedy.k or k, **asked)
            assert (after.diagnosable, after.min_delay) == (True, remedy.min_delay), seed
            kinds |= {name for name in ("clocks", "add_sensors", "watch", "drop_types", "k") if getattr(remedy, name)}
        met.update(causes(advice))
    assert met == set(Cause)
    assert len(kinds) == 5


def test_a_button_that_outruns_the_plant_is_named_and_can_be_ignored():
    advice = desgui.advise(project_of(PAPER, BUTTON))
    (finding,) = advice.findings
    assert (finding.cause, finding.events, finding.plants) == (Cause.OUTRUN, ("c",), ("Button",))
    assert [(remedy.clocks, remedy.min_delay) for remedy in advice.remedies] == [
        ((Clock("F", local=True),), 1),
        ((Clock("F", ignore={"c"}),), 1),
    ]


def test_a_button_is_found_in_a_composed_plant_too():
    flat = desgui.compose(project_of(PAPER, ["0c1", "1c1"]))
    (remedy,) = desgui.advise(project_of(flat)).remedies
    assert (remedy.clocks, remedy.min_delay) == ((Clock("F", ignore={"c"}),), 1)


def test_a_plant_that_stops_for_good_gets_no_clock():
    advice = desgui.advise(project_of(["0a0", "0f1"], BUTTON))
    assert advice.findings[0].stalled == ("P",)
    assert (causes(advice), advice.remedies) == ([Cause.INDISTINGUISHABLE], ())


def test_the_failing_plants_own_progress_is_never_ignored():
    advice = desgui.advise(project_of(["0a1", "1b0", "0f2", "2a3", "3b2", "3c2"]))
    assert (causes(advice), advice.remedies) == ([Cause.INDISTINGUISHABLE], ())


def test_a_deadlock_is_named_and_a_sensor_before_it_helps():
    advice = desgui.advise(project_of(["0a0", "0f1", "1u2"]))
    assert causes(advice) == [Cause.DEADLOCK]
    assert [(remedy.add_sensors, remedy.watch, remedy.min_delay) for remedy in advice.remedies] == [(("u",), (), 1)]


def test_a_limit_during_the_proof_leaves_a_set_that_works(monkeypatch):
    def prove(_):
        raise desgui.LimitReached("Time is up.")

    monkeypatch.setattr(SensorSearch, "prove", prove)
    advice = desgui.advise(project_of(["0a0", "0f1", "1u2"]))
    assert [(remedy.add_sensors, remedy.min_delay) for remedy in advice.remedies] == [(("u",), 1)]
    assert advice.limit == "Time is up."


def test_where_nothing_helps_the_runs_differ_only_in_the_fault():
    project = project_of(["0u1", "1a0", "0f2", "2a2", "1f3", "3a4", "4u3"])
    (finding,) = desgui.advise(project).findings
    sensed = replace(project, events=tuple(Event("u") if event.name == "u" else event for event in project.events))
    follow, everything = Reference(sensed).follow, Machine.fixed("abcu")
    faulty, normal = (follow(run, everything, 2)[0] for run in (finding.witness.faulty, finding.witness.normal))
    assert (finding.cause, [event for event in faulty if event != "f"]) == (Cause.INDISTINGUISHABLE, normal)


def test_a_hopeless_type_can_be_given_up():
    project = project_of([*PAPER.transitions, "5g5"], faults="fg")
    assert [(remedy.drop_types, remedy.min_delay) for remedy in desgui.advise(project).remedies] == [(("G",), 1)]


def test_too_few_sensors_and_too_short_a_delay():
    project = project_of(PAPER)
    advice = desgui.advise(project, sensors=["a"])
    assert (causes(advice), [remedy.watch for remedy in advice.remedies]) == ([Cause.WATCHES_TOO_LITTLE], [("b",)])
    advice = desgui.advise(project, 0)
    assert (causes(advice), [remedy.k for remedy in advice.remedies]) == ([Cause.DELAY_TOO_SHORT], [1])


@pytest.mark.skipif(not PLANTS.is_dir(), reason="The plants of real size are not here.")
@pytest.mark.parametrize(("name", "delays"), [("missed-pulse", {1}), ("watchdog", {1}), ("stall", set())])
def test_the_elevators(name, delays):
    advice = desgui.advise(desgui.load(PLANTS / f"elevator-{name}.desgui"))
    assert {remedy.min_delay for remedy in advice.remedies} == delays
    assert not delays or advice.remedies[-1].clocks == (Clock("f", ignore={"o_upb", "o_lwb"}),)
