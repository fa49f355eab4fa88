"""The sensors that advice proposes, on the arrows that they would report."""

from collections.abc import Mapping

from desgui.analysis.advice.result import Remedy
from desgui.explain.overlays.runs import Overlays
from desgui.model import Project
from desgui.model.overlay import EdgeMark, LegendEntry, Overlay, Tone

_LEGEND = (LegendEntry(Tone.PROPOSED, "sensor of that proposal, and its delay"),)


def proposed_overlays(project: Project, by_letter: Mapping[str, Remedy]) -> Overlays:
    overlays = {}
    for plant in project.included_plants:
        badges: dict[tuple[str, str], dict[str, None]] = {}
        for letter, remedy in by_letter.items():
            for source, event, target in plant.transitions:
                if event in remedy.add_sensors or project.sensor_of.get(event) in remedy.watch:
                    badges.setdefault((source, target), {})[f"{letter}: delay {remedy.min_delay}"] = None
        marks = tuple(EdgeMark(*ends, Tone.PROPOSED, ", ".join(texts)) for ends, texts in badges.items())
        overlays[plant.key] = Overlay("Which sensor would help", edges=marks, legend=_LEGEND if marks else ())
    return overlays
