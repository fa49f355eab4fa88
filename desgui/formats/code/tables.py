"""What the code of every language is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class StateRow(NamedTuple):
    name: str
    moves: Mapping[str, int]
    """The next state for each watched sensor, and for no other."""
    alarms: frozenset[str]


@dataclass(frozen=True)
class ObserverTables:
    heading: Sequence[str]
    """The lines of the opening comment."""
    sensors: Sequence[str]
    fault_types: Sequence[str]
    states: Sequence[StateRow]
    """The first is initial."""
    shared: Mapping[str, str]
    """For each event without a sensor of its own, the sensor that reports it."""


def printable(text: str) -> str:
    """For a comment: one line, with no character that an editor would hide."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
