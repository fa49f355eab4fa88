"""Fitting a project to a format that holds less than ours, and saying what that took."""

import re
import unicodedata
from collections.abc import Callable, Collection, Container, Iterable
from dataclasses import replace

from desgui.formats.common.source import quoted
from desgui.model import Clock, Event, Plant, Project, Transition
from desgui.model.names import listed
from desgui.model.shared_sensors import with_direct_sensors

Fit = Callable[[str], str]
"""Gives the nearest name that a format can hold. It must leave a name alone once it fits, also with "_2" added."""

EVENT_ATTRIBUTES = ("sensor costs", "shared sensors", "clocks")
"""What a format holds, in the words of `note_losses`, if it can give events named attributes."""

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("_", text)


def one_line(name: str) -> str:
    """Without control characters or space at the ends, which no text format keeps, and with composed accents."""
    return unicodedata.normalize("NFC", printable(name.strip())) or "_"


def free_name(wanted: str, taken: Container[str]) -> str:
    """A name for something that a writer has to add."""
    while wanted in taken:
        wanted += "_"
    return wanted


def with_fitting_names(project: Project, notes: list[str], fit: Fit = one_line) -> Project:
    """Rename what the format cannot hold, keeping different things apart. Unused events are left out."""
    changed: dict[str, None] = {}

    def renaming(names: Iterable[str]) -> dict[str, str]:
        new_names = {name: fit(name) for name in names}
        taken = {name for name, new in new_names.items() if new == name}
        number = 1
        for name, wanted in new_names.items():
            if wanted != name:
                while new_names[name] in taken:
                    number += 1
                    new_names[name] = f"{wanted}_{number}"
                taken.add(new_names[name])
                changed[f"{quoted(name)} as {quoted(new_names[name])}"] = None
        return new_names

    table = _events_in_use(project, notes)
    events = renaming(event.name for event in table)
    types = renaming(event.type_name for event in table if event.type_name)
    plant_names = renaming(plant.name for plant in project.plants)
    plants = tuple(
        replace(_renamed(plant, renaming(plant.state_named), events), name=plant_names[plant.name])
        for plant in project.plants
    )
    if changed:
        notes.append(f"Names that this format cannot hold were changed: {listed(changed, 10)}.")
    renamed_table = (
        replace(e, name=events[e.name], fault_type=types.get(e.type_name or ""), seen_as=events.get(e.seen_as or ""))
        for e in table
    )
    clocks = (
        Clock(
            types[clock.fault_type],
            local=clock.local,
            ignore=frozenset(events[e] for e in clock.ignore & events.keys()),
        )
        for clock in project.clocks
        if clock.fault_type in types
    )
    return replace(project, events=tuple(renamed_table), plants=plants, clocks=tuple(clocks))


def note_losses(project: Project, notes: list[str], *, holds: Collection[str] = ()) -> None:
    """Name what the project has and the format lacks. `holds` lists what it does hold, in the words below."""
    states = [state for plant in project.plants for state in plant.states]
    present = {
        "sensor costs": any(event.cost != 1 for event in project.events),
        "positions": any(state.position for state in states),
        "the shapes of arrows": any(plant.shapes for plant in project.plants),
        "notes on the canvas": any(plant.text_notes for plant in project.plants),
        "notes": bool(project.note)
        or any(each.note for part in (project.events, project.plants, states) for each in part),
    }
    if lost := [what for what, there in present.items() if there and what not in holds]:
        notes.append(f"This format does not hold {listed(lost)}.")
    shared = [f"{name} (seen as {sensor})" for name, sensor in project.sensor_of.items() if name != sensor]
    if shared and "shared sensors" not in holds:
        notes.append(
            "This format does not hold shared sensors (“seen_as”). These events get sensors of their own, "
            f"so a fault may seem diagnosable that is not: {listed(shared, 10)}."
        )
    if project.clocks and "clocks" not in holds:
        types = listed(clock.fault_type for clock in project.clocks)
        notes.append(f"This format does not hold clocks (“local” and “ignore”), so every step counts for {types}.")


def _events_in_use(project: Project, notes: list[str]) -> tuple[Event, ...]:
    used = {name for plant in project.plants for name in plant.events}
    used |= {sensor for name, sensor in project.sensor_of.items() if name in used}
    if unused := [event.name for event in project.events if event.name not in used]:
        notes.append(f"Events that no written plant uses were left out: {listed(unused)}.")
    undeclared = map(Event, sorted(used - project.event_named.keys()))
    return with_direct_sensors([*(event for event in project.events if event.name in used), *undeclared])


def _renamed(plant: Plant, states: dict[str, str], events: dict[str, str]) -> Plant:
    if all(old == new for names in (states, events) for old, new in names.items()):
        return plant
    return replace(
        plant,
        states=tuple(replace(state, name=states[state.name]) for state in plant.states),
        transitions=tuple(Transition(states[s], e and events[e], states[t]) for s, e, t in plant.transitions),
        shapes=tuple(
            replace(shape, source=states.get(shape.source, ""), target=states.get(shape.target, ""))
            for shape in plant.shapes
        ),
        alphabet=tuple(events[name] for name in plant.alphabet),
    )
