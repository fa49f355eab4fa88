"""What an observer knows when it must detect every fault within k steps, and how that changes."""

from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset
from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.system import Sensors, System


class Doubt(NamedTuple):
    """Knowledge about one fault type, in bit sets. Both parts are empty once the type is certain."""

    normal: int
    """The states possible without the fault."""
    aged: tuple[int, ...]
    """aged[j]: the states possible with the fault at least j steps ago. None of them is empty."""


CERTAIN = Doubt(0, ())


class Knowledge(NamedTuple):
    states: int
    doubts: tuple[Doubt, ...]


class Tracker:
    """Updates knowledge. Sets of sensors are given by those that are `off`."""

    def __init__(self, system: System, k: int, images: Images) -> None:
        self.k = k
        self.images = images
        self._faults = tuple(system.faults.values())
        initial = bitset(system.initial)
        self.start = self.fault_free(initial)

    def fault_free(self, states: int) -> Knowledge:
        return Knowledge(states, (Doubt(states, ()),) * len(self._faults))

    def wait(self, knowledge: Knowledge, off: Sensors) -> tuple[Knowledge, bool]:
        """The knowledge after any unseen steps, and whether those can make a fault overdue."""
        closure, unseen_step = self.images.closure, self.images.unseen_step
        doubts, overdue = [], False
        for (normal, aged), faults in zip(knowledge.doubts, self._faults, strict=True):
            normal = closure(normal, off, faults)
            layers: list[int] = []
            arriving = self.images.after_any(normal, faults)
            while arriving := arriving | (aged[len(layers)] if len(layers) < len(aged) else 0):
                layer = closure(arriving, off, NOTHING)
                ages_for_ever = len(layers) >= max(1, len(aged)) and layer == layers[-1]
                layers.append(layer)
                if len(layers) > self.k or ages_for_ever:
                    overdue = True
                    break
                arriving = unseen_step(layer, off)
            doubts.append(Doubt(normal, tuple(layers)))
        return Knowledge(closure(knowledge.states, off, NOTHING), tuple(doubts)), overdue

    def see(self, waiting: Knowledge, event: str) -> Knowledge:
        by_event = self.images.by_event
        doubts = []
        for normal, aged in waiting.doubts:
            if not (normal := by_event(normal).get(event, 0)):
                doubts.append(CERTAIN)
                continue
            layers = []
            for layer in aged:
                if not (layer := by_event(layer).get(event, 0)):
                    break
                layers.append(layer)
            doubts.append(Doubt(normal, (*layers[:1], *layers)))
        return Knowledge(by_event(waiting.states).get(event, 0), tuple(doubts))
