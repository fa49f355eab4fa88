"""Whether an answer about one project holds for another. Positions, bends, notes and titles do not matter."""

from collections.abc import Sequence

from desgui.model import Automaton, Plant, Project


def same_system(one: Project, other: Project) -> bool:
    """The events, with their kinds, costs and fault types, and the included plants are the same."""
    return _same_events(one, other) and _same_automata(one.included_plants, other.included_plants)


def same_meaning(one: Project, other: Project) -> bool:
    """The same system, and also the same observers and other plants."""
    return _same_events(one, other) and _same_automata(one.automata, other.automata)


def same_automaton(one: Automaton, other: Automaton) -> bool:
    if one is other:
        return True
    if one.key != other.key or len(one.states) != len(other.states):
        return False
    if (
        isinstance(one, Plant)
        and isinstance(other, Plant)
        and (one.included, one.alphabet) != (other.included, other.alphabet)
    ):
        return False
    return (one.transitions is other.transitions or one.transitions == other.transitions) and all(
        a is b or (a.name, a.initial, a.watch, a.alarm) == (b.name, b.initial, b.watch, b.alarm)
        for a, b in zip(one.states, other.states, strict=True)
    )


def size_of(project: Project) -> int:
    """The number of states and transitions."""
    return sum(len(automaton.states) + len(automaton.transitions) for automaton in project.automata)


def _same_automata(these: Sequence[Automaton], those: Sequence[Automaton]) -> bool:
    return len(these) == len(those) and all(map(same_automaton, these, those))


def _same_events(one: Project, other: Project) -> bool:
    def meaning(project: Project) -> list[object]:
        return [(event.name, event.kind, event.cost, event.type_name, event.sensor) for event in project.events]

    return one.clocks == other.clocks and (one.events is other.events or meaning(one) == meaning(other))
