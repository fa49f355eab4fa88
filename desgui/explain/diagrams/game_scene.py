"""The part of the safety game that the user has unfolded, and what the selected node means."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.core.runs import Witness
from desgui.analysis.games.permissive import Decision, PermissiveObserver, Wait
from desgui.explain import terms
from desgui.explain.clocks import deadline_text, steps_text
from desgui.explain.diagrams.game import GameNode, node_keys, shown_outcomes, unfolded_diagram
from desgui.explain.overlays.knowledge import knowledge_overlays, knowledge_text
from desgui.explain.overlays.runs import Overlays
from desgui.explain.overlays.witness import witness_overlays
from desgui.model import Limits, Observer, Progress, ProgressHook, Project
from desgui.model.diagram import Diagram
from desgui.model.names import set_text
from desgui.model.overlay import Overlay

MOST_CHOICES = 16
"""Shown at one decision."""
_FIRST_NODES = 14

_Path = tuple[tuple[Decision, Wait, str], ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class GameRequest:
    k: int | None
    """None for any finite delay."""
    strategy: Observer | None = None
    unfolded: tuple[Decision, ...] | None = None
    """None for the first view: the start, and the strategy's first decisions."""
    selected: GameNode | None = None
    all_choices: bool = False
    fault_type: str | None = None
    """Whose knowledge is shaded on the plant; by default the first."""


@dataclass(frozen=True, slots=True, kw_only=True)
class GameScene:
    request: GameRequest
    """With `unfolded` and `selected` filled in."""
    diagram: Diagram
    overlay: Overlay
    nodes: Mapping[str, GameNode]
    selected_key: str
    plant_overlays: Overlays
    explanation: str
    defeat: tuple[str, Witness] | None
    """For a losing node, a fault type and the two runs."""
    ways: Mapping[GameNode, tuple[Decision, ...]]
    """The decisions that lead to each node."""


def game_scene(
    project: Project, request: GameRequest, *, limits: Limits | None = None, progress: ProgressHook | None = None
) -> GameScene:
    """Computes only the nodes that are shown, so the game may be of any size."""
    if progress is not None:
        progress(Progress("Solving the safety game"))
    game = _game(project, request.k, limits)
    policy = None if request.strategy is None else resolve_policy(project, request.strategy)
    unfolded = request.unfolded or _first_view(game, policy, request.all_choices)
    strategy = list(_play(game, policy, lambda node: node in unfolded))

    structure: dict[Decision, list[Wait]] = {}
    cut_short = False
    paths: dict[GameNode, _Path] = {game.start: ()}
    # A decision that only hidden choices lead to is left out, and comes back with them.
    while pending := [node for node in unfolded if node in paths and node not in structure]:
        for node in pending:
            choices = _choices(game, node, request.all_choices)
            cut_short |= len(choices) > MOST_CHOICES
            played = [wait for at, wait in strategy if at == node]
            structure[node] = list(dict.fromkeys([*choices[:MOST_CHOICES], *played]))
            _note_paths(paths, node, structure[node])

    keys = node_keys(game.start, structure)
    selected = request.selected if request.selected is not None and request.selected in keys else game.start
    diagram, overlay = unfolded_diagram(project, game, structure, strategy, selected)
    knowledge = game.knowledge(selected)
    watch = selected.watch if isinstance(selected, Wait) else project.sensors
    history = [(wait.watch, event) for _, wait, event in paths[selected]]
    defeat = None if selected.winning else game.counterexample(history, watch)
    if defeat is None:
        fault_type = request.fault_type or next(iter(knowledge))
        on_plants = knowledge_overlays(project, fault_type, knowledge[fault_type])
    else:
        on_plants = witness_overlays(project, *defeat)
    lines = [_meaning(project, game, selected, defeat), *([] if defeat else [knowledge_text(knowledge)])]
    if game.k is None and game.exists:
        lines.append(terms.PROGRESS if game.start.makes_progress else terms.PROGRESS_WITH_CLOCKS)
    if cut_short:
        lines.append(f"Some squares have more than the {MOST_CHOICES} choices that are drawn.")
    return GameScene(
        request=replace(request, unfolded=unfolded, selected=selected),
        diagram=diagram,
        overlay=overlay,
        nodes={key: node for node, key in keys.items()},
        selected_key=keys[selected],
        plant_overlays=on_plants,
        explanation="\n".join(lines),
        defeat=defeat,
        ways={node: tuple(decision for decision, _, _ in path) for node, path in paths.items()},
    )


@lru_cache(maxsize=1)
def _game(project: Project, k: int | None, limits: Limits | None) -> PermissiveObserver:
    """Kept from click to click, and so given no progress hook: that would belong to an earlier call."""
    return PermissiveObserver(project, k, limits=limits)


def _choices(game: PermissiveObserver, node: Decision, all_choices: bool) -> list[Wait]:
    minimal = game.minimal_choices(node)
    if not all_choices:
        return minimal
    # The search lists the fullest sets first, so the sets that just fail to be allowed are added first.
    nearly = [game.choose(node, wait.watch - {sensor}) for wait in minimal[:2] for sensor in sorted(wait.watch)[:2]]
    return list(dict.fromkeys([*minimal, *nearly, *islice(game.all_choices(node), MOST_CHOICES + 1)]))


def _first_view(game: PermissiveObserver, policy: Policy | None, all_choices: bool) -> tuple[Decision, ...]:
    """The start, and as many of the strategy's next decisions as can be taken in at a glance."""
    unfolded = {game.start: None}
    met: set[GameNode] = {game.start}
    for node, _ in _play(game, policy, lambda _: True):
        for wait in _choices(game, node, all_choices):
            met.update((wait, *shown_outcomes(wait).values()))
        if len(met) > _FIRST_NODES:
            break
        unfolded[node] = None
    return tuple(unfolded)


def _play(
    game: PermissiveObserver, policy: Policy | None, is_unfolded: Callable[[Decision], bool]
) -> Iterator[tuple[Decision, Wait]]:
    """The choices that an observer makes at the unfolded decisions, breadth first."""
    if policy is None:
        return
    visits = Numbering([(game.start, 0)])
    for node, memory in visits:
        if is_unfolded(node):
            wait = game.choose(node, policy.watch[memory])
            yield node, wait
            for event, outcome in wait.outcomes.items() if wait.winning else ():
                visits.add((outcome, policy.after(memory, event)))


def _note_paths(paths: dict[GameNode, _Path], node: Decision, waits: list[Wait]) -> None:
    """A wait has the path of the decision before it."""
    for wait in waits:
        paths.setdefault(wait, paths[node])
        for event, outcome in shown_outcomes(wait).items():
            paths.setdefault(outcome, (*paths[node], (node, wait, event)))


def _meaning(project: Project, game: PermissiveObserver, node: GameNode, defeat: tuple[str, Witness] | None) -> str:
    what = f"Watching {set_text(node.watch)} here" if isinstance(node, Wait) else "This square"
    if node.winning:
        return f"{what} is winning: every fault can still be detected {deadline_text(project, game.k)}."
    runs = ""
    if defeat is not None:
        how_long = "for ever" if game.k is None else f"for {steps_text(game.k, project, defeat[0])} or more"
        runs = f": the two runs on the plant look alike, so {defeat[0]} stays hidden {how_long}"
    if node == game.start:
        return f"The start is losing, so no observer exists. Every sensor may be on{runs}."
    return f"{what} is losing, even with every sensor on afterwards{runs}."
