"""The label of an arrow in a general drawing tool, which may list several events."""

import re

from desgui.formats.common.source import Source, quoted

# With the spellings of OpenFst and LaTeX.
_SILENT = re.compile(r"|[εϵλ]|<eps(?:ilon)?>|\$?\\(?:(?:var)?epsilon|lambda)\$?")


def is_silent(text: str) -> bool:
    return _SILENT.fullmatch(text) is not None


def event_of(source: Source, text: str) -> str | None:
    """The name, or None if it spells the silent move."""
    if not is_silent(text):
        return text
    if "λ" in text or "lambda" in text:
        source.note(f"The label {quoted(text)} is read as the silent move ε.")
    return None


def split_label(label: str) -> list[str]:
    """Split at line breaks, and at commas outside brackets."""
    return [part for line in label.split("\n") if line.strip() for part in _split_at_commas(line.strip())] or [""]


def events_of_label(source: Source, label: str) -> list[str | None]:
    """The events that a label lists, with a note on how it was understood."""
    parts = split_label(label)
    if len(parts) > 1:
        source.note("A label with commas or several lines is read as one transition for each part.")
    return [event_of(source, part) for part in parts]


def plain_events(label: str) -> list[str | None]:
    """`events_of_label` for labels that we wrote, which need no note."""
    return [None if is_silent(part) else part for part in split_label(label)]


def _split_at_commas(text: str) -> list[str]:
    if "," not in text:
        return [text]
    parts, depth, start = [], 0, 0
    for index, letter in enumerate(text):
        if letter in "([{":
            depth += 1
        elif letter in ")]}" and depth:
            depth -= 1
        elif letter == "," and not depth:
            parts.append(text[start:index].strip())
            start = index + 1
    parts.append(text[start:].strip())
    return [part for part in parts if part] or [text]
