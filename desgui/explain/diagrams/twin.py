"""The twin plant as a diagram: a run that may be faulty beside a fault-free run that looks the same."""

from collections.abc import Iterator
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering, components
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed
from desgui.explain.drawable import require_drawable
from desgui.model import EPSILON_TEXT, EventKind
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone


class _Pair(NamedTuple):
    first: int
    faulty: bool
    second: int


def twin_diagram(observed: Observed, fault_type: str, meter: Meter) -> tuple[Diagram, Overlay]:
    """Every pair is drawn, unlike in the check, which merges fault-free states that reach each other unseen."""
    faults = observed.system.faults[fault_type]
    title = f"Twin plant for {fault_type}"
    require_drawable("The twin plant", len(observed.initial) ** 2)
    pairs = Numbering(_Pair(first, False, second) for first in observed.initial for second in observed.initial)
    initial = len(pairs)
    labels: dict[tuple[int, int], dict[Label, None]] = {}
    counting: set[tuple[int, int]] = set()
    for source, pair in enumerate(pairs):
        for label, following, counts in _steps(observed, faults, pair):
            ends = source, pairs.add(following)
            labels.setdefault(ends, {})[label] = None
            if counts and pair.faulty:
                counting.add(ends)
        require_drawable("The twin plant", len(pairs), len(labels))
        meter.count_states(len(pairs))

    nodes = tuple(
        Node(str(n), f"{_name(observed, pair.first)}\n{_name(observed, pair.second)}′", initial=n < initial)
        for n, pair in enumerate(pairs)
    )
    edges = tuple(Edge(str(source), str(target), tuple(group)) for (source, target), group in labels.items())
    shaded = tuple(NodeMark(str(number), Tone.FAULTY) for number, pair in enumerate(pairs) if pair.faulty)
    hiding = _on_hiding_cycles(len(pairs), list(labels), counting)
    legend = [LegendEntry(Tone.FAULTY, f"the upper run has had {fault_type}, unnoticed")]
    if hiding:
        legend.append(LegendEntry(Tone.FAULTY, f"a cycle that hides {fault_type} for ever", repeating=True))
    traces = tuple(EdgeMark(str(source), str(target), Tone.FAULTY, repeating=True) for source, target in hiding)
    overlay = Overlay(f"Two runs that look alike; ′ is the one without {fault_type}", shaded, traces, tuple(legend))
    return Diagram(title, nodes, edges), overlay


def _steps(observed: Observed, faults: frozenset[str], pair: _Pair) -> Iterator[tuple[Label, _Pair, bool]]:
    """Each step with whether the first run takes part, which alone counts towards the delay."""
    first, faulty, second = pair
    for event, target in observed.moves[first]:
        if event in observed.watch[first]:
            for other in (to for same, to in observed.moves[second] if same == event):
                yield Label(event, EventKind.OBSERVABLE), _Pair(target, faulty, other), True
        else:
            kind = EventKind.FAULT if event in faults else EventKind.UNOBSERVABLE
            yield Label(event, kind), _Pair(target, faulty or event in faults, second), True
    for event, target in observed.moves[second]:
        if event not in observed.watch[second] and event not in faults:
            yield Label(f"{event or EPSILON_TEXT}′", EventKind.UNOBSERVABLE), _Pair(first, faulty, target), False


def _on_hiding_cycles(
    size: int, arrows: list[tuple[int, int]], counting: set[tuple[int, int]]
) -> list[tuple[int, int]]:
    successors: list[list[int]] = [[] for _ in range(size)]
    for source, target in arrows:
        successors[source].append(target)
    part_of = {node: index for index, nodes in enumerate(components(successors, range(size))) for node in nodes}
    hiding = {part_of[source] for source, target in counting if part_of[source] == part_of[target]}
    # A loop of the fault-free run alone lets no time pass.
    return [
        (source, target)
        for source, target in arrows
        if part_of[source] == part_of[target] in hiding and (source != target or (source, target) in counting)
    ]


def _name(observed: Observed, node: int) -> str:
    place = observed.place(node)
    return place.name if len(observed.policy.watch) == 1 else f"{place.name}, {place.observer_state}"
