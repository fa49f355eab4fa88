"""The synchronous product, one state at a time, so that its size does not matter."""

from collections.abc import Iterator, Sequence
from itertools import product

from desgui.model import Plant

Parts = tuple[str, ...]
"""A state of the product: the state of each plant."""


class Composition:
    def __init__(self, plants: Sequence[Plant]) -> None:
        self._initial = [[state.name for state in plant.states if state.initial] for plant in plants]
        self._tables = [_targets_by_event(plant) for plant in plants]
        self._sharers: dict[str, list[int]] = {}
        for index, plant in enumerate(plants):
            for name in plant.events:
                self._sharers.setdefault(name, []).append(index)

    def starts(self) -> Iterator[Parts]:
        return product(*self._initial)

    def steps(self, parts: Parts) -> Iterator[tuple[str | None, Parts]]:
        """A deadlock has none. The same step may come more than once."""
        rows = [table[part] for table, part in zip(self._tables, parts, strict=True)]
        sharers = self._sharers
        for index, row in enumerate(rows):
            for event in row:
                movers = [index] if event is None else sharers[event]
                if movers[0] == index:
                    for targets in product(*[rows[mover].get(event, ()) for mover in movers]):
                        after = list(parts)
                        for mover, target in zip(movers, targets, strict=True):
                            after[mover] = target
                        yield event, tuple(after)


def _targets_by_event(plant: Plant) -> dict[str, dict[str | None, list[str]]]:
    table: dict[str, dict[str | None, list[str]]] = {state.name: {} for state in plant.states}
    for source, event, target in plant.transitions:
        table[source].setdefault(event, []).append(target)
    return table
