"""The twin plant as a diagram: a run that may be faulty beside a fault-free run that looks the same."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from desgui.analysis.core.graphs import Numbering, components
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import Observed, run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import build_system
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.drawable import MOST_NODES, require_drawable, require_system_within
from desgui.model import EPSILON_TEXT, EventKind, Limits, Observer, ProgressHook, Project
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.names import listed
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone

_MOST_STATES = 10 * MOST_NODES
"""Of the system. The twin plant has a pair for each, but for those that only a detected fault leads to."""


class _Pair(NamedTuple):
    first: int
    faulty: bool
    second: int


def draw_twin(
    project: Project,
    fault_type: str | None = None,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    """Every pair is drawn, unlike in the check, which merges fault-free states that reach each other unseen."""
    require_system_within(_MOST_STATES, "The twin plant", project, limits, progress)
    meter = Meter(limits, progress)
    system = build_system(project.with_only_types([fault_type]) if fault_type else project, meter)
    observed = run_beside(system, resolve_policy(project, observer, sensors), meter)
    fault_type = next(iter(system.faults))
    require_drawable("The twin plant", len(observed.initial) ** 2)
    pairs = Numbering(_Pair(first, False, second) for first in observed.initial for second in observed.initial)
    initial = len(pairs)
    labels: dict[tuple[int, int], dict[Label, None]] = {}
    counting: set[tuple[int, int]] = set()
    for source, pair in enumerate(pairs):
        for label, following, counts in _steps(observed, fault_type, pair):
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
    legend = [LegendEntry(Tone.FAULTY, f"after {fault_type}")]
    if hiding:
        legend.append(LegendEntry(Tone.FAULTY, "hides it for ever", repeating=True))
    traces = tuple(EdgeMark(str(source), str(target), Tone.FAULTY, repeating=True) for source, target in hiding)
    overlay = Overlay(f"′ is the run without {fault_type}", shaded, traces, tuple(legend))
    return Drawing(Diagram(f"Twin plant for {fault_type}", nodes, edges, typeset=project.typeset), overlay)


def _steps(observed: Observed, fault_type: str, pair: _Pair) -> Iterator[tuple[Label, _Pair, bool]]:
    """Each step with whether it counts towards the delay, which only a step of the first run can."""
    first, faulty, second = pair
    faults = observed.system.faults[fault_type]
    for event, target in observed.moves[first]:
        counts = observed.system.counts(fault_type, observed.pairs[first][0], event)
        if sensor := observed.seen_as(first, event):
            for other in (to for alike, to in observed.moves[second] if observed.seen_as(second, alike) == sensor):
                yield Label(sensor, EventKind.OBSERVABLE), _Pair(target, faulty, other), counts
        else:
            kind = EventKind.FAULT if event in faults else EventKind.UNOBSERVABLE
            yield Label(event, kind), _Pair(target, faulty or event in faults, second), counts
    for event, target in observed.moves[second]:
        if observed.seen_as(second, event) is None and event not in faults:
            yield Label(f"{event or EPSILON_TEXT}′", EventKind.UNOBSERVABLE), _Pair(first, faulty, target), False


def _on_hiding_cycles(
    size: int, arrows: list[tuple[int, int]], counting: set[tuple[int, int]]
) -> list[tuple[int, int]]:
    successors: list[list[int]] = [[] for _ in range(size)]
    for source, target in arrows:
        successors[source].append(target)
    part_of = {node: index for index, nodes in enumerate(components(successors, range(size))) for node in nodes}
    hiding = {part_of[source] for source, target in counting if part_of[source] == part_of[target]}
    inside = [ends for ends in arrows if part_of[ends[0]] in hiding and part_of[ends[0]] == part_of[ends[1]]]
    # A loop of the fault-free run alone lets no time pass.
    return [(source, target) for source, target in inside if source != target or (source, target) in counting]


def _name(observed: Observed, node: int) -> str:
    place = observed.place(node)
    return place.name if len(observed.policy.watch) == 1 else listed([place.name, place.observer_state])
