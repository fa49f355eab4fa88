"""UMDES and DESUMA `.fsm`, with the dialects of MDESops and VEiP."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from desgui.formats.common import limits
from desgui.formats.common.builder import Builder, StateDraft
from desgui.formats.common.fitting import free_name, note_losses, one_line, with_fitting_names
from desgui.formats.common.source import Contents, Source, quoted
from desgui.model import EventKind, Project, State, Transition
from desgui.model.names import counted, listed

SILENT_EVENT = "EMPTY_TRACE"
_FLAG_WORDS = ("c", "uc", "o", "uo")
_MOST_WORDS = 60
_HEADER = re.compile(r"([0-9]{1,12})(?:\s+([0-9]{1,12}))?")
_PROBABILITY = re.compile(r"[0-9]*[.,/]?[0-9]+(e-?[0-9]+)?")


class _Flags(NamedTuple):
    controllable: bool | None = None
    observable: bool | None = None
    remark: str = ""


@lru_cache(maxsize=256)
def _parse_flags(text: str) -> _Flags | None:
    """Flags are told by value, since either may be left out. None if these are no flags."""
    flags = _Flags()
    words = text.lower().split()
    for index, word in enumerate(words):
        if word in ("c", "uc") and flags.controllable is None:
            flags = flags._replace(controllable=word == "c")
        elif word in ("o", "uo") and flags.observable is None:
            flags = flags._replace(observable=word == "o")
        elif word in ("0", "u0") and index and flags.observable is None:
            flags = flags._replace(observable=word == "0", remark="The digit 0 in a flag is read as the letter o.")
        elif index == len(words) - 1 and flags.observable is not None and _PROBABILITY.fullmatch(word[:40]):
            flags = flags._replace(remark="The probabilities of transitions were left out.")
        else:
            return None
    return flags


def read(source: Source) -> Contents:
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._builder = Builder(source)
        self._plant = self._builder.plant()
        self._raw_lines = source.text.split("\n")
        lines = enumerate(self._raw_lines, 1)
        self._lines = [(number, text) for number, line in lines if (text := line.strip())]
        self._indents_transitions = False
        self._by_words: dict[str, StateDraft] = {}
        self._undeclared: list[str] = []

    def read(self) -> Contents:
        number, text = self._lines[0]
        if not (header := _HEADER.fullmatch(text)):
            raise self._source.error(f"An .fsm file starts with the number of states, not {quoted(text)}.", number)
        declared = int(header[1])
        if declared > limits.MOST_STATES:
            raise self._source.error(limits.TOO_MANY_STATES, number)
        # States come first, because knowing them tells where a name with spaces ends.
        blocks, end = self._read_states()
        if len(blocks) < declared:
            cause = f"The file announces {counted(declared, 'state')} but has {len(blocks)}; it seems to be cut off"
            cause += ", or a state announces more transitions than it has."
            raise self._source.error(cause, self._lines[end - 1][0])
        if len(blocks) > declared:
            self._source.note(f"The file announces {counted(declared, 'state')} but has {len(blocks)}. All were read.")
        for state, _ in blocks[: int(header[2] or 1)]:
            state.initial = True
        self._indents_transitions = all(self._is_indented(self._lines[i][0]) for _, part in blocks for i in part)
        steps = ((state, self._lines[index]) for state, indices in blocks for index in indices)
        says_observable = [self._transition(state, *line) for state, line in self._source.tracked(steps, end)]
        only_last_does_not = len(says_observable) > 1 and all(says_observable[:-1]) and not says_observable[-1]
        if only_last_does_not and not self._source.text.endswith("\n"):
            raise self._source.error(
                "The last line lacks its o or uo; the file seems to be cut off.", self._lines[-1][0]
            )
        for line in self._lines[end + 1 :]:
            self._event(*line)
        if self._undeclared:
            names = listed(map(quoted, self._undeclared))
            self._source.note(f"Targets that are never declared were added as states with no way out: {names}.")
        for event in self._builder.events.values():
            event.observable = event.observable is not False
            event.controllable = event.controllable is not False
        return self._builder.contents()

    def _read_states(self) -> tuple[list[tuple[StateDraft, range]], int]:
        """Each state with the indices of its transitions' lines, and the index at which states end."""
        blocks: list[tuple[StateDraft, range]] = []
        index = 1
        while index < len(self._lines) and self._lines[index][1].upper() != "EVENTS":
            number, text = self._lines[index]
            fields = text.rsplit(None, 2)
            if len(fields) < 3 or fields[1] not in ("0", "1") or not re.fullmatch("[0-9]{1,12}", fields[2]):
                cause = f"Expected a state (name, 1 or 0 for marked, number of transitions), but found {quoted(text)}."
                hint = " Is the count of the state before it right?" if blocks else ""
                raise self._source.error(cause + hint, number)
            name, count = fields[0], int(fields[2])
            if name in self._plant.states:
                self._source.note(f"The state {quoted(name)} is listed twice; it has the transitions of both entries.")
            state = self._by_words[" ".join(name.split())] = self._plant.state_called(name)
            state.marked |= fields[1] == "1"
            if index + count >= len(self._lines):
                cause = f"State {quoted(name)} announces {counted(count, 'transition')}, but the file ends before that."
                raise self._source.error(cause, number)
            blocks.append((state, range(index + 1, index + 1 + count)))
            index += 1 + count
            self._source.report(index, len(self._lines))
        return blocks, index

    def _transition(self, state: StateDraft, number: int, text: str) -> bool:
        """Returns whether the line says if its event is observable."""
        event, target, flags = self._split_transition(number, text)
        if target not in self._plant.states:
            self._undeclared.append(target)
        silent = event == SILENT_EVENT
        if not silent:
            self._declare(event, flags)
        self._plant.add_transition(state, None if silent else event, self._plant.state_called(target))
        return flags.observable is not None

    def _split_transition(self, number: int, text: str) -> tuple[str, str, _Flags]:
        fields = [field for part in text.split("\t") if (field := part.strip())] if "\t" in text else text.split()
        flags = _parse_flags(" ".join(fields[2:])) if len(fields) > 1 else None
        if len(fields) > 1 and fields[1].lower() in _FLAG_WORDS and (shifted := _parse_flags(" ".join(fields[1:]))):
            # The second field is a flag, unless a state is called so.
            if self._lacks_event(number, fields):
                self._source.note("A transition with an empty event is read as the silent move ε.")
                return SILENT_EVENT, fields[0], shifted
            if fields[1] not in self._plant.states:
                raise self._source.error(f"The transition {quoted(text)} lacks its event or its target.", number)
        if flags is not None and fields[1] in self._plant.states:
            return fields[0], fields[1], flags
        readings = self._readings(text.split())
        if len(readings) == 1:
            return readings[0]
        if readings:
            cause = f"It is not clear where the names in {quoted(text)} end. Separate the fields with tabs."
        elif flags is not None:
            return fields[0], fields[1], flags
        else:
            cause = f"Expected a transition (event, target, c or uc, o or uo), but found {quoted(text)}."
        raise self._source.error(cause, number)

    def _lacks_event(self, number: int, fields: list[str]) -> bool:
        if not self._is_indented(number) or fields[0] not in self._plant.states:
            return False
        return fields[1] not in self._plant.states or not self._indents_transitions

    def _is_indented(self, number: int) -> bool:
        return self._raw_lines[number - 1][0].isspace()

    def _readings(self, words: Sequence[str]) -> list[tuple[str, str, _Flags]]:
        """The ways to read words as an event, a declared state and flags, when spaces stand for tabs."""
        if len(words) > _MOST_WORDS:
            return []
        for end in range(max(2, len(words) - 3), len(words) + 1):
            if (flags := _parse_flags(" ".join(words[end:]))) is not None:
                targets = ((start, self._by_words.get(" ".join(words[start:end]))) for start in range(1, end))
                return [(" ".join(words[:start]), target.name, flags) for start, target in targets if target]
        return []

    def _event(self, number: int, text: str) -> None:
        name, _, rest = text.partition("\t")
        if not rest and (match := re.search(r"(?i)( +u?[co]){1,2}$", text[-20:])):
            name, rest = text[: -len(match[0])], match[0]
        if (flags := _parse_flags(rest)) is None:
            raise self._source.error(f"Expected an event and its flags, but found {quoted(text)}.", number)
        if name.strip() != SILENT_EVENT:
            self._declare(name.strip(), flags)

    def _declare(self, event: str, flags: _Flags) -> None:
        self._plant.event(event, observable=flags.observable, controllable=flags.controllable)
        if flags.remark:
            self._source.note(flags.remark)


def write(project: Project, notes: list[str]) -> bytes:
    note_losses(project, notes)
    project = with_fitting_names(project, notes, _fitting_name)
    (plant,) = project.plants
    states = sorted(plant.states, key=lambda state: not state.initial)
    transitions = list(plant.transitions)
    initial = [state.name for state in states if state.initial]
    if len(initial) > 1:
        start = free_name("start", plant.state_named)
        states.insert(0, State(start))
        transitions += [Transition(start, None, name) for name in initial]
        notes.append(
            f"This format has one initial state, so a new one, “{start}”, leads silently to {listed(initial)}."
        )
    elif states and not initial:
        notes.append(f"The plant has no initial state, but in this format the first, “{states[0].name}”, is initial.")
    if any(event is None for _, event, _ in transitions):
        notes.append(f"ε is written as the unobservable event {SILENT_EVENT}.")
    if faults := [f"{event.name} (type {event.type_name})" for event in project.events if event.type_name]:
        notes.append(f"This format does not hold faults. Written as unobservable events: {listed(faults)}.")

    flags: dict[str | None, str] = {None: "uc\tuo"}
    for event in project.events:
        observable = event.kind is EventKind.OBSERVABLE
        controllable = observable if event.controllable is None else event.controllable
        flags[event.name] = f"{'c' if controllable else 'uc'}\t{'o' if observable else 'uo'}"
    # MDESops reads a name that starts with a bracket as a Python tuple, and fails if it is none.
    written = {state.name: f" {state.name}" if state.name.startswith("(") else state.name for state in states}
    if any(name != text for name, text in written.items()):
        notes.append("Names that start with “(” are written after a space, so that MDESops can read them.")
    leaving: dict[str, list[str]] = {state.name: [] for state in states}
    for source, name, target in transitions:
        leaving[source].append(f"{name or SILENT_EVENT}\t{written[target]}\t{flags[name]}")
    lines = [str(len(states))]
    for state in states:
        lines += ["", f"{written[state.name]}\t{state.marked:d}\t{len(leaving[state.name])}", *leaving[state.name]]
    if blocked := [name for name in plant.alphabet if name not in plant.used_events]:
        lines += ["", "EVENTS", *(f"{name}\t{flags[name]}" for name in blocked)]
        notes.append(
            f"MDESops cannot read the closing EVENTS section, which lists the blocked events: {listed(blocked)}. "
            "Deleting it changes nothing unless the plant is composed with one that has these events."
        )
    return ("\n".join(lines) + "\n").encode()


def _fitting_name(name: str) -> str:
    return f"{SILENT_EVENT}_" if name.strip() == SILENT_EVENT else one_line(name)
