"""Both engines give the answers of the definitions, on seeded plants of several components."""

import random
from dataclasses import replace

import pytest

from desgui.analysis.core.answers import TypeDiagnosis
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.analysis.symbolic import steps
from desgui.analysis.symbolic.engine import SymbolicEngine
from desgui.model import Clock, Event, EventKind, Project
from tests.random_plants import plant_of, random_observer, workshop
from tests.reference import CAP, Machine, Reference, closure

SEEDS = range(48)


def conveyors(seed):
    """Three or four small cycles, each of which hands on to the next, often unseen. One or two can miss a step."""
    rng = random.Random(f"conveyors {seed}")
    size, plants = rng.randint(3, 4), []
    faults = dict(zip(rng.sample(range(size), 2), rng.choice(["f", "f", "ff", "fg"]), strict=False))
    for index in range(size):
        word = [f"h{index}", *[f"w{index}"] * rng.randint(0, 2), f"h{index + 1}"]
        rows = [(str(at), event, str((at + 1) % len(word))) for at, event in enumerate(word)]
        states = [source for source, _, _ in rows]
        if index in faults:
            source, _, target = rng.choice(rows)
            rows.append((source, faults[index], target if rng.random() < 0.8 else source))
        if rng.random() < 0.15:
            rows.append((rng.choice(states), rng.choice([None, "all", *word]), rng.choice([*states, "stuck"])))
        plants.append(plant_of(rows, f"C{index}", initial=["0", rng.choice("00001")]))
    names = sorted({event for plant in plants for event in plant.events} - set("fg"))
    events = [Event(name, rng.choice(["observable"] * 4 + ["unobservable"])) for name in names]
    sensors = [event.name for event in events if event.sensor]
    if len(sensors) > 1 and rng.random() < 0.3:
        masked = sensors.pop(rng.randrange(len(sensors)))
        events = [replace(event, seen_as=rng.choice(sensors)) if event.name == masked else event for event in events]
    events += [Event(name, EventKind.FAULT) for name in sorted(set(faults.values()))]
    project = Project(tuple(events), tuple(plants), (random_observer(rng, sensors),))
    for name in project.fault_types:
        ignore = rng.sample(names, rng.choice([0, 0, 2]))
        project = project.with_clock(Clock(name, local=rng.random() < 0.3, ignore=frozenset(ignore)))
    return project


@pytest.fixture
def cases(monkeypatch):
    """Every other closure is left to saturation alone, which small plants would seldom need."""

    def each():
        for seed in SEEDS:
            monkeypatch.setattr(steps, "_PLAIN_ROUNDS", seed % 2 * 4)
            project = conveyors(seed) if seed % 3 else workshop(seed)
            yield seed, project, ExplicitEngine(build_system(project), Meter()), SymbolicEngine(project, Meter())

    return each()


def test_the_engines_agree_on_the_system(cases):
    for seed, project, explicit, symbolic in cases:
        states = len(Reference(project).moves)
        for size in (explicit.size, symbolic.size):
            assert size.states == states, seed
            assert size.deadlock_count == len(size.deadlocks), seed
        assert sorted(symbolic.size.deadlocks) == sorted(explicit.size.deadlocks), seed
        assert symbolic.sensors == explicit.sensors, seed
        policy = resolve_policy(project, "Obs")
        assert symbolic.memories(policy) == explicit.memories(policy), seed


def test_the_engines_agree_on_delays_and_their_witnesses_replay(cases):
    delays = set()
    for seed, project, explicit, symbolic in cases:
        reference, rng = Reference(project), random.Random(seed)
        some = [sensor for sensor in project.sensors if rng.random() < 0.6]
        for policy, machine in (
            (resolve_policy(project), Machine.fixed(project.sensors)),
            (resolve_policy(project, sensors=some), Machine.fixed(some)),
            (resolve_policy(project, "Obs"), Machine.of(project.observers[0])),
        ):
            for name in project.fault_types:
                found = symbolic.diagnose(policy, name)
                assert found.min_delay == explicit.diagnose(policy, name).min_delay, seed
                reference.assert_witness(machine, name, found)
                delays.add(found.min_delay)
                k = rng.choice([None, rng.randint(0, 4), found.min_delay])
                works = found.min_delay is not None and (k is None or found.min_delay <= k)
                for engine in (explicit, symbolic):
                    witness = engine.counterexample(policy, name, k)
                    assert (witness is None) == works, seed
                    if witness:
                        counted = sum(step.counted for step in witness.faulty.prefix)
                        assert witness.faulty.cycle or counted >= k, seed
                        delay = None if witness.faulty.cycle else counted + 1
                        reference.assert_witness(machine, name, TypeDiagnosis(False, delay, witness))
    assert {None, 0, 1, 2, 3} < delays and max(filter(None, delays)) > 8


def alarms_by_definition(reference, machine, alarming, fault_type):
    """Whether an alarm can be false, and the delay."""

    def onwards(entry):
        state, memory, age = entry
        for event, target in reference.moves[state]:
            following = machine.after(memory, reference.sensor(event))
            older = age + (reference.counts(state, event, fault_type) if age >= 0 else 0)
            older += age < 0 and reference.is_fault(event, fault_type)
            if older < 0 or following not in alarming:
                yield target, following, min(older, 3 * CAP)

    entries = closure([(state, machine.start, -1) for state in reference.initial], onwards)
    oldest = max(age for _, _, age in entries)
    return any(memory in alarming for _, memory, _ in entries), None if oldest == 3 * CAP else oldest + 1


def test_the_engines_judge_alarms_as_the_definition_does(cases):
    verdicts = set()
    for seed, project, explicit, symbolic in cases:
        reference, rng, drawn = Reference(project), random.Random(seed), project.observers[0]
        name, alarming = project.fault_types[0], {state.name for state in drawn.states if rng.random() < 0.4}
        states = tuple(replace(s, alarm=frozenset([name])) if s.name in alarming else s for s in drawn.states)
        policy, machine = resolve_policy(project, replace(drawn, states=states)), Machine.of(drawn)
        is_false, delay = alarms_by_definition(reference, machine, alarming, name)
        verdicts.add((is_false, delay is None))
        for engine in (explicit, symbolic):
            found = engine.check_alarms(policy, name, 3)
            assert (found.false_alarm is not None, found.min_delay) == (is_false, delay), seed
            assert found.right == (not is_false and delay in range(4)), seed
            if is_false:
                events, _ = reference.follow(found.false_alarm, machine, 0)
                assert not any(reference.is_fault(event, name) for event in events), seed
                places = [found.false_alarm.start, *(step.to for step in found.false_alarm.prefix)]
                assert places[-1].observer_state in alarming, seed
            if delay != 0:
                run = found.slowest
                events, _ = reference.follow(run, machine, 2)
                fault = [reference.is_fault(event, name) for event in events].index(True)
                assert alarming.isdisjoint(step.to.observer_state for step in run.prefix[fault:] + run.cycle), seed
                counted = sum(step.counted for step in (run.cycle if delay is None else run.prefix))
                assert counted > 0 if delay is None else counted == delay - 1, seed
    assert len(verdicts) == 4
