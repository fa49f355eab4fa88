"""Highlights laid over a diagram. An overlay never changes the model."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum


class Tone(StrEnum):
    """What a highlight means. Whoever draws it picks the colour and pattern."""

    FAULTY = "faulty"
    NORMAL = "normal"
    WINNING = "winning"
    LOSING = "losing"
    STRATEGY = "strategy"
    COST = "cost"
    CURRENT = "current"
    ENABLED = "enabled"
    SENSORS = "sensors"
    UNCERTAIN = "uncertain"
    """Between NORMAL and FAULTY."""
    PROGRESS = "progress"
    PROPOSED = "proposed"


@dataclass(frozen=True, slots=True)
class NodeMark:
    """Shades a node and puts `badge` beside it. Several marks may share a node."""

    node: str
    tone: Tone
    badge: str = ""
    shaded: bool = True


@dataclass(frozen=True, slots=True)
class EdgeMark:
    """Traces an arrow and puts `badge` beside it. Several marks may share an arrow."""

    source: str
    target: str
    tone: Tone
    badge: str = ""
    repeating: bool = False


@dataclass(frozen=True, slots=True)
class LegendEntry:
    tone: Tone
    text: str
    repeating: bool = False


@dataclass(frozen=True, slots=True)
class Overlay:
    title: str
    nodes: tuple[NodeMark, ...] = ()
    edges: tuple[EdgeMark, ...] = ()
    legend: tuple[LegendEntry, ...] = ()


def merged(overlays: Sequence[Overlay]) -> Overlay | None:
    """The overlays of several diagrams as one, for a legend that they share."""
    if not overlays:
        return None
    return Overlay(
        overlays[0].title,
        tuple(mark for overlay in overlays for mark in overlay.nodes),
        tuple(mark for overlay in overlays for mark in overlay.edges),
        tuple(dict.fromkeys(entry for overlay in overlays for entry in overlay.legend)),
    )
