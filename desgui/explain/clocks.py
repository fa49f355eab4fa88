"""The clock of a fault type in words: which steps count towards its delay."""

from desgui.model import Project
from desgui.model.names import listed

_MOST_NAMED = 3


def steps_text(number: int, project: Project | None = None, fault_type: str | None = None) -> str:
    """A delay with its clock: "2 steps", "1 step of Conveyor". Without a `fault_type`, it speaks for all."""
    return f"{number:,} {delay_unit(project, fault_type, plural=number != 1)}"


def deadline_text(project: Project, k: int | None) -> str:
    return "sooner or later" if k is None else f"within {steps_text(k, project)}"


def delay_unit(project: Project | None, fault_type: str | None = None, *, plural: bool = True) -> str:
    """What follows the number of a delay."""
    steps = "steps" if plural else "step"
    if project is None:
        return steps
    names = {_short_name(project, each) for each in ([fault_type] if fault_type else project.fault_types)}
    if len(names) > 1 or None in names:
        return f"counted {steps}"
    return " ".join([steps, *filter(None, names)])


def clock_note(project: Project, fault_type: str | None = None) -> str:
    """What counts, and the assumption that the answer rests on. Empty where every step counts."""
    types_by_clock: dict[str, list[str]] = {}
    for name in [fault_type] if fault_type else project.fault_types:
        if not project.clock(name).counts_every_step:
            types_by_clock.setdefault(_description(project, name), []).append(name)
    if not types_by_clock:
        return ""
    sentences = [f"For {listed(names, 8)}, {description}." for description, names in types_by_clock.items()]
    assumption = (
        "This assumes that the counted events keep happening as long as they can; once none can, any step counts."
    )
    return " ".join([*sentences, assumption])


def _short_name(project: Project, fault_type: str) -> str | None:
    """To follow the word "steps". None if there are too many names for a headline."""
    plants, ignored = _plants(project, fault_type), sorted(project.clock(fault_type).ignore)
    if len(plants) + len(ignored) > _MOST_NAMED:
        return None
    parts = [f"of {listed(plants)}" if plants else "", f"(not counting {listed(ignored)})" if ignored else ""]
    return " ".join(filter(None, parts))


def _description(project: Project, fault_type: str) -> str:
    plants, ignored = _plants(project, fault_type), sorted(project.clock(fault_type).ignore)
    if not plants:
        return f"every step counts except {listed(ignored, 12)}"
    return f"only the steps of {listed(plants, 8)} count" + (f", except {listed(ignored, 12)}" if ignored else "")


def _plants(project: Project, fault_type: str) -> list[str]:
    """Those whose steps alone count; none unless the clock is local."""
    return [plant.name for plant in project.failing_plants(fault_type)] if project.clock(fault_type).local else []
