import pytest

from desgui.model import EdgeShape, ModelError, Observer, Plant, State, Transition, edits

STATES = (State("0", initial=True, position=(0, 0)), State("x", position=(100, 0)))
TRANSITIONS = (Transition("0", "a", "x"), Transition("x", "b", "x"), Transition("0", "c", "x"))
BEND = EdgeShape("0", "x", via=((0.5, 20),))
PLANT = Plant("P", STATES, TRANSITIONS, shapes=(BEND,))


def test_a_rename_reaches_transitions_and_shapes():
    renamed = edits.rename_state(PLANT, "x", "y")
    assert renamed.transitions == (("0", "a", "y"), ("y", "b", "y"), ("0", "c", "y"))
    assert (renamed.shapes[0].target, renamed.key) == ("y", PLANT.key)


@pytest.mark.parametrize(("name", "cause"), [("", "needs a name"), ("0", "already has a state “0”")])
def test_bad_names_are_refused(name, cause):
    with pytest.raises(ModelError, match=cause):
        edits.rename_state(PLANT, "x", name)
    with pytest.raises(ModelError, match=cause):
        edits.add_states(PLANT, [State(name)])


def test_the_same_new_name_twice_is_refused():
    with pytest.raises(ModelError, match="already has a state “y”"):
        edits.add_states(PLANT, [State("y"), State("y")])


def test_removing_a_state_takes_its_arrows_and_their_shapes():
    assert edits.remove_states(PLANT, ["x"]) == Plant("P", STATES[:1])


def test_an_arrows_events_are_replaced_in_place_and_it_keeps_its_shape():
    result = edits.set_arrow_events(PLANT, "0", "x", [None, "a"])
    assert result.transitions == (("0", None, "x"), ("0", "a", "x"), ("x", "b", "x"))
    assert result.shapes == (BEND,)
    assert edits.set_arrow_events(PLANT, "0", "x", []).shapes == ()


def test_only_new_transitions_switch_sensors_on():
    result = edits.set_arrow_events(Observer("O", STATES, TRANSITIONS), "0", "x", ["a", "d", "e"])
    assert result.state_named["0"].watch == {"d", "e"}


def test_moved_arrows_merge_and_can_swap():
    merged = edits.move_arrows(PLANT, {("x", "x"): ("0", "x")})
    assert ({event for _, event, _ in merged.transitions}, merged.shapes) == ({"a", "b", "c"}, (BEND,))
    swapped = edits.move_arrows(PLANT, {("x", "x"): ("0", "x"), ("0", "x"): ("x", "x")})
    assert set(swapped.transitions) == {("x", "a", "x"), ("0", "b", "x"), ("x", "c", "x")}


def test_a_plant_may_have_several_initial_states_and_an_observer_one():
    assert [s.initial for s in edits.set_initial(PLANT, ["x"], True).states] == [True, True]
    assert [s.initial for s in edits.set_initial(Observer("O", STATES), ["x"], True).states] == [False, True]


def test_an_inserted_copy_gets_free_names_and_keeps_its_shapes():
    result = edits.insert_part(PLANT, edits.part_of(PLANT, ["0", "x"]), (0, 50))
    assert result.states[2:] == (State("1", position=(0, 50)), State("x 2", position=(100, 50)))
    assert result.transitions[3] == ("1", "a", "x 2")
    assert result.shapes[1] == EdgeShape("1", "x 2", via=BEND.via)


def test_a_copy_from_an_observer_loses_its_sensors_in_a_plant():
    part = Observer("O", (State("w", watch=frozenset("a"), alarm=frozenset("F")),))
    assert edits.insert_part(PLANT, part).states[-1] == State("w")


def test_the_initial_state_can_be_moved():
    assert [s.initial for s in edits.move_initial(PLANT, ["x"]).states] == [False, True]


def test_a_sensor_that_goes_off_takes_its_transitions_along():
    observer = edits.add_transitions(Observer("O", STATES), [Transition("0", "a", "x"), Transition("x", "a", "0")])
    assert edits.toggle_watch(observer, "0", "a").transitions == (("x", "a", "0"),)
