"""Making automata smaller without changing any answer."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace

from desgui.model.automata import Automaton, Plant, State, Transition
from desgui.model.edits import part_of, set_transitions, update_states
from desgui.model.errors import ModelError
from desgui.model.events import EventKind
from desgui.model.project import Project
from desgui.model.project_edits import put_automaton

_Moves = dict[str, list[tuple[str | None, str]]]


def remove_unreachable(project: Project, only: Automaton | None = None) -> Project:
    """Drop the states that no run of their own automaton reaches, in every automaton or `only` in one.

    A plant goes on blocking a shared event, or a fault, whose last transition goes."""
    return _each(project, only, lambda automaton: _reachable_part(project, automaton))


def merge_equivalent(project: Project, only: Automaton | None = None) -> Project:
    """Merge the states that are bisimilar and have the same mark, sensors and alarms.

    ε is a step like any other, since it counts towards delays and costs. Equal languages would not do: they do not
    keep deadlocks, nor what other plants can block."""
    return _each(project, only, _merged)


def _each(project: Project, only: Automaton | None, tidied: Callable[[Automaton], Automaton]) -> Project:
    for automaton in project.automata if only is None else [only]:
        project = put_automaton(project, tidied(automaton))
    return project


def _reachable_part(project: Project, automaton: Automaton) -> Automaton:
    waiting = [state.name for state in automaton.states if state.initial]
    if automaton.states and not waiting:
        raise ModelError(f"“{automaton.name}” has no initial state, so none of its states could be kept.")
    moves, reached = _moves(automaton), set(waiting)
    while waiting:
        found = {target for _, target in moves[waiting.pop()]} - reached
        reached |= found
        waiting += found
    part = part_of(automaton, reached)
    if not isinstance(part, Plant):
        return part
    needed = {event.name for event in project.events if event.kind is EventKind.FAULT}
    needed.update(*(other.events for other in project.plants if other.key != part.key))
    return replace(part, alphabet=(*part.alphabet, *sorted((automaton.used_events & needed) - part.events)))


def _merged(automaton: Automaton) -> Automaton:
    block_of = _bisimilar_blocks(automaton)
    blocks: dict[int, list[State]] = defaultdict(list)
    for state in sorted(automaton.states, key=lambda state: not state.initial):
        blocks[block_of[state.name]].append(state)
    kept = {
        block: replace(states[0], note="\n".join(dict.fromkeys(state.note for state in states if state.note)))
        for block, states in blocks.items()
    }
    transitions = (Transition(source, event, kept[block_of[to]].name) for source, event, to in automaton.transitions)
    redirected = set_transitions(update_states(automaton, kept.values()), transitions)
    return part_of(redirected, [state.name for state in kept.values()])


def _bisimilar_blocks(automaton: Automaton) -> dict[str, int]:
    """Split blocks by where their states lead. Only the predecessors of states that changed block need a new look."""
    moves = _moves(automaton)
    sources: dict[str, set[str]] = defaultdict(set)
    for state in automaton.states:
        # An observer stays where it is on a watched event that has no transition.
        moves[state.name] += [(event, state.name) for event in state.watch - {event for event, _ in moves[state.name]}]
        for _, target in moves[state.name]:
            sources[target].add(state.name)
    looks: dict[object, int] = {}
    block_of = {s.name: looks.setdefault((s.marked, s.watch, s.alarm), len(looks)) for s in automaton.states}
    sizes, unsettled = Counter(block_of.values()), set(block_of)
    while unsettled:
        groups: dict[tuple[int, object], list[str]] = defaultdict(list)
        for name in unsettled:
            groups[block_of[name], frozenset((event, block_of[target]) for event, target in moves[name])].append(name)
        unsettled = set()
        for (old, _), names in sorted(groups.items(), key=lambda group: len(group[1])):
            if len(names) < sizes[old]:
                new = len(sizes)
                sizes[old] -= len(names)
                sizes[new] = len(names)
                block_of.update(dict.fromkeys(names, new))
                unsettled.update(*(sources[name] for name in names))
    return block_of


def _moves(automaton: Automaton) -> _Moves:
    moves: _Moves = {state.name: [] for state in automaton.states}
    for source, event, target in automaton.transitions:
        if missing := [name for name in (source, target) if name not in moves]:
            raise ModelError(f"“{automaton.name}” has a transition at “{missing[0]}”, which is not one of its states.")
        moves[source].append((event, target))
    return moves
