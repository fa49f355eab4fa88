"""The most permissive observer as a diagram: its winning part, with minimal sets and equal nodes merged."""

from collections.abc import Hashable, Sequence

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.games.permissive import Decision, PermissiveObserver, Wait
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.diagrams.game import GameNode, arrows_as_edges, game_node, game_overlay, game_title, game_tone
from desgui.explain.drawable import MOST_NODES, TooLargeToDraw, require_drawable
from desgui.model import Limits, ProgressHook, Project
from desgui.model.diagram import Diagram, Node
from desgui.model.names import list_item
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
    return permissive_drawing(project, PermissiveObserver(project, k, limits=limits, progress=progress), losing=losing)


def permissive_drawing(project: Project, game: PermissiveObserver, *, losing: bool) -> Drawing:
    found, arrows = _winning_part(game)
    group_of = _equal_nodes(found, arrows)
    groups: dict[int, list[int]] = {}
    for index, number in enumerate(group_of):
        groups.setdefault(number, []).append(index)
    require_drawable(_WHAT, len(groups))

    nodes, marks, drawn = [], [], []
    for number, group in groups.items():
        key, first = str(number), found[group[0]]
        nodes.append(game_node(game, [found[index] for index in group], key))
        drawn += [(key, text, str(group_of[target])) for text, target in arrows[group[0]]]
        # Where all nodes win, shading them so would say nothing.
        if (tone := Tone.SENSORS if isinstance(first, Wait) else game_tone(first)) is not Tone.WINNING:
            marks.append(NodeMark(key, tone))
        if losing and isinstance(first, Decision) and (needed := _needed(game, first)):
            lost = f"{key} lost"
            sets = "\n".join(f"no {' or '.join(map(list_item, sorted(sensors)))}" for sensors in needed)
            nodes.append(Node(lost, sets, tooltip="Each line stands for all the sets that have none of its sensors."))
            marks.append(NodeMark(lost, Tone.LOSING))
            drawn.append((key, "", lost))
    title = game_title("Most permissive observer", game.k)
    diagram = Diagram(title, tuple(nodes), arrows_as_edges(drawn), typeset=project.typeset)
    require_drawable(_WHAT, len(diagram.nodes), len(diagram.edges))
    return Drawing(diagram, game_overlay(project, marks))


def _winning_part(game: PermissiveObserver) -> tuple[list[GameNode], _Arrows]:
    nodes: Numbering[GameNode] = Numbering([game.start])
    arrows: _Arrows = []
    for node in nodes:
        if isinstance(node, Wait):
            arrows.append([(event, nodes.add(outcome)) for event, outcome in node.outcomes.items()])
        else:
            # After an alarm, a circle for watching nothing more would only take room.
            choices = [wait for wait in game.minimal_choices(node) if wait.watch or not node.alarms]
            arrows.append([("", nodes.add(wait)) for wait in choices])
        if len(nodes) > _MOST_BEFORE_MERGING:
            raise TooLargeToDraw(f"{_WHAT} is too large to draw: it has more than {_MOST_BEFORE_MERGING:,} nodes.")
    return nodes.items, arrows


def _equal_nodes(nodes: Sequence[GameNode], arrows: _Arrows) -> list[int]:
    """A group's number for each node. Those of a group have the same alarms, and the same arrows to the same groups."""

    def numbered(kinds: Sequence[Hashable]) -> list[int]:
        return list(map(Numbering[Hashable]().add, kinds))

    groups = numbered([(node.alarms, node.owing) if isinstance(node, Decision) else node.watch for node in nodes])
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
