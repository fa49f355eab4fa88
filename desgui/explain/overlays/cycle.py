"""The costliest cycle on the diagrams."""

from desgui.analysis.diagnosis.cost import Cost
from desgui.explain import wording
from desgui.explain.overlays.runs import Overlays, Trace, traced
from desgui.model import Observer, Project
from desgui.model.overlay import Tone


def cycle_overlays(project: Project, cost: Cost, observer: Observer | None = None) -> Overlays:
    """Each step of the cycle carries what it pays, and the legend their sum."""
    badges = [""] * len(cost.run.prefix) + [f"+{paid}" for paid in cost.cycle_costs]
    trace = Trace(cost.run, Tone.COST, badges, "the way there", f"the cycle: {wording.cycle_sum(cost)}")
    return traced(project, observer, "Costliest cycle", [trace])
