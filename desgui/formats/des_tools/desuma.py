"""DESUMA's XML."""

from desgui.formats.common.builder import Builder
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element
from desgui.formats.des_tools.fsm import SILENT_EVENT
from desgui.model import Point

_STATE_SIZE = 46


def read(source: Source, root: Element) -> Contents:
    builder = Builder(source)
    plant = builder.plant()
    for attribute, what in (("Stochastic", "probabilities of transitions"), ("hasOutput", "outputs")):
        if root.flag(attribute):
            source.note(f"The {what} were left out.")
    if root.get("numberOfAgents") not in ("", "0", "1"):
        source.note("What each agent observes and controls was left out; the events' overall flags were read.")
    for element in source.tracked(root.all("state")):
        state = plant.add_state(element.require("name"), element.require("name"), element.line)
        state.initial, state.marked = element.flag("initial"), element.flag("marked")
        element.pass_over_all_but(("name", "initial", "marked"))
        if position := element.first("position"):
            state.position = point(position.get("x"), position.get("y"))
    if not any(state.initial for state in plant.states.values()):
        for element in root.all("initial"):
            if element.text:
                plant.declared_state(element.text, element.line).initial = True
    for element in root.all("event"):
        if (name := element.require("name")) != SILENT_EVENT:
            observable, controllable = element.flag("observable", True), element.flag("controllable", True)
            plant.event(name, observable=observable, controllable=controllable)
            element.pass_over_all_but(("name", "observable", "controllable"))
    events_listed = bool(builder.events)
    for element in source.tracked(root.all("transition")):
        start, end = (plant.declared_state(element.require(key), element.line) for key in ("from", "to"))
        name = element.require("name")
        if events_listed and name != SILENT_EVENT and name not in builder.events:
            source.note(f"The event {quoted(name)} is not declared, and is taken as observable.")
        plant.add_transition(start, None if name == SILENT_EVENT else name, end)
        plant.bend(start, end, map(_path_point, element.all("pathPoint")))
    return builder.contents()


def _path_point(element: Element) -> Point | None:
    """A state's position is its top left corner, which we use as its centre, so paths move by as much."""
    place = point(element.get("x"), element.get("y"))
    return place and (place[0] - _STATE_SIZE / 2, place[1] - _STATE_SIZE / 2)
