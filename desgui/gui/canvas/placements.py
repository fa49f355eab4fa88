"""Positions that a view has made up for a diagram that lacks them."""

from dataclasses import replace

from desgui.layout.placement import place_missing
from desgui.layout.sheet import Ends
from desgui.model import EdgeShape, Point
from desgui.model.diagram import Diagram


class Placements:
    """Remembers made-up positions and shapes, so that the picture stays steady as its diagram changes."""

    def __init__(self) -> None:
        self.positions: dict[str, Point] = {}
        self._shapes: dict[Ends, EdgeShape] = {}

    def learn(self, laid_out: Diagram) -> None:
        self.positions = {node.key: node.position for node in laid_out.nodes if node.position}
        self._shapes = {(edge.source, edge.target): edge.shape for edge in laid_out.edges if edge.shape}

    def rename(self, old: str, new: str) -> None:
        if old in self.positions:
            self.positions[new] = self.positions[old]
            for ends, shape in list(self._shapes.items()):
                source, target = (new if end == old else end for end in ends)
                self._shapes[source, target] = replace(shape, source=source, target=target)

    def keep_only(self, diagram: Diagram) -> None:
        """Forget the nodes that are gone: others may take their places before they return."""
        self.positions = {node.key: self.positions[node.key] for node in diagram.nodes if node.key in self.positions}
        self._shapes = {ends: shape for ends, shape in self._shapes.items() if all(e in self.positions for e in ends)}

    def knows_any_of(self, diagram: Diagram) -> bool:
        return any(node.position or node.key in self.positions for node in diagram.nodes)

    def completed(self, diagram: Diagram) -> Diagram:
        """The diagram with every node placed: where it was before, or else beside its neighbours."""
        unplaced = {node.key for node in diagram.nodes if node.position is None}
        if not unplaced:
            return diagram
        nodes = (replace(n, position=self.positions.get(n.key)) if n.key in unplaced else n for n in diagram.nodes)
        shapes = {ends: shape for ends, shape in self._shapes.items() if unplaced.issuperset(ends)}
        edges = (
            replace(edge, shape=shape) if not edge.shape and (shape := shapes.get((edge.source, edge.target))) else edge
            for edge in diagram.edges
        )
        placed = replace(diagram, nodes=tuple(nodes), edges=tuple(edges))
        if not unplaced <= self.positions.keys():
            placed = place_missing(placed)
            self.positions |= {
                node.key: node.position for node in placed.nodes if node.key in unplaced and node.position
            }
        return placed


def continues(old: Diagram, new: Diagram) -> bool:
    """Whether one diagram looks like the other grown, shrunk or edited, rather than a different one."""
    keys = [{node.key for node in diagram.nodes} for diagram in (old, new)]
    arrows = [{(edge.source, edge.target) for edge in diagram.edges} for diagram in (old, new)]
    shared_keys, shared_arrows = len(keys[0] & keys[1]), len(arrows[0] & arrows[1])
    return 2 * shared_keys > min(map(len, keys)) and 4 * shared_arrows >= 3 * min(map(len, arrows))
