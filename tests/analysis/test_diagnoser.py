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


def test_the_state_estimator_has_the_states_that_fit_each_observation():
    for seed in range(60):
        project = workshop(seed) if seed % 2 else tangle(seed)
        estimator = Machine.of(built := desgui.build_estimator(project, observer="Obs"))
        reference, machine, name = Reference(project), Machine.of(project.observers[0]), project.fault_types[0]
        at, memory, belief = estimator.start, machine.start, reference.start()
        for turn in range(6):
            belief = reference.wait(belief, machine.watch[memory], name, 0)
            assert set(built.state_named[at].note.split(": ")[1].split(", ")) == {"|".join(s) for s, _ in belief}
            possible = sorted(event for event in machine.watch[memory] if reference.see(belief, event, name, 0))
            assert possible == [event for source, event, _ in built.transitions if source == at]
            if not possible:
                break
            event = possible[turn % len(possible)]
            at, memory = estimator.targets[at, event], machine.after(memory, event)
            belief = reference.see(belief, event, name, 0)
