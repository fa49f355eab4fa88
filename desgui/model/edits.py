"""Edits of one automaton, as functions from the old value to the new."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from desgui.model.automata import Automaton, EdgeShape, Observer, Point, State, Transition
from desgui.model.diagram import Diagram
from desgui.model.errors import ModelError
from desgui.model.names import free_names

A = TypeVar("A", bound=Automaton)


def add_states(automaton: A, states: Iterable[State]) -> A:
    added = tuple(states)
    names: set[str] = set()
    for state in added:
        _require_free(automaton, state.name, names)
        names.add(state.name)
    return replace(automaton, states=automaton.states + added)


def update_states(automaton: A, states: Iterable[State]) -> A:
    """Put each state in the place of its namesake."""
    updated = {state.name: state for state in states}
    return replace(automaton, states=tuple(updated.get(state.name, state) for state in automaton.states))


def move_states(automaton: A, positions: Mapping[str, Point]) -> A:
    return update_states(automaton, (replace(automaton.state_named[n], position=p) for n, p in positions.items()))


def rename_state(automaton: A, old: str, new: str) -> A:
    if new == old:
        return automaton
    _require_free(automaton, new)

    def renamed(name: str) -> str:
        return new if name == old else name

    return replace(
        automaton,
        states=tuple(replace(state, name=new) if state.name == old else state for state in automaton.states),
        transitions=tuple(Transition(renamed(s), event, renamed(t)) for s, event, t in automaton.transitions),
        shapes=tuple(replace(s, source=renamed(s.source), target=renamed(s.target)) for s in automaton.shapes),
    )


def remove_states(automaton: A, names: Collection[str]) -> A:
    gone = set(names)
    rest = replace(automaton, states=tuple(state for state in automaton.states if state.name not in gone))
    return set_transitions(rest, (t for t in automaton.transitions if t.source not in gone and t.target not in gone))


def set_transitions(automaton: A, transitions: Iterable[Transition]) -> A:
    """Replace all transitions, dropping duplicates and the shapes of arrows that vanish."""
    kept = tuple(dict.fromkeys(transitions))
    arrows = {(source, target) for source, _, target in kept}
    shapes = tuple(shape for shape in automaton.shapes if (shape.source, shape.target) in arrows)
    return replace(automaton, transitions=kept, shapes=shapes)


def add_transitions(automaton: A, transitions: Iterable[Transition]) -> A:
    """On an observer, a new transition switches its sensor on."""
    added = tuple(transitions)
    if isinstance(automaton, Observer):
        watching: dict[str, State] = {}
        for source, event, _ in added:
            if event is not None:
                state = watching.get(source) or automaton.state_named[source]
                watching[source] = replace(state, watch=state.watch | {event})
        automaton = update_states(automaton, watching.values())
    return set_transitions(automaton, automaton.transitions + added)


def remove_transitions(automaton: A, transitions: Iterable[Transition]) -> A:
    gone = set(transitions)
    return set_transitions(automaton, (t for t in automaton.transitions if t not in gone))


def set_shapes(automaton: A, shapes: Iterable[EdgeShape]) -> A:
    """Set the shapes of some arrows. A shape with nothing set returns its arrow to automatic routing."""
    merged = {(shape.source, shape.target): shape for shape in (*automaton.shapes, *shapes)}
    return replace(automaton, shapes=tuple(shape for ends, shape in merged.items() if shape != EdgeShape(*ends)))


def set_arrow_events(automaton: A, source: str, target: str, events: Iterable[str | None]) -> A:
    """Make these the events from `source` to `target`, in this order. With none, the arrow goes."""
    wanted = [Transition(source, event, target) for event in events]
    old = automaton.transitions
    first = next((i for i, t in enumerate(old) if (t.source, t.target) == (source, target)), len(old))
    later = (t for t in old[first:] if (t.source, t.target) != (source, target))
    grown = add_transitions(automaton, (transition for transition in wanted if transition not in old))
    return set_transitions(grown, (*old[:first], *wanted, *later))


def move_arrows(automaton: A, moves: Mapping[tuple[str, str], tuple[str, str]]) -> A:
    """Give arrows other ends. Where an arrow is there already, the two merge."""
    moved = [
        Transition(ends[0], event, ends[1])
        for source, event, target in automaton.transitions
        if (ends := moves.get((source, target)))
    ]
    rest = set_transitions(automaton, (t for t in automaton.transitions if (t.source, t.target) not in moves))
    return add_transitions(rest, moved)


def set_initial(automaton: A, names: Collection[str], initial: bool) -> A:
    """Add initial states, or take some away. An observer has only one, so there it moves."""
    if initial and isinstance(automaton, Observer):
        return move_initial(automaton, names)
    return update_states(automaton, (replace(automaton.state_named[name], initial=initial) for name in names))


def move_initial(automaton: A, names: Collection[str]) -> A:
    """Make these the only initial states; for an observer, the first of them."""
    wanted = set(islice(names, 1) if isinstance(automaton, Observer) else names)
    changing = (state for state in automaton.states if state.initial != (state.name in wanted))
    return update_states(automaton, (replace(state, initial=not state.initial) for state in changing))


def set_watch(automaton: A, name: str, sensors: Iterable[str]) -> A:
    """An observer cannot move on what it does not watch, so a sensor that goes off takes its transitions along."""
    state, watch = automaton.state_named[name], frozenset(sensors)
    switched_off = state.watch - watch
    kept = (t for t in automaton.transitions if t.source != name or t.event not in switched_off)
    return set_transitions(update_states(automaton, [replace(state, watch=watch)]), kept)


def toggle_watch(automaton: A, name: str, sensor: str) -> A:
    return set_watch(automaton, name, automaton.state_named[name].watch ^ {sensor})


def part_of(automaton: A, names: Collection[str]) -> A:
    """The named states with the transitions between them."""
    return remove_states(automaton, automaton.state_named.keys() - set(names))


def insert_part(automaton: A, part: Automaton, offset: Point = (0, 0)) -> A:
    """Append a copy of `part`. Names that are taken change, and the copy is initial only where nothing else is."""
    clashing = [name for name in part.state_named if name in automaton.state_named]
    names = {name: name for name in part.state_named} | free_names(
        clashing, {*automaton.state_named, *part.state_named}
    )
    has_initial = any(state.initial for state in automaton.states)
    watches = isinstance(automaton, Observer)
    states = (
        replace(
            state,
            name=names[state.name],
            initial=state.initial and not has_initial,
            position=state.position
            and (round(state.position[0] + offset[0], 1), round(state.position[1] + offset[1], 1)),
            watch=state.watch if watches else frozenset(),
            alarm=state.alarm if watches else frozenset(),
        )
        for state in part.states
    )
    transitions = tuple(Transition(names[source], event, names[target]) for source, event, target in part.transitions)
    result = add_states(automaton, states)
    if isinstance(part, Observer):
        result = set_transitions(result, result.transitions + transitions)
    else:
        result = add_transitions(result, transitions)
    return set_shapes(result, (replace(s, source=names[s.source], target=names[s.target]) for s in part.shapes))


def as_drawn(automaton: A, diagram: Diagram) -> A:
    """Take the positions and shapes of a picture of this automaton."""
    positions = {node.key: node.position for node in diagram.nodes}
    return replace(
        automaton,
        states=tuple(
            state if positions[state.name] == state.position else replace(state, position=positions[state.name])
            for state in automaton.states
        ),
        shapes=tuple(edge.shape for edge in diagram.edges if edge.shape),
        text_notes=diagram.notes,
    )


def _require_free(automaton: Automaton, name: str, also_taken: Collection[str] = ()) -> None:
    if not name:
        raise ModelError("A state needs a name.")
    if name in automaton.state_named or name in also_taken:
        raise ModelError(f"“{automaton.name}” already has a state “{name}”.")
