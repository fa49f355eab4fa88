import pytest

from desgui import check
from desgui.model import Event, ModelError, Plant, Project, State, Transition
from desgui.model.faults import add_missed_fault, add_spurious_fault, add_stuck_fault


def plant(name, *moves, **keywords):
    transitions = tuple(Transition(*move.split()) for move in moves)
    names = dict.fromkeys(end for source, _, target in transitions for end in (source, target))
    return Plant(name, tuple(State(n, initial=i == 0) for i, n in enumerate(names)), transitions, **keywords)


VALVE = plant("Valve", "shut open wide", "wide flow wide", "wide close shut", "shut dry shut")
CONTROL = plant("Control", "0 open 1", "1 close 0")
PROJECT = Project(
    (*map(Event, ("open", "close", "flow", "dry")), Event("u", "unobservable")),
    (VALVE, CONTROL, plant("Lock", "0 u 0", alphabet=("open",), included=False)),
)


def added(project, number=0):
    return {" ".join(t) for t in set(project.plants[number].transitions) - set(PROJECT.plants[number].transitions)}


def test_a_missed_event_moves_or_is_blocked_in_every_plant_that_has_it():
    project = add_missed_fault(PROJECT, "open")
    assert (added(project), added(project, 1)) == ({"shut miss_open wide"}, {"0 miss_open 1"})
    assert project.plants[2].alphabet == ("open", "miss_open")
    assert check(project).min_delay == 1
    assert add_missed_fault(project, "open", "F").fault_types == ("miss_open", "F")


def test_missing_a_shared_sensor_misses_each_event_that_it_reports():
    shared = PROJECT.with_events([Event("s"), Event("flow", seen_as="s"), Event("dry", seen_as="s")])
    assert add_missed_fault(shared, "s").fault_events("miss_s") == {"miss_flow", "miss_dry"}


def test_a_stuck_plant_keeps_its_loops_and_ignores_commands():
    project = add_stuck_fault(PROJECT, "Valve", ["shut"], ["open", "close"], "F")
    loops = {f"shut stuck {event} shut stuck" for event in ("dry", "open", "close")}
    assert added(project) == {"shut stuck_Valve shut stuck", *loops}
    assert project.fault_types == ("F",)


def test_a_spurious_event_occurs_where_it_should_not():
    project = add_spurious_fault(PROJECT, "Valve", "flow")
    assert added(project) == {"shut spurious_flow shut glitch", "shut glitch flow shut"}
    assert check(project).min_delay == 1


def test_a_spurious_pulse_of_a_shared_event_moves_no_other_plant():
    project = add_spurious_fault(PROJECT, "Valve", "close")
    assert "shut glitch false_close shut" in added(project)
    assert project.event("false_close").seen_as == "close"
    assert check(project).min_delay == 1


@pytest.mark.parametrize(
    ("add", "arguments", "cause"),
    [
        (add_missed_fault, ["u"], "“u” is not observable"),
        (add_missed_fault, ["x"], "no event “x”"),
        (add_stuck_fault, ["Pump", ["0"]], "no plant “Pump”"),
        (add_stuck_fault, ["Valve", []], "Choose the states"),
        (add_stuck_fault, ["Valve", ["half"]], "no state “half”"),
        (add_stuck_fault, ["Control", ["0"], ["flow"]], "no event “flow”"),
        (add_spurious_fault, ["Valve", "u"], "“u” is not observable"),
    ],
)
def test_bad_choices_are_named(add, arguments, cause):
    with pytest.raises(ModelError, match=cause):
        add(PROJECT, *arguments)
