"""Carrying a run over to an edited model, or to another project's observers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from desgui.analysis.core.runs import Witness
from desgui.analysis.diagnosis.cost import Cost
from desgui.explain.simulation.frames import Setup
from desgui.formats.native.trace import Game, Trace, TraceStep
from desgui.model import Observer, Plant, Project


def edited_trace(trace: Trace, old: Project, new: Project) -> Trace:
    """The trace of `old` under the names that its plants, states and events have in `new`."""
    events = _renamed(list(old.event_named), list(new.event_named))
    known = {plant.name: plant for plant in old.plants}
    plants = (known.get(name) or Plant(name) for name in trace.plants)
    pairs = [(plant, new.with_key(plant.key) or plant) for plant in plants]
    states = [_renamed(list(before.state_named), list(after.state_named)) for before, after in pairs]
    trace = replace(trace, plants=tuple(after.name for _, after in pairs))
    if not events and not any(states):
        return trace
    steps = (
        TraceStep(
            event and events.get(event, event),
            tuple(names.get(part, part) for names, part in zip(states, to, strict=True)),
            _under(events, watch),
        )
        for event, to, watch in trace.steps
    )
    return replace(trace, steps=tuple(steps))


def edited_game(game: Game, old: Project, new: Project) -> Game:
    events = _renamed(list(old.event_named), list(new.event_named))
    history = tuple((_under(events, watch), events.get(saw, saw)) for watch, saw in game.history)
    return replace(game, history=history, watch=_under(events, game.watch))


def edited_setup(setup: Setup, new: Project) -> Setup:
    """A drawn observer follows its edits, and gives way to all sensors if it is deleted."""
    observer, sensors = setup.observer, setup.sensors
    if observer is not None and (new.with_key(observer.key) or setup.project.with_key(observer.key)):
        observer = next((each for each in new.observers if each.key == observer.key), None)
    if sensors is not None:
        events = _renamed(list(setup.project.event_named), list(new.event_named))
        sensors = _under(events, sensors).intersection(new.sensors)
    return replace(setup, project=new, observer=observer, sensors=sensors)


def setup_for_trace(project: Project, trace: Trace | Game, observers: Iterable[Observer]) -> Setup:
    """If its observer is not among `observers`, the sensors are switched as the trace recorded them."""
    if isinstance(trace, Game):
        return Setup(project, by_hand=True, opponent=True, exercise=trace.exercise)
    if observer := next((each for each in observers if each.name == trace.observer), None):
        return Setup(project, observer)
    return _setup_watching(project, [step.watch for step in trace.steps], trace.by_hand or trace.observer is not None)


def setup_for_replay(project: Project, replay: Cost | Witness) -> Setup:
    """The sensors under which the run was found."""
    run = replay.faulty if isinstance(replay, Witness) else replay.run
    return _setup_watching(project, [run.start.watch, *(step.to.watch for step in (*run.prefix, *run.cycle))], False)


def _setup_watching(project: Project, watches: Sequence[frozenset[str]], by_hand: bool) -> Setup:
    if by_hand or len(set(watches)) > 1:
        return Setup(project, by_hand=True)
    return Setup(project, sensors=None if watches[0] >= set(project.sensors) else watches[0] & set(project.sensors))


def _under(renamed: dict[str, str], names: frozenset[str]) -> frozenset[str]:
    return frozenset(renamed.get(name, name) for name in names)


def _renamed(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """A name that is gone was renamed if a new one stands in its place."""
    if len(old) != len(new):
        return {}
    gone, come = set(old).difference(new), set(new).difference(old)
    return {before: after for before, after in zip(old, new, strict=True) if before in gone and after in come}
