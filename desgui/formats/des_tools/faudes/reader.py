"""Generators in all their forms: plain, with short tags, wrapped as old versions did, and XML."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from desgui.formats.common import limits
from desgui.formats.common.builder import Builder, PlantBuilder, StateDraft
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.des_tools.faudes.failure_types import apply_maps
from desgui.formats.des_tools.faudes.tokens import Section, index_of, is_flags, parse, text_of
from desgui.model.names import listed

_ALPHABET = ("Alphabet", "A", "EventSet", "NameSet")
_STATES = ("States", "S", "StateSet")
_TRANSITIONS = ("TransRel", "T", "TransitionRelation")
_INITIAL = ("InitStates", "I")
_MARKED = ("MarkedStates", "M")
_PARTS = _ALPHABET + _STATES + _TRANSITIONS + _INITIAL + _MARKED
_FLAG_LISTS = ("Controllable", "Observable", "Unobservable", "EventAttributes")
_CONTROLLABLE_BIT, _OBSERVABLE_BIT = 1, 2

Flags = dict[str, dict[str, bool]]
"""For each event, "observable" and "controllable" as far as they are stated."""


def read(source: Source) -> Contents:
    document = parse(source)
    for item, offset in document.placed():
        if isinstance(item, str):
            document.fail(f"Expected <Generator>, but found {quoted(item)}.", offset)
    builder = Builder(source)
    skipped: dict[str, None] = {}
    _find_generators(builder, document, skipped)
    if not builder.plants:
        alphabets = list(_event_lists(document))
        if not alphabets:
            document.fail("The file holds no <Generator>.")
        skipped.clear()
        for alphabet in alphabets:
            for name, flags in _alphabet(alphabet, skipped).items():
                builder.event(name, **flags)
        source.note("The file is only a list of events. It does not say that other events are unobservable.")
    if skipped:
        source.note(
            f"Only the plain automaton was read, without {listed(f'<{tag}>' for tag in skipped)}. "
            "If these restrict it, it now has more runs."
        )
    contents = builder.contents()
    if document.sections("FailureTypes"):
        return replace(contents, project=apply_maps(source, document, contents.project))
    return contents


def _find_generators(builder: Builder, parent: Section, skipped: dict[str, None]) -> None:
    for section in parent.sections():
        if section.sections("Generator") or section.tag.endswith("Vector"):
            _find_generators(builder, section, skipped)
        elif section.tag.endswith("Generator") or section.sections(*_TRANSITIONS):
            # Old versions put the lists of flags beside the generator, in a wrapper.
            lists = section.sections(*_FLAG_LISTS) + parent.sections(*_FLAG_LISTS)
            _Generator(builder, section, skipped).read(lists)
        elif section.tag not in (*_FLAG_LISTS, *_ALPHABET, "FailureTypes"):
            skipped[section.tag] = None


def _event_lists(parent: Section) -> Iterator[Section]:
    """libFAUDES writes a set of events with its name as the tag."""
    for section in parent.sections():
        if section.tag.endswith("Vector"):
            yield from _event_lists(section)
        elif section.tag in _ALPHABET or (
            section.tag not in _PARTS and section.sections() == section.sections("Event")
        ):
            yield section


def _alphabet(section: Section, skipped: dict[str, None]) -> Flags:
    events: Flags = {}
    flags = None
    for item, offset in section.placed():
        if isinstance(item, Section) and item.tag == "Event":
            flags = events.setdefault(item.require("name"), {})
            for inner in item.sections():
                if inner.tag in ("Observable", "Controllable"):
                    flags[inner.tag.lower()] = inner.attributes.get("value", "").lower() not in ("false", "0")
                elif inner.tag not in ("Forcible", "Preemptible", "HighLevel", "LowLevel"):
                    skipped[inner.tag] = None
        elif isinstance(item, Section):
            skipped[item.tag] = None
        elif not is_flags(item):
            if not text_of(item) or (item[0] == "+" and len(item) > 1):
                section.fail(f"{quoted(item)} is neither the name of an event nor an option such as +o+.", offset)
            flags = events.setdefault(text_of(item), {})
        elif flags is None:
            section.fail(f"The option {quoted(item)} follows no event.", offset)
        elif item[0] == "+":
            for letter in item:
                if letter in "CcOo":
                    flags["controllable" if letter in "Cc" else "observable"] = letter.isupper()
        else:
            bits = int(item, 16)
            flags.update(controllable=bool(bits & _CONTROLLABLE_BIT), observable=bool(bits & _OBSERVABLE_BIT))
    return events


class _Generator:
    def __init__(self, builder: Builder, section: Section, skipped: dict[str, None]) -> None:
        self._builder = builder
        self._section = section
        self._skipped = skipped
        first = section.items[0] if section.items else None
        name = section.attributes.get("name") or (text_of(first) if isinstance(first, str) else "")
        self._plant: PlantBuilder = builder.plant(None if name == "Generator" else name)
        self._events: Flags = {}
        self._named: dict[str, StateDraft] = {}
        self._last_index = 0
        self._undeclared: list[str] = []
        self._events_listed = self._states_listed = False

    def read(self, flag_lists: list[Section]) -> None:
        section = self._section
        for index, (item, offset) in enumerate(section.placed()):
            if isinstance(item, Section):
                if item.tag not in _PARTS + _FLAG_LISTS:
                    self._skipped[item.tag] = None
            elif index and not is_flags(item):
                section.fail(f"{quoted(item)} stands outside the sections of the generator.", offset)
        if not section.sections(*_TRANSITIONS):
            section.fail("The generator has no <TransRel>.")
        for part in section.sections(*_ALPHABET):
            self._events |= _alphabet(part, self._skipped)
        for part in section.sections(*_STATES):
            self._declare_states(part)
        self._events_listed, self._states_listed = bool(self._events), bool(self._plant.states)
        for name in self._events:
            self._plant.event(name)
        for part in section.sections(*_TRANSITIONS):
            self._read_transitions(part)
        if self._undeclared:
            names = listed(map(quoted, self._undeclared))
            self._builder.source.note(f"States on transitions that <States> does not list were added: {names}.")
        for part in section.sections(*_INITIAL):
            for state in self._state_list(part):
                state.initial = True
        for part in section.sections(*_MARKED):
            for state in self._state_list(part):
                state.marked = True
        for part in flag_lists:
            self._apply_flag_list(part)
        for name, flags in self._events.items():
            self._plant.event(name, **{"observable": True, "controllable": False} | flags)

    def _declare_states(self, section: Section) -> None:
        for item, offset in section.placed():
            if isinstance(item, str):
                if (index := index_of(item)) is not None:
                    self._declare(index, None, offset)
                elif not is_flags(item):
                    name, sign, suffix = text_of(item).rpartition("#")
                    index = index_of(suffix) if sign else None
                    self._declare(index, text_of(item) if index is None else name, offset)
            elif item.tag == "Consecutive":
                for index in self._range(item):
                    self._declare(index, None, offset)
            elif item.tag == "State":
                state = self._declare(index_of(item.attributes.get("id", "")), item.attributes.get("name"), offset)
                self._read_state_flags(item, state)
            else:
                self._skipped[item.tag] = None

    def _read_state_flags(self, section: Section, state: StateDraft) -> None:
        for inner in section.sections():
            if inner.tag in ("Initial", "Marked"):
                setattr(state, inner.tag.lower(), inner.attributes.get("value", "").lower() not in ("false", "0"))
            else:
                self._skipped[inner.tag] = None

    def _declare(self, index: int | None, name: str | None, offset: int) -> StateDraft:
        index = len(self._plant.states) + 1 if index is None else index
        if index in self._plant.states or name in self._named:
            twice = quoted(name) if name and name in self._named else f"with index {index}"
            self._section.fail(f"The state {twice} is declared twice.", offset)
        self._last_index = max(self._last_index, index)
        state = self._plant.add_state(index, name or str(index))
        if name:
            self._named[name] = state
        return state

    def _range(self, section: Section) -> range:
        words = section.items or [section.require("from"), section.require("to")]
        ends = [index_of(word) if isinstance(word, str) else None for word in words]
        if len(ends) != 2 or ends[0] is None or ends[1] is None or ends[0] > ends[1]:
            section.fail("<Consecutive> needs a first and a last index.")
        if ends[1] - ends[0] >= limits.MOST_STATES:
            section.fail(limits.TOO_MANY_STATES)
        return range(ends[0], ends[1] + 1)

    def _state(self, word: str, offset: int, *, may_add: bool) -> StateDraft:
        """The state that a word refers to. As in libFAUDES, a transition may bring in a new one."""
        index, name = index_of(word), text_of(word)
        if state := self._named.get(name) if index is None else self._plant.states.get(index):
            return state
        if not (may_add and name):
            self._section.fail(f"The state {quoted(name)} is not declared in <States>.", offset)
        if self._states_listed:
            self._undeclared.append(name)
        if index is None:
            return self._declare(self._last_index + 1, name, offset)
        return self._declare(index, None, offset)

    def _state_list(self, section: Section) -> list[StateDraft]:
        states: dict[int, StateDraft] = {}
        for item, offset in section.placed():
            if isinstance(item, str):
                words: Iterable[str] = () if is_flags(item) else (item,)
            elif item.tag == "Consecutive":
                words = map(str, self._builder.source.tracked(self._range(item)))
            elif item.tag == "State":
                words = (item.require("id"),)
            else:
                words, self._skipped[item.tag] = (), None
            for word in words:
                state = self._state(word, offset, may_add=not self._states_listed and not self._plant.transitions)
                states[id(state)] = state
        return list(states.values())

    def _event(self, name: str, offset: int) -> str:
        if name not in self._events:
            if self._events_listed or not name:
                self._section.fail(f"The event {quoted(name)} is not declared in <Alphabet>.", offset)
            self._events[name] = {}
        return name

    def _read_transitions(self, section: Section) -> None:
        known: dict[str, StateDraft] = {}

        def state(word: str, offset: int) -> StateDraft:
            return known.get(word) or known.setdefault(word, self._state(word, offset, may_add=True))

        triple: list[tuple[str, int]] = []
        for item, offset in section.placed():
            if isinstance(item, str):
                if triple or not is_flags(item):
                    triple.append((item, offset))
                if len(triple) == 3:
                    start, (event, event_offset), end = triple
                    self._plant.add_transition(state(*start), self._event(text_of(event), event_offset), state(*end))
                    triple.clear()
            elif triple:
                break
            elif item.tag == "Transition":
                source, target = state(item.require("x1"), offset), state(item.require("x2"), offset)
                self._plant.add_transition(source, self._event(item.require("event"), offset), target)
                self._skipped.update(dict.fromkeys(inner.tag for inner in item.sections()))
            else:
                self._skipped[item.tag] = None
        if triple:
            words = quoted(" ".join(word for word, _ in triple))
            section.fail(f"A transition needs a source, an event and a target, but this is only {words}.", triple[0][1])

    def _apply_flag_list(self, section: Section) -> None:
        if section.tag == "EventAttributes":
            if any(isinstance(item, str) for item in section.items):
                self._builder.source.note("The numbers in <EventAttributes> have no fixed meaning and were left out.")
            for inner in section.sections(*_FLAG_LISTS):
                self._apply_flag_list(inner)
            return
        names = {self._event(name, section.offset) for name in section.names()}
        for name, flags in self._events.items():
            if section.tag == "Unobservable":
                flags["observable"] = name not in names
            else:
                flags[section.tag.lower()] = name in names
