"""The safety game as in the paper's Figure 3: squares where the observer chooses, circles where it waits."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from desgui.analysis.games.permissive import Decision, PermissiveObserver, Wait
from desgui.explain.overlays.knowledge import knowledge_label, knowledge_text
from desgui.model import EventKind
from desgui.model.diagram import Diagram, Edge, Label, Node
from desgui.model.names import set_text
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone

GameNode = Decision | Wait
Structure = Mapping[Decision, Sequence[Wait]]
"""The choices that are shown at each unfolded decision."""
Strategy = Collection[tuple[Decision, Wait]]

FOLDED = " [+]"
_LEGEND = (
    LegendEntry(Tone.WINNING, "winning"),
    LegendEntry(Tone.LOSING, "losing"),
    LegendEntry(Tone.STRATEGY, "synthesized observer"),
)


def shown_outcomes(wait: Wait) -> dict[str, Decision]:
    """Of a losing choice, only the events that make it lose."""
    return {event: node for event, node in wait.outcomes.items() if wait.winning or not node.winning}


def node_keys(start: Decision, structure: Structure) -> dict[GameNode, str]:
    """Unfolding more leaves the earlier keys as they are."""
    nodes: dict[GameNode, None] = {start: None}
    for source, _, target in _arrows(structure):
        nodes |= {source: None, target: None}
    return {node: str(number) for number, node in enumerate(nodes)}


def permissive_diagram(
    permissive: PermissiveObserver, structure: Structure, strategy: Strategy = ()
) -> tuple[Diagram, Overlay]:
    """A winning decision that is missing from `structure` is marked as folded."""
    keys = node_keys(permissive.start, structure)
    labels: dict[tuple[str, str], dict[Label, None]] = {}
    for source, text, target in _arrows(structure):
        labels.setdefault((keys[source], keys[target]), {})[Label(text, EventKind.OBSERVABLE)] = None
    diagram = Diagram(
        f"Most permissive observer, k = {permissive.k}",
        tuple(_node(permissive, node, key, structure) for node, key in keys.items()),
        tuple(Edge(*ends, tuple(group)) for ends, group in labels.items()),
    )

    marks = tuple(NodeMark(key, Tone.WINNING if node.winning else Tone.LOSING) for node, key in keys.items())
    played = _arrows_of(strategy)
    traces = tuple(EdgeMark(keys[s], keys[t], Tone.STRATEGY) for s, t in played)
    used = {mark.tone for mark in marks} | {trace.tone for trace in traces}
    legend = tuple(entry for entry in _LEGEND if entry.tone in used)
    return diagram, Overlay("Squares choose, circles wait", marks, traces, legend)


def _arrows(structure: Structure) -> Iterator[tuple[GameNode, str, GameNode]]:
    for decision, waits in structure.items():
        for wait in waits:
            yield decision, set_text(wait.watch), wait
            for event, outcome in shown_outcomes(wait).items():
                yield wait, event, outcome


def _arrows_of(strategy: Strategy) -> dict[tuple[GameNode, GameNode], None]:
    return {(source, target): None for node, wait in strategy for source, _, target in _arrows({node: [wait]})}


def _node(permissive: PermissiveObserver, node: GameNode, key: str, structure: Structure) -> Node:
    knowledge = permissive.knowledge(node)
    tooltip = f"{'Winning' if node.winning else 'Losing'}.\n{knowledge_text(knowledge)}"
    if isinstance(node, Wait):
        return Node(key, "wait" if node.winning else "lost", tooltip=tooltip)
    return Node(
        key,
        knowledge_label(knowledge) + (FOLDED if node.winning and node not in structure else ""),
        square=True,
        initial=node == permissive.start,
        alarm=tuple(sorted(node.alarms)),
        tooltip=tooltip,
    )
