"""TCT `.ads`."""

import re
from dataclasses import dataclass, field

from desgui.formats.common.builder import Builder
from desgui.formats.common.source import Contents, Source, quoted

_HEADING = re.compile(
    r"(?i)(state\s+size|marker\s+states|vocal\s+states|transitions|forcible\s+events)\b\s*(?:\(.*\))?\s*:?"
)


@dataclass
class _Part:
    """The lines under one heading."""

    line: int
    rows: list[tuple[int, list[str]]] = field(default_factory=list)

    @property
    def words(self) -> list[tuple[int, str]]:
        return [(number, word) for number, words in self.rows for word in words]


def read(source: Source) -> Contents:
    parts = _parts(source)
    for heading in ("state size", "transitions"):
        if heading not in parts:
            cause = f"The heading “{heading.capitalize()}” is missing; the file may be cut off."
            raise source.error(cause, source.line_at(len(source.text.rstrip())))

    def integer(line: int, word: str) -> int:
        if not re.fullmatch("[0-9]{1,12}", word):
            raise source.error(f"Expected a number, but found {quoted(word)}.", line)
        return int(word)

    builder = Builder(source)
    plant = builder.plant(" ".join(word for _, word in parts["name"].words[:10]))
    size = parts["state size"].words
    if len(size) != 1:
        raise source.error("One number must follow “State size”.", parts["state size"].line)
    count = integer(*size[0])
    builder.reserve_states(count, size[0][0])
    for index in source.tracked(range(count), count):
        plant.add_state(index, str(index)).initial = index == 0
    marked = parts.get("marker states", _Part(0)).words
    for line, word in marked:
        if word != "*":
            plant.declared_state(integer(line, word), line).marked = True
    if any(word == "*" for _, word in marked):
        for state in plant.states.values():
            state.marked = True
    for heading in ("vocal states", "forcible events"):
        if heading in parts and parts[heading].rows:
            source.note(f"The {heading} were left out.")
    rows = parts["transitions"].rows
    for line, words in source.tracked(rows, len(rows)):
        if len(words) % 3:
            raise source.error(f"Expected source, event and target, but found {quoted(' '.join(words))}.", line)
        numbers = (integer(line, word) for word in words)
        for start, event, end in zip(numbers, numbers, numbers, strict=True):
            name = plant.event(str(event), controllable=event % 2 == 1).name
            plant.add_transition(plant.declared_state(start, line), name, plant.declared_state(end, line))
    return builder.contents()


def _parts(source: Source) -> dict[str, _Part]:
    part = _Part(1)
    parts = {"name": part}
    for number, line in enumerate(source.tracked(source.text.split("\n")), 1):
        text = line.partition("#")[0].strip()
        heading = _HEADING.match(text)
        # Before the size, even "Transitions" is just the model's name.
        if heading and (len(parts) > 1 or heading[1].lower().startswith("state")):
            title = " ".join(heading[1].lower().split())
            if title in parts:
                raise source.error(f"The heading {quoted(heading[1])} comes twice.", number)
            part = parts[title] = _Part(number)
            text = text[heading.end() :]
        if words := text.split():
            part.rows.append((number, words))
    return parts
