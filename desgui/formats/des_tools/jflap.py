"""JFLAP: `.jff` up to version 7, and the different layout of version 8."""

from desgui.formats.common.builder import Builder, PlantBuilder, StateDraft
from desgui.formats.common.labels import events_of_label
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element
from desgui.model import Point, TextNote

_MACHINES = {
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "mealy": "a Mealy machine",
    "moore": "a Moore machine",
    "grammar": "a grammar",
    "re": "a regular expression",
    "regex": "a regular expression",
    "lsystem": "an L-system",
}
_WRAPPERS = ("editor_panel", "transition_graph")


def read(source: Source, root: Element) -> Contents:
    builder = Builder(source)
    plant = builder.plant()
    if root.get("type"):
        _read_version_8(source, root, plant)
    else:
        _read_version_7(source, root, plant)
    if any(len(name) > 1 for name in builder.events):
        source.note("A label of several characters is one event here, where JFLAP reads it letter by letter.")
    return builder.contents()


def _require_finite(element: Element, kind: str) -> None:
    if kind.lower() not in ("fa", "fsa"):
        machine = _MACHINES.get(kind.lower(), "a JFLAP structure")
        element.fail(f"This is {machine} (type {quoted(kind)}), not a finite automaton.")


def _position(element: Element | None, x: str = "x", y: str = "y") -> Point | None:
    return point(element.text_of(x), element.text_of(y)) if element else None


def _add(source: Source, plant: PlantBuilder, start: StateDraft, label: str, end: StateDraft) -> None:
    for event in events_of_label(source, label):
        plant.add_transition(start, event, end)


def _bend(plant: PlantBuilder, start: StateDraft, end: StateDraft, control: Point | None) -> None:
    if control and start.position and end.position:
        x, y = ((a + 2 * c + b) / 4 for a, c, b in zip(start.position, control, end.position, strict=True))
        plant.bend(start, end, [(x, y)])


def _read_version_7(source: Source, root: Element, plant: PlantBuilder) -> None:
    kind = root.first("type") or root.fail("The JFLAP file does not say its <type>.")
    _require_finite(kind, kind.text)
    automaton = root.first("automaton") or root
    if block := automaton.first("block"):
        block.fail("The automaton is made of building blocks, so it is not a plain finite automaton.")
    for element in source.tracked(automaton.all("state")):
        key = element.require("id")
        state = plant.add_state(key, element.get("name") or f"q{key}", element.line)
        state.initial, state.marked = bool(element.first("initial")), bool(element.first("final"))
        state.position, state.note = _position(element), element.text_of("label")
    for element in source.tracked(automaton.all("transition")):
        start = plant.declared_state(element.text_of("from"), element.line)
        end = plant.declared_state(element.text_of("to"), element.line)
        _add(source, plant, start, element.text_of("read"), end)
        _bend(plant, start, end, _position(element, "controlx", "controly"))
    for note in automaton.all("note"):
        if text := note.text_of("text"):
            plant.text_notes.append(TextNote(text, _position(note) or (0, 0)))


def _read_version_8(source: Source, root: Element, plant: PlantBuilder) -> None:
    graph = machine = root
    while machine.get("type") in _WRAPPERS:
        graph, machine = machine, machine.first("structure") or machine.fail("The JFLAP file holds no automaton.")
    _require_finite(machine, machine.get("type"))
    parts = {part.get("type"): part for part in machine.all("structure")}

    def members(part: str, tag: str) -> list[Element]:
        return parts[part].all(tag) if part in parts else []

    for element in source.tracked(members("state_set", "state")):
        plant.add_state(element.text_of("id"), element.text_of("name"), element.line)
    for element in members("start_state", "state"):
        if element.children:
            plant.declared_state(element.text_of("id"), element.line).initial = True
    for element in members("final_states", "state"):
        plant.declared_state(element.text_of("id"), element.line).marked = True
    for element in source.tracked(parts["transition_set"].children if "transition_set" in parts else ()):
        if element.tag != "fsa_trans":
            element.fail(f"<{element.tag}> is no transition of a finite automaton.")
        start = plant.declared_state(element.text_of("from", "id"), element.line)
        end = plant.declared_state(element.text_of("to", "id"), element.line)
        _add(source, plant, start, element.text_of("input"), end)
    for element in graph.all("state_point_map", "state_point"):
        if state := plant.states.get(element.text_of("state")):
            state.position = _position(element.first("point"))
    for element in graph.all("control_point_map", "control_point"):
        ends = plant.states.get(element.text_of("from")), plant.states.get(element.text_of("to"))
        if ends[0] and ends[1]:
            _bend(plant, ends[0], ends[1], _position(element.first("point")))
