import random

import pytest

import desgui
from tests.random_plants import altered_cycle, any_plant
from tests.reference import Machine, Reference, subsets


def test_allowed_sets_agree_with_the_explicit_fixpoint_along_random_plays():
    decisions = 0
    for seed in range(200):
        rng = random.Random(seed)
        project, k = any_plant(seed), rng.randint(0, 4)
        reference = Reference(project)
        if len(reference.moves) > 14 or len(project.sensors) > 4:
            continue
        beliefs, solution = reference.safety_game(k)
        game, history = desgui.PermissiveObserver(project, k), []
        assert game.exists == bool(solution[beliefs]), seed
        while game.exists and len(history) < 5:
            decisions += 1
            node, allowed = game.after(history), solution[beliefs]
            minimal = [watch for watch in allowed if not any(other < watch for other in allowed)]
            assert sorted(map(sorted, minimal)) == sorted(sorted(wait.watch) for wait in game.minimal_choices(node))
            waits = {watch: game.choose(node, watch) for watch in subsets(project.sensors)}
            assert {watch for watch, wait in waits.items() if wait.winning} == set(allowed), seed
            listed = [wait.watch for wait in game.all_choices(node)]
            assert len(listed) == len(set(listed))
            assert set(listed) == {wait.watch for wait in waits.values()}
            watch = rng.choice(sorted(allowed, key=sorted))
            if not allowed[watch]:
                break
            event = rng.choice(sorted(allowed[watch]))
            beliefs = allowed[watch][event]
            history.append((watch, event))
    assert decisions > 100


def test_a_losing_choice_is_defeated_by_two_real_runs():
    defeated = 0
    for seed in range(60):
        project = altered_cycle(seed)
        game = desgui.PermissiveObserver(project, 4)
        for wait in game.all_choices(game.start) if game.exists else ():
            found = game.counterexample([], wait.watch)
            assert (found is None) == wait.winning
            if found:
                defeated += 1
                name, witness = found
                machine = Machine([wait.watch, frozenset(project.sensors)], {(0, event): 1 for event in wait.watch})
                reference = Reference(project)
                events, seen = reference.follow(witness.faulty, machine, 4)
                assert seen == reference.follow(witness.normal, machine, 4)[1]
                assert any(reference.is_fault(event, name) for event in events[:-4])
    assert defeated > 10


def test_a_history_that_cannot_happen_names_its_step():
    game = desgui.PermissiveObserver(altered_cycle(0), 3)
    with pytest.raises(desgui.ModelError, match=r"Step 1 .* not among \{a\}"):
        game.after([(["a"], "b")])
