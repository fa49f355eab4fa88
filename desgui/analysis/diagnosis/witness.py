"""From the worst moment in a twin plant to two short runs."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from desgui.analysis.core.graphs import Numbering, cyclic_components, shortest_path
from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.core.system import Move
from desgui.analysis.diagnosis.twin import UNBOUNDED, Confusion, TwinPlant

_FIRST_BALL = 64


def build_witness(twin: TwinPlant, confusion: Confusion, remaining: Callable[[int], int]) -> Witness:
    observed = twin.observed
    faulty, last_pair = faulty_run(twin, confusion, remaining)
    shown, shown_again = ([step.seen_as for step in part if step.seen] for part in (faulty.prefix, faulty.cycle))
    knot = twin.classes[last_pair % twin.width][0] if shown_again else None
    start, normal_prefix = _fault_free_run(twin, observed.initial, shown, knot)
    normal_cycle = [] if knot is None else _fault_free_run(twin, [knot], shown_again, knot)[1]
    return Witness(faulty, observed.run(start, normal_prefix, normal_cycle))


def faulty_run(twin: TwinPlant, confusion: Confusion, remaining: Callable[[int], int]) -> tuple[Run, int]:
    """The run, and the pair at the end of its prefix."""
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
    faulty = observed.run(confusion.before[0] // width, prefix, _moves(twin, loop, with_faults=True), twin.fault_type)
    return faulty, stem[-1]


def _longest_path(twin: TwinPlant, entry: int, remaining: Callable[[int], int]) -> list[int]:
    path = [entry]
    for left in reversed(range(remaining(entry))):
        for target in twin.steps(path[-1], twin.counted):
            if remaining(target) == left:
                path.append(target)
                break
        else:
            path += _detour(twin, path[-1], remaining)
    return path


def _detour(twin: TwinPlant, start: int, remaining: Callable[[int], int]) -> list[int]:
    """The fewest free steps and then a counted one that keep to a longest path."""
    most = remaining(start)

    def onwards(pair: int) -> list[int]:
        counted = [to for to in twin.steps(pair, twin.counted) if remaining(to) == most - 1]
        return counted or [to for to in twin.free_steps(pair) if remaining(to) == most]

    way = shortest_path([start], onwards, lambda pair: remaining(pair) < most)
    assert way is not None
    return way[1:]


def _lasso(twin: TwinPlant, entry: int, remaining: Callable[[int], int]) -> tuple[list[int], list[int]]:
    """A way to the nearest counted step on a cycle, and a shortest way round, found in ever larger balls."""
    ball = Numbering([entry])
    counted: list[list[int]] = []
    edges: list[list[int]] = []
    size = _FIRST_BALL

    while True:
        while len(edges) < min(size, len(ball)):
            pair = ball.items[len(edges)]
            counted.append([ball.add(to) for to in twin.steps(pair, twin.counted) if remaining(to) == UNBOUNDED])
            edges.append(counted[-1] + [ball.add(to) for to in twin.free_steps(pair) if remaining(to) == UNBOUNDED])
        graph = edges + [[]] * (len(ball) - len(edges))
        cyclic = map(set, cyclic_components(graph))
        if knots := [node for nodes in cyclic for node in nodes if not nodes.isdisjoint(counted[node])]:
            knot = min(knots)
            stem = shortest_path([0], graph.__getitem__, knot.__eq__)
            loop = shortest_path(counted[knot], graph.__getitem__, knot.__eq__)
            assert stem is not None and loop is not None
            return [ball.items[index] for index in stem], [ball.items[index] for index in (knot, *loop)]
        size *= 4


def _moves(twin: TwinPlant, pairs: Sequence[int], *, with_faults: bool) -> list[Move]:
    """The first run's moves along a path of pairs, counted ones where there is a choice. A drift adds none."""
    observed, barred, moves = twin.observed, () if with_faults else twin.faults, []
    for pair, following in pairwise(pairs):
        (node, index), (next_node, next_index) = divmod(pair, twin.width), divmod(following, twin.width)
        fitting = []
        for move, (seen, target) in zip(observed.moves[node], twin.after_fault[node], strict=True):
            if target == next_node and move[0] not in barred and next_index in twin.follows[index].get(seen, ()):
                fitting.append(move)
        if len(fitting) > 1:
            state = observed.pairs[node][0]
            fitting = [move for move in fitting if observed.system.counts(twin.fault_type, state, move[0])] or fitting
        moves += fitting[:1]
    return moves


def _fault_free_run(
    twin: TwinPlant, starts: Sequence[int], shown: Sequence[str | None], end: int | None
) -> tuple[int, list[Move]]:
    """A shortest run with the given observation."""

    moves, faults, goal = twin.observed.moves, twin.faults, len(shown)
    order = [(start, 0) for start in starts]
    reached_by: dict[tuple[int, int], tuple[tuple[int, int], Move] | None] = dict.fromkeys(order)
    for spot in order:
        node, read = spot
        if read == goal and end in (None, node):
            break
        for move, (seen, target) in zip(moves[node], twin.after_fault[node], strict=True):
            if move[0] not in faults and (seen is None or (read < goal and seen == shown[read])):
                following = (target, read if seen is None else read + 1)
                if following not in reached_by:
                    reached_by[following] = spot, move
                    order.append(following)
    run = []
    while step := reached_by[spot]:
        spot, move = step
        run.append(move)
    return spot[0], run[::-1]
