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
    def counted_steps(pair: int) -> list[int]:
        return [to for to in twin.steps(pair, twin.counted) if remaining(to) == remaining(pair) - 1]

    def free_steps(pair: int) -> list[int]:
        return [to for to in twin.free_steps(pair) if remaining(to) == remaining(pair)]

    path = [entry]
    while remaining(path[-1]):
        way = shortest_path([path.pop()], free_steps, lambda pair: bool(counted_steps(pair)))
        assert way is not None
        path += [*way, counted_steps(way[-1])[0]]
    return path


def _lasso(twin: TwinPlant, entry: int, remaining: Callable[[int], int]) -> tuple[list[int], list[int]]:
    """A way to the nearest counted step on a cycle, and a shortest way round, found in ever larger balls."""
    ball = Numbering([entry])
    counted: list[list[int]] = []
    edges: list[list[int]] = []
    size = _FIRST_BALL

    def endless(pairs: list[int]) -> list[int]:
        return [ball.add(pair) for pair in pairs if remaining(pair) == UNBOUNDED]

    while True:
        while len(edges) < min(size, len(ball)):
            pair = ball.items[len(edges)]
            counted.append(endless(twin.steps(pair, twin.counted)))
            edges.append(counted[-1] + endless(twin.free_steps(pair)))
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
    observed, moves = twin.observed, []
    for pair, following in pairwise(pairs):
        (node, index), (next_node, next_index) = divmod(pair, twin.width), divmod(following, twin.width)
        fitting = [
            (event, target)
            for event, target in observed.moves[node]
            if target == next_node
            and (with_faults or event not in twin.faults)
            and next_index in twin.follows[index].get(observed.seen_as(node, event), ())
        ]
        counted = [
            move for move in fitting if observed.system.counts(twin.fault_type, observed.pairs[node][0], move[0])
        ]
        moves += (counted or fitting)[:1]
    return moves


def _fault_free_run(
    twin: TwinPlant, starts: Sequence[int], shown: Sequence[str | None], end: int | None
) -> tuple[int, list[Move]]:
    """A shortest run with the given observation."""

    def onwards(spot: tuple[int, int]) -> dict[tuple[int, int], str | None]:
        node, read = spot
        spots = {}
        for event, target in twin.observed.moves[node]:
            sensor = twin.observed.seen_as(node, event)
            if sensor is None and event not in twin.faults:
                spots[target, read] = event
            elif read < len(shown) and sensor == shown[read]:
                spots[target, read + 1] = event
        return spots

    path = shortest_path([(s, 0) for s in starts], onwards, lambda at: at[1] == len(shown) and end in (None, at[0]))
    assert path is not None
    return path[0][0], [(onwards(spot)[following], following[0]) for spot, following in pairwise(path)]
