"""Which sensors are on while a plant is in each of its states."""

from collections.abc import Iterable

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import Sensors, build_system
from desgui.explain.overlays.runs import Overlays
from desgui.model import Limits, Observer, ProgressHook, Project
from desgui.model.names import listed
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone

_MOST_NAMED = 6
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
    meter = Meter(limits, progress)
    system = build_system(project, meter, needs_fault=False)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    overlays = {}
    for index, plant in enumerate(project.included_plants):
        met: dict[str, set[Sensors]] = {}
        for (state, _), watch in zip(observed.pairs, observed.watch, strict=True):
            met.setdefault(system.parts[state][index], set()).add(watch)
        marks = tuple(NodeMark(name, Tone.SENSORS, _badge(sets), shaded=any(sets)) for name, sets in met.items())
        overlays[plant.key] = Overlay("Sensors on in each state", marks, legend=_LEGEND)
    return overlays


def _badge(sets: set[Sensors]) -> str:
    always = frozenset.intersection(*sets)
    sometimes = frozenset().union(*sets) - always
    parts = [listed(sorted(always), _MOST_NAMED)] if always else []
    if sometimes:
        parts.append(f"({listed(sorted(sometimes), _MOST_NAMED)})")
    return " ".join(parts) or "∅"
