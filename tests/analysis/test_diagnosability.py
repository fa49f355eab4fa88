import pytest

import desgui
from desgui.analysis.diagnosis import explicit_engine, twin_dense
from tests.benchmarks.families import chain, family
from tests.random_plants import altered_cycle, any_plant
from tests.reference import CAP, Machine, Reference


@pytest.fixture(params=["sparse", "dense", "dense gives up"])
def method(request, monkeypatch):
    if request.param != "sparse":
        monkeypatch.setattr(explicit_engine, "_SPARSE_PAIRS", 1)
        monkeypatch.setattr(explicit_engine, "_SPARSE_PAIRS_PER_NODE", 0)
        monkeypatch.setattr(twin_dense, "_CHUNK", 3)
    if request.param == "dense gives up":
        monkeypatch.setattr(twin_dense, "_THIN_AFTER_LEVELS", 1)


def test_delays_and_witnesses_agree_with_the_definition(method):
    delays = set()
    for seed in range(160):
        project = any_plant(seed)
        reference = Reference(project)
        for observer in (None, *project.observers):
            machine = Machine.of(observer) if observer else Machine.fixed(project.sensors)
            for name, result in desgui.check(project, observer=observer).fault_types.items():
                reference.assert_witness(machine, name, result)
                # A valid witness with a cycle is proof enough of "never".
                if result.min_delay is not None:
                    assert result.min_delay == reference.delay(machine, name, max(CAP, result.min_delay)), seed
                delays.add(result.min_delay)
    assert delays >= {None, 0, 1, 2, 3, 4, 5}


def test_a_wide_plant_gives_the_same_delay_by_both_methods(monkeypatch):
    project = family("maze", 200)
    dense = desgui.check(project).fault_types["F"]
    monkeypatch.setattr(twin_dense, "fits", lambda *_: False)
    assert dense.min_delay == desgui.check(project).min_delay > 10
    Reference(project).assert_witness(Machine.fixed(project.sensors), "F", dense)


def test_a_long_delay_needs_no_recursion():
    assert desgui.check(chain(3000)).min_delay == 3000


def test_two_unseen_stretches_do_not_multiply():
    assert desgui.check(chain(500), sensors=["b", "c"], limits=desgui.Limits(states=3000)).min_delay == 500


def test_k_decides_the_verdict_and_leaves_the_delay():
    assert [(found.diagnosable, found.min_delay) for found in (desgui.check(chain(5), k=k) for k in (4, 5))] == [
        (False, 5),
        (True, 5),
    ]


def test_libfaudes_agrees_where_it_applies():
    pytest.importorskip("faudes")
    from tests.benchmarks.peer import is_diagnosable

    verdicts = []
    for seed in range(400):
        project = altered_cycle(seed)
        if len(project.fault_types) == 1 and "u" not in project.plants[0].used_events:
            verdicts.append(desgui.check(project).diagnosable)
            assert verdicts[-1] == is_diagnosable(project)(), seed
    assert min(verdicts.count(True), verdicts.count(False)) > 20
