"""Making names up and listing them."""

import re
import unicodedata
from collections.abc import Collection, Container, Iterable, Iterator
from itertools import count

from desgui.model.errors import ModelError
from desgui.model.events import event_text

_ENCLOSED = re.compile(r"“.*”|\{(?:[^{}]|\{[^{}]*\})*\}", re.DOTALL)
_NUMBERED = re.compile(r"(?P<before>.*?)(?P<number>[0-9]{1,9})(?P<after>[})\]$']*)")


def unused_name(wanted: str, taken: Container[str]) -> str:
    """`wanted` if it is free, else "wanted 2", "wanted 3", …"""
    if wanted not in taken:
        return wanted
    return next(name for number in count(2) if (name := f"{wanted} {number}") not in taken)


def distinct_names(wanted: Iterable[str]) -> list[str]:
    """Each as it is, unless an earlier one has taken the name."""
    taken: dict[str, None] = {}
    for name in wanted:
        taken[unused_name(name, taken)] = None
    return list(taken)


def next_state_name(names: Collection[str]) -> str:
    """Go on as the latest name with a pattern suggests: q_1 gives q_2, and B gives C. Otherwise 0."""
    for last in reversed(list(names)):
        if name := next((name for name in _names_after(last) if name not in names), None):
            return name
    return "0"


def free_names(clashing: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    """Another name for each, by its pattern if it is numbered."""
    used, renamed = set(taken), {}
    series: dict[tuple[str, ...], Iterator[str]] = {}
    for name in clashing:
        if match := _NUMBERED.fullmatch(name):
            following = series.setdefault(match.group("before", "after"), _names_after(name))
            renamed[name] = next(other for other in following if other not in used)
        else:
            renamed[name] = unused_name(name, used)
        used.add(renamed[name])
    return renamed


def _names_after(name: str) -> Iterator[str]:
    if match := _NUMBERED.fullmatch(name):
        before, digits, after = match.groups()
        yield from (f"{before}{number:0{len(digits)}}{after}" for number in count(int(digits) + 1))
    elif re.fullmatch("[A-Za-z]", name):
        yield from map(chr, range(ord(name) + 1, ord("Z" if name.isupper() else "z") + 1))


def list_item(name: str) -> str:
    """A name for a list with commas: in quotes if it holds a comma itself, unless quotes or braces enclose it."""
    return f"“{name}”" if "," in name and not _ENCLOSED.fullmatch(name) else name


def listed(names: Iterable[str], most: int | None = 20, empty: str = "none") -> str:
    """Names for a message, cut short if there are many."""
    items = list(names)
    shown = ", ".join(map(list_item, items[:most]))
    return f"{shown} and {len(items) - most} more" if most is not None and len(items) > most else shown or empty


def spellings(names: Collection[str]) -> dict[str, str]:
    """Each name by itself and by its composed form: an accent may be saved as part of its letter or after it."""
    return {unicodedata.normalize("NFC", name): name for name in names} | {name: name for name in names}


def names_in(typed: str, known: Collection[str], noun: str) -> frozenset[str]:
    """Read a list with commas. A known name may itself hold commas, and be in quotes."""
    named = {form: name for name in known for form in (f"“{name}”", f'"{name}"')} | spellings(known)
    names, parts = set(), typed.split(",")
    while parts:
        length = next((n for n in range(len(parts), 0, -1) if ",".join(parts[:n]).strip() in named), 1)
        form, parts = ",".join(parts[:length]).strip(), parts[length:]
        if form in named:
            names.add(named[form])
        elif form:
            raise ModelError(f"There is no {noun} “{form}”. The {noun}s: {listed(known)}.")
    return frozenset(names)


def word_text(events: Iterable[str | None]) -> str:
    """Events in a row, with spaces between them. A name that holds a space or a comma is in quotes; None is ε."""
    names = map(event_text, events)
    return " ".join(f"“{name}”" if re.search(r"[\s,]", name) else name for name in names)


def joined_name(parts: Iterable[str]) -> str:
    """The name of a state of several plants."""
    return "|".join(parts)


def set_text(names: Iterable[str]) -> str:
    return "{" + ", ".join(map(list_item, sorted(names))) + "}"


def counted(number: int, noun: str) -> str:
    """ "1 step", "2 steps"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
