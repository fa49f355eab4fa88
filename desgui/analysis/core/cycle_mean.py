"""The largest cycle mean of a graph with weights on its nodes, by Howard's policy iteration, in exact arithmetic."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from desgui.analysis.core.graphs import T, cyclic_components, reachable
from desgui.analysis.core.meter import Meter

Graph = Sequence[Sequence[int]]


def costliest_cycle(successors: Graph, weights: Sequence[int], meter: Meter) -> tuple[Fraction, list[int]]:
    """The mean and the nodes of a costliest cycle; 0 and no nodes if the graph has no cycle."""
    best: tuple[Fraction, list[int]] = (Fraction(0), [])
    for nodes in reversed(cyclic_components(successors)):
        if best[1] and max(weights[node] for node in nodes) <= best[0]:
            continue
        local = {node: index for index, node in enumerate(nodes)}
        inner = [[local[target] for target in successors[node] if target in local] for node in nodes]
        mean, cycle = _howard(inner, [weights[node] for node in nodes], meter)
        if not best[1] or mean > best[0]:
            best = (mean, [nodes[index] for index in cycle])
    return best


def cycle_from(node: T, onwards: Callable[[T], T]) -> list[T]:
    """The first cycle that a walk closes."""
    met: dict[T, int] = {}
    while node not in met:
        met[node] = len(met)
        node = onwards(node)
    return list(met)[met[node] :]


def _howard(successors: Graph, weights: Sequence[int], meter: Meter) -> tuple[Fraction, list[int]]:
    """For a strongly connected graph."""
    sources: list[list[int]] = [[] for _ in successors]
    for node, targets in enumerate(successors):
        for target in targets:
            sources[target].append(node)
    choice = [max(targets, key=weights.__getitem__) for targets in successors]
    while True:
        meter.tick()
        mean, cycle = _best_cycle(choice, weights)
        gain = [weight * mean.denominator - mean.numerator for weight in weights]
        bias = [0] * len(successors)
        order = _lead_to(cycle[0], choice, sources)
        for node in order[1:]:
            bias[node] = gain[node] + bias[choice[node]]
        improved = False
        for node in order:
            target = max(successors[node], key=bias.__getitem__)
            if gain[node] + bias[target] > bias[node]:
                choice[node], bias[node], improved = target, gain[node] + bias[target], True
        if not improved:
            return mean, cycle


def _best_cycle(choice: Sequence[int], weights: Sequence[int]) -> tuple[Fraction, list[int]]:
    walk_of = [-1] * len(choice)
    cycles = []
    for start in range(len(choice)):
        node = start
        while walk_of[node] < 0:
            walk_of[node], node = start, choice[node]
        if walk_of[node] == start:
            cycle = cycle_from(node, choice.__getitem__)
            first = cycle.index(min(cycle))
            cycles.append((Fraction(sum(weights[at] for at in cycle), len(cycle)), cycle[first:] + cycle[:first]))
    return max(cycles, key=lambda found: (found[0], -len(found[1])))


def _lead_to(root: int, choice: list[int], sources: Graph) -> list[int]:
    """Redirect the nodes whose choices miss `root`. Returns all nodes, each after the one that it chose."""
    order = reachable([root], lambda node: [source for source in sources[node] if choice[source] == node])
    led = set(order)
    for node in order:
        for source in sources[node]:
            if source not in led:
                led.add(source)
                choice[source] = node
                order.append(source)
    return order
