"""Waters and Supremica modules, `.wmod`."""

from desgui.formats.common.builder import Builder, PlantBuilder, StateDraft
from desgui.formats.common.placement import point
from desgui.formats.common.source import Contents, Source, quoted
from desgui.formats.common.xml_tree import Element
from desgui.model import Point
from desgui.model.names import listed

_BEYOND_AUTOMATA = {
    "VariableComponent": "variables",
    "Guards": "guards",
    "Actions": "actions on variables",
    "ForeachComponent": "foreach templates",
    "ForeachEvent": "foreach templates",
    "Foreach": "foreach templates",
    "Conditional": "conditional blocks",
    "Instance": "instances of other modules",
    "ConstantAlias": "named constants or parameters",
    "EventAlias": "event aliases",
    "RangeList": "event arrays",
    "IndexedIdentifier": "indexed names",
    "QualifiedIdentifier": "qualified names",
}
_ONLY_IF_FILLED = ("Guards", "Actions", "RangeList")


def read(source: Source, root: Element) -> Contents:
    _refuse_extensions(source, root)
    builder = Builder(source)
    propositions = {":accepting", ":forbidden"}
    for element in root.all("EventDeclList", "EventDecl"):
        kind = element.require("Kind").upper()
        if kind == "PROPOSITION":
            propositions.add(_name(element))
            continue
        if kind not in ("CONTROLLABLE", "UNCONTROLLABLE"):
            element.fail(f"{quoted(kind)} is no kind of event.")
        observable = element.flag("Observable", True)
        event = builder.event(_name(element), observable=observable, controllable=kind == "CONTROLLABLE")
        for attribute in element.all("AttributeMap", "Attribute"):
            if attribute.get("Name").upper() == "FAULT":
                event.fault_type = attribute.get("Value") or event.name
                if observable:
                    source.note(f"Event {quoted(event.name)} is an observable fault. It is taken as unobservable.")
            else:
                source.pass_over(attribute.get("Name"))
    for component in (child for part in root.all("ComponentList") for child in part.children):
        if component.tag != "SimpleComponent":
            component.fail(f"<{component.tag}> is not a plain finite automaton.")
        included = component.get("Kind").upper() in ("PLANT", "SUPERVISOR")
        _Component(builder, builder.plant(_name(component), included=included), propositions).read(component)
    if not builder.plants:
        source.note("The module has no components.")
    return builder.contents(note=root.text_of("Comment"))


def _refuse_extensions(source: Source, root: Element) -> None:
    found: dict[str, Element] = {}
    for element in source.tracked(root.descendants()):
        if element.tag in _BEYOND_AUTOMATA and (element.children or element.tag not in _ONLY_IF_FILLED):
            found.setdefault(_BEYOND_AUTOMATA[element.tag], element)
    if found:
        what = listed(f"{name} (<{element.tag}>)" for name, element in found.items())
        next(iter(found.values())).fail(
            f"The module is more than plain finite automata: it uses {what}. "
            "Save its automata from Supremica's Analyzer as .xml, and open that."
        )


def _name(element: Element) -> str:
    return (element.first("SimpleIdentifier") or element).require("Name")


def _points(element: Element, geometry: str) -> list[Point | None]:
    return [point(place.get("X"), place.get("Y")) for place in element.all(geometry, "Point")]


class _Component:
    def __init__(self, builder: Builder, plant: PlantBuilder, propositions: set[str]) -> None:
        self._builder = builder
        self._plant = plant
        self._propositions = propositions
        self._groups: dict[str, list[StateDraft]] = {}

    def read(self, component: Element) -> None:
        plant, source = self._plant, self._builder.source
        for node in source.tracked(component.all("Graph", "NodeList", "SimpleNode")):
            state = plant.add_state(node.require("Name"), node.require("Name"), node.line)
            state.initial = node.flag("Initial")
            state.marked = _is_accepting(node)
            state.position = next(iter(_points(node, "PointGeometry")), None)
        for group in component.all("Graph", "NodeList", "GroupNode"):
            members = {s.name: s for member in group.all("NodeRef") for s in self._states(member, "Name")}
            self._groups[group.require("Name")] = list(members.values())
            for state in members.values():
                state.marked |= _is_accepting(group)
            source.note("An edge of a group of nodes was given to each node in the group.")
        for name in self._events(component.all("Graph", "LabelBlock", "SimpleIdentifier")):
            plant.event(name)
        for edge in source.tracked(component.all("Graph", "EdgeList", "Edge")):
            events = self._events(edge.all("LabelBlock", "SimpleIdentifier"))
            if not events:
                source.note(f"An edge of {quoted(plant.name)} has no event, so it is no transition.")
            for start in self._states(edge, "Source"):
                for end in self._states(edge, "Target"):
                    for event in events:
                        plant.add_transition(start, event, end)
                    plant.bend(start, end, _points(edge, "SplineGeometry"))

    def _states(self, element: Element, attribute: str) -> list[StateDraft]:
        name = element.require(attribute)
        return self._groups[name] if name in self._groups else [self._plant.declared_state(name, element.line)]

    def _events(self, identifiers: list[Element]) -> list[str]:
        names = []
        for identifier in identifiers:
            name = identifier.require("Name")
            if name in self._builder.events:
                names.append(name)
            elif name not in self._propositions:
                identifier.fail(f"The event {quoted(name)} is not declared in the module.")
        return names


def _is_accepting(node: Element) -> bool:
    return any(label.get("Name") == ":accepting" for label in node.all("EventList", "SimpleIdentifier"))
