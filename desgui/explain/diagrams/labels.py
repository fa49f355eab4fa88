"""State estimates as the textbook writes them: {2N, 6F}."""

import re
from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from desgui.analysis.core.composition import Parts
from desgui.model.names import counted, distinct_names, joined_name, list_item

_ENTRY = re.compile(r"(?:“[^”]*”|[^, ])(?:“[^”]*”|[^,])*")
_LINE = 20
_MOST_LINES = 4
_LONGEST_NAME = 40


class Possible(NamedTuple):
    """Where the plant may be, without and with a fault of one type."""

    normal: Set[Parts]
    faulty: Set[Parts]


def estimate_label(by_type: Sequence[Possible], most_lines: int = _MOST_LINES) -> str:
    """Several fault types are F1, F2, …, and "6F1?" is in state 6 both with F1 and without it.

    A set that needs more than `most_lines`, or very long ones, is counted."""
    states = {state for possible in by_type for part in possible for state in part}
    listing = _set(_entries(states, by_type), most_lines) if len(states) <= most_lines * _LINE else ""
    return listing if 0 < len(listing) <= most_lines * _LONGEST_NAME else counted(len(states), "state")


def key_to_types(fault_types: Sequence[str]) -> str:
    """For a legend; empty for a single type."""
    return ", ".join(f"F{n} = {list_item(name)}" for n, name in enumerate(fault_types, 1) if len(fault_types) > 1)


def wrapped_set(name: str, most_lines: int = _MOST_LINES, line: int = _LINE) -> str:
    """A name such as "{a, b}" on a few lines."""
    members, _, suffix = name.removeprefix("{").rpartition("}")
    entries = _ENTRY.findall(members)
    return (_set(entries, most_lines, line) or _set([*entries[: most_lines - 1], "…"])) + suffix


def state_names(labels: Iterable[str]) -> list[str]:
    """The labels as distinct names on one line. A long or counted one gives way to its number."""
    return distinct_names(
        label.replace("\n", " ") if label.startswith("{") and len(label) <= _LONGEST_NAME else str(number)
        for number, label in enumerate(labels)
    )


def _entries(states: Set[Parts], by_type: Sequence[Possible]) -> list[str]:
    if len(by_type) == 1:
        normal, faulty = by_type[0]
        tagged = [(state, "N") for state in _in_order(normal)] + [(state, "F") for state in _in_order(faulty)]
    else:
        tagged = sorted(((state, _tag(state, by_type)) for state in _in_order(states)), key=lambda each: each[1] != "N")
    names = ((list_item(joined_name(state)), tag) for state, tag in tagged)
    # After a letter, the tag would read as part of the name.
    return [f"{name}{'' if name[-1].isdecimal() else ' '}{tag}" for name, tag in names]


def _tag(state: Parts, by_type: Sequence[Possible]) -> str:
    tags = (f"F{n}{'?' if state in normal else ''}" for n, (normal, faulty) in enumerate(by_type, 1) if state in faulty)
    return "".join(tags) or "N"


def _in_order(states: Iterable[Parts]) -> list[Parts]:
    """Shorter names first, which puts 2 before 10."""
    return sorted(states, key=lambda state: (len(joined_name(state)), state))


def _set(entries: Sequence[str], most_lines: int = _MOST_LINES, line: int = _LINE) -> str:
    """Wrapped between the entries. Empty if it would not fit a node."""
    lines: list[str] = []
    for entry in entries:
        if lines and len(lines[-1]) + len(entry) <= line:
            lines[-1] += f", {entry}"
        else:
            lines.append(entry)
    return "{" + ",\n".join(lines) + "}" if len(lines) <= most_lines else ""
