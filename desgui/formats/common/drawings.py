"""What people draw in general tools that is no part of the automaton: legends, and arrows into initial states."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

from desgui.formats.common.builder import PlantBuilder
from desgui.formats.common.source import Source, quoted
from desgui.model.names import listed

Key = TypeVar("Key", bound=Hashable)

DASHED_EDGES = "Dashed and dotted edges are read like any other. Set the kinds of their events."

_START_WORDS = ("", "start", "init", "initial")
_LEGEND = re.compile(r"(?i)l[eé]gend|leyenda")


def _reads_as_start(text: str) -> bool:
    return text.strip().strip("_").rstrip("0123456789").lower() in _START_WORDS and not text.strip().isdigit()


def start_nodes(candidates: Iterable[Key], arrows: Sequence[tuple[Key, str, Key]]) -> set[Key]:
    """Those of `candidates` that no arrow enters and no event leaves. An arrow is its source, label and target."""
    states = {target for _, _, target in arrows}
    states.update(source for source, label, _ in arrows if label.strip().lower() not in _START_WORDS)
    return set(candidates) - states


def named_start_nodes(names: Iterable[tuple[Key, str]], arrows: Sequence[tuple[Key, str, Key]]) -> set[Key]:
    """Nodes that only their text gives away. From these, an arrow labelled "start" is an event like any other."""
    sources = {source for source, _, _ in arrows} - {source for source, label, _ in arrows if label.strip()}
    return start_nodes((key for key, name in names if key in sources and _reads_as_start(name)), arrows)


def legend_members(
    source: Source, groups: Iterable[tuple[str, set[Key]]], arrows: Sequence[tuple[Key, Key]]
) -> set[Key]:
    """The nodes of the groups that are titled as a legend, and that no arrow joins to the rest."""
    legend: set[Key] = set()
    for title, members in groups:
        if (
            members - legend
            and _LEGEND.search(title)
            and all((start in members) == (end in members) for start, end in arrows)
        ):
            source.note(f"The legend is no part of the automaton, and was left out: {quoted(title)}.")
            legend |= members
    return legend


def note_loose_parts(source: Source, plant: PlantBuilder) -> None:
    """Point out what no arrow joins to the largest part of the drawing. It may be a legend without a title."""
    parts = {state.name: [state.name] for state in plant.states.values()}
    for start, _, end in plant.transitions:
        if parts[start] is not parts[end]:
            smaller, larger = sorted((parts[start], parts[end]), key=len)
            larger += smaller
            parts.update(dict.fromkeys(smaller, larger))
    main = max(parts.values(), key=len, default=None)
    if loose := [name for name, part in parts.items() if part is not main]:
        source.note(
            f"No arrow joins these states to the rest of {quoted(plant.name)}: {listed(map(quoted, loose), 10)}. "
            "If they are a legend or another automaton, take them out."
        )
