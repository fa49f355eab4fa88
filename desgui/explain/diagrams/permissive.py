"""The most permissive observer as a diagram: its winning part, with minimal sets and equal nodes merged."""

from collections.abc import Hashable, Sequence

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.games.permissive import Decision, PermissiveObserver, Wait
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.diagrams.game import GameNode, arrows_as_edges, game_marks, game_node, game_overlay, game_title
from desgui.explain.drawable import MOST_COMPOSED, MOST_NODES, TooLargeToDraw, require_drawable, require_system_within
from desgui.model import Limits, ProgressHook, Project
from desgui.model.diagram import Diagram, Node
from desgui.model.names import list_item, set_text
from desgui.model.overlay import NodeMark, Tone

_WHAT = "The most permissive observer"
_MOST_BEFORE_MERGING = 20 * MOST_NODES

_Arrows = list[list[tuple[str, int]]]
"""For each node, the label and the target of its arrows."""


def draw_permissive(
    project: Project,
    k: int | None = None,
    *,
    losing: bool = False,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    """With no `k`, for any finite delay. With `losing`, each square also shows the sets that lose there."""
    require_system_within(MOST_COMPOSED, _WHAT, project, limits, progress)
    game = PermissiveObserver(project, k, limits=limits, progress=progress)
    found, arrows = _winning_part(game)
    group_of = _equal_nodes(found, arrows)
    groups: dict[int, list[int]] = {}
    for index, group in enumerate(group_of):
        groups.setdefault(group, []).append(index)
    require_drawable(_WHAT, len(groups))

    nodes = [game_node(game, [found[index] for index in group], str(key)) for key, group in groups.items()]
    first = {str(key): found[group[0]] for key, group in groups.items()}
    drawn = [(str(key), text, str(group_of[to])) for key, group in groups.items() for text, to in arrows[group[0]]]
    # Where all nodes win, shading each would say nothing.
    marks = [mark for mark in game_marks(first) if losing or mark.tone is not Tone.WINNING]
    for key, node in first.items() if losing else ():
        if isinstance(node, Decision) and (needed := _needed(game, node)):
            lost = f"{key} lost"
            nodes.append(Node(lost, "lost", tooltip="A set with none of these sensors loses, whatever else is on."))
            drawn += [(key, f"without {' or '.join(map(list_item, sorted(sensors)))}", lost) for sensors in needed]
            marks.append(NodeMark(lost, Tone.LOSING))
    title = game_title("Most permissive observer", k)
    diagram = Diagram(title, tuple(nodes), arrows_as_edges(drawn), typeset=project.typeset)
    require_drawable(_WHAT, len(diagram.nodes), len(diagram.edges))
    return Drawing(diagram, game_overlay(marks))


def _winning_part(game: PermissiveObserver) -> tuple[list[GameNode], _Arrows]:
    nodes: Numbering[GameNode] = Numbering([game.start])
    arrows: _Arrows = []
    for node in nodes:
        if isinstance(node, Wait):
            arrows.append([(event, nodes.add(outcome)) for event, outcome in node.outcomes.items()])
        else:
            arrows.append([(set_text(wait.watch), nodes.add(wait)) for wait in game.minimal_choices(node)])
        if len(nodes) > _MOST_BEFORE_MERGING:
            raise TooLargeToDraw(f"{_WHAT} is too large to draw: it has more than {_MOST_BEFORE_MERGING:,} nodes.")
    return nodes.items, arrows


def _equal_nodes(nodes: Sequence[GameNode], arrows: _Arrows) -> list[int]:
    """A group's number for each node. Those of a group have the same alarms, and the same arrows to the same groups."""

    def numbered(kinds: Sequence[Hashable]) -> list[int]:
        return list(map(Numbering[Hashable]().add, kinds))

    groups = numbered([(node.alarms, node.owing) if isinstance(node, Decision) else None for node in nodes])
    while True:
        leaving = [frozenset((text, groups[target]) for text, target in row) for row in arrows]
        refined = numbered(list(zip(groups, leaving, strict=True)))
        if refined == groups:
            return groups
        groups = refined


def _needed(game: PermissiveObserver, node: Decision) -> list[frozenset[str]]:
    """The least sets that meet every minimal choice: a choice loses exactly if it has nothing of one of them."""
    meeting: set[frozenset[str]] = {frozenset()}
    for wait in game.minimal_choices(node):
        grown = {each if each & wait.watch else each | {sensor} for each in meeting for sensor in wait.watch}
        meeting = {each for each in grown if not any(other < each for other in grown)}
        require_drawable(_WHAT, 0, len(meeting))
    return sorted(filter(None, meeting), key=sorted)
