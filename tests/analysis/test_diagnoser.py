import desgui
from tests.random_plants import tangle, workshop
from tests.reference import Machine, Reference


def test_the_alarms_are_exactly_the_certain_types_and_the_observer_is_unchanged():
    alarms = 0
    for seed in range(150):
        project = tangle(seed) if seed % 3 else workshop(seed)
        reference, diagnoser = Reference(project), desgui.build_diagnoser(project, observer="Obs")
        machine = Machine.of(diagnoser)
        for name in project.fault_types:
            for state, belief in reference.beliefs(machine, name, cap=0):
                certain = all(age >= 0 for _, age in belief)
                assert certain == (name in diagnoser.state_named[state].alarm), seed
                alarms += certain
        drawn, derived = (desgui.check(project, observer=observer) for observer in ("Obs", diagnoser))
        assert drawn.min_delay == derived.min_delay
    assert alarms > 30
