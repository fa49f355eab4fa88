"""Seeded random projects for property tests and benchmarks."""

import random
from dataclasses import replace
from fractions import Fraction

from desgui.analysis.diagnosis.diagnosability import check
from desgui.model import Clock, Event, EventKind, Observer, Plant, Project, State, Transition

COSTS = [Fraction(1, 2), 1, 1, 2, 3]


def plant_of(rows, name="P", initial=None):
    rows = list(dict.fromkeys(Transition(*row) for row in rows))
    names = dict.fromkeys(state for source, _, target in rows for state in (source, target))
    initial = initial or [rows[0].source]
    return Plant(name, tuple(State(state, initial=state in initial) for state in names), tuple(rows))


def events_of(sensors, faults="f", costs=None):
    return (
        *(Event(name, cost=(costs or {}).get(name, 1)) for name in sensors),
        Event("u", EventKind.UNOBSERVABLE),
        *(Event(name, EventKind.FAULT, fault_type=name.upper()) for name in faults),
    )


def tangle(seed):
    """A few states wired at random: ε, deadlocks, silent cycles, several initial states, sometimes two components."""
    rng = random.Random(seed)
    sensors, faults = "abc"[: rng.randint(1, 3)], rng.choice(["f", "f", "fg"])
    labels = [*sensors * 4, "u", None, *faults]

    def component(name, size):
        states = [f"{name}{index}" for index in range(size)]
        rows = [(states[0], rng.choice(labels), rng.choice(states))]
        rows += [
            (rng.choice(states), rng.choice(labels), rng.choice(states)) for _ in range(rng.randint(size, 2 * size))
        ]
        return plant_of(rows, name, initial=[states[0], *rng.sample(states, rng.choice([0, 0, 1]))])

    plants = (component("p", 3), component("q", 2)) if rng.random() < 0.2 else (component("p", rng.randint(2, 6)),)
    costs = {name: rng.choice([0, *COSTS]) for name in sensors}
    return Project(events_of(sensors, faults, costs), plants, (random_observer(rng, sensors),))


def random_observer(rng, sensors):
    size = rng.randint(1, 3)
    states = [
        State(str(index), initial=index == 0, watch=frozenset(name for name in sensors if rng.random() < 0.75))
        for index in range(size)
    ]
    transitions = [
        Transition(state.name, event, str(rng.randrange(size)))
        for state in states
        for event in sorted(state.watch)
        if rng.random() < 0.8
    ]
    return Observer("Obs", tuple(states), tuple(transitions))


def altered_cycle(seed, chords=0):
    """A cycle of 3 to 6 states with chords, and for each fault a copy of it with a few events changed."""
    rng = random.Random(seed)
    size, sensors, faults = rng.randint(3, 6), "abcd"[: rng.randint(2, 4)], rng.choice(["f"] * 5 + ["fg"])
    labels = [*sensors * 3, "u"]
    normal = [(index, rng.choice(labels), (index + 1) % size) for index in range(size)]
    normal += [
        (rng.randrange(size), rng.choice(labels), rng.randrange(size)) for _ in range(chords + rng.randint(0, size))
    ]
    rows = [(f"n{source}", event, f"n{target}") for source, event, target in normal]
    for fault in faults:
        copy = [(s, rng.choice(sensors) if rng.random() < 0.3 else event, t) for s, event, t in normal]
        copy += [(rng.randrange(size), rng.choice(sensors), rng.randrange(size)) for _ in range(rng.randint(0, 1))]
        rows += [(f"{fault}{source}", event, f"{fault}{target}") for source, event, target in copy]
        rows += [(f"n{at}", fault, f"{fault}{at}") for at in rng.sample(range(size), rng.randint(1, 2))]
    costs = {name: rng.choice(COSTS) for name in sensors} if rng.random() < 0.5 else None
    return Project(events_of(sensors, faults, costs), (plant_of(rows),))


def workshop(seed):
    """Two to four components with clocks and shared sensors: one that fails, and neighbours that may outrun it.

    Some have ε, deadlocks, blocked events, several initial states or two fault types."""
    rng = random.Random(f"workshop {seed}")
    base = altered_cycle(seed) if rng.random() < 0.7 else tangle(seed)
    shared = [event.name for event in base.events]
    plants, events = list(base.plants), list(base.events)
    for own in "xy"[: rng.choice([1, 1, 2])]:
        events.append(Event(own, rng.choice(["observable", "observable", "unobservable"]), cost=rng.choice(COSTS)))
        states = [f"{own}{index}" for index in range(rng.choice([1, 1, 2]))]
        labels = [own] * 4 + [None, *rng.sample(shared, 1) * 2]
        rows = [(state, rng.choice(labels), rng.choice(states)) for state in states for _ in range(rng.randint(1, 2))]
        plant = plant_of(rows, own.upper(), initial=[states[0], rng.choice(states)])
        plants.append(replace(plant, alphabet=tuple(rng.sample(shared, rng.choice([0] * 9 + [1])))))
    rng.shuffle(plants)
    sensors = [event.name for event in events if event.kind is EventKind.OBSERVABLE]
    if len(sensors) > 1 and rng.random() < 0.5:
        masked, owner = rng.sample(sensors, 2)
        events = [replace(event, seen_as=owner) if event.name == masked else event for event in events]
        sensors.remove(masked)
    project = Project(tuple(events), tuple(plants), (random_observer(rng, sensors),))
    for name in project.fault_types:
        ignore = {event.name for event in events if rng.random() < (0.7 if event.name in "xy" else 0.1)}
        project = project.with_clock(Clock(name, local=rng.random() < 0.6, ignore=ignore if rng.random() < 0.6 else ()))
    return project


def crews(seed):
    """Four plants that go their own ways and then meet, with uneven costs, a clock and a shared sensor."""
    rng = random.Random(f"crews {seed}")
    plants, missed = [], rng.choice(["start0", "end0"])
    for index in range(4):
        rows = [("free", f"start{index}", "busy"), ("busy", f"end{index}", "done"), ("done", "meet", "free")]
        rows = rows if index < 2 else [("free", f"start{index}", "done"), rows[-1]]
        plants.append(plant_of(rows + [(at, "f", to) for at, event, to in rows if event == missed], f"Crew{index}"))
    names = ["start0", "end0", "start1", "end1", "start2", "start3", "meet"]
    masked, owner = rng.sample(names[2:], 2)
    events = [Event(name, cost=rng.choice(COSTS), seen_as=owner if name == masked else None) for name in names]
    project = Project((*events, Event("f", "fault", fault_type="F")), tuple(plants))
    return project.with_clock(Clock("F", ignore=rng.sample(names[2:6], rng.randint(0, 1))))


def team(seed, copies=3):
    """Copies of a small plant with uneven costs, which meet a core that fails.

    The core may have ε, deadlocks, choices, a shared sensor and a second fault type."""
    rng = random.Random(f"team {seed}")
    meetings = ["meet", "part"][: rng.choice([1, 1, 2])]
    own = rng.choice([["0p1"], ["0p1", "0q1"], ["0p1", "1q2"], ["0p1", "1q2", "0q2"], ["0p1", "0p2", "1q2"]])
    last = max(row[2] for row in own)
    joint = [(last, event, rng.choice("0001")) for event in meetings] + [("0", "meet", "0")] * (rng.random() < 0.2)
    rows = [("i", "a", "j"), ("j", "b", "k"), ("j", "f", "k"), *(("k", event, "i") for event in meetings)]
    labels = ["a", "b", "c", "c", "u", None, "f", "g", *meetings]
    rows += [(rng.choice("ijk"), rng.choice(labels), rng.choice("ijkl")) for _ in range(rng.randint(0, 3))]
    plants = [
        plant_of([(at, f"{role}{copy}", to) for at, role, to in own] + joint, f"P{copy}") for copy in range(copies)
    ]
    plants.insert(rng.randint(0, copies), plant_of(rows, "Core"))
    used = frozenset().union(*(plant.events for plant in plants))
    events = events_of(
        sorted(used - set("ufg")), sorted(used & set("fg")), {e: rng.choice(COSTS) for e in sorted(used)}
    )
    if rng.random() < 0.3:
        events = tuple(replace(event, seen_as="a") if event.name == "c" else event for event in events)
    return Project(events, tuple(plants))


def any_plant(seed):
    return (tangle, altered_cycle, workshop, workshop)[seed % 4](seed)


def diagnosable_plants(count, first_seed=0, chords=0, make=None):
    """(seed, project, k) for the first `count` diagnosable altered cycles, or plants of `make`.

    k is up to 2 above the least delay."""
    seed = first_seed
    while count:
        project = make(seed) if make else altered_cycle(seed, chords)
        if delay := check(project).min_delay:
            yield seed, project, delay + seed % 3
            count -= 1
        seed += 1
