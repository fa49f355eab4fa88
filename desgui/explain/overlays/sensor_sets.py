"""Which sensors are on while a plant is in each of its states."""

from collections.abc import Iterable

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.engine import open_engine
from desgui.explain.overlays.runs import Overlays
from desgui.model import Limits, Observer, ProgressHook, Project
from desgui.model.names import counted, listed
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone

_LONGEST_LIST = 32
_LEGEND = (LegendEntry(Tone.SENSORS, "a: always on here; (a): sometimes on; ∅: all off"),)


def sensor_overlays(
    project: Project,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Overlays:
    """A state that the system never reaches gets no mark."""
    engine = open_engine(project, Meter(limits, progress), needs_fault=False)
    policy = resolve_policy(project, observer, sensors)
    overlays = {}
    for plant, memories in zip(project.included_plants, engine.memories(policy), strict=True):
        met = {name: {policy.watch[memory] for memory in found} for name, found in memories.items()}
        marks = tuple(NodeMark(name, Tone.SENSORS, _badge(sets), shaded=any(sets)) for name, sets in met.items())
        overlays[plant.key] = Overlay("Sensors on in each state", marks, legend=_LEGEND)
    return overlays


def _badge(sets: set[Sensors]) -> str:
    always = frozenset.intersection(*sets)
    sometimes = frozenset().union(*sets) - always
    parts = [_named_or_counted(always)] if always else []
    if sometimes:
        parts.append(f"({_named_or_counted(sometimes)})")
    return " ".join(parts) or "∅"


def _named_or_counted(sensors: Sensors) -> str:
    names = listed(sorted(sensors))
    return names if len(names) <= _LONGEST_LIST or len(sensors) == 1 else counted(len(sensors), "sensor")
