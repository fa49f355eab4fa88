import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

import desgui
from desgui.analysis.core.estimate import Verdict
from desgui.analysis.diagnosis.log import LogDiagnoser
from desgui.analysis.diagnosis.simulation import Move, Simulation
from desgui.analysis.synthesis import synthesize
from desgui.model import LimitReached, Limits, ModelError, Project
from tests.random_plants import diagnosable_plants, events_of, plant_of, tangle, workshop
from tests.reference import Reference
from tests.simulation_helpers import case


def walk(simulation, word):
    moments = simulation.starts()[:1]
    for event in word:
        moments.append(simulation.fire(moments[-1], event))
    return moments


def wander(simulation, seed, steps, **chance):
    starts = simulation.starts()
    moment = starts[seed % len(starts)]
    for _ in range(steps):
        yield moment
        moment = simulation.fire(moment, *simulation.random_move(moment, seed, **chance))


@pytest.fixture
def paper():
    return Simulation(case("two-sensors"), observer="Obs")


def test_the_faulty_run_of_figure_1_raises_the_alarm_at_b(paper):
    moments = walk(paper, "fab")
    assert [set(moment.place.watch) for moment in moments] == [{"a"}, {"a"}, {"b"}, set()]
    assert [moment.seen for moment in moments] == [False, False, True, True]
    assert [paper.alarms(moment) for moment in moments] == [set(), set(), set(), {"F"}]
    assert [moment.since_fault.get("F") for moment in moments] == [None, 0, 1, 2]
    assert paper.fire(moments[-1], None).cost == moments[-1].cost == 3


def test_the_normal_run_misses_b(paper):
    moments = walk(paper, ["b", "a", None])
    assert [moment.seen for moment in moments[1:]] == [False, True, False]
    estimate = paper.estimate(moments[-1])["F"]
    assert (estimate.normal, estimate.faulty, estimate.verdict) == ((("5",),), (("2",),), Verdict.UNCERTAIN)
    assert [paper.can_fail(moment, "F") for moment in moments] == [True, False, False, False]


def test_nondeterminism_deadlocks_and_exact_costs():
    plant = plant_of([("0", "a", "left"), ("0", "a", "right")], initial=["0", "left"])
    simulation = Simulation(Project(events_of("a", "", {"a": Fraction(1, 3)}), (plant,)))
    start, other = simulation.starts()
    assert simulation.moves(other) == (Move(None, ("left",)),)
    with pytest.raises(ModelError, match="can lead to left, right"):
        simulation.fire(start, "a")
    with pytest.raises(ModelError, match=r"cannot take “u”\. It can take: a → left, a → right"):
        simulation.fire(start, "u")
    after = simulation.fire(start, "a", "right")
    assert (after.place.name, after.cost) == ("right", Fraction(1, 3))


def test_sensors_switch_only_at_a_decision():
    simulation = Simulation(case("two-sensors"))
    blind = simulation.switch(simulation.starts()[0], [])
    assert len(simulation.estimate(blind)["F"].normal) == 3
    start = simulation.switch(blind, ["b"])
    assert simulation.estimate(start)["F"].normal == (("0",),)
    assert simulation.fire(start, "b").place.watch == {"b"}
    with pytest.raises(ModelError, match="right after an event that was seen"):
        simulation.switch(simulation.fire(start, "f"), ["a"])
    with pytest.raises(ModelError, match="“f” cannot be watched"):
        simulation.switch(start, ["f"])


def test_random_moves_obey_the_seed_and_the_faults_asked_for(paper):
    start = paper.starts()[0]

    def events(**chance):
        return [paper.random_move(start, seed, **chance).event for seed in range(20)]

    assert events() == events()
    assert set(events()) == {"f", "b"}
    assert set(events(faults=False)) == {"b"}
    assert set(events(faults=False, inject="F")) == {"f"}
    with pytest.raises(ModelError, match="no fault type “G”"):
        events(inject="G")


def test_under_synthesized_observers_the_estimate_holds_and_alarms_are_true_and_in_time():
    alarms = missed = 0
    for seed, project, k in (*diagnosable_plants(12), *diagnosable_plants(12, make=workshop)):
        observer = synthesize(project, k, limits=Limits(states=5000)).observer
        simulation = Simulation(project, observer=observer)
        for run in range(10):
            for moment in wander(simulation, seed * 10 + run, 30 + k):
                announced = observer.state_named[moment.place.observer_state].alarm
                assert announced == simulation.alarms(moment), seed
                for name, estimate in simulation.estimate(moment).items():
                    since = moment.since_fault.get(name)
                    assert moment.place.parts in (estimate.normal if since is None else estimate.faulty), seed
                    assert (since is not None) if name in announced else (since is None or since < k), seed
                missed += moment.event in project.sensors and not moment.seen
            alarms += bool(announced)
    assert alarms > 100
    assert missed > 100


def test_a_run_and_its_log_give_the_same_estimates():
    for seed in range(150):
        project = tangle(seed) if seed % 3 else workshop(seed)
        simulation, reader = Simulation(project, observer="Obs"), LogDiagnoser(project, observer="Obs")
        for moment in wander(simulation, seed, 15):
            if moment.event is not None:
                assert reader.read(moment.event) == moment.seen
            assert reader.estimate == simulation.estimate(moment), seed


def test_both_engines_give_the_same_moments_and_estimates_and_count_steps_as_defined(monkeypatch):
    def in_order(estimates):
        return {name: replace(e, normal=sorted(e.normal), faulty=sorted(e.faulty)) for name, e in estimates.items()}

    for seed in range(30):
        project = workshop(seed)
        monkeypatch.setenv("DESGUI_ENGINE", "explicit")
        listed, reference = Simulation(project, observer="Obs"), Reference(project)
        monkeypatch.setenv("DESGUI_ENGINE", "symbolic")
        symbolic, other = (Simulation(project, observer="Obs") for _ in range(2))
        reader, types, source = LogDiagnoser(project, observer="Obs"), project.fault_types, None
        for expected, moment in zip(wander(listed, seed, 12), wander(symbolic, seed, 12), strict=True):
            assert replace(moment, _known=None) == replace(expected, _known=None), seed
            if moment.event is not None:
                reader.read(moment.event)
            for estimates in (reader.estimate, other.estimate(pickle.loads(pickle.dumps(moment)))):
                assert in_order(estimates) == in_order(listed.estimate(expected)), seed
            assert [symbolic.can_fail(moment, name) for name in types] == [listed.can_fail(moment, n) for n in types]
            assert moment.counted == {name for name in types if source and reference.counts(source, moment.event, name)}
            source = moment.place.parts


@pytest.fixture
def huge():
    """The paper's plant beside 40 switches that flip unseen."""
    project = case("two-sensors")
    switches = [plant_of([("off", None, "on"), ("on", None, "off")], f"S{number}") for number in range(40)]
    return replace(project, plants=(*project.plants, *switches))


def test_a_huge_estimate_comes_as_counts_and_examples(huge):
    simulation, reader = Simulation(huge), LogDiagnoser(huge)
    estimate = simulation.estimate(walk(simulation, "b")[-1], most=5)["F"]
    assert (estimate.normal_count, len(estimate.normal), estimate.complete) == (2**40, 5, False)
    assert (estimate.normal_by_plant[:2], estimate.verdict) == (({"4"}, {"off", "on"}), Verdict.NO_FAULT)
    reader.read("a")
    assert (reader.alarms, reader.estimate["F"].faulty_count) == ({"F": 1}, 2**40)
    with pytest.raises(ModelError, match=r"cannot produce “a” here.*can produce: b\."):
        reader.read("a")


@pytest.mark.parametrize(
    "name", ["compose", "observed_plant", "build_diagnoser", "build_estimator", "PermissiveObserver"]
)
def test_what_needs_every_state_refuses_a_huge_system_with_its_size(huge, name):
    with pytest.raises(LimitReached, match=f"has {6 * 2**40:,} states"):
        getattr(desgui, name)(huge)
