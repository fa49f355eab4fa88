import random

import networkx as nx

import desgui
from desgui import Clock, Observer, Project, State, Transition
from tests.random_plants import altered_cycle, any_plant, events_of, plant_of, random_observer, tangle
from tests.reference import Machine, Reference, subsets

# After the fault only `a` comes; without it, `a` and `b` take turns.
PUT_OFF = Project(events_of("ab"), (plant_of(["0a1", "1b0", "0f2", "2a2"]),))


def test_allowed_sets_agree_with_the_definition_along_random_plays():
    verdicts = []
    for seed in range(160):
        rng, project = random.Random(seed), any_plant(seed)
        reference, game, history = Reference(project), desgui.PermissiveObserver(project), []
        assert game.exists == reference.is_allowed([], frozenset(project.sensors)), seed
        while game.exists and len(history) < 4:
            watch = rng.choice(subsets(project.sensors))
            wait = game.choose(game.after(history), watch)
            verdicts.append(wait.winning)
            assert wait.winning == reference.is_allowed(history, watch), seed
            assert wait.winning == (game.counterexample(history, watch) is None)
            if wait.winning and not wait.outcomes:
                break
            if wait.winning:
                history.append((watch, rng.choice(sorted(wait.outcomes))))
    assert min(verdicts.count(True), verdicts.count(False)) > 20


def play(game, machine):
    """The observer beside the structure, as a graph; None if it leaves the allowed sets."""
    graph, pending = nx.DiGraph(), [(machine.start, game.start)]
    while pending:
        memory, decision = node = pending.pop()
        wait = game.choose(decision, machine.watch[memory])
        if not wait.winning:
            return None
        targets = [(machine.after(memory, event), outcome) for event, outcome in wait.outcomes.items()]
        pending += [target for target in targets if target not in graph]
        graph.add_edges_from((node, target) for target in targets)
    return graph


def test_an_observer_is_diagnosable_exactly_if_it_keeps_to_allowed_sets_and_no_cycle_keeps_owing():
    kinds = []
    for seed in range(200):
        rng, project = random.Random(seed), altered_cycle(seed) if seed % 4 else tangle(seed)
        game = desgui.PermissiveObserver(project)
        for _ in range(4 * game.exists):
            observer = random_observer(rng, project.sensors)
            graph, kind = play(game, Machine.of(observer)), "not allowed"
            if graph is not None:
                owing = [
                    graph.subgraph(node for node in graph if name in node[1].owing) for name in project.fault_types
                ]
                kind = "works" if all(map(nx.is_directed_acyclic_graph, owing)) else "puts off"
            assert desgui.check(project, observer=observer).diagnosable == (kind == "works"), seed
            kinds.append(kind)
    assert min(map(kinds.count, ("not allowed", "puts off", "works"))) > 10


def test_putting_the_decisive_sensor_off_is_allowed_each_time_but_noticed():
    game = desgui.PermissiveObserver(PUT_OFF)
    lazy = [("a", "a")] * 3
    assert (game.start.makes_progress, game.after(lazy).winning, game.after(lazy).makes_progress) == (True, True, False)
    assert game.knowledge(game.after(lazy))["F"].owed == (("2",),)
    assert game.postponement(lazy[:1]) is None
    found = game.postponement(lazy)
    assert (found.fault_type, found.since, found.sensors) == ("F", 2, {"b"})
    attentive = [({"a", "b"}, "a"), ({"a", "b"}, "b")] * 3
    assert game.postponement(attentive) is None
    assert game.after(attentive).makes_progress


def test_with_a_clock_a_round_of_uncounted_steps_puts_nothing_off():
    button = plant_of(["0c0"], "Button")
    project = Project(events_of("abc"), (*PUT_OFF.plants, button), clocks=(Clock("F", local=True),))
    game = desgui.PermissiveObserver(project)
    assert game.start.makes_progress is None
    assert game.postponement([({"a", "b", "c"}, "c")] * 3) is None
    assert game.postponement([({"a", "c"}, "a")] * 3).sensors == {"b"}
    observer = Observer("O", (State("0", initial=True, watch=frozenset("ac")),), (Transition("0", "a", "0"),))
    assert not desgui.check(project, observer=observer).diagnosable
