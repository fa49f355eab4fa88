"""Supremica's `.xml`."""

from desgui.formats.common.builder import Builder, PlantBuilder
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element


def read(source: Source, root: Element) -> Contents:
    builder = Builder(source)
    if not root.all("Automaton"):
        root.fail("The file holds no <Automaton>.")
    for automaton in root.all("Automaton"):
        included = automaton.get("type").lower() in ("plant", "supervisor")
        _read_automaton(source, automaton, builder.plant(automaton.get("name"), included=included))
    return builder.contents(note=root.get("comment"))


def _read_automaton(source: Source, automaton: Element, plant: PlantBuilder) -> None:
    events: dict[str, str | None] = {}
    for element in automaton.all("Events", "Event"):
        key = element.get("id") or element.require("label")
        if key in events:
            element.fail(f"Two events have the id {quoted(key)}.")
        events[key] = None
        element.pass_over_all_but(("id", "label", "observable", "controllable", "epsilon"))
        if not element.flag("epsilon"):
            observable, controllable = element.flag("observable", True), element.flag("controllable", True)
            events[key] = plant.event(
                element.get("label") or key, observable=observable, controllable=controllable
            ).name
    for element in source.tracked(automaton.all("States", "State")):
        state = plant.add_state(element.get("id") or element.require("name"), element.get("name"), element.line)
        state.initial, state.marked = element.flag("initial"), element.flag("accepting")
        state.position = point(element.get("x"), element.get("y"))
        element.pass_over_all_but(("id", "name", "initial", "accepting", "x", "y"))
    for element in source.tracked(automaton.all("Transitions", "Transition")):
        start = plant.declared_state(element.require("source"), element.line)
        end = plant.declared_state(element.require("dest"), element.line)
        if (key := element.require("event")) not in events:
            element.fail(f"The event {quoted(key)} is not declared in {quoted(plant.name)}.")
        plant.add_transition(start, events[key], end)
