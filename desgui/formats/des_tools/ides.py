"""IDES `.xmd`, and Nadzoru's `.xml`, which is the same with attributes in place of child elements."""

import re
from collections.abc import Mapping
from typing import TypeVar

from desgui.formats.common.builder import Builder, PlantBuilder, StateDraft
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element
from desgui.model import Point

T = TypeVar("T")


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
        element.pass_over_all_but(("id", "name", "initial", "marked", "x", "y"))
    events = {}
    for element in data.all("event"):
        if (key := element.require("id")) in events:
            element.fail(f"Two events have the id {quoted(key)}.")
        if not (name := _name(element)):
            name = f"event {key}"
            source.note(f"An event without a name is called {quoted(name)}.")
        observable, controllable = _property(element, "observable"), _property(element, "controllable")
        events[key] = plant.event(name, observable=observable, controllable=controllable).name
        element.pass_over_all_but(("id", "name", "observable", "controllable"))
    transitions = data.all("transition")
    circles = {each.get("id"): each for meta in _meta(root, "layout") for each in meta.all("state")}
    if _may_be_nadzoru_export(data):
        _undo_nadzoru_numbering(source, data, plant.states, events, circles)
    for element in source.tracked(transitions, len(transitions)):
        start = plant.declared_state(element.require("source"), element.line)
        end = plant.declared_state(element.require("target"), element.line)
        if (key := element.get("event")) and key not in events:
            element.fail(f"A transition names the event with id {quoted(key)}, which is not declared.")
        if element.get("probability"):
            source.note("The probabilities of transitions were left out.")
        plant.add_transition(start, events.get(key), end)
    for key, element in circles.items():
        if key in plant.states and (circle := element.first("circle")):
            plant.states[key].position = point(circle.get("x"), circle.get("y"))
    for meta in _meta(root, "layout"):
        _read_bends(meta, transitions, plant)
    for meta in _meta(root, "annotation"):
        plant.note = meta.text or meta.text_of("text")
    return builder.contents()


def _name(element: Element) -> str:
    return element.get("name") or element.text_of("name")


def _property(element: Element, name: str) -> bool:
    return element.flag(name) or element.first("properties", name) is not None


def _meta(root: Element, tag: str) -> list[Element]:
    return [meta for meta in root.all("meta") if meta.get("tag") == tag]


def _may_be_nadzoru_export(data: Element) -> bool:
    """It numbers events from 1, marks every state and makes every event observable."""
    return all(
        element.get("id") == str(number) and element.first("properties", "observable")
        for number, element in enumerate(data.all("event"), 1)
    ) and all(
        re.fullmatch("[0-9]{1,12}", element.get("id")) and element.first("properties", "marked")
        for element in data.all("state")
    )


def _undo_nadzoru_numbering(
    source: Source, data: Element, states: dict[str, StateDraft], events: dict[str, str], circles: dict[str, Element]
) -> None:
    """Its transitions number events one too low. That need not show, but the states give the export away too:
    one version also numbers them one too low there, and another one too high in the layout."""
    transitions = data.all("transition")
    used = {element.get("event") for element in transitions}
    if not used or not used <= _shifted(events, -1).keys():
        return
    states_low = _is_one_off(states, {each.get(end) for each in transitions for end in ("source", "target")}, -1)
    layout_high = _is_one_off(states, set(circles), 1)
    if "0" in used or states_low or layout_high:
        _lower_ids(events)
        if states_low:
            _lower_ids(states)
        if states_low or layout_high:
            _lower_ids(circles)
        source.note(
            "This looks like Nadzoru's export to IDES, which numbers events one too low; that was put right. "
            "That export also makes every event observable and every state marked, so prefer Nadzoru's own file."
        )
    elif all(state.name == key for key, state in states.items()) and not any(
        c.first("arrow") for c in circles.values()
    ):
        source.note("If Nadzoru exported this file, each transition has the wrong event. Open Nadzoru's own file.")


def _is_one_off(declared: Mapping[str, object], used: set[str], step: int) -> bool:
    """Whether the ids in `used` fit the declared ones only once those are moved by `step`."""
    return not used <= declared.keys() and used <= _shifted(declared, step).keys()


def _shifted(by_id: Mapping[str, T], step: int) -> dict[str, T]:
    return {str(int(key) + step): value for key, value in by_id.items() if re.fullmatch("[0-9]{1,12}", key)}


def _lower_ids(by_id: dict[str, T]) -> None:
    lowered = _shifted(by_id, -1)
    by_id.clear()
    by_id.update(lowered)


def _read_bends(layout: Element, transitions: list[Element], plant: PlantBuilder) -> None:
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
