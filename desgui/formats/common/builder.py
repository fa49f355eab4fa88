"""Collects what a reader finds into plants and events, with the checks that all formats share."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from desgui.formats.common import limits
from desgui.formats.common.event_table import EventDraft, finish_clocks, finish_events
from desgui.formats.common.labels import is_silent
from desgui.formats.common.placement import bend_shape, fitting_scale
from desgui.formats.common.slips import note_event_lists, note_twins
from desgui.formats.common.source import Contents, Source, quoted
from desgui.model import Plant, Point, Project, State, TextNote, Transition
from desgui.model.names import listed

_LIKE_SILENT = ("eps", "epsilon", "tau", "τ", "lambda", "empty_trace", "null", "none", "nan", "-", "n/a")


@dataclass(slots=True)
class StateDraft:
    name: str
    initial: bool = False
    marked: bool = False
    position: Point | None = None
    note: str = ""


class Builder:
    """The events and plants of one file."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.events: dict[str, EventDraft] = {}
        self.plants: list[PlantBuilder] = []
        self._plant_names = _UniqueNames()
        self._states = 0

    def plant(self, name: str | None = None, *, included: bool = True) -> "PlantBuilder":
        plant = PlantBuilder(self, self._plant_names.take((name or "").strip() or self.source.stem), included)
        self.plants.append(plant)
        return plant

    def event(self, name: str, *, observable: bool | None = None, controllable: bool | None = None) -> EventDraft:
        """Declare an event, or say more about it. Where the file contradicts itself, the more cautious flag wins."""
        draft = self.events.get(name) or self.events.setdefault(name, EventDraft(name))
        if observable is not None and observable != draft.observable:
            draft.observable = self._settled(name, "observable", draft.observable, observable)
        if controllable is not None and controllable != draft.controllable:
            draft.controllable = self._settled(name, "controllable", draft.controllable, controllable)
        return draft

    def reserve_states(self, count: int, line: int | None = None) -> None:
        """Call this before making states from a mere number in the file."""
        self._states += count
        if self._states > limits.MOST_STATES:
            raise self.source.error(limits.TOO_MANY_STATES, line)

    def contents(self, note: str = "") -> Contents:
        drafts = self.events.values()
        note_event_lists(self.source, self.events)
        if self.plants and not any(plant.included for plant in self.plants):
            for plant in self.plants:
                plant.included = True
        if left_out := [plant.name for plant in self.plants if not plant.included]:
            self.source.note(f"Neither plants nor supervisors, so not part of the system: {listed(left_out)}.")
        for draft in drafts:
            if draft.name.lower() in _LIKE_SILENT and draft.observable is None and not draft.fault_type:
                self.source.note(f"{quoted(draft.name)} is an ordinary, observable event. For a silent move, write ε.")
            elif draft.observable and not draft.fault_type and is_silent(draft.name):
                self.source.note(f"{quoted(draft.name)} is declared as an observable event, so it is no silent move.")
        events, clocks = finish_events(self.source, self.events), finish_clocks(self.source, self.events)
        return Contents(
            Project(events, tuple(plant.build() for plant in self.plants), clocks=clocks, note=note),
            assumed=frozenset(draft.name for draft in drafts if draft.observable is None and not draft.fault_type),
            priced=frozenset(draft.name for draft in drafts if draft.cost is not None),
            doubtful_faults=any(draft.fault_by_type_alone for draft in drafts),
        )

    def _settled(self, name: str, flag: str, old: bool | None, new: bool) -> bool:
        if old is None:
            return new
        self.source.note(f"Event {quoted(name)} is given as both {flag} and un{flag}. It is taken as un{flag}.")
        return False


class PlantBuilder:
    """One automaton. Its states are found by whatever key the file refers to them by."""

    def __init__(self, builder: Builder, name: str, included: bool) -> None:
        self.name = name
        self.included = included
        self.note = ""
        self.states: dict[Any, StateDraft] = {}
        self.transitions: list[Transition] = []
        self.text_notes: list[TextNote] = []
        self.builder = builder
        self._source = builder.source
        self._alphabet: dict[str, None] = {}
        self._bends: dict[tuple[str, str], tuple[StateDraft, StateDraft, Sequence[Point]]] = {}
        self._state_names = _UniqueNames()

    def add_state(self, key: Hashable, name: str, line: int | None = None) -> StateDraft:
        if key in self.states:
            raise self._source.error(f"The state {quoted(str(key))} is declared twice.", line)
        if len(self.states) >= limits.MOST_STATES:
            raise self._source.error(limits.TOO_MANY_STATES, line)
        state = self.states[key] = StateDraft(self._state_names.take(name or str(key) or "?"))
        return state

    def state_called(self, name: str) -> StateDraft:
        """For formats that refer to states by name and need not declare them."""
        return self.states.get(name) or self.add_state(name, name)

    def declared_state(self, key: Hashable, line: int | None) -> StateDraft:
        if key not in self.states:
            raise self._source.error(f"The state {quoted(str(key))} is not declared in {quoted(self.name)}.", line)
        return self.states[key]

    def event(self, name: str, *, observable: bool | None = None, controllable: bool | None = None) -> EventDraft:
        """Put an event in this plant's alphabet. If it ends up on no transition, the plant blocks it."""
        draft = self.builder.event(name, observable=observable, controllable=controllable)
        self._alphabet[draft.name] = None
        return draft

    def add_transition(self, source: StateDraft, event: str | None, target: StateDraft) -> None:
        if len(self.transitions) >= limits.MOST_TRANSITIONS:
            raise self._source.error(limits.TOO_MANY_TRANSITIONS)
        # The stored names are used, so that a large plant holds each string once.
        name = None if event is None else (self.builder.events.get(event) or self.builder.event(event)).name
        self.transitions.append(Transition(source.name, name, target.name))

    def bend(self, source: StateDraft, target: StateDraft, through: Iterable[Point | None]) -> None:
        """Let the arrow pass through points given in the same coordinates as the states."""
        if points := [point for point in through if point]:
            self._bends.setdefault((source.name, target.name), (source, target, points))

    def build(self) -> Plant:
        drafts = self.states.values()
        scale = fitting_scale([(draft.name, draft.position) for draft in drafts if draft.position])
        states = tuple(
            State(
                draft.name,
                initial=draft.initial,
                marked=draft.marked,
                position=_scaled(draft.position, scale) if scale and draft.position else None,
                note=draft.note,
            )
            for draft in self._source.tracked(drafts, len(drafts))
        )
        transitions = tuple(dict.fromkeys(self.transitions))
        arrows = {(source, target) for source, _, target in transitions} if self._bends else set()
        shapes = (
            bend_shape(ends, source.position, target.position, points, scale)
            for ends, (source, target, points) in self._bends.items()
            if scale and source.position and target.position and ends in arrows
        )
        used = {event for _, event, _ in transitions}
        self._remark(states, len(self.transitions) - len(transitions))
        return Plant(
            self.name,
            states,
            transitions,
            shapes=tuple(filter(None, shapes)),
            text_notes=tuple(TextNote(each.text, _scaled(each.position, scale or 1)) for each in self.text_notes),
            note=self.note,
            included=self.included,
            alphabet=tuple(name for name in self._alphabet if name not in used),
        )

    def _remark(self, states: tuple[State, ...], repeats: int) -> None:
        name = quoted(self.name)
        if not states:
            self._source.note(f"{name} has no states.")
        elif not any(state.initial for state in states):
            self._source.note(f"{name} has no initial state.")
        if repeats:
            self._source.note(f"Transitions that {name} lists more than once were read once.")
        if shared := self._state_names.repeats:
            self._source.note(f"States of {name} that share a name were numbered: {listed(map(quoted, shared))}.")
        note_twins(self._source, f"States of {name}", [state.name for state in states])


def _scaled(position: Point, scale: float) -> Point:
    return round(position[0] * scale, 2), round(position[1] * scale, 2)


class _UniqueNames:
    """Numbers namesakes, in constant time however many there are."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self.repeats: Counter[str] = Counter()

    def take(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self.repeats[wanted] += 1
            name = f"{wanted} {self.repeats[wanted] + 1}"
        self._taken.add(name)
        return name
