"""A safety game solved on the fly: keep one move a node, and take the next only when that one fails."""

from collections.abc import Hashable, Iterator, Mapping
from typing import Generic, TypeVar

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.system import Sensors

N = TypeVar("N", bound=Hashable)


class LazyGame(Generic[N]):
    """A subclass gives the moves. It may also let a harder node stand in for an easier one."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._lost: set[N] = set()

    def moves(self, node: N) -> Iterator[tuple[Sensors, Mapping[str, N]]]:
        raise NotImplementedError

    def stand_in(self, node: N) -> N:
        return node

    def is_lost(self, node: N) -> bool:
        return node in self._lost

    def lose(self, node: N) -> None:
        self._lost.add(node)

    def solve(self, start: N, most_nodes: int | None = None) -> Policy | None:
        """None if the game is lost, or undecided after `most_nodes`."""
        start = self.stand_in(start)
        untried = {start: self.moves(start)}
        current: dict[N, tuple[Sensors, Mapping[str, N]]] = {}
        sources: dict[N, list[N]] = {}
        pending = [start]
        while pending:
            node = pending.pop()
            self._meter.tick()
            if start in self._lost or (most_nodes is not None and len(untried) > most_nodes):
                return None
            if node in self._lost:
                continue
            move = current.get(node) or next(untried[node], None)
            while move is not None and any(map(self.is_lost, move[1].values())):
                move = next(untried[node], None)
            if move is None:
                self.lose(node)
                pending += sources.pop(node, ())
                continue
            current[node] = move
            for target in map(self.stand_in, move[1].values()):
                sources.setdefault(target, []).append(node)
                if target not in untried:
                    untried[target] = self.moves(target)
                    self._meter.count_states(len(untried))
                    pending.append(target)
        if start in self._lost:
            return None
        # Every node that is left wins, so the best stand-ins can be chosen afresh, which makes the policy smaller.
        nodes = Numbering([self.stand_in(start)])
        rows = [{event: nodes.add(self.stand_in(to)) for event, to in current[node][1].items()} for node in nodes]
        return Policy([current[node][0] for node in nodes], rows)
