"""Whether the alarms drawn in an observer's states are right, in words."""

from desgui.analysis.core.answers import TypeAlarms
from desgui.analysis.diagnosis.alarms import AlarmCheck
from desgui.explain.clocks import steps_text
from desgui.explain.wording import abridged_word
from desgui.model import Observer, Project


def has_alarms(observer: Observer | None) -> bool:
    return observer is not None and any(state.alarm for state in observer.states)


def alarm_lines(project: Project, found: AlarmCheck) -> list[str]:
    if found.right:
        return [
            f"Its alarms are right: none is false, and each comes within {steps_text(found.min_delay or 0, project)}."
        ]
    return [_mistake(project, name, each) for name, each in found.fault_types.items() if not each.right]


def _mistake(project: Project, name: str, found: TypeAlarms) -> str:
    if found.false_alarm is not None:
        events = [step.event for step in found.false_alarm.prefix]
        when = f"after the fault-free run [{abridged_word(events)}]" if events else "at the start"
        return f"Its alarm for {name} is wrong: it is raised {when}."
    if found.min_delay is None:
        return f"Its alarm for {name} may never come."
    return f"Its alarm for {name} is late: it can take {steps_text(found.min_delay, project, name)}."
