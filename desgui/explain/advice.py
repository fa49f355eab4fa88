"""The cause of a "no", and the ways out, in words."""

from desgui.analysis.advice.result import Advice, Cause, Finding, Remedy
from desgui.explain.clocks import steps_text
from desgui.model import EPSILON_TEXT, Clock, Project
from desgui.model.names import counted, listed

ADVICE_SECONDS = 30
"""How long the editor and the report look for advice."""
_MOST_NAMED = 8


def advice_lines(project: Project, advice: Advice) -> list[str]:
    """The causes, and then the remedies, each indented."""
    lines = cause_lines(project, advice)
    if advice.remedies:
        lines.append("Each of these was checked to work:")
    return lines + [f"  {remedy_text(project, remedy)}" for remedy in advice.remedies]


def cause_lines(project: Project, advice: Advice) -> list[str]:
    lines = []
    for finding in advice.findings:
        lines.append(_cause(project, finding))
        if finding.stalled:
            lines.append(
                f"After it, {listed(finding.stalled, 4)} can stop for good while the rest goes on, so counting fewer "
                "steps does not help. A timeout or a watchdog in the model would show that."
            )
    if advice.limit:
        lines.append(f"{advice.limit} There may be {'further ways' if advice.remedies else 'a way'} out.")
    return lines


def remedy_text(project: Project, remedy: Remedy) -> str:
    """As in: "Add a sensor for flow (cost 5): diagnosable within 3 steps." """
    price = f" (cost {remedy.cost})" if remedy.add_sensors or remedy.watch else ""
    # A new clock is named by the title.
    delay = counted(remedy.min_delay, "step") if remedy.clocks else steps_text(remedy.min_delay, project)
    return f"{remedy_title(project, remedy)}{price}: diagnosable within {delay}."


def remedy_title(project: Project, remedy: Remedy) -> str:
    """The changes, as a command."""
    changes = list(dict.fromkeys(_clock_change(project, clock) for clock in remedy.clocks))
    if remedy.add_sensors:
        sensors = "a sensor" if len(remedy.add_sensors) == 1 else "sensors"
        changes.append(f"add {sensors} for {listed(remedy.add_sensors, _MOST_NAMED)}")
    if watched := [name for name in remedy.watch if name not in remedy.add_sensors]:
        changes.append(f"also watch {listed(watched, _MOST_NAMED)}{' in every state' if remedy.observer else ''}")
    if remedy.drop_types:
        changes.append(f"give up detecting {listed(remedy.drop_types, _MOST_NAMED)}")
    if remedy.k is not None:
        changes.append(f"allow a delay of {counted(remedy.k, 'step')}")
    title = ", and ".join(changes)
    return title[:1].upper() + title[1:]


def _clock_change(project: Project, clock: Clock) -> str:
    old, changes = project.clock(clock.fault_type), []
    if clock.local and not old.local:
        plants = [plant.name for plant in project.failing_plants(clock.fault_type)]
        changes.append(f"count only the steps of {listed(plants, _MOST_NAMED)}")
    if ignored := sorted(clock.ignore - old.ignore):
        changes.append(f"do not count {listed(ignored, _MOST_NAMED)}")
    return ", and ".join(changes) + (f" for {clock.fault_type}" if len(project.fault_types) > 1 else "")


def _cause(project: Project, finding: Finding) -> str:
    name = finding.fault_type
    match finding.cause:
        case Cause.DELAY_TOO_SHORT:
            sentence = f"{name} is detected, but that can take {steps_text(finding.min_delay or 0, project, name)}."
        case Cause.WATCHES_TOO_LITTLE:
            sentence = f"Too little is watched: with every sensor on, {name} would be detected."
        case Cause.OUTRUN:
            several = finding.plants and len(project.included_plants) > 1
            where = f", in {listed(finding.plants, 4)}" if several else ""
            steps = listed(finding.events, _MOST_NAMED) if finding.events else EPSILON_TEXT
            sentence = f"{name} stays hidden only because other steps can go on for ever meanwhile: {steps}{where}."
        case Cause.DEADLOCK:
            sentence = (
                f"After {name} the system can stop in a deadlock. That is given an ε loop, "
                "whose steps count but show nothing to any sensor."
            )
        case Cause.SENSOR_MISSING:
            sentence = f"What tells {name} from normal behaviour happens where there is no sensor."
        case Cause.INDISTINGUISHABLE:
            return (
                f"No sensor can help with {name}: a run with it and a run without it differ only in faults, "
                "silent moves or events that share a sensor."
            )
    return sentence + (" As the steps are counted now, no sensor can help." if finding.hopeless else "")
