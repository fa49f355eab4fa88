"""An overlay's marks, looked up by the node or arrow that they lie on."""

from collections import defaultdict

from desgui.model.overlay import EdgeMark, NodeMark, Overlay


class Marks:
    def __init__(self, overlay: Overlay | None) -> None:
        self.on_node: defaultdict[str, list[NodeMark]] = defaultdict(list)
        self.on_edge: defaultdict[tuple[str, str], list[EdgeMark]] = defaultdict(list)
        for node_mark in overlay.nodes if overlay else ():
            self.on_node[node_mark.node].append(node_mark)
        for edge_mark in overlay.edges if overlay else ():
            self.on_edge[edge_mark.source, edge_mark.target].append(edge_mark)
