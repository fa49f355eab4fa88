"""The examples of the gallery. What to try with each is in its project's note."""

from dataclasses import dataclass
from pathlib import Path

from desgui.resources import FOLDER


@dataclass(frozen=True, slots=True)
class Example:
    name: str
    """What `desgui --example` takes."""
    title: str
    summary: str
    path: Path


_GALLERY = (
    ("paper", "Two sensors, one at a time", "The plant and the dynamic observer of Cassez and Tripakis's paper."),
    ("not-diagnosable", "A fault that stays hidden", "A bottle filler that is not diagnosable until you add a sensor."),
    ("barrier", "Which steps count", "A blinking lamp hides a barrier's fault, until only the right steps count."),
    ("pump-valve", "Pump, valve and controller", "Three components, two fault types and sensors of different prices."),
    ("production-line", "Production line", "Two machines and a buffer, where a later alarm is a cheaper one."),
    ("stages", "Staged process", "Three stations in a ring, where switching sensors saves most of the cost."),
    ("hidden-branch", "Hidden branch", "Why the best real observer can cost more than the paper's game predicts."),
)


def list_examples() -> tuple[Example, ...]:
    """In the order of the gallery, the simplest first."""
    folder = FOLDER / "examples"
    return tuple(Example(name, title, summary, folder / f"{name}.desgui") for name, title, summary in _GALLERY)
