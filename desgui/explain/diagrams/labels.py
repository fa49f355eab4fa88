"""State estimates as the textbook writes them: {2N, 6F}."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from desgui.analysis.core.system import Parts
from desgui.model.names import counted, joined_name, list_item, unused_name

_LINE = 20
_MOST_LINES = 4
_LONGEST_NAME = 40


class Possible(NamedTuple):
    """Where the plant may be, without and with a fault of one type."""

    normal: Collection[Parts]
    faulty: Collection[Parts]


def estimate_label(by_type: Mapping[str, Possible]) -> str:
    """Of several fault types, each that may have happened gets a set of its own."""
    suspected = {name: possible for name, possible in by_type.items() if possible.faulty}
    if len(by_type) > 1 and suspected:
        return "\n".join(f"{name}:\n{_one_type(possible)}" for name, possible in suspected.items())
    return _one_type(next(iter(by_type.values())))


def wrapped_set(name: str, most_lines: int = _MOST_LINES) -> str:
    """A name such as "{a, b}" on a few lines."""
    members, _, suffix = name.removeprefix("{").rpartition("}")
    entries = members.split(", ")
    return (_set(entries, most_lines) or _set([*entries[: most_lines - 1], "…"])) + suffix


def state_names(labels: Iterable[str]) -> list[str]:
    """The labels as distinct names on one line. A long one gives way to its number."""
    names: dict[str, None] = {}
    for number, label in enumerate(labels):
        names[unused_name(label.replace("\n", " ") if len(label) <= _LONGEST_NAME else str(number), names)] = None
    return list(names)


def _one_type(possible: Possible) -> str:
    tagged = {"N": _names(possible.normal), "F": _names(possible.faulty)}
    # After a letter, the tag would read as part of the name.
    entries = [f"{name}{'' if name[-1].isdecimal() else ' '}{tag}" for tag, names in tagged.items() for name in names]
    return _set(entries) or "\n".join(
        f"{tag}: {counted(len(names), 'state')}" for tag, names in tagged.items() if names
    )


def _names(states: Iterable[Parts]) -> list[str]:
    """Shorter names first, which puts 2 before 10."""
    return [list_item(name) for name in sorted(map(joined_name, states), key=lambda name: (len(name), name))]


def _set(entries: Sequence[str], most_lines: int = _MOST_LINES) -> str:
    """Wrapped between the entries. Empty if it would not fit a node."""
    lines: list[str] = []
    for entry in entries:
        if lines and len(lines[-1]) + len(entry) <= _LINE:
            lines[-1] += f", {entry}"
        else:
            lines.append(entry)
    return "{" + ",\n".join(lines) + "}" if len(lines) <= most_lines else ""
