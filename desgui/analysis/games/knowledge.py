"""What an observer knows when it must detect every fault in time, and how that changes."""

from itertools import groupby
from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset
from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.system import Sensors, System


class Doubt(NamedTuple):
    """Knowledge about one fault type, in bit sets. Both parts are empty once the type is certain."""

    normal: int
    """The states possible without the fault."""
    aged: tuple[int, ...]
    """aged[j]: the states possible with the fault at least j counted steps ago. None of them is empty.

    If any finite delay will do, ages do not matter, and there is only aged[0]."""


CERTAIN = Doubt(0, ())


class Knowledge(NamedTuple):
    states: int
    doubts: tuple[Doubt, ...]


class Tracker:
    """Updates knowledge for the delay `k`, or for any finite one. Sets of sensors are given by those that are `off`."""

    def __init__(self, system: System, k: int | None, images: Images) -> None:
        self.k = k
        self.images = images
        self._faults = tuple(system.faults.values())
        self._counted = [
            Images(images.system, counted_for=name) if name in system.counting else images for name in system.faults
        ]
        self.start = self.fault_free(bitset(system.initial))

    def fault_free(self, states: int) -> Knowledge:
        return Knowledge(states, (Doubt(states, ()),) * len(self._faults))

    def wait(self, knowledge: Knowledge, off: Sensors) -> tuple[Knowledge, bool]:
        """The knowledge after any unseen steps, and whether those can make a fault overdue."""
        closure, k = self.images.closure, self.k
        doubts, reached, overdue = [], 0, False
        for (normal, aged), faults, counted in zip(knowledge.doubts, self._faults, self._counted, strict=True):
            normal = closure(normal, off, faults)
            layers: list[int] = []
            layer = closure(self.images.after_any(normal, faults) | (aged[0] if aged else 0), off, NOTHING)
            reached |= normal | layer
            while layer:
                ages_for_ever = len(layers) >= max(1, len(aged)) and layer == layers[-1]
                layers.append(layer)
                if ages_for_ever or (k is not None and len(layers) > k):
                    overdue = True
                    break
                layer = counted.unseen_step(layer, off) | (aged[len(layers)] if len(layers) < len(aged) else 0)
                if counted is not self.images:
                    layer = closure(layer, off, NOTHING)  # Where every step counts, it is closed already.
            doubts.append(Doubt(normal, tuple(layers[:1] if k is None else layers)))
        return Knowledge(reached | closure(knowledge.states & ~reached, off, NOTHING), tuple(doubts)), overdue

    def see(self, waiting: Knowledge, sensor: str) -> Knowledge:
        after = self.images.after
        doubts = []
        for (normal, aged), counted in zip(waiting.doubts, self._counted, strict=True):
            if not (normal := after(normal, sensor)):
                doubts.append(CERTAIN)
                continue
            layers = []
            for layer, ages in groupby(aged):
                if not (layer := after(layer, sensor)):
                    break
                layers += [layer for _ in ages]
            if self.k is not None and counted is self.images:
                layers = layers[:1] + layers
            elif self.k is not None and layers:
                older = [counted.after(layer, sensor) for layer in aged[: len(layers)]]
                layers = [
                    either for same, one_up in zip([*layers, 0], [0, *older], strict=True) if (either := same | one_up)
                ]
            doubts.append(Doubt(normal, tuple(layers)))
        return Knowledge(after(waiting.states, sensor), tuple(doubts))
