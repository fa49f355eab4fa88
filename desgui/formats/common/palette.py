"""Colours and line styles of exported pictures, which are always on a light background."""

from desgui.model import EventKind
from desgui.model.diagram import Edge
from desgui.model.overlay import Tone

KIND_COLOURS = {EventKind.OBSERVABLE: "#1c2128", EventKind.UNOBSERVABLE: "#0068a8", EventKind.FAULT: "#c64b00"}

TONE_COLOURS = {
    Tone.FAULTY: "#d55e00",
    Tone.NORMAL: "#0072b2",
    Tone.WINNING: "#009e73",
    Tone.LOSING: "#c2365a",
    Tone.STRATEGY: "#6f4bd1",
    Tone.COST: "#b4569a",
    Tone.CURRENT: "#d69a00",
    Tone.ENABLED: "#009e73",
    Tone.SENSORS: "#0b8396",
    Tone.UNCERTAIN: "#b88700",
    Tone.PROGRESS: "#00795a",
    Tone.PROPOSED: "#6f4bd1",
}


def line_kind(edge: Edge) -> EventKind:
    """The style of an arrow that several events share: that of the plainest, so only faults look like a fault."""
    kinds = {label.kind for label in edge.labels}
    return next((kind for kind in EventKind if kind in kinds), EventKind.OBSERVABLE)
