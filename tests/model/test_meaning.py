from dataclasses import dataclass, replace

import pytest

from desgui.model import Clock, EdgeShape, Event, Plant, State, edits
from desgui.model.meaning import same_automaton, same_meaning, same_system
from desgui.model.project_edits import put_automaton
from tests.gui.shell_helpers import paper_project

PROJECT = paper_project()
PLANT, OBSERVER = PROJECT.automata


@pytest.mark.parametrize(
    ("changed", "system", "meaning"),
    [
        (put_automaton(PROJECT, edits.move_states(PLANT, {"0": (5, 5)})), True, True),
        (put_automaton(PROJECT, edits.set_shapes(PLANT, [EdgeShape("0", "1", label=(1, 1))])), True, True),
        (replace(PROJECT, note="Try this"), True, True),
        (put_automaton(PROJECT, edits.update_states(OBSERVER, [State("2", watch=frozenset("a"))])), True, False),
        (put_automaton(PROJECT, Plant("Spare", included=False)), True, False),
        (put_automaton(PROJECT, replace(PLANT, included=False)), False, False),
        (put_automaton(PROJECT, edits.rename_state(PLANT, "5", "end")), False, False),
        (put_automaton(PROJECT, edits.update_states(PLANT, [State("1", initial=True)])), False, False),
        (put_automaton(PROJECT, edits.remove_transitions(PLANT, PLANT.transitions[:1])), False, False),
        (replace(PROJECT, typeset=False), True, True),
        (PROJECT.with_clock(Clock("f", local=True)), False, False),
        (PROJECT.with_events([Event("b", seen_as="a")]), False, False),
        (PROJECT.with_events([Event("a", cost=2)]), False, False),
        (PROJECT.with_events([Event("f", "fault", fault_type="F")]), False, False),
    ],
)
def test_only_what_can_change_an_answer_counts(changed, system, meaning):
    assert (same_system(PROJECT, changed), same_meaning(PROJECT, changed)) == (system, meaning)


def test_a_field_that_is_added_later_counts():
    @dataclass(frozen=True, kw_only=True)
    class TimedPlant(Plant):
        period: int = 1

    plant = TimedPlant("P")
    assert same_automaton(plant, replace(plant, note="slow"))
    assert not same_automaton(plant, replace(plant, period=2))
