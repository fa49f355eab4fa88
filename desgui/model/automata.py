"""Plants and observers as they are drawn. An unfinished drawing is a legal value; only analysis refuses it."""

import os
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property, partial
from operator import itemgetter
from typing import Any, NamedTuple

Point = tuple[float, float]


def new_key() -> str:
    return os.urandom(8).hex()


@dataclass(frozen=True, slots=True)
class State:
    """A state of a plant or an observer. `watch` and `alarm` apply to observers only."""

    name: str
    _: KW_ONLY
    initial: bool = False
    marked: bool = False
    position: Point | None = None
    """The centre, in pixels with y downwards; None means "lay it out"."""
    watch: frozenset[str] = frozenset()
    alarm: frozenset[str] = frozenset()
    note: str = ""


class Transition(NamedTuple):
    source: str
    event: str | None
    """None is ε."""
    target: str


@dataclass(frozen=True, slots=True)
class EdgeShape:
    """How the one arrow from `source` to `target` is drawn. What is left unset is placed automatically."""

    source: str
    target: str
    _: KW_ONLY
    via: tuple[Point, ...] = ()
    """Points that the curve passes through, as (along, across), so that it follows its states.

    `along` runs from 0 at the source's centre to 1 at the target's; `across` is in pixels, positive to the
    right of the direction of travel as seen on screen."""
    loop_angle: float | None = None
    """Where a loop points, in degrees anticlockwise from east."""
    label: Point | None = None
    """The centre of the label, in pixels from the middle of the curve."""


@dataclass(frozen=True, slots=True)
class TextNote:
    """Free text on the canvas."""

    text: str
    position: Point
    """The centre, in the pixels of `State.position`."""


@dataclass(frozen=True)
class Automaton:
    """What plants and observers have in common."""

    name: str
    states: tuple[State, ...] = ()
    transitions: tuple[Transition, ...] = ()
    _: KW_ONLY
    shapes: tuple[EdgeShape, ...] = ()
    text_notes: tuple[TextNote, ...] = ()
    note: str = ""
    key: str = field(default_factory=new_key, compare=False, repr=False)
    """Follows the automaton through edits and renames while the program runs. It is not saved."""

    def __getstate__(self) -> dict[str, Any]:
        """Every job pickles its project. Plain columns go several times as fast as a million named tuples."""
        state = {item.name: getattr(self, item.name) for item in fields(self)}
        return state | {"transitions": [list(map(itemgetter(column), self.transitions)) for column in range(3)]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        rows = zip(*state["transitions"], strict=True)
        self.__dict__.update(state, transitions=tuple(map(partial(tuple.__new__, Transition), rows)))

    @cached_property
    def state_named(self) -> dict[str, State]:
        return {state.name: state for state in self.states}

    @cached_property
    def used_events(self) -> frozenset[str]:
        return frozenset(map(itemgetter(1), self.transitions)) - {None}

    @cached_property
    def events(self) -> frozenset[str]:
        """All that it takes part in or watches."""
        return self.used_events.union(*(state.watch for state in self.states if state.watch))


@dataclass(frozen=True, kw_only=True)
class Plant(Automaton):
    """A nondeterministic automaton. The included plants of a project run in parallel."""

    included: bool = True
    alphabet: tuple[str, ...] = ()
    """Events that it takes part in besides those on its transitions, and so blocks."""

    @cached_property
    def events(self) -> frozenset[str]:
        return self.used_events.union(self.alphabet)


@dataclass(frozen=True)
class Observer(Automaton):
    """A deterministic automaton whose states say which sensors are on."""

    def renamed(self, sensors: Mapping[str, str], types: Mapping[str, str | None]) -> "Observer":
        """With other names for some sensors and fault types. An alarm that maps to None is dropped."""
        states = (
            replace(
                state,
                watch=frozenset(sensors.get(name, name) for name in state.watch),
                alarm=frozenset(new for name in state.alarm if (new := types.get(name, name))),
            )
            for state in self.states
        )
        moves = (t._replace(event=t.event and sensors.get(t.event, t.event)) for t in self.transitions)
        return replace(self, states=tuple(states), transitions=tuple(moves))
