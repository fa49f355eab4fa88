"""IDES `.xmd`, and Nadzoru's `.xml`, which is the same with attributes in place of child elements."""

import re

from desgui.formats.common.builder import Builder, PlantBuilder
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element
from desgui.model import Point


def read(source: Source, root: Element) -> Contents:
    if root.get("type").upper() not in ("FSA", ""):
        root.fail(f"This is a model of type {quoted(root.get('type'))}, not a finite automaton (FSA).")
    data = root.first("data") or root.fail("The model has no <data>.")
    builder = Builder(source)
    plant = builder.plant(None if re.fullmatch(r"(?i)untitled(-\d+)?", root.get("id")) else root.get("id"))
    for element in source.tracked(data.all("state")):
        state = plant.add_state(element.require("id"), _name(element), element.line)
        state.initial, state.marked = _property(element, "initial"), _property(element, "marked")
        state.position = point(element.get("x"), element.get("y"))
    events = {}
    for element in data.all("event"):
        if (key := element.require("id")) in events:
            element.fail(f"Two events have the id {quoted(key)}.")
        if not (name := _name(element)):
            name = f"event {key}"
            source.note(f"An event without a name is called {quoted(name)}.")
        observable, controllable = _property(element, "observable"), _property(element, "controllable")
        events[key] = plant.event(name, observable=observable, controllable=controllable).name
    transitions = data.all("transition")
    if _is_nadzoru_export(data, events):
        events = {str(int(key) - 1): name for key, name in events.items()}
        source.note(
            "This looks like Nadzoru's export to IDES, which numbers events one too low; that was put right. "
            "That export also makes every event observable and every state marked, so prefer Nadzoru's own file."
        )
    for element in source.tracked(transitions, len(transitions)):
        start = plant.declared_state(element.require("source"), element.line)
        end = plant.declared_state(element.require("target"), element.line)
        if (key := element.get("event")) and key not in events:
            element.fail(f"A transition names the event with id {quoted(key)}, which is not declared.")
        if element.get("probability"):
            source.note("The probabilities of transitions were left out.")
        plant.add_transition(start, events.get(key), end)
    for meta in root.all("meta"):
        if meta.get("tag") == "layout":
            _read_layout(meta, transitions, plant)
        elif meta.get("tag") == "annotation":
            plant.note = meta.text or meta.text_of("text")
    return builder.contents()


def _name(element: Element) -> str:
    return element.get("name") or element.text_of("name")


def _property(element: Element, name: str) -> bool:
    return element.flag(name) or element.first("properties", name) is not None


def _is_nadzoru_export(data: Element, events: dict[str, str]) -> bool:
    used = {element.get("event") for element in data.all("transition")}
    return (
        "0" in used
        and events.keys() == {str(number + 1) for number in range(len(events))}
        and used <= {str(number) for number in range(len(events))}
        and all(element.first("properties", "marked") for element in data.all("state"))
        and all(element.first("properties", "observable") for element in data.all("event"))
    )


def _read_layout(layout: Element, transitions: list[Element], plant: PlantBuilder) -> None:
    for element in layout.all("state"):
        if (state := plant.states.get(element.get("id"))) and (circle := element.first("circle")):
            state.position = point(circle.get("x"), circle.get("y"))
    by_id = {element.get("id"): element for element in transitions}
    for element in layout.all("transition"):
        if (transition := by_id.get(element.get("id"))) and (curve := element.first("bezier")):
            plant.bend(plant.states[transition.get("source")], plant.states[transition.get("target")], [_middle(curve)])


def _middle(curve: Element) -> Point | None:
    x = y = 0.0
    for prefix, end, weight in (("", 1, 1 / 8), ("ctrl", 1, 3 / 8), ("ctrl", 2, 3 / 8), ("", 2, 1 / 8)):
        if not (corner := point(curve.get(f"{prefix}x{end}"), curve.get(f"{prefix}y{end}"))):
            return None
        x, y = x + weight * corner[0], y + weight * corner[1]
    return x, y
