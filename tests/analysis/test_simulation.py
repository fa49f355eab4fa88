from fractions import Fraction

import pytest

from desgui.analysis.diagnosis.estimates import Verdict
from desgui.analysis.diagnosis.log import LogDiagnoser
from desgui.analysis.diagnosis.simulation import Move, Simulation
from desgui.analysis.synthesis import synthesize
from desgui.model import Limits, ModelError, Project
from tests.random_plants import diagnosable_plants, events_of, plant_of, tangle, workshop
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
