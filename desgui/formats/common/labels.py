"""The label of an arrow in a general drawing tool, which may list several events."""

import re

from desgui.formats.common.source import Source, quoted

SILENT_SIGNS = ("", "ε", "ϵ", "λ")

# As OpenFst and LaTeX spell it.
_SPELT_SILENT = re.compile(r"<eps(?:ilon)?>|\$?\\(?:(?:var)?epsilon|lambda)\$?")


def split_label(label: str) -> list[str | None]:
    """Split at line breaks, and at commas outside brackets. None is the silent move."""
    parts = [part for line in label.split("\n") if line.strip() for part in _split_at_commas(line.strip())]
    return [None if part in SILENT_SIGNS or _SPELT_SILENT.fullmatch(part) else part for part in parts or [""]]


def events_of_label(source: Source, label: str) -> list[str | None]:
    """`split_label`, with a note on how the label was understood."""
    events = split_label(label)
    if len(events) > 1:
        source.note("A label with commas or several lines is read as one transition for each part.")
    if "λ" in label and None in events:
        source.note(f"The label {quoted('λ')} is read as the silent move ε.")
    return events


def _split_at_commas(text: str) -> list[str]:
    if "," not in text:
        return [text]
    parts, depth, start = [], 0, 0
    for index, letter in enumerate(text):
        depth += (letter in "([{") - (letter in ")]}" and depth > 0)
        if letter == "," and not depth:
            parts.append(text[start:index].strip())
            start = index + 1
    parts.append(text[start:].strip())
    return [part for part in parts if part] or [text]
