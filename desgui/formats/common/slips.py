"""Names that are legal, but more likely a slip of the hand. They are read as written, with a note."""

from collections.abc import Collection

from desgui.formats.common.labels import split_label
from desgui.formats.common.source import Source, quoted
from desgui.model.names import listed


def note_twins(source: Source, what: str, names: Collection[str], *, others: Collection[str] = ()) -> None:
    """`others` are names from other files."""
    first = {_spelling(name): name for name in sorted(others)}
    pairs = [
        f"{quoted(twin)} and {quoted(name)}"
        for name in names
        if (twin := first.setdefault(_spelling(name), name)) != name
    ]
    if pairs:
        source.note(f"{what} that differ only in letter case or spaces are kept apart: {listed(pairs, 5)}.")


def note_event_lists(source: Source, names: Collection[str]) -> None:
    if lists := [name for name in names if len(_parts(name)) > 1]:
        source.note(
            f"Each of these is read as one event: {listed(map(quoted, lists), 5)}. "
            "If it stands for several, give each a transition of its own."
        )


def note_state_lists(source: Source, names: Collection[str]) -> None:
    if lists := [name for name in names if len(parts := _parts(name)) > 1 and any(part in names for part in parts)]:
        source.note(
            f"Each of these is read as one state: {listed(map(quoted, lists), 5)}. "
            "If it stands for several, give each a row of its own."
        )


def _spelling(name: str) -> str:
    return "".join(name.casefold().split())


def _parts(name: str) -> list[str]:
    return split_label(name.replace(";", ",")) if "," in name or ";" in name else [name]
