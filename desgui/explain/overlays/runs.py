"""A run of the system, traced on each component's own diagram and on the observer's."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from desgui.analysis.core.runs import Place, Run, Step
from desgui.model import EPSILON_TEXT, Observer, Plant, Project, Transition
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone

Overlays = dict[str, Overlay]
"""By the key of the automaton."""

_Key = TypeVar("_Key")
_MOST_IN_BADGE = 4


class Trace(NamedTuple):
    """A run and how to draw it."""

    run: Run
    tone: Tone
    badges: Sequence[str]
    """One for each step of the prefix and the cycle; an empty one is left out."""
    name: str
    cycle_name: str


class _Move(NamedTuple):
    """What a step does in one automaton. A move with no arrow is shown on the state."""

    source: str
    target: str
    drawn: bool
    badge: str
    repeating: bool


def traced(project: Project, observer: Observer | None, title: str, traces: Sequence[Trace]) -> Overlays:
    plants = project.included_plants
    by_plant = [_plant_moves(plants, trace) for trace in traces]
    overlays = {
        plant.key: _overlay(title, traces, [t.run.start.parts[i] for t in traces], [moves[i] for moves in by_plant])
        for i, plant in enumerate(plants)
    }
    if observer is not None:
        starts = [trace.run.start.observer_state for trace in traces]
        overlays[observer.key] = _overlay(title, traces, starts, [_observer_moves(observer, t) for t in traces])
    return overlays


def _steps(trace: Trace) -> Iterator[tuple[Place, Step, str, bool]]:
    run, place = trace.run, trace.run.start
    for index, (step, badge) in enumerate(zip((*run.prefix, *run.cycle), trace.badges, strict=True)):
        yield place, step, badge, index >= len(run.prefix)
        place = step.to


def _plant_moves(plants: Sequence[Plant], trace: Trace) -> list[list[_Move]]:
    silent = [{transition for transition in plant.transitions if transition.event is None} for plant in plants]
    moves: list[list[_Move]] = [[] for _ in plants]
    for place, step, badge, repeating in _steps(trace):
        ends = list(zip(place.parts, step.to.parts, strict=True))
        if step.event is not None:
            movers = [index for index, plant in enumerate(plants) if step.event in plant.events]
        else:
            movers = [index for index, (source, target) in enumerate(ends) if source != target]
            movers = movers or [i for i, (s, t) in enumerate(ends) if Transition(s, None, t) in silent[i]][:1]
        for index in movers:
            moves[index].append(_Move(*ends[index], True, badge, repeating))
        if not movers:
            for index, (state, _) in enumerate(ends):
                moves[index].append(_Move(state, state, False, f"{badge} ({EPSILON_TEXT} loop)".strip(), repeating))
    return moves


def _observer_moves(observer: Observer, trace: Trace) -> list[_Move]:
    drawn = set(observer.transitions)
    moves = []
    for place, step, badge, repeating in _steps(trace):
        source, target = place.observer_state, step.to.observer_state
        moves.append(_Move(source, target, step.seen and (source, step.seen_as, target) in drawn, badge, repeating))
    return moves


def _overlay(title: str, traces: Sequence[Trace], starts: Sequence[str], moves: Sequence[Sequence[_Move]]) -> Overlay:
    nodes: list[NodeMark] = []
    edges: list[EdgeMark] = []
    legend: list[LegendEntry] = []
    for trace, start, made in zip(traces, starts, moves, strict=True):
        on_nodes: dict[str, list[str]] = {start: []}
        on_edges: dict[tuple[str, str], list[str]] = {}
        for move in made:
            on_state = on_nodes.setdefault(move.target, [])
            (on_edges.setdefault((move.source, move.target), []) if move.drawn else on_state).append(move.badge)
        repeated = {(move.source, move.target) for move in made if move.repeating and move.drawn}
        nodes += [NodeMark(state, trace.tone, badge) for state, badge in _joined(on_nodes)]
        edges += [EdgeMark(*ends, trace.tone, badge, ends in repeated) for ends, badge in _joined(on_edges)]
        if trace.run.prefix or not trace.run.cycle:
            legend.append(LegendEntry(trace.tone, trace.name))
        if trace.run.cycle:
            legend.append(LegendEntry(trace.tone, trace.cycle_name, repeating=True))
    return Overlay(title, tuple(nodes), tuple(edges), tuple(legend))


def _joined(badges: Mapping[_Key, Sequence[str]]) -> Iterator[tuple[_Key, str]]:
    for key, texts in badges.items():
        shown = [text for text in texts if text]
        yield key, ", ".join(shown if len(shown) <= _MOST_IN_BADGE else [*shown[: _MOST_IN_BADGE - 2], "…", shown[-1]])
