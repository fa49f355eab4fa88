"""Which way a left-to-right drawing runs, and whether such a drawing suits the diagram."""

import random
from typing import NamedTuple

from desgui.layout.placement import depths_of, roots_first, successors_of
from desgui.model.diagram import Diagram, Edge

_LONGEST_SPAN = 900
_MOST_NODES = 400
_SHUFFLES = 24
_MOST_ORDERS = 5


class Ranking(NamedTuple):
    order: dict[str, int]
    """Arrows point rightwards along this order of the nodes."""
    columns: int
    span: int
    """The columns crossed by all arrows together. The time that `dot` takes grows steeply with it."""
    longest: int

    @property
    def reads_well(self) -> bool:
        """Not if it is a tangle, nor if it is one long cycle, which is better seen as a ring."""
        ring = self.columns > 12 and self.longest > 0.8 * self.columns and self.span < 4 * len(self.order)
        return not ring and self.span <= _LONGEST_SPAN and len(self.order) <= _MOST_NODES


def ranking_of(diagram: Diagram) -> Ranking:
    """Depth-first order turns the fewest arrows back; breadth-first order keeps a dense diagram compact."""
    deep, broad = (
        _ranked(diagram, _depth_first(diagram, successors_of(diagram))),
        _ranked(diagram, list(depths_of(diagram))),
    )
    return deep if deep.span <= 1.4 * broad.span else broad


def other_orders(diagram: Diagram, first: dict[str, int]) -> list[dict[str, int]]:
    """A few that turn other arrows back than `first` does."""
    successors, rng = successors_of(diagram), random.Random(0)
    rankings = []
    for _ in range(_SHUFFLES):
        shuffled = {key: rng.sample(targets, len(targets)) for key, targets in successors.items()}
        rankings.append(_ranked(diagram, _depth_first(diagram, shuffled)))
    distinct: dict[frozenset[Edge], dict[str, int]] = {}
    for order in (first, *(ranking.order for ranking in sorted(rankings, key=lambda ranking: ranking.span))):
        distinct.setdefault(frozenset(edge for edge in diagram.edges if order[edge.source] > order[edge.target]), order)
    return list(distinct.values())[1:_MOST_ORDERS]


def _depth_first(diagram: Diagram, successors: dict[str, list[str]]) -> list[str]:
    seen: set[str] = set()
    order: list[str] = []
    for root in roots_first(diagram):
        stack = [] if root in seen else [(root, reversed(successors[root]))]
        seen.add(root)
        finished = []
        while stack:
            following = next((key for key in stack[-1][1] if key not in seen), None)
            if following is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, reversed(successors[following])))
        order += finished
    return order[::-1]


def _ranked(diagram: Diagram, keys: list[str]) -> Ranking:
    order = {key: i for i, key in enumerate(keys)}
    pairs = sorted(sorted((order[e.source], order[e.target])) for e in diagram.edges if e.source != e.target)
    ranks = [0] * len(keys)
    for left, right in pairs:
        ranks[right] = max(ranks[right], ranks[left] + 1)
    spans = [ranks[right] - ranks[left] for left, right in pairs]
    return Ranking(order, max(ranks, default=0) + 1, sum(spans), max(spans, default=0))
