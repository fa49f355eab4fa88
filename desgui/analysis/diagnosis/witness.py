"""From the worst moment in a twin plant to two short runs."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from desgui.analysis.core.graphs import Numbering, cyclic_components, shortest_path
from desgui.analysis.core.runs import Witness
from desgui.analysis.core.system import Move
from desgui.analysis.diagnosis.twin import UNBOUNDED, Confusion, TwinPlant

_FIRST_BALL = 64


def build_witness(twin: TwinPlant, confusion: Confusion, remaining: Callable[[int], int]) -> Witness:
    observed, width = twin.observed, twin.width
    if confusion.steps == UNBOUNDED:
        stem, loop = _lasso(twin, confusion.entry, remaining)
    else:
        stem, loop = _longest_path(twin, confusion.entry, remaining), []
    fault = next(
        (event, target)
        for event, target in observed.moves[confusion.before[-1] // width]
        if event in twin.faults and target == confusion.entry // width
    )
    prefix = [*_moves(twin, confusion.before, with_faults=False), fault, *_moves(twin, stem, with_faults=True)]
    faulty = observed.run(confusion.before[0] // width, prefix, _moves(twin, loop, with_faults=True))

    shown, shown_again = ([step.event for step in part if step.seen] for part in (faulty.prefix, faulty.cycle))
    knot = twin.classes[stem[-1] % width][0] if shown_again else None
    start, normal_prefix = _fault_free_run(twin, observed.initial, shown, knot)
    normal_cycle = [] if knot is None else _fault_free_run(twin, [knot], shown_again, knot)[1]
    return Witness(faulty, observed.run(start, normal_prefix, normal_cycle))


def _longest_path(twin: TwinPlant, pair: int, remaining: Callable[[int], int]) -> list[int]:
    path = [pair]
    while steps := remaining(path[-1]):
        onwards = [to for to in twin.steps(path[-1], twin.after_fault) if remaining(to) == steps - 1]
        path.append(onwards[0] if onwards else max(twin.drifted(path[-1]), key=remaining))
    return path


def _lasso(twin: TwinPlant, entry: int, remaining: Callable[[int], int]) -> tuple[list[int], list[int]]:
    """A way to the nearest cycle and a shortest way round it, found in ever larger balls around `entry`."""
    ball = Numbering([entry])
    edges: list[list[int]] = []
    size = _FIRST_BALL
    while True:
        while len(edges) < min(size, len(ball)):
            pair = ball.items[len(edges)]
            targets = twin.steps(pair, twin.after_fault) + twin.drifted(pair)
            edges.append([ball.add(target) for target in targets if remaining(target) == UNBOUNDED])
        graph = edges + [[]] * (len(ball) - len(edges))
        if cyclic := cyclic_components(graph):
            knot = min(map(min, cyclic))
            stem = shortest_path([0], graph.__getitem__, knot.__eq__)
            loop = shortest_path(graph[knot], graph.__getitem__, knot.__eq__)
            assert stem is not None and loop is not None
            return [ball.items[index] for index in stem], [ball.items[index] for index in (knot, *loop)]
        size *= 4


def _moves(twin: TwinPlant, pairs: Sequence[int], *, with_faults: bool) -> list[Move]:
    """The first run's moves along a path of pairs; a drift of the other run adds none."""
    moves = []
    for pair, following in pairwise(pairs):
        (node, index), (next_node, next_index) = divmod(pair, twin.width), divmod(following, twin.width)
        for move, (seen, target) in zip(twin.observed.moves[node], twin.after_fault[node], strict=True):
            permitted = with_faults or move[0] not in twin.faults
            if permitted and target == next_node and next_index in twin.follows[index].get(seen, ()):
                moves.append(move)
                break
    return moves


def _fault_free_run(
    twin: TwinPlant, starts: Sequence[int], shown: Sequence[str | None], end: int | None
) -> tuple[int, list[Move]]:
    """A shortest run with the given observation."""

    def onwards(spot: tuple[int, int]) -> dict[tuple[int, int], str | None]:
        node, read = spot
        watch = twin.observed.watch[node]
        return {
            (target, read + (event in watch)): event
            for event, target in twin.observed.moves[node]
            if event not in twin.faults and (event not in watch or (read < len(shown) and event == shown[read]))
        }

    path = shortest_path([(s, 0) for s in starts], onwards, lambda at: at[1] == len(shown) and end in (None, at[0]))
    assert path is not None
    return path[0][0], [(onwards(spot)[following], following[0]) for spot, following in pairwise(path)]
