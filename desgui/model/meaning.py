"""Whether an answer about one project holds for another."""

from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from desgui.model import Automaton, Event, Project, State

_WITHOUT_EFFECT: dict[type, set[str]] = {
    Project: {"note", "typeset", "schema"},
    Event: {"note", "controllable"},
    Automaton: {"name", "note", "shapes", "text_notes"},
    State: {"note", "position", "marked"},
}
"""Every other field counts, so one that is added later makes answers stale until it is listed here."""


def same_system(one: Project, other: Project) -> bool:
    """The same but for the observers and the plants that are not included."""
    return _same(one.system, other.system)


def same_meaning(one: Project, other: Project) -> bool:
    return _same(one, other)


def same_automaton(one: Automaton, other: Automaton) -> bool:
    return _same(one, other)


def size_of(project: Project) -> int:
    """The number of states and transitions."""
    return sum(len(automaton.states) + len(automaton.transitions) for automaton in project.automata)


def _same(one: Any, other: Any) -> bool:
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if names := _fields_with_effect(one.__class__):
        return all(_same(getattr(one, name), getattr(other, name)) for name in names)
    if isinstance(one, tuple) and one and is_dataclass(one[0]):
        return len(one) == len(other) and all(map(_same, one, other))
    return bool(one == other)


@cache
def _fields_with_effect(kind: type) -> tuple[str, ...]:
    if not is_dataclass(kind):
        return ()
    passed_over = {name for base in kind.__mro__ for name in _WITHOUT_EFFECT.get(base, ())}
    return tuple(field.name for field in fields(kind) if field.name not in passed_over)
