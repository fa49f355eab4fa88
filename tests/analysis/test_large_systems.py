"""Systems that cannot be listed: the choice of engine, exact answers, and the limits."""

import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import desgui
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.diagnosis.engine import open_engine
from desgui.analysis.symbolic import diagrams
from desgui.analysis.symbolic.engine import SymbolicEngine
from desgui.analysis.symbolic.order import plant_order
from tests.benchmarks.families import family
from tests.benchmarks.large_systems import replay
from tests.random_plants import events_of, plant_of


def is_symbolic(project):
    return open_engine(project, Meter()).symbolic is not None


def as_json(witness):
    def steps(part):
        return [{"event": step.event, "to": step.to.name} for step in part]

    runs = {"faulty": witness.faulty, "normal": witness.normal}
    return {
        name: {"start": run.start.name, "prefix": steps(run.prefix), "cycle": steps(run.cycle)}
        for name, run in runs.items()
    }


def test_small_flat_and_tight_systems_are_listed():
    flat = family("stages", 400)
    in_step = [plant_of([("0", "a", "1"), ("1", "f", "0")], f"P{index}") for index in range(30)]
    lamps = [plant_of([("off", name, "on")], name) for name in "abcde"]
    idle = plant_of([("0", "move", "0"), ("unreached", "move", "0")], "Idle")
    assert not is_symbolic(family("line", 4))
    assert not is_symbolic(flat)
    assert not is_symbolic(desgui.Project(events_of("a"), tuple(in_step)))
    assert not is_symbolic(replace(flat, plants=(*flat.plants, *(replace(idle, name=name) for name in "ABCDEF"))))
    assert is_symbolic(replace(flat, plants=(*flat.plants, *lamps), events=flat.events + events_of("abcde", "")))
    assert is_symbolic(family("line", 8))


def test_many_checks_go_to_the_diagrams_sooner():
    assert not is_symbolic(family("line", 5))
    assert open_engine(family("line", 5), Meter(), many_checks=True).symbolic


def test_a_small_check_does_not_load_the_library():
    case = Path(__file__).parents[1] / "cases" / "hidden-branch.desgui"
    code = f"import sys, desgui; desgui.check(desgui.load({str(case)!r})); sys.exit('oxidd' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("name", "size", "states", "delay"),
    [("line", 9, 131_072, 73), ("transfer", 8, 3 * 4**8, 136), ("bids", 20, 4**20, 39)],
)
def test_the_delay_of_a_large_system_comes_with_runs_of_its_plants(name, size, states, delay):
    project = family(name, size)
    found = desgui.check(project)
    assert (found.states, found.min_delay) == (states, delay)
    replay(project, "F", delay, as_json(found.fault_types["F"].witness))


def test_a_shuffled_line_is_put_back_in_a_row():
    plants, rng = list(family("line", 15).plants), random.Random(0)
    rng.shuffle(plants)
    plants = [replace(plant, name=str(rng.random())) for plant in plants]
    row = [plants[index] for index in plant_order(plants)]
    assert all(row[index].events & row[index + 1].events for index in range(len(row) - 1))
    assert row == [plants[::-1][index] for index in plant_order(plants[::-1])]


def test_a_robot_goes_above_the_machines_that_it_serves():
    machines = [plant_of([("idle", f"load{n}", "busy"), ("busy", f"done{n}", "idle")], f"M{n}") for n in range(20)]
    robot = plant_of([row for n in range(20) for row in (("home", f"go{n}", str(n)), (str(n), f"load{n}", "home"))])
    assert plant_order([*machines, robot])[0] == len(machines)


@pytest.mark.parametrize(("size", "named"), [(11, 2**11), (40, 20)])
def test_deadlocks_are_counted_and_named_in_full_unless_the_system_is_huge(size, named):
    coins = [plant_of([("up", None, "heads"), ("up", None, "tails")], f"Coin{index}") for index in range(size)]
    found = desgui.system_size(desgui.Project((), tuple(coins)))
    assert (found.states, found.deadlock_count, len(set(found.deadlocks))) == (3**size, 2**size, named)
    assert not any("up" in name for name in found.deadlocks)


def test_the_diagnoser_of_two_plants_has_right_alarms_in_the_whole_line():
    project = family("transfer", 8)
    sensors = ["take0", "place0", "take1", "rework"]
    observer = desgui.build_diagnoser(replace(project, plants=project.failing_plants("F")), sensors=sensors)
    found = desgui.check_alarms(project, observer)
    assert (found.right, found.min_delay) == (True, 136)
    assert not desgui.check_alarms(project, observer, 135).right


def test_a_large_plant_that_shares_the_fault_is_not_copied_where_a_small_one_will_do():
    machine = plant_of([("0", "a", "1"), ("0", "f", "1"), ("1", "b", "0")], "Machine")
    supervisor = plant_of([(str(n), event, str((n + 1) % 50)) for n in range(50) for event in "abf"], "Supervisor")
    project = desgui.Project(events_of("ab"), (supervisor, machine))
    engine = SymbolicEngine(project, Meter())
    assert engine.diagnose(resolve_policy(project), "F").min_delay == desgui.check(project).min_delay == 1
    assert [each.plant.name for each in engine.symbolic.components if "copy" in vars(each)] == ["Machine"]


def test_a_full_node_table_is_a_limit(monkeypatch):
    for nodes in (0, 50, 1000, 3000, 6000):
        monkeypatch.setattr(diagrams, "_MOST_NODES", nodes)
        with pytest.raises(desgui.LimitReached, match="decision diagram nodes"):
            desgui.check(family("line", 20))


def test_garbage_is_collected_before_the_table_is_full(monkeypatch):
    monkeypatch.setattr(diagrams, "_FIRST_COLLECTION", 1000)
    project = family("line", 9)
    engine = open_engine(project, Meter())
    assert engine.diagnose(resolve_policy(project), "F").min_delay == 73
    assert engine.symbolic.diagrams.manager.gc_count() > 0


@pytest.mark.parametrize("limits", [{"seconds": 0}, {"memory_mb": 1}, {"states": 100}, {"states": 2000}], ids=str)
def test_the_limits_hold(limits):
    with pytest.raises(desgui.LimitReached):
        desgui.check(family("line", 20), limits=desgui.Limits(**limits))


def test_an_engine_answers_again_after_it_was_cancelled(monkeypatch):
    project, meter = family("line", 9), Meter()
    engine, policy = open_engine(project, meter), resolve_policy(project)
    for allowed in (0, 10, 100, 1000):
        ticks = iter(range(allowed))

        def tick(done=None, ticks=ticks):
            if next(ticks, None) is None:
                raise desgui.Cancelled

        with monkeypatch.context() as patch, pytest.raises(desgui.Cancelled):
            patch.setattr(meter, "tick", tick)
            engine.diagnose(policy, "F")
    assert engine.diagnose(policy, "F").min_delay == 73
