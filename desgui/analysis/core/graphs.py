"""Graph helpers for hot loops, where building a networkx graph would cost more than the search."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Numbering(Generic[T]):
    """Numbers values as they are met. A loop over it also visits what the loop adds: a breadth-first search."""

    def __init__(self, first: Iterable[T] = ()) -> None:
        self.items: list[T] = []
        self.index: dict[T, int] = {}
        for item in first:
            self.add(item)

    def add(self, item: T) -> int:
        number = self.index.setdefault(item, len(self.items))
        if number == len(self.items):
            self.items.append(item)
        return number

    def __iter__(self) -> Iterator[T]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)


def reachable(starts: Iterable[T], successors: Callable[[T], Iterable[T]]) -> list[T]:
    """In breadth-first order."""
    order = list(dict.fromkeys(starts))
    seen = set(order)
    for node in order:
        for target in successors(node):
            if target not in seen:
                seen.add(target)
                order.append(target)
    return order


def path_to(node: T, parent: Mapping[T, T | None]) -> list[T]:
    path = [node]
    while (previous := parent[path[-1]]) is not None:
        path.append(previous)
    return path[::-1]


def shortest_path(
    starts: Iterable[T], successors: Callable[[T], Iterable[T]], is_goal: Callable[[T], bool]
) -> list[T] | None:
    parent: dict[T, T | None] = dict.fromkeys(starts)
    order = list(parent)
    for node in order:
        if is_goal(node):
            return path_to(node, parent)
        for target in successors(node):
            if target not in parent:
                parent[target] = node
                order.append(target)
    return None


def components(successors: Sequence[Sequence[int]], roots: Iterable[int]) -> list[list[int]]:
    """The strongly connected components that `roots` reach, each after all that it reaches (Tarjan)."""
    finished = len(successors) + 1
    low = [0] * len(successors)
    found: list[list[int]] = []
    open_nodes: list[int] = []
    for root in roots:
        if low[root]:
            continue
        open_nodes.append(root)
        low[root] = 1
        stack = [(root, 1, iter(successors[root]))]
        while stack:
            node, depth, targets = stack[-1]
            for target in targets:
                if not low[target]:
                    open_nodes.append(target)
                    low[target] = len(open_nodes)
                    stack.append((target, len(open_nodes), iter(successors[target])))
                    break
                if low[target] < low[node]:
                    low[node] = low[target]
            else:
                stack.pop()
                if low[node] == depth:
                    found.append(open_nodes[depth - 1 :])
                    del open_nodes[depth - 1 :]
                    for member in found[-1]:
                        low[member] = finished
                elif low[node] < low[stack[-1][0]]:
                    low[stack[-1][0]] = low[node]
    return found


def cyclic_components(successors: Sequence[Sequence[int]]) -> list[list[int]]:
    return [
        members
        for members in components(successors, range(len(successors)))
        if len(members) > 1 or members[0] in successors[members[0]]
    ]
