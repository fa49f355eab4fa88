import random
from dataclasses import replace

import pytest

from desgui import check, observer_cost
from desgui.model import Event, ModelError, Observer, Project, State, Transition
from desgui.model.tidy import merge_equivalent, remove_unreachable
from tests.random_plants import events_of, plant_of, random_observer, tangle, workshop


def doubled(rng, automaton):
    """With a twin for each state. Each transition leads to one of the two, so some states are never reached."""
    twins = tuple(replace(state, name=f"{state.name}'", initial=False) for state in automaton.states)
    transitions = tuple(
        Transition(source + mark, event, target + rng.choice(["", "'"]))
        for source, event, target in automaton.transitions
        for mark in ("", "'")
    )
    return replace(automaton, states=automaton.states + twins, transitions=transitions)


def answers(project):
    questions = [{}, {"observer": project.observers[0]}]
    delays = [{name: each.min_delay for name, each in check(project, **q).fault_types.items()} for q in questions]
    cost = observer_cost(project, **questions[1])
    return delays, cost.mean_cost, cost.peak_cost


def sizes(project):
    return [len(automaton.states) for automaton in project.automata]


@pytest.mark.parametrize("make", [tangle, workshop])
def test_tidying_changes_no_answer(make):
    for seed in range(60):
        rng, project = random.Random(seed), make(seed)
        project = replace(project, observers=(random_observer(rng, project.sensors),))
        large = replace(
            project,
            plants=tuple(doubled(rng, plant) for plant in project.plants),
            observers=(doubled(rng, project.observers[0]),),
        )
        merged = merge_equivalent(large)
        assert answers(remove_unreachable(large)) == answers(merged) == answers(project), seed
        assert sizes(merged) == sizes(merge_equivalent(project)), seed


def plant(*rows, name="P"):
    return plant_of([(s, None if e == "ε" else e, t) for s, e, t in map(str.split, rows)], name)


def test_a_deadlock_a_silent_loop_and_a_mark_stay_apart():
    drawn = plant("0 a 1", "0 a 2", "2 ε 2", "0 a 3", "0 a 4")
    drawn = replace(drawn, states=tuple(replace(s, marked=s.name == "3") for s in drawn.states))
    assert list(merge_equivalent(Project(events_of("a"), (drawn,))).plants[0].state_named) == ["0", "1", "2", "3"]


def test_a_plant_goes_on_blocking_what_it_shares():
    project = Project(events_of("abc"), (plant("0 a 0", "1 b 1", "1 c 1"), plant("0 b 0", name="Q")))
    tidy = remove_unreachable(project, project.plants[0]).plants[0]
    assert (list(tidy.state_named), tidy.alphabet) == (["0"], ("b",))


def test_an_observer_that_stays_put_is_one_that_draws_the_loop():
    states = (State("0", initial=True, watch=frozenset("a")), State("1", watch=frozenset("a")))
    project = Project((Event("a"),), observers=(Observer("O", states, (Transition("0", "a", "1"),)),))
    assert sizes(merge_equivalent(project)) == [1]


def test_nothing_is_removed_for_want_of_an_initial_state():
    with pytest.raises(ModelError, match="no initial state"):
        remove_unreachable(Project(observers=(Observer("O", (State("0"),)),)))
