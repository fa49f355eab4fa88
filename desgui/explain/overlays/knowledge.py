"""What the observer knows at a node of the safety game, in words and on the plant."""

from collections.abc import Iterable, Mapping

from desgui.analysis.core.composition import Parts
from desgui.analysis.games.permissive import TypeKnowledge
from desgui.explain.overlays.runs import Overlays
from desgui.model import Project
from desgui.model.names import counted, joined_name, listed
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone


def knowledge_overlays(project: Project, fault_type: str, known: TypeKnowledge) -> Overlays:
    overlays = {}
    for index, plant in enumerate(project.included_plants):
        normal = [NodeMark(name, Tone.NORMAL) for name in dict.fromkeys(parts[index] for parts in known.normal)]
        ages: dict[str, list[int]] = {}
        for parts, age in known.faulty.items():
            ages.setdefault(parts[index], []).extend([] if age is None else [age])
        faulty = [NodeMark(name, Tone.FAULTY, f"{max(found)} ago" if found else "") for name, found in ages.items()]
        legend = (
            LegendEntry(Tone.NORMAL, f"possible without {fault_type}"),
            LegendEntry(Tone.FAULTY, f"{'possible with' if known.normal else 'certain:'} {fault_type}"),
        )
        used = tuple(entry for entry, marks in zip(legend, (normal, faulty), strict=True) if marks)
        overlays[plant.key] = Overlay("What the observer knows", (*normal, *faulty), legend=used)
    return overlays


def knowledge_text(knowledge: Mapping[str, TypeKnowledge], most: int = 8) -> str:
    """A line for each fault type."""
    lines = []
    for name, known in knowledge.items():
        if not known.normal:
            lines.append(f"{name} is certain: the alarm is raised.")
            continue
        aged = [_with_age(parts, age) for parts, age in known.faulty.items()]
        where = f"the plant may be in {listed(_names(known.normal), most)}"
        if aged:
            lines.append(f"Without {name} {where}; with it, in {listed(aged, most)}.")
        else:
            lines.append(f"{name} has not happened, and {where}.")
    return "\n".join(lines)


def _with_age(parts: Parts, age: int | None) -> str:
    return joined_name(parts) + ("" if age is None else f" ({counted(age, 'step')} ago)")


def _names(states: Iterable[Parts]) -> list[str]:
    return [joined_name(parts) for parts in states]
