"""Runs of the system, as results show them."""

from dataclasses import dataclass

from desgui.model.names import joined_name


@dataclass(frozen=True, slots=True)
class Place:
    """A state of the system, with the state that the observer is in meanwhile."""

    parts: tuple[str, ...]
    """The state of each included plant."""
    observer_state: str
    watch: frozenset[str]

    @property
    def name(self) -> str:
        return joined_name(self.parts)


@dataclass(frozen=True, slots=True)
class Step:
    event: str | None
    to: Place
    seen: bool
    seen_as: str | None = None
    """The sensor that reported it, if it was seen."""
    counted: bool = False
    """In the faulty run of a witness: whether it follows the fault and counts towards the delay."""


@dataclass(frozen=True, slots=True)
class Run:
    """From `start` through `prefix`, then round `cycle`, if there is one, for ever."""

    start: Place
    prefix: tuple[Step, ...]
    cycle: tuple[Step, ...] = ()


@dataclass(frozen=True, slots=True)
class Witness:
    """Two runs that look alike, one with a fault of the type and one without.

    With a cycle, which holds a counted step, they look alike for ever. Without, the faulty run has one counted step
    less than the least delay. The prefixes have the same observation, and so have the cycles."""

    faulty: Run
    normal: Run
