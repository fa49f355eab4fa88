"""The safety game as in the paper's Figure 3: squares where the observer chooses, circles where it waits.

A circle holds the set that is watched, since many squares may lead to it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from desgui.analysis.games.permissive import Decision, PermissiveObserver, Wait
from desgui.explain.diagrams.labels import Possible, estimate_label, key_to_types, wrapped_set
from desgui.explain.overlays.knowledge import knowledge_text
from desgui.model import EventKind, Project
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.names import counted, listed, set_text
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone

GameNode = Decision | Wait
Structure = Mapping[Decision, Sequence[Wait]]
"""The choices that are shown at each unfolded decision."""
Strategy = Collection[tuple[Decision, Wait]]

FOLDED = "[+]"
_CIRCLE_LINE, _SQUARE_LINE = 12, 20
_MEANINGS = {
    Tone.WINNING: "winning",
    Tone.LOSING: "losing",
    Tone.PROGRESS: "progress",
    Tone.SENSORS: "a minimal set to watch",
    Tone.STRATEGY: "synthesized observer",
    Tone.CURRENT: "selected",
}


def shown_outcomes(wait: Wait) -> dict[str, Decision]:
    """Of a losing choice, only the events that make it lose."""
    return {event: node for event, node in wait.outcomes.items() if wait.winning or not node.winning}


def node_keys(start: Decision, structure: Structure) -> dict[GameNode, str]:
    """Unfolding more leaves the earlier keys as they are."""
    nodes: dict[GameNode, None] = {start: None}
    for source, _, target in _arrows(structure):
        nodes |= {source: None, target: None}
    return {node: str(number) for number, node in enumerate(nodes)}


def game_title(name: str, k: int | None) -> str:
    return f"{name}, {'any delay' if k is None else f'k = {k}'}"


def unfolded_diagram(
    project: Project, game: PermissiveObserver, structure: Structure, strategy: Strategy, selected: GameNode
) -> tuple[Diagram, Overlay]:
    """A winning decision that is missing from `structure` is marked as folded."""
    keys = node_keys(game.start, structure)
    nodes = []
    for node, key in keys.items():
        drawn = game_node(game, [node], key)
        folded = isinstance(node, Decision) and node.winning and node not in structure
        gap = " " if len(drawn.label.splitlines()[-1]) <= _SQUARE_LINE else "\n"
        nodes.append(replace(drawn, label=drawn.label + gap + FOLDED) if folded else drawn)
    edges = arrows_as_edges((keys[source], text, keys[target]) for source, text, target in _arrows(structure))
    played = {(keys[s], keys[t]): None for node, wait in strategy for s, _, t in _arrows({node: [wait]})}
    marks = [*(NodeMark(key, game_tone(node)) for node, key in keys.items()), NodeMark(keys[selected], Tone.CURRENT)]
    overlay = game_overlay(project, marks, [EdgeMark(*ends, Tone.STRATEGY) for ends in played])
    return Diagram(game_title("Winning region", game.k), tuple(nodes), edges, typeset=project.typeset), overlay


def game_node(game: PermissiveObserver, merged: Sequence[GameNode], key: str) -> Node:
    """One node for all of `merged`. A square says where the plant may be in any of them."""
    node, known = merged[0], [game.knowledge(each) for each in merged]
    standing = "Winning." if node.winning else "Losing."
    if len(merged) > 1:
        standing += f" It stands for {len(merged):,} nodes with the same future. In the first:"
    tooltip = f"{standing}\n{knowledge_text(known[0])}"
    if isinstance(node, Wait):
        label = wrapped_set(set_text(node.watch), len(node.watch), _CIRCLE_LINE) if node.watch else "∅"
        return Node(key, label if node.winning else f"{label}\nloses", tooltip=tooltip)
    possible = [
        Possible({s for each in known for s in each[name].normal}, {s for each in known for s in each[name].faulty})
        for name in known[0]
    ]
    label = estimate_label(possible, most_lines=1)
    ages = [age for each in known for by_type in each.values() for age in by_type.faulty.values() if age is not None]
    if ages and game.k is not None and node.winning:
        label += f"\n{counted(game.k - max(ages), 'step')} left"
    if node == game.start and not node.winning:
        label += "\nno observer exists"
    if node.owing and len(possible) > 1:
        label += f"\nowes {listed(sorted(node.owing))}"
    return Node(
        key, label, square=True, initial=game.start in merged, alarm=tuple(sorted(node.alarms)), tooltip=tooltip
    )


def game_tone(node: GameNode) -> Tone:
    if not node.winning:
        return Tone.LOSING
    return Tone.PROGRESS if isinstance(node, Decision) and node.makes_progress else Tone.WINNING


def game_overlay(project: Project, marks: Sequence[NodeMark], traces: Sequence[EdgeMark] = ()) -> Overlay:
    used = {mark.tone for mark in marks} | {trace.tone for trace in traces}
    legend = tuple(LegendEntry(tone, meaning) for tone, meaning in _MEANINGS.items() if tone in used)
    return Overlay(key_to_types(project.fault_types), tuple(marks), tuple(traces), legend)


def arrows_as_edges(arrows: Iterable[tuple[str, str, str]]) -> tuple[Edge, ...]:
    """From the source, label and target of each. A label may be empty."""
    labels: dict[tuple[str, str], list[Label]] = {}
    for source, text, target in arrows:
        labels.setdefault((source, target), []).extend([Label(text, EventKind.OBSERVABLE)] if text else [])
    return tuple(Edge(*ends, tuple(group)) for ends, group in labels.items())


def _arrows(structure: Structure) -> Iterator[tuple[GameNode, str, GameNode]]:
    for decision, waits in structure.items():
        for wait in waits:
            yield decision, "", wait
            for event, outcome in shown_outcomes(wait).items():
                yield wait, event, outcome
