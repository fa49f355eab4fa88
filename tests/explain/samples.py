"""Plants for the tests of explanations, and ways to read an overlay."""

from pathlib import Path

from desgui.formats import read_files
from desgui.model import Event, Plant, Project, State, Transition
from desgui.resources.gallery import list_examples

CASES = Path(__file__).parents[1] / "cases"


def case(name):
    return read_files([CASES / f"{name}.desgui"]).project


def example(name):
    (found,) = (example for example in list_examples() if example.name == name)
    return read_files([found.path]).project


def plant(name, *moves):
    """Moves such as "0 a 1"; the first one leaves the initial state."""
    transitions = tuple(Transition(s, None if e == "ε" else e, t) for s, e, t in map(str.split, moves))
    names = dict.fromkeys(state for source, _, target in transitions for state in (source, target))
    return Plant(name, tuple(State(each, initial=index == 0) for index, each in enumerate(names)), transitions)


def system(*plants):
    """The event f is a fault, u is unobservable, and all others have a sensor."""
    kinds = {"f": "fault", "u": "unobservable"}
    names = sorted({name for each in plants for name in each.used_events})
    return Project(tuple(Event(name, kinds.get(name, "observable")) for name in names), plants)


def hidden_for_ever():
    return system(plant("P", "0 f 1", "1 a 2", "2 b 2", "0 a 3", "3 u 4", "4 b 4"))


def ring(size):
    """Diagnosable, with a diagnoser and a game as large as itself."""
    return system(plant("Ring", *(f"{n} a {(n + 1) % size}" for n in range(size)), "0 f x", "x b x"))


def edge_badges(overlay, tone):
    return {(mark.source, mark.target): mark.badge for mark in overlay.edges if mark.tone is tone}


def node_badges(overlay, tone):
    return {mark.node: mark.badge for mark in overlay.nodes if mark.tone is tone}


def repeating(overlay, tone):
    return {(mark.source, mark.target) for mark in overlay.edges if mark.tone is tone and mark.repeating}


def onwards(diagram, key):
    """The targets of a node's arrows by their events or, in a game, by the set in the circle that they lead to."""
    sets = {node.key: node.label.removesuffix("\nloses") for node in diagram.nodes}
    edges = (edge for edge in diagram.edges if edge.source == key)
    return {name: e.target for e in edges for name in [label.event for label in e.labels] or [sets[e.target]]}


def walk(scene, *labels):
    key = "0"
    for label in labels:
        key = onwards(scene.diagram, key)[label]
    return key


def valve():
    """Not diagnosable until `flow` or `drip` has a sensor."""
    return read_files([Path(__file__).with_name("valve.desgui")]).project


def many_switches(count):
    """Two states for the failing plant, times two for each switch."""
    switches = (plant(f"S{n}", f"off on{n} on", f"on off{n} off") for n in range(count))
    return system(plant("P", "0 a 0", "0 f 1", "1 b 1"), *switches)
