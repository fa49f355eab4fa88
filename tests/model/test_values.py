import pickle
from fractions import Fraction

import pytest

from desgui.model import ModelError, Transition
from desgui.model.events import parse_cost
from tests.random_plants import tangle


def test_a_project_survives_pickling_with_its_keys():
    project = tangle(1)
    copy = pickle.loads(pickle.dumps(project))
    assert copy == project
    assert [automaton.key for automaton in copy.automata] == [automaton.key for automaton in project.automata]
    assert isinstance(copy.plants[0].transitions[0], Transition)


@pytest.mark.parametrize(
    ("value", "cost"),
    [(2, 2), (0.1, Fraction(1, 10)), (" 1/3", Fraction(1, 3)), ("1e2", 100), ("0,125", Fraction(1, 8)), ("2,5", 2.5)],
)
def test_costs_are_exact(value, cost):
    assert parse_cost(value) == cost


@pytest.mark.parametrize("value", ["", "cheap", "-1", "1/0", "nan", "1,000", "1,2,3", "inf", "1e999999999", None])
def test_what_is_no_cost_is_refused(value):
    with pytest.raises(ModelError):
        parse_cost(value)
