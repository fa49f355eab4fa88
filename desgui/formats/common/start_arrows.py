"""Drawing tools have no initial states, so people draw an arrow from a node that is no state."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)

_START_WORDS = ("", "start", "init", "initial")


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
